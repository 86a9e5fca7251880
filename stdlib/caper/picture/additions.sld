;;; What (caper picture) has beyond (caper image). In a classic program these names yield to any that it
;;; defines as it runs. See runtime/syntax/src/link/newcomers.rs.

(define-library (caper picture additions)
  (export (import (except (caper picture pixel) checked-picture checked-pixmap)
                  (caper picture basics) (caper picture read) (caper picture thumbnail)
                  (caper picture write) (except (caper picture filter) filter-number)
                  (caper picture edit) (caper picture document))))
