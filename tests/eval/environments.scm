;;; R7RS's eval, environments and load, and what crosses between compiled and evaluated code.

(import (scheme base) (scheme eval) (scheme file) (scheme load) (scheme r5rs) (scheme repl)
        (test check))

(define base (environment '(scheme base)))
(define (run form) (eval form base))

(check (run '(* 7 3)) => 21)
(check ((eval '(lambda (f x) (f x x)) (null-environment 5)) + 10) => 20)
(check (eval '(exact->inexact 1/2) (scheme-report-environment 5)) => 0.5)
(check (eval '(s:sqrt 16) (environment '(prefix (scheme inexact) s:))) => 4)
(check (eval '(fold + 0 (iota 5)) (environment '(scheme base) '(srfi 1))) => 10)
(check-error (eval 'car (null-environment 5)) => "unbound variable: car")
(check-error (eval 1 'nowhere) => "eval: expected an environment, but got nowhere")
(check-error (environment '(no such library)) => "cannot find the library (no such library)[..]")
(check-error (run '(if)) => "malformed `if`[..]")
(check-error (run (let ((form (list 'list 1))) (set-cdr! (cdr form) form) form))
             => "eval: this form is circular, or too large: #0=(list 1 . #0#)")

;; Environments are separate, and keep their definitions.
(let ((one (environment '(scheme base))) (other (environment '(scheme base))))
  (eval '(define x 1) one)
  (eval '(define-syntax twice (syntax-rules () ((_ e) (list e e)))) one)
  (eval '(define (car pair) 'mine) one)
  (check (eval '(twice (car x)) one) => '(mine mine))
  (check (eval '(car '(1)) other) => 1)
  (check-error (eval 'x other) => "unbound variable: x"))

;; Values keep their identity.
(check (eq? (run 'car) car) => #t)
(check (eq? (run 'map) map) => #t)
(check (run (list + 1 2)) => 3)
(let ((data (list 1 2)) (ring (list 1)))
  (set-cdr! ring ring)
  (check (eq? (run (list 'quote data)) data) => #t)
  (check (eq? (run (list 'quote ring)) ring) => #t)
  (check (run (list 'quasiquote (list 'quote (list 'unquote '(+ 1 2))))) => ''3))

;; Records.
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(check (run `(,point-x (,make-point 1 2))) => 1)
(let-values (((make get set)
              (run '(let ()
                      (define-record-type box (make value) box? (unused unused) (value get set))
                      (values make get set)))))
  (let ((box (make 1)))
    (set box 2)
    (check (list (get box) (point? box)) => '(2 #f))
    (check-error (get (make-point 1 2))
                 => "get: expected a record of type box, but got #<point x: 1 y: 2>")))

;; Parameters.
(define level (make-parameter 0))
(check (run `(parameterize ((,level 1)) (,(lambda () (level))))) => 1)
(check (parameterize ((level 2)) (run `(,level))) => 2)

;; Errors.
(check (guard (object (#t object)) (run '(raise 'inside))) => 'inside)
(check (run `(guard (object ((symbol? object) object)) (,(lambda () (raise 'outside))))) => 'outside)
(check (with-exception-handler (lambda (object) 5) (lambda () (run '(+ 1 (raise-continuable 0))))) => 6)
(check-error (run '(vector-ref (vector) 'a)) => "vector-ref: expected an index below 0, but got a")
(check-error (run '(car 5)) => "car: expected a pair, but got 5")
(check-error (run '(letrec ((a b) (b 1)) a)) => "variable used before its definition: b")

;; Tail calls, back and forth and through eval itself.
(define (ping count) (if (= count 0) 'done (pong ping (- count 1))))
(define pong (run '(lambda (next count) (next count))))
(check (ping 2000) => 'done)

;; Continuations, resumed more than once.
(let ((resume #f) (results '()))
  (let ((result (run `(+ 1 (call/cc ,(lambda (k) (set! resume k) 0))))))
    (set! results (cons result results))
    (when (< result 3) (resume result)))
  (check results => '(3 2 1)))
(check (call/cc (lambda (k) (run `(dynamic-wind list (lambda () (,k 'out)) list)))) => 'out)

;; Every number of parameters and operands.
(check (run '((lambda (a b c d e f g) (list g f e d c b a)) 1 2 3 4 5 6 7)) => '(7 6 5 4 3 2 1))
(check (run '((lambda (a b . c) (list a b c)) 1 2 3)) => '(1 2 (3)))
(check (run '(let ((a 1) (b 2) (c 3) (d 4)) (let* ((e a) (f e)) (lambda () f) (+ b c d f)))) => 10)

;; A library that the program has imported is the same one.
(eval '(check 1 => 1) (environment '(test check)))

(with-output-to-file "loaded.scm" (lambda () (write '(define Loaded (+ 1 2)))))
(load "loaded.scm")
(check (eval 'Loaded (interaction-environment)) => 3)
(check (guard (error ((file-error? error) 'missing)) (load "absent.scm")) => 'missing)

(check-report)
