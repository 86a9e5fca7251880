;;; A finished form's continuation does not run the forms after it again, even if only a library of
;;; the program's mentions call/cc.

(display "start ")

(define-library (capturing)
  (import (scheme base))
  (export capture)
  (begin
    (define (capture receiver) (call/cc receiver))))

(import (capturing))

(define resume #f)
(define rounds 0)
(display (capture (lambda (k) (set! resume k) 0)))
(display " once ")
(set! rounds (+ rounds 1))
(if (< rounds 3) (resume rounds))
(display " end")
(newline)
