;;; Textbook names for small jobs on numbers, symbols and vectors, with checks and clocks.

(define-library (caper textbook basics)
  (import (caper core base) (scheme char) (scheme time) (only (srfi 13) string-contains)
          (only (caper core syntax) define-mutable))
  (export 1+ -1+ 1- inc dec cube div mod exact-nonnegative-integer? floor->exact round->exact
          assert runtime real-time real-time-clock
          gensym generate-uninterned-symbol symbol-append symbol<?
          char->digit digit->char subvector vector-head vector-tail vector-grow
          make-initialized-vector build-vector box box? unbox set-box!)
  (begin
    ;;> (1+ z)
    ;;> (inc z)
    ;;> z plus one.
    (define (1+ z) (+ z 1))
    (define (inc z) (+ z 1))

    ;;> (-1+ z)
    ;;> (1- z)
    ;;> (dec z)
    ;;> z less one.
    (define (-1+ z) (- z 1))
    (define (1- z) (- z 1))
    (define (dec z) (- z 1))

    ;;> (cube z)
    ;;> z times its square.
    (define (cube z)
      (* z z z))

    ;;> (div x1 x2)
    ;;> (mod x1 x2)
    ;;> The quotient and the remainder of a division whose remainder is never negative.
    (define (div dividend divisor)
      (cond ((not (and (exact-integer? dividend) (exact-integer? divisor)))
             ((if (negative? divisor) ceiling floor) (/ dividend divisor)))
            ((negative? divisor) (- (floor-quotient dividend (- divisor))))
            (else (floor-quotient dividend divisor))))
    (define (mod dividend divisor)
      (if (and (exact-integer? dividend) (exact-integer? divisor))
          (floor-remainder dividend (abs divisor))
          (- dividend (* divisor (div dividend divisor)))))

    ;;> (exact-nonnegative-integer? obj)
    ;;> Whether obj is an exact integer that is not negative.
    (define (exact-nonnegative-integer? object)
      (and (exact-integer? object) (>= object 0)))

    ;;> (floor->exact x)
    ;;> (round->exact x)
    ;;> As floor, or as round, with an exact result.
    (define (floor->exact x) (exact (floor x)))
    (define (round->exact x) (exact (round x)))

    ;;> (assert test [message irritant ...])
    ;;> The value of test if that is true. Otherwise it raises an error that shows the test, or the
    ;;> message and the irritants.
    (define-syntax assert
      (syntax-rules ()
        ((_ test) (or test (error "assertion failed:" 'test)))
        ((_ test message irritant ...) (or test (error message irritant ...)))))

    ;;> (runtime)
    ;;> A time in seconds, for measuring how long something takes.
    (define (runtime)
      (/ (inexact (current-jiffy)) (jiffies-per-second)))

    ;;> (real-time)
    ;;> (real-time-clock)
    ;;> The time of runtime, in milliseconds.
    (define (real-time)
      (* (runtime) 1000))
    (define real-time-clock real-time)

    (define-mutable symbols-made 0)

    ;;> (gensym [prefix])
    ;;> (generate-uninterned-symbol [prefix])
    ;;> A symbol that is unlike any other. Its name is prefix, a string or a symbol, and a number.
    (define-optional (gensym) ((prefix "g"))
      (set! symbols-made (+ symbols-made 1))
      (%uninterned-symbol (string-append (if (symbol? prefix) (symbol->string prefix) prefix)
                                         (number->string symbols-made))))
    (define generate-uninterned-symbol gensym)

    ;;> (symbol-append symbol ...)
    ;;> The symbol whose name is those of the symbols, joined.
    (define (symbol-append . symbols)
      (string->symbol (apply string-append (map symbol->string symbols))))

    ;;> (symbol<? symbol1 symbol2 ...)
    ;;> Whether the symbols' names are in increasing order.
    (define symbol<?
      (case-lambda
        ((a b) (string<? (symbol->string a) (symbol->string b)))
        ((first . rest) (apply string<? (map symbol->string (cons first rest))))))

    (define digits "0123456789abcdefghijklmnopqrstuvwxyz")

    (define (checked-radix radix)
      (if (and (exact-integer? radix) (<= 2 radix 36))
          radix
          (%expected "a radix from 2 to 36" radix)))

    ;;> (char->digit char [radix])
    ;;> The value of char as a digit in radix, by default 10, or #f.
    (define-optional (char->digit char) ((radix 10))
      (string-contains digits (string (char-downcase char)) 0 (checked-radix radix)))

    ;;> (digit->char k [radix])
    ;;> The character for the digit k in radix, by default 10, or #f.
    (define-optional (digit->char digit) ((radix 10))
      (and (< (checked-count digit) (checked-radix radix)) (string-ref digits digit)))

    ;;> (subvector vector start end)
    ;;> A new vector of the elements from start up to end.
    (define (subvector vector start end)
      (vector-copy vector start end))

    ;;> (vector-head vector k)
    ;;> (vector-tail vector k)
    ;;> A new vector of the elements before index k, or from it on.
    (define (vector-head vector index) (vector-copy vector 0 index))
    (define (vector-tail vector index) (vector-copy vector index))

    ;;> (vector-grow vector k)
    ;;> A new vector of k elements that starts with those of vector.
    (define (vector-grow vector length)
      (let ((grown (make-vector length)))
        (vector-copy! grown 0 vector)
        grown))

    ;;> (make-initialized-vector k procedure)
    ;;> (build-vector k procedure)
    ;;> A vector of the results of calling procedure on 0, 1 and so on below k.
    (define (make-initialized-vector length element-at)
      (tabulate-vector element-at length))
    (define build-vector make-initialized-vector)

    ;;> (box obj)
    ;;> A new box that holds obj.
    ;;> (box? obj)
    ;;> Whether obj is a box.
    ;;> (unbox box)
    ;;> What box holds.
    ;;> (set-box! box obj)
    ;;> Makes box hold obj.
    (define-record-type <box>
      (box value)
      box?
      (value unbox set-box!))))
