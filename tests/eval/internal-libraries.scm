;; Evaluated code cannot reach the libraries that check nothing.
(import (scheme base) (scheme eval) (scheme repl) (test check))

(define (refusal library)
  (string-append "the library " library " is internal to Caper, and unsafe\n"
                 "  = help: evaluated code may import the libraries in the reference, and your own"))

(check-error (environment '(caper primitives)) => (refusal "(caper primitives)"))
(check-error (environment '(scheme base) '(prefix (only (caper core pair) car) raw-))
             => (refusal "(caper core pair)"))
(check-error (eval '(import (caper image pixel)) (interaction-environment))
             => (refusal "(caper image pixel)"))
(check-error (eval '(define-library (way in) (export (import (caper primitives))))
                   (interaction-environment))
             => (refusal "(caper primitives)"))
(check (eval '(first '(1 2)) (environment '(scheme base) '(srfi 1) '(caper files))) => 1)
(check-report)
