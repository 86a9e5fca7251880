;;; thumbnails SIDE OUTPUT FILE ...
;;; Writes a thumbnail of each file in turn, as thumbnails.c does.

(import (scheme base) (scheme process-context) (caper picture))

(define (main side output . files)
  (let ((side (string->number side)))
    (for-each (lambda (file) (picture-write (picture-thumbnail file side side) output 'quality 85))
              files)))

(apply main (cdr (command-line)))
