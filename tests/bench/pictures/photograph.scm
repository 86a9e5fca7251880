;;; Writes the picture that the steps work on, as photograph.ppm and photograph.pgm. It is the file
;;; that an argument names, or else is drawn: noise at several scales, as a photograph has detail.

(import (scheme base) (scheme process-context) (scheme write) (caper picture))

(define height 3000)
(define width 4000)

(define (draw)
  (define seed 1)
  ;; From 0 to 255.
  (define (random-level)
    (set! seed (modulo (* seed 48271) 2147483647))
    (modulo seed 256))
  ;; Doubles the size, and adds noise that is the weaker the finer it is.
  (define (refine picture rows cols strength)
    (let ((finer (picture-resize picture rows cols 'filter 'bicubic)))
      (do ((row 0 (+ row 1))) ((= row rows) finer)
        (do ((col 0 (+ col 1))) ((= col cols))
          (let ((shared (random-level)))
            (do ((channel 0 (+ channel 1))) ((= channel 3))
              (let* ((noise (quotient (* strength (+ shared (random-level) -255)) 255))
                     (level (+ (pixmap-ref finer row col channel) noise)))
                (pixmap-set! finer row col channel (max 0 (min 255 level))))))))))
  (do ((shrink 512 (quotient shrink 2))
       (strength 90 (quotient (* strength 3) 4))
       (picture (picture-curve (pixmap-create 1 1) (lambda (level) 128))
                (refine picture (quotient height shrink) (quotient width shrink) strength)))
      ((= shrink 0) picture)))

(let* ((arguments (cdr (command-line)))
       (picture (if (null? arguments) (draw) (picture->pixmap (picture-read (car arguments)) 3 8))))
  (picture-write picture "photograph.ppm")
  (picture-write (picture->greymap picture) "photograph.pgm")
  (for-each display (list "\nA photograph of " (picture-height picture) " by " (picture-width picture) "\n")))
