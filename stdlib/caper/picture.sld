;;; Pictures of every kind: colour, photographs, PDF, filters and the cleaning of pages. This library
;;; only gathers its parts, and all of (caper image).

(define-library (caper picture)
  (export (import (caper image)
                  (except (caper picture pixel) checked-picture checked-pixmap)
                  (caper picture basics) (caper picture read) (caper picture thumbnail)
                  (caper picture write) (except (caper picture filter) filter-number)
                  (caper picture edit)
                  (caper picture document))))
