;;; The procedures on lists take very long, very deep and circular data.
;; test: skip stress

(import (scheme base) (test check))

(define size 300000)

(define (numbers)
  (do ((n size (- n 1)) (result '() (cons n result))) ((= n 0) result)))

(define (nested wrap core)
  (do ((n 0 (+ n 1)) (result core (wrap result))) ((= n size) result)))

(define (closed list)
  (set-cdr! (list-tail list (- (length list) 1)) list)
  list)

(define long (numbers))
(check (length (append (map - long) (reverse long) (list-copy long))) => (* 3 size))
(check (apply + (map - long long)) => 0)
(check (list (member (* size 1.0) long =) (member "absent" long)) => (list (list size) #f))
(check (equal? (vector->list (vector-map - (list->vector long))) (map - long)) => #t)
(check (list (equal? long (numbers)) (equal? long (append (numbers) '(0)))) => '(#t #f))
(check (list (equal? (nested list 1) (nested list 1)) (equal? (nested list 1) (nested list 2)))
       => '(#t #f))
(define (in-vector inner) (vector inner (string #\s)))
(check (list (equal? (nested in-vector 1) (nested in-vector 1))
             (equal? (nested in-vector 1) (nested in-vector 2)))
       => '(#t #f))
(check (equal? (closed (numbers)) (closed (append long long '()))) => #t)
(check (equal? (closed (make-list 1009 'x)) (closed (make-list 1013 'x))) => #t)
(check (equal? (closed (numbers)) (closed (cons 1 (cdr (append long (list 1 2 0)))))) => #f)

(define ring (closed (list 1 2)))
(check-error (map - ring) => "map: expected a list, but got #0=(1 2 . #0#)")
(check-error (map + ring ring) => "map: expected a list, but got #0=(1 2 . #0#)")
(check-error (for-each - ring) => "for-each: expected a list, but got #0=(1 2 . #0#)")
(check-error (for-each + ring ring ring) => "for-each: expected a list, but got #0=(1 2 . #0#)")
(check-error (append ring '()) => "append: expected a list, but got #0=([..] . #0#)")
(check-error (reverse ring) => "reverse: expected a list, but got #0=(1 2 . #0#)")
(check-error (list-copy ring) => "list-copy: expected a list, but got #0=(1 2 . #0#)")
(check-error (list->vector ring) => "list->vector: expected a list, but got #0=(1 2 . #0#)")
(check-error (member "absent" ring) => "member: expected a list, but got #0=(1 2 . #0#)")
(check-error (apply + ring) => "apply: expected a list, but got #0=(1 2 . #0#)")
(check (length (map + long ring)) => size)

(check-report)
