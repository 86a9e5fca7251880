;;; Writing pictures.

(define-library (caper picture write)
  (export))
