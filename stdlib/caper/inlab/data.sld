;;; Inlab-Scheme's procedures on lists and numbers.

(define-library (caper inlab data)
  (import (scheme base) (only (caper primitives) %expected)
          (only (caper core syntax) define-mutable))
  (export list-transform-positive list-transform-negative rand)
  (begin
    ;;> (list-transform-positive list predicate)
    ;;> The elements of list that satisfy predicate, in order.
    (define (list-transform-positive elements keep?)
      (unless (list? elements) (%expected "a list" elements))
      (do ((rest elements (cdr rest))
           (kept '() (if (keep? (car rest)) (cons (car rest) kept) kept)))
          ((null? rest) (reverse kept))))

    ;;> (list-transform-negative list predicate)
    ;;> The elements of list that do not satisfy predicate, in order.
    (define (list-transform-negative elements drop?)
      (list-transform-positive elements (lambda (element) (not (drop? element)))))

    (define-mutable seed 1)

    ;;> (rand)
    ;;> A pseudo-random integer below 2147483648. As in C, every run gives the same sequence.
    (define (rand)
      ;; Park and Miller's minimal standard generator.
      (set! seed (remainder (* seed 48271) 2147483647))
      seed)))
