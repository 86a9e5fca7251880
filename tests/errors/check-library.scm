;;; check-error accepts only the error that it names. The failures that this prints are meant.

(import (scheme base) (scheme eval) (test check))

(check-error (error "one" 2 "three") => "one 2 \"three\"")
(check-error (error "one" 2 "three") => "[..]ne [..] \"three\"[..]")

(check-error (error "one" 2) => "one")
(check-error (error "one" 2) => "two [..]")
(check-error (error "one" 2) => "[..]one")
(check-error (raise 'one) => "one")
(check-error 'one => "one")

(define refusal "check-error must name the error that it expects: (car 1)")
(check-error (check-error (car 1) => "[..]") => refusal)
(check-error (check-error (car 1) => #f) => refusal)
(check-error (eval '(check-error (car 1)) (environment '(scheme base) '(test check)))
             => (string-append refusal "[..]"))

(check-report)
