;;; Unquotations with other than one operand, which nested splices leave behind.

(import (scheme base) (scheme eval) (test check))

(define p '(1 2))
(check `(0 (unquote-splicing p p) 3) => '(0 1 2 1 2 3))
(check `(0 (unquote p (car p)) 3) => '(0 (1 2) 1 3))
(check `#((unquote-splicing p p) (unquote 3 4)) => #(1 2 1 2 3 4))
(check `(0 (unquote-splicing) (unquote) 1) => '(0 1))
(check `(0 `(1 (unquote a (b ,(car p))))) => '(0 `(1 (unquote a (b 1)))))

(define (twice template)
  (eval template (environment '(scheme base))))
(define lists '((list 1 2) (list 3)))
(check (twice ``(0 ,@,@lists)) => '(0 1 2 3))
(check (twice ``(0 ,,@lists)) => '(0 (1 2) (3)))
(check (twice ``(0 ,@,@'())) => '(0))

(check-report)
