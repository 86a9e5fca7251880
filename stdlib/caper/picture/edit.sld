;;; Composing pictures, and changing their levels.

(define-library (caper picture edit)
  (export))
