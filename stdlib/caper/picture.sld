;;; Pictures of every kind: colour, photographs, PDF, filters and the cleaning of pages. This library
;;; only gathers its parts, and all of (caper image).

(define-library (caper picture)
  (export (import (caper image) (caper picture additions))))
