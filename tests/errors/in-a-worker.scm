;;; An error in a worker is reported with the position at which it was raised there.

(import (scheme base) (caper parallel))

(define (reciprocal n)
  (/ 1 n))

(define results (parallel-map reciprocal '(2 1 0)))
(write-string (number->string (car results)))
