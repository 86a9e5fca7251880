;;; What every random program starts with.

(import (scheme base) (scheme write) (scheme char) (scheme inexact) (scheme case-lambda)
        (scheme process-context) (caper ffi))

(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define-record-type tagged
  (make-tagged value tag)
  tagged?
  (tag tagged-tag)
  (value tagged-value set-tagged-value!))

(define total 0)
(define table (vector 1 2.5 -3 1152921504606846975))

(define (note x) (write x) (display " ") x)
(define (walk f l) (if (null? l) '() (cons (f (car l)) (walk f (cdr l)))))

;; The optimiser does not know what this returns.
(define (hide x) (vector-ref (list->vector (list x)) 0))

;; Keeps numbers from growing without bound.
(define (tame x)
  (if (and (number? x)
           (exact? x)
           (or (not (real? x)) (> (abs (numerator x)) 1e40) (> (denominator x) 1e9)))
      7
      x))

(define (small x) (if (exact-integer? x) (modulo x 100) 3))

(define (capture keep! value) (call/cc (lambda (k) (keep! k) value)))

;; Where the generator knows the right value, a fault shows even if every way of running has it.
(define (agree actual expected)
  (unless (equal? actual expected)
    (write (list 'expected expected 'but 'got actual) (current-error-port))
    (emergency-exit 1)))

(define (try thunk)
  (write (guard (e ((error-object? e) 'error) (else (list 'raised e))) (thunk)))
  (newline))
