;;; The random numbers of classic programs, which differ from run to run unless they are seeded.

(define-library (caper random)
  (import (caper core base) (srfi 27))
  (export random random-seed)
  (begin
    (define source
      (let ((source (make-random-source)))
        (random-source-randomize! source)
        source))

    (define integer-below (random-source-make-integers source))
    (define fraction (random-source-make-reals source))

    ;;> (random [[low] limit])
    ;;> A random number: with no argument an inexact one between 0 and 1, with one from 0 up to but
    ;;> not including limit, and with two from low to limit inclusive. It is an exact integer if the
    ;;> arguments are.
    (define random
      (case-lambda
        (() (fraction))
        ((limit)
         (cond ((and (exact-integer? limit) (positive? limit)) (integer-below limit))
               ((exact-integer? limit) (%expected "a positive exact integer" limit))
               ((positive? limit) (* (fraction) limit))
               (else (%expected "a positive number" limit))))
        ((low high)
         (cond ((> low high) (%expected "a limit no lower than the first argument" high))
               ((and (exact-integer? low) (exact-integer? high))
                (+ low (integer-below (+ (- high low) 1))))
               (else (+ low (* (fraction) (- high low))))))))

    ;;> (random-seed n)
    ;;> Makes the numbers that random gives from now on depend only on the exact integer n.
    (define (random-seed seed)
      (random-source-pseudo-randomize! source seed 0))))
