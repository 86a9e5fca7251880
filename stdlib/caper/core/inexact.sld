;;; The procedures of (scheme inexact): transcendental functions, and tests for infinities and NaN.

(define-library (caper core inexact)
  (import (caper core syntax) (caper primitives) (caper core values))
  (export finite? infinite? nan? sqrt exp log sin cos tan asin acos atan)
  (begin
    (define (has-flonum-part? wanted? z)
      ;; With no tail call of wanted?, the caller keeps its frame and an error can name it.
      (cond ((%flonum? z) (and (wanted? z) #t))
            ((%complex? z)
             (let ((x (%complex-part z 0)) (y (%complex-part z 1)))
               (and (%flonum? x) (or (wanted? x) (wanted? y)) #t)))
            ((number? z) #f)
            (else (%expected "a number" z))))

    ;;> (finite? z)
    ;;> Whether neither part of z is an infinity or a NaN.
    (define (finite? z)
      (not (has-flonum-part? (lambda (x) (not (%< (%flabs x) +inf.0))) z)))

    ;;> (infinite? z)
    ;;> Whether either part of z is an infinity.
    (define (infinite? z)
      (has-flonum-part? (lambda (x) (%= (%flabs x) +inf.0)) z))

    ;;> (nan? z)
    ;;> Whether either part of z is a NaN.
    (define (nan? z)
      (has-flonum-part? (lambda (x) (not (%= x x))) z))

    ;; Evaluates quick with x bound to z as a flonum, or failing that general. A fixnum qualifies
    ;; unless it is `trivial`, where the function's value is exact.
    (define-syntax on-flonum
      (syntax-rules ()
        ((_ (x z trivial) in-domain? quick general)
         (let ((x (if (and (%fixnum? z) (not (eq? z trivial))) (%fixnum->flonum z) z)))
           (if (and (%flonum? x) in-domain?) quick (rarely general))))))

    ;; Integers up to 2^52 are exact as flonums, and only a square's root rounds to a whole number.
    (define exact-root-limit 4503599627370496)

    ;;> (sqrt z)
    ;;> The principal square root of z, exact if z is the square of an exact number.
    (define (sqrt z)
      (cond ((and (%flonum? z) (%>= z 0.0)) (%flsqrt z))
            ((%fx-index? z exact-root-limit)
             (let ((root (%flsqrt (%fixnum->flonum z))))
               (if (%= root (%flfloor root)) (%flonum->fixnum root) root)))
            (else (rarely (%general-sqrt z)))))

    ;;> (exp z)
    ;;> e raised to the power z.
    (define (exp z)
      (on-flonum (x z 0) #t (%flexp x) (%general-exp z)))

    ;;> (log z [base])
    ;;> The logarithm of z to base, by default e.
    (define log
      (case-lambda
        ((z) (on-flonum (x z 1) (%> x 0.0) (%fllog x) (%general-log z)))
        ((z base) (%log-base z base))))

    ;;> (sin z)
    ;;> The sine of z radians.
    (define (sin z)
      (on-flonum (x z 0) #t (%flsin x) (%general-sin z)))

    ;;> (cos z)
    ;;> The cosine of z radians.
    (define (cos z)
      (on-flonum (x z 0) #t (%flcos x) (%general-cos z)))

    ;;> (tan z)
    ;;> The tangent of z radians.
    (define (tan z)
      (on-flonum (x z 0) #t (%fltan x) (%general-tan z)))

    ;;> (asin z)
    ;;> The arcsine of z, which is real when z lies from -1 to 1.
    (define (asin z)
      (if (and (%flonum? z) (%<= (%flabs z) 1.0)) (%flasin z) (rarely (%general-asin z))))

    ;;> (acos z)
    ;;> The arccosine of z, which is real when z lies from -1 to 1.
    (define (acos z)
      (if (and (%flonum? z) (%<= (%flabs z) 1.0)) (%flacos z) (rarely (%general-acos z))))

    ;;> (atan z)
    ;;> The arctangent of z.
    ;;> (atan y x)
    ;;> The angle of the point (x, y), from -pi to pi.
    (define atan
      (case-lambda
        ((z) (on-flonum (x z 0) #t (%flatan x) (%general-atan z)))
        ((y x)
         (if (and (%flonum? y) (%flonum? x)) (%flatan2 y x) (rarely (%general-atan2 y x))))))))
