;;; Continuations that come back into the values of binding forms.

(import (scheme base) (test check))

;; Calls (body mark) with a procedure that returns 0, and then makes that return 1, and then 2.
;; The result is what body returned each time.
(define (thrice body)
  (let ((results '()) (marked #f))
    (let ((result (body (lambda () (call/cc (lambda (k) (set! marked k) 0))))))
      (set! results (cons result results))
      (if (< (length results) 3) (marked (length results)) (reverse results)))))

(define-syntax bump!
  (syntax-rules () ((_ variable) (begin (set! variable (+ variable 10)) variable))))

;; These make their variables after the last value, so each return gets new ones.
(check (thrice (lambda (mark) (let ((a 0) (b (mark))) (+ (bump! a) b)))) => '(10 11 12))
(check (thrice (lambda (mark) (let ((a 0) (b 0) (c (mark)) (d 0)) (+ (bump! a) (bump! b) c (bump! d)))))
       => '(30 31 32))
(check (thrice (lambda (mark) (let loop ((a 0) (b (mark))) (+ (bump! a) b)))) => '(10 11 12))
(check (thrice (lambda (mark) (do ((a 0) (b (mark))) (#t (+ (bump! a) b))))) => '(10 11 12))
(check (thrice (lambda (mark) (let-values (((a) 0) ((b) (mark))) (+ (bump! a) b)))) => '(10 11 12))
(check (map (lambda (get) (get))
            (thrice (lambda (mark) (let ((a 0) (b (mark))) (set! a b) (lambda () a)))))
       => '(0 1 2))

;; These keep the earlier variable as it is.
(check (thrice (lambda (mark) (let* ((a 0) (b (mark))) (+ (bump! a) b)))) => '(10 21 32))
(check (thrice (lambda (mark) (letrec* ((a 0) (b (mark))) (+ (bump! a) b)))) => '(10 21 32))
(check (thrice (lambda (mark) (define a 0) (define b (mark)) (+ (bump! a) b))) => '(10 21 32))

;; letrec stores every value again, though not the first time through.
(check (thrice (lambda (mark) (letrec ((a 0) (b (mark))) (+ (bump! a) b)))) => '(10 11 12))
(check (thrice (lambda (mark) (letrec ((a 0) (b (mark)) (c (abs 0)) (get (lambda () a)))
                                (bump! a)
                                (+ (get) b c))))
       => '(10 11 12))
(check (letrec ((a 1) (b (+ (bump! a) 1))) (list a b)) => '(11 12))

;; The recursive forms store to the same variables, so old closures see the new values.
(define (latest body)
  (map (lambda (get) (get)) (thrice body)))

(check (latest (lambda (mark) (letrec ((a (mark))) (lambda () a)))) => '(2 2 2))
(check (latest (lambda (mark) (letrec* ((a (mark)) (b (* a 10))) (lambda () b)))) => '(20 20 20))
(check (latest (lambda (mark) (define (get) a) (define a (mark)) get)) => '(2 2 2))
(check (latest (lambda (mark) (define (marked) (mark)) (define a (+ 1 (marked))) (lambda () a)))
       => '(3 3 3))
(check (latest (lambda (mark) (define-values (a b) (values 5 (mark))) (lambda () (+ a b))))
       => '(7 7 7))
(check (latest (lambda (mark) (define step (mark)) (define a 0) (bump! a) (lambda () (bump! a))))
       => '(20 30 40))

(check-report)
