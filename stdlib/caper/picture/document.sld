;;; Cleaning pages, and finding their text.

(define-library (caper picture document)
  (export))
