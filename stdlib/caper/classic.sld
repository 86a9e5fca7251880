;;; The names that a classic program starts with. Where two libraries have a name, the later wins.

(define-library (caper classic)
  (export
   (import (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr)
           (scheme file) (scheme inexact) (scheme lazy) (scheme process-context) (scheme read)
           (scheme time) (scheme write) (scheme r5rs))
   (import (caper textbook))
   (import (caper picture))
   (import (scheme eval) (scheme load) (scheme repl) (caper interaction))
   (import (only (caper core syntax) define-macro))
   (import (caper graphics))
   (import (only (caper core port)
                 call-with-output-string with-output-to-string with-input-from-string))
   (import (caper files) (caper inlab))
   (import (caper alter classic))
   ))
