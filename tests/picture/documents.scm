;;; Cleaning a page that is made of text, and finding its columns, lines and words.

(import (scheme base) (caper picture) (test check))

(define (size p) (list (picture-height p) (picture-width p)))
(define (ink p) (bitmap-black-count (picture-binarise p)))
(define (typeset page text em row col) (picture-paste page (text->picture text em) row col))

(define column
  "many lines of words\nstand one above the\nother in each of the\ntwo columns and are\nread from the top")
(define page
  (typeset (typeset (typeset (greymap-create 420 640) "Notes on two columns" 44 60 100) column 24 150 70)
           column 24 150 340))
(define blank (greymap-create 60 80))

;; Evening and binarising
(define dim (picture-multiply (picture->pixmap page)
                              (picture-resize (bytevector->greymap (bytevector 40 170) 1 2) 420 640)))
(check (> (bitmap-black-count (picture->bitmap dim)) (* 3 (ink page))) => #t)
(check (< (abs (- (ink dim) (ink page))) (/ (ink page) 20)) => #t)
(check (pixmap-ref (picture-even-background dim) 400 600 1) => 255)
(check (ink blank) => 0)
(check-error (picture-binarise "page.tif") => "picture-binarise: expected a picture, but got \"page.tif\"")

;; Edges, specks and content
(define clean (picture->bitmap page))
(define (black height width) (bitmap-invert (bitmap-create height width)))
(define dirty (picture-paste (picture-paste clean (black 420 20) 0 0) (black 2 2) 380 300))
(check (- (ink (picture-clear-edges dirty)) (ink clean)) => 4)
(check (picture-equal? (picture-despeckle (picture-clear-edges dirty)) clean) => #t)
(check (- (ink dirty) (ink (picture-despeckle dirty 'size 0))) => 0)
(check (picture-content dirty) => (picture-content clean))
(check (picture-content (picture-pad (black 30 40) 50 60 70 80)) => '(50 70 30 40))
(check (size (picture-trim (picture-pad (black 30 40) 50 60 70 80) 'margin 55)) => '(135 150))
(check (picture-content blank) => #f)
(check (size (picture-trim blank)) => '(60 80))
(check-error (picture-trim page 'margin -1) => "picture-trim: expected a non-negative exact integer[..]")

;; Skew
(define (skew p) (let-values (((degrees confidence) (picture-skew p))) (exact (round degrees))))
(define crooked (picture-rotate page 5))
(check (skew crooked) => 5)
(check (skew (picture-deskew crooked)) => 0)
(check (size (picture-deskew crooked 'grow #f)) => (size crooked))
(check (picture-equal? (picture-deskew crooked 'confidence 1) crooked) => #t)
(check-values (picture-skew blank) => 0.0 0.0)
(check-error (picture-deskew page 'confidence 2) => "picture-deskew: the confidence must be from 0 to 1, not 2")

;; Layout
(check (map (lambda (lines) (map length lines)) (picture-layout page)) => '((4) (4 4 5 4 4) (4 4 5 4 4)))
(check (map (lambda (column) (quotient (bitmap-ocol column) 10)) (picture-columns page)) => '(10 7 34))
(check (length (picture-lines page)) => 11)
(check (apply + (map bitmap-black-count (picture-words page))) => (ink page))
(check (picture-layout blank) => '())

(check-report)
