;;; Small pixmaps, written out as lists of rows of pixels of levels.

(define-library (test picture)
  (import (scheme base) (only (srfi 1) list-tabulate) (caper picture))
  (export pixmap samples)
  (begin
    (define (for-each-indexed action items)
      (for-each action (list-tabulate (length items) values) items))

    (define (pixmap depth rows)
      (let ((result (pixmap-create (length rows) (length (car rows)) (length (caar rows)) depth)))
        (for-each-indexed
         (lambda (row pixels)
           (for-each-indexed
            (lambda (col pixel)
              (for-each-indexed (lambda (channel level) (pixmap-set! result row col channel level))
                                pixel))
            pixels))
         rows)
        result))

    (define (samples pixmap)
      (list-tabulate
       (picture-height pixmap)
       (lambda (row)
         (list-tabulate
          (picture-width pixmap)
          (lambda (col)
            (list-tabulate (pixmap-channels pixmap)
                           (lambda (channel) (pixmap-ref pixmap row col channel))))))))))
