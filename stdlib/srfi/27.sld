;;; SRFI 27: sources of random numbers. A new source always gives the same sequence.

(define-library (srfi 27)
  (import (caper core base))
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize!
          random-source-pseudo-randomize! random-source-make-integers random-source-make-reals)
  (begin
    ;;> (random-source? obj)
    ;;> Whether obj is a source of random numbers.
    (define-record-type random-source
      (new-source %state)
      random-source?
      (%state source-state set-source-state!))

    ;;> (make-random-source)
    ;;> A new source, in the state that every new source has.
    (define (make-random-source)
      (new-source (%random-state 0 0)))

    ;;> default-random-source
    ;;> The source that random-integer and random-real draw from.
    (define default-random-source (make-random-source))

    ;;> (random-source-state-ref source)
    ;;> The state of source, as a value that can be written and read back.
    (define (random-source-state-ref source)
      (bytevector-copy (source-state source)))

    ;;> (random-source-state-set! source state)
    ;;> Puts source in a state that random-source-state-ref gave.
    (define (random-source-state-set! source state)
      (let ((size (bytevector-length (source-state source))))
        ;; From the state of all zeros, the generator would give nothing else.
        (if (and (bytevector? state)
                 (= (bytevector-length state) size)
                 (not (equal? state (make-bytevector size 0))))
            (set-source-state! source (bytevector-copy state))
            (%expected "a random state" state))))

    ;;> (random-source-randomize! source)
    ;;> Puts source in a state that differs from run to run.
    (define (random-source-randomize! source)
      (set-source-state! source (%random-state (%random-seed) (%random-seed))))

    (define (seed-from n)
      (cond ((not (exact-integer? n)) (%expected "an exact integer" n))
            ((and (%fixnum? n) (>= n 0)) n)
            (else (%equal-hash n))))

    ;;> (random-source-pseudo-randomize! source i j)
    ;;> Puts source in a state that depends only on the exact integers i and j.
    (define (random-source-pseudo-randomize! source i j)
      (set-source-state! source (%random-state (seed-from i) (seed-from j))))

    (define digit-bits 56)

    ;; Draws the highest digit first. Joining halves keeps a long number from being copied often.
    (define (draw-digits state count)
      (if (= count 1)
          (%random-below state (%fxshift-left 1 digit-bits))
          (let* ((low-count (quotient count 2))
                 (high (draw-digits state (- count low-count))))
            (+ (%general-shift high (* low-count digit-bits)) (draw-digits state low-count)))))

    ;; Draws enough digits to cover limit, and again if they fall in the last, partial run of limit.
    (define (large-below state limit)
      (let* ((count (quotient (+ (%integer-length (- limit 1)) digit-bits -1) digit-bits))
             (range (%general-shift 1 (* count digit-bits)))
             (drawn (draw-digits state count)))
        (if (< drawn (- range (remainder range limit)))
            (remainder drawn limit)
            (large-below state limit))))

    (define (integer-below source limit)
      (cond ((and (%fixnum? limit) (> limit 0)) (%random-below (source-state source) limit))
            ((and (exact-integer? limit) (> limit 0)) (large-below (source-state source) limit))
            (else (%expected "a positive exact integer" limit))))

    ;;> (random-integer k)
    ;;> A random exact integer from 0 up to but not including k.
    (define (random-integer limit)
      (integer-below default-random-source limit))

    ;;> (random-real)
    ;;> A random inexact number strictly between 0 and 1.
    (define (random-real)
      (%random-real (source-state default-random-source)))

    (define (checked-source source)
      (if (random-source? source) source (%expected "a random source" source)))

    ;;> (random-source-make-integers source)
    ;;> A procedure like random-integer that draws from source.
    (define (random-source-make-integers source)
      (checked-source source)
      (lambda (limit) (integer-below source limit)))

    ;;> (random-source-make-reals source [unit])
    ;;> A procedure like random-real that draws from source. With an exact unit, its results are
    ;;> exact, and no further apart than unit.
    (define-optional (random-source-make-reals source) ((unit 0.5))
      (checked-source source)
      (cond ((not (< 0 unit 1)) (%expected "a unit between 0 and 1" unit))
            ((inexact? unit) (lambda () (%random-real (source-state source))))
            (else (let ((steps (ceiling (/ unit))))
                    (lambda () (/ (+ (integer-below source (- steps 1)) 1) steps))))))))
