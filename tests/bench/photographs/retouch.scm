;;; retouch MARGIN OUTPUT FILE
;;; Cuts a margin off each edge, shrinks by a tenth and sharpens, as retouch.c does.

(import (scheme base) (scheme process-context) (caper picture))

(define (trim picture margin)
  (picture-crop picture margin margin
                (- (picture-height picture) margin margin) (- (picture-width picture) margin margin)))

(define (shrink picture)
  (picture-resize picture (round (* 9/10 (picture-height picture))) #f 'filter 'bilinear))

(define (sharpen picture)
  (picture-convolve picture '((-1 -1 -1) (-1 16 -1) (-1 -1 -1))))

(define (main margin output file)
  (picture-write (sharpen (shrink (trim (picture-read file) (string->number margin))))
                 output 'compression 'none))

(apply main (cdr (command-line)))
