;;; The numeric procedures of (scheme base).
;;;
;;; Each handles fixnums and flonums in a body small enough to inline, and leaves the rest of the
;;; tower, and every complaint about an argument, to a general primitive.

(define-library (caper core number)
  (import (caper core syntax) (caper primitives) (caper core values) (caper core division)
          (only (caper core comparison) ordered?))
  (export number? complex? real? rational? integer? exact? inexact? exact-integer?
          = < > <= >= zero? positive? negative? odd? even? max min
          + * - / abs square expt exact-integer-sqrt
          floor/ floor-quotient floor-remainder truncate/ truncate-quotient truncate-remainder
          quotient remainder modulo gcd lcm
          numerator denominator floor ceiling truncate round rationalize
          exact inexact inexact->exact exact->inexact number->string string->number)
  (begin
    ;;> (number? obj)
    ;;> Whether obj is a number.
    ;;> (real? obj)
    ;;> Whether obj is a number whose imaginary part is an exact zero.
    ;;> (exact-integer? obj)
    ;;> Whether obj is both exact and an integer.

    ;;> (complex? obj)
    ;;> Whether obj is a number, since every number is complex.
    (define (complex? object)
      (number? object))

    ;;> (rational? obj)
    ;;> Whether obj is a real number other than an infinity or a NaN.
    (define (rational? object)
      (if (%flonum? object) (%< (%flabs object) +inf.0) (real? object)))

    ;;> (integer? obj)
    ;;> Whether obj is an integer, exact or not.
    (define (integer? object)
      (or (exact-integer? object)
          (and (%flonum? object) (%= (%subtract object (%flfloor object)) 0.0))))

    (define (checked-number z)
      (if (number? z) z (%expected "a number" z)))

    (define (checked-real x)
      (if (real? x) x (%expected "a real number" (checked-number x))))

    ;;> (inexact? z)
    ;;> Whether z is a flonum, or a complex number whose parts are flonums.
    (define (inexact? z)
      (%flonum? (if (%complex? z) (%complex-part z 0) (checked-number z))))

    ;;> (exact? z)
    ;;> Whether z is an exact number.
    (define (exact? z)
      (not (inexact? z)))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ name compare check)
         (define name
           (%open-coded compare
                        (case-lambda
                          ((a b) (compare a b))
                          ((first . rest) (ordered? compare (check first) rest))))))))

    ;;> (= z1 z2 ...)
    ;;> Whether the numbers are all equal. An inexact number is compared by its exact value.
    (define-comparison = %= checked-number)

    ;;> (< x1 x2 ...)
    ;;> Whether each number is less than the next.
    (define-comparison < %< checked-real)

    ;;> (> x1 x2 ...)
    ;;> Whether each number is greater than the next.
    (define-comparison > %> checked-real)

    ;;> (<= x1 x2 ...)
    ;;> Whether each number is at most the next.
    (define-comparison <= %<= checked-real)

    ;;> (>= x1 x2 ...)
    ;;> Whether each number is at least the next.
    (define-comparison >= %>= checked-real)

    ;;> (zero? z)
    ;;> Whether z equals zero.
    (define (zero? z)
      (%= z 0))

    ;;> (positive? x)
    ;;> Whether x is greater than zero.
    (define (positive? x)
      (%> x 0))

    ;;> (negative? x)
    ;;> Whether x is less than zero.
    (define (negative? x)
      (%< x 0))

    ;;> (odd? n)
    ;;> Whether the integer n is odd.
    (define (odd? n)
      (if (%fixnum? n) (eq? (%fxand n 1) 1) (rarely (%general-odd? n))))

    ;;> (even? n)
    ;;> Whether the integer n is even.
    (define (even? n)
      (not (odd? n)))

    (define (accumulate combine result numbers)
      (let next ((result result) (numbers numbers))
        (if (null? numbers)
            result
            (next (combine result (car numbers)) (cdr numbers)))))

    (define (fixnum-as-flonum x)
      (if (%fixnum? x) (%fixnum->flonum x) x))

    ;; Two flonums that are in neither order include a NaN.
    (define-syntax define-choice
      (syntax-rules ()
        ((_ name fixnum-loses? wins? loses? general)
         (define (name a b)
           (if (and (%fixnum? a) (%fixnum? b))
               (if (fixnum-loses? a b) b a)
               (let ((x (fixnum-as-flonum a)) (y (fixnum-as-flonum b)))
                 (if (and (%flonum? x) (%flonum? y))
                     (cond ((wins? x y) x) ((loses? x y) y) (else +nan.0))
                     (rarely (general a b)))))))))

    (define-choice greater %fx< %>= %< %general-max)
    (define-choice lesser %fx> %<= %> %general-min)

    ;;> (max x1 x2 ...)
    ;;> The greatest of the numbers. It is inexact if any is, and NaN if any is.
    (define max
      (case-lambda
        ((a b) (greater a b))
        ((a b c) (greater (greater a b) c))
        ((first . rest) (accumulate greater (checked-real first) rest))))

    ;;> (min x1 x2 ...)
    ;;> The least of the numbers. It is inexact if any is, and NaN if any is.
    (define min
      (case-lambda
        ((a b) (lesser a b))
        ((a b c) (lesser (lesser a b) c))
        ((first . rest) (accumulate lesser (checked-real first) rest))))

    ;;> (+ z ...)
    ;;> The sum of the numbers.
    (define +
      (%open-coded %add
                   (case-lambda
                     ((a b) (%add a b))
                     (() 0)
                     ((first . rest) (accumulate %add (checked-number first) rest)))))

    ;;> (* z ...)
    ;;> The product of the numbers. It is inexact if any is, even if another is an exact zero.
    (define *
      (%open-coded %multiply
                   (case-lambda
                     ((a b) (%multiply a b))
                     (() 1)
                     ((first . rest) (accumulate %multiply (checked-number first) rest)))))

    ;;> (- z1 z2 ...)
    ;;> z1 less the other numbers, or the negation of z1 if there are none.
    (define -
      (%open-coded %subtract
                   (case-lambda
                     ((a b) (%subtract a b))
                     ;; Subtracting from zero would not change the sign of 0.0.
                     ((z) (%multiply z -1))
                     ((first . rest) (accumulate %subtract first rest)))))

    ;;> (/ z1 z2 ...)
    ;;> z1 divided by the other numbers, or its reciprocal if there are none. Dividing by an exact
    ;;> zero is an error.
    (define /
      (%open-coded %divide
                   (case-lambda
                     ((a b) (%divide a b))
                     ((z) (%divide 1 z))
                     ((first . rest) (accumulate %divide first rest)))))

    ;;> (abs x)
    ;;> The absolute value of x.
    (define (abs x)
      (cond ((%fixnum? x) (if (%fx< x 0) (%subtract 0 x) x))
            ((%flonum? x) (%flabs x))
            (else (rarely (%general-abs x)))))

    ;;> (square z)
    ;;> z times itself.
    (define (square z)
      (%multiply z z))

    ;;> (expt base power)
    ;;> base raised to power. The result is exact if both are and it is rational. An exact result
    ;;> of more than 2^30 bits is an error.
    (define (expt base power)
      (cond ((eq? power 2) (%multiply base base))
            ((and (%flonum? base) (%flonum? power) (%> base 0.0)) (%flexpt base power))
            (else (%general-expt base power))))

    ;;> (exact-integer-sqrt k)
    ;;> Two values: the greatest integer whose square is at most k, and k less that square.
    (define (exact-integer-sqrt k)
      (%exact-integer-sqrt k))

    ;;> (gcd n ...)
    ;;> The greatest common divisor of the integers, which is never negative.
    (define gcd
      (case-lambda
        ((a b) (%gcd a b))
        (integers (accumulate %gcd 0 integers))))

    ;;> (lcm n ...)
    ;;> The least common multiple of the integers, which is never negative.
    (define lcm
      (case-lambda
        ((a b) (%lcm a b))
        (integers (accumulate %lcm 1 integers))))

    ;;> (numerator q)
    ;;> The numerator of q in lowest terms.
    (define (numerator q)
      (if (exact-integer? q) q (%numerator q)))

    ;;> (denominator q)
    ;;> The denominator of q in lowest terms, which is positive.
    (define (denominator q)
      (if (exact-integer? q) 1 (%denominator q)))

    (define-syntax define-rounding
      (syntax-rules ()
        ((_ name round-flonum round-real)
         (define (name x)
           (cond ((%flonum? x) (round-flonum x))
                 ((%fixnum? x) x)
                 (else (rarely (round-real x))))))))

    ;;> (floor x)
    ;;> The greatest integer not above x, inexact if x is.
    (define-rounding floor %flfloor %general-floor)

    ;;> (ceiling x)
    ;;> The least integer not below x, inexact if x is.
    (define-rounding ceiling %flceiling %general-ceiling)

    ;;> (truncate x)
    ;;> x without its fractional part, inexact if x is.
    (define-rounding truncate %fltruncate %general-truncate)

    ;;> (round x)
    ;;> The integer nearest to x, or on a tie the even one, inexact if x is.
    (define-rounding round %flround %general-round)

    ;;> (rationalize x tolerance)
    ;;> The simplest rational that differs from x by no more than tolerance.
    (define (rationalize x tolerance)
      (%rationalize x tolerance))

    ;;> (exact z)
    ;;> The exact number equal to z, which must be finite.
    (define (exact z)
      (cond ((%fixnum? z) z)
            ;; Fixnums reach a little past 1e18.
            ((and (%flonum? z) (%< (%flabs z) 1e18) (%= z (%fltruncate z))) (%flonum->fixnum z))
            (else (rarely (%general-exact z)))))

    ;;> (inexact z)
    ;;> The inexact number nearest to z.
    (define (inexact z)
      (cond ((%fixnum? z) (%fixnum->flonum z))
            ((%flonum? z) z)
            (else (rarely (%general-inexact z)))))

    ;;> (inexact->exact z)
    ;;> R5RS's name for exact.
    (define (inexact->exact z)
      (exact z))

    ;;> (exact->inexact z)
    ;;> R5RS's name for inexact.
    (define (exact->inexact z)
      (inexact z))

    ;;> (number->string z [radix])
    ;;> The shortest text that reads back as z, in a radix from 2 to 36, by default 10.
    (define number->string
      (case-lambda
        ((z) (%number->string z 10))
        ((z radix) (%number->string z radix))))

    ;;> (string->number string [radix])
    ;;> The number that string denotes, or #f. A prefix such as #x overrides radix.
    (define string->number
      (case-lambda
        ((text) (%string->number text 10))
        ((text radix) (%string->number text radix))))))
