;;; likeness ORIGINAL COPY
;;; Prints how like the original a copy is, as its peak signal-to-noise ratio in decibels. An original
;;; of another size is first resized with a Lanczos filter.

(import (scheme base) (scheme inexact) (scheme process-context) (scheme write) (caper picture))

(define (read-rgb file) (picture->pixmap (picture-read file) 3 8))

(define (mean-square-difference first second)
  (let ((height (picture-height first)) (width (picture-width first)) (sum 0))
    (do ((row 0 (+ row 1))) ((= row height) (/ sum (* 3.0 height width)))
      (do ((col 0 (+ col 1))) ((= col width))
        (do ((channel 0 (+ channel 1))) ((= channel 3))
          (let ((gap (- (pixmap-ref first row col channel) (pixmap-ref second row col channel))))
            (set! sum (+ sum (square gap)))))))))

(define (main original copy)
  (let* ((copy (read-rgb copy))
         (original (picture-resize (read-rgb original) (picture-height copy) (picture-width copy))))
    (display (* 10 (log (/ (square 255) (max 1e-6 (mean-square-difference original copy))) 10)))))

(apply main (cdr (command-line)))
