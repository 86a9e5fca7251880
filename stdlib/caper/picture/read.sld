;;; Reading pictures.

(define-library (caper picture read)
  (export))
