;;; Resampling and filters.

(define-library (caper picture filter)
  (export))
