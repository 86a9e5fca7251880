;;; Prints the milliseconds that a step, such as "blur 2", takes on input.pnm.

(import (scheme base) (scheme process-context) (scheme read) (scheme write) (only (srfi 1) list-tabulate)
        (caper picture) (timing))

(define picture (picture-read "input.pnm"))

;; The weights of weight() in step.h.
(define (kernel side)
  (define (weight row col) (- (modulo (+ (* 3 row) col) 7) 1))
  (list-tabulate side (lambda (row) (list-tabulate side (lambda (col) (weight row col))))))

(define (step name setting)
  (define (scaled side) (exact (round (* (side picture) setting))))
  (case name
    ((resize) (picture-resize picture (scaled picture-height) (scaled picture-width)))
    ((rotate) (picture-rotate picture setting))
    ((blur) (picture-blur picture setting))
    ((sharpen) (picture-sharpen picture setting 1))
    ((convolve) (picture-convolve picture (kernel setting)))
    ((median) (picture-median picture setting))
    ((curve) (picture-curve picture (lambda (level) (* 255 (expt (/ level 255.0) (/ setting))))))
    ((grey) (picture->greymap picture))
    (else (error "no such step:" name))))

(let* ((words (open-input-string (cadr (command-line))))
       (name (read words))
       (setting (read words)))
  (display (milliseconds-each (lambda () (step name setting)) 8))
  (newline))
