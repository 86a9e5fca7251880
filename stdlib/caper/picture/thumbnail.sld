;;; Reading small copies of pictures.

(define-library (caper picture thumbnail)
  (export))
