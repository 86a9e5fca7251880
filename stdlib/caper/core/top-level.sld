;;; What a compiled classic program calls around its top-level forms, so that a form whose
;;; continuation is called again goes on after the form that is running.

(define-library (caper core top-level)
  (import (caper core syntax) (caper core dynamic))
  (export start-form finish-form)
  (begin
    (define-mutable skip-running-form #f)

    (define (start-form)
      (call/cc (lambda (return) (set! skip-running-form return) #t)))

    (define (finish-form)
      (skip-running-form #f))))
