;;; A keyword that an import renames leaves its old name an ordinary identifier.

(import (rename (scheme base) (... more) (_ anything) (unquote value)) (test check))

(define-syntax quoted
  (syntax-rules () ((anything item more) '(item more ...))))
(check (quoted 1 2) => (list 1 2 (string->symbol "...")))

(define-syntax swapped
  (syntax-rules () ((anything _ ...) (list ... _))))
(check (swapped 1 2) => '(2 1))

(check `((value (+ 1 2)) (unquote x)) => (list 3 '(unquote x)))

(check-report)
