;;; SRFI 151: exact integers as endless strings of bits in two's complement. Bit 0 is the lowest.

(define-library (srfi 151)
  (import (caper core base) (only (caper core lists fold) fold unfold))
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2 bitwise-if
          arithmetic-shift bit-count integer-length
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (begin
    (define-syntax define-bitwise
      (syntax-rules ()
        ((_ name identity on-fixnums general)
         (begin
           (define (combine a b)
             (if (and (%fixnum? a) (%fixnum? b)) (on-fixnums a b) (rarely (general a b))))
           (define name
             (case-lambda
               ((a b) (combine a b))
               ((a b c) (combine (combine a b) c))
               ((a b c d) (combine (combine (combine a b) c) d))
               (integers (fold combine identity integers))))))))

    ;;> (bitwise-and n ...)
    ;;> The bits that every n has.
    (define-bitwise bitwise-and -1 %fxand %general-and)

    ;;> (bitwise-ior n ...)
    ;;> The bits that any n has.
    (define-bitwise bitwise-ior 0 %fxor %general-or)

    ;;> (bitwise-xor n ...)
    ;;> The bits that an odd number of the arguments have.
    (define-bitwise bitwise-xor 0 %fxxor %general-xor)

    ;;> (bitwise-not n)
    ;;> n with every bit inverted, which is -1 less n.
    (define (bitwise-not n)
      (bitwise-xor n -1))

    ;;> (bitwise-eqv n ...)
    ;;> The bits that an even number of the arguments lack.
    (define (bitwise-eqv . integers)
      (fold (lambda (n result) (bitwise-not (bitwise-xor n result))) -1 integers))

    ;;> (bitwise-nand m n)
    ;;> The bits that m or n lacks.
    (define (bitwise-nand m n) (bitwise-not (bitwise-and m n)))

    ;;> (bitwise-nor m n)
    ;;> The bits that both m and n lack.
    (define (bitwise-nor m n) (bitwise-not (bitwise-ior m n)))

    ;;> (bitwise-andc1 m n)
    ;;> The bits that m lacks and n has.
    (define (bitwise-andc1 m n) (bitwise-and (bitwise-not m) n))

    ;;> (bitwise-andc2 m n)
    ;;> The bits that m has and n lacks.
    (define (bitwise-andc2 m n) (bitwise-and m (bitwise-not n)))

    ;;> (bitwise-orc1 m n)
    ;;> The bits that m lacks or n has.
    (define (bitwise-orc1 m n) (bitwise-ior (bitwise-not m) n))

    ;;> (bitwise-orc2 m n)
    ;;> The bits that m has or n lacks.
    (define (bitwise-orc2 m n) (bitwise-ior m (bitwise-not n)))

    ;;> (bitwise-if mask m n)
    ;;> The bits of m where mask has a one, and of n elsewhere.
    (define (bitwise-if mask m n)
      (bitwise-xor n (bitwise-and mask (bitwise-xor m n))))

    (define fixnum-width 61)

    ;;> (arithmetic-shift n count)
    ;;> n shifted left by count bits, or right if count is negative.
    (define (arithmetic-shift n count)
      (cond ((not (and (%fixnum? n) (%fixnum? count))) (rarely (%general-shift n count)))
            ((%fx-index? (%fx- 0 count) fixnum-width) (%fxshift-right n (%fx- 0 count)))
            ((and (%fx-index? count fixnum-width)
                  (eq? (%fxshift-right (%fxshift-left n count) count) n))
             (%fxshift-left n count))
            (else (rarely (%general-shift n count)))))

    ;;> (bit-count n)
    ;;> The number of ones in n, or of zeros if it is negative.
    (define (bit-count n)
      (%bit-count n))

    ;;> (integer-length n)
    ;;> How many bits n needs besides its sign.
    (define (integer-length n)
      (%integer-length n))

    (define (one-at index)
      (arithmetic-shift 1 (checked-count index)))

    (define (from-bit n index)
      (arithmetic-shift n (- (checked-count index))))

    ;;> (bit-set? index n)
    ;;> Whether the bit of n at index is one.
    (define (bit-set? index n)
      (if (%fixnum? n)
          (odd? (from-bit n index))
          (eq? (%bit-field n (checked-count index) 1) 1)))

    ;;> (copy-bit index n one?)
    ;;> n with the bit at index made one or zero.
    (define (copy-bit index n one?)
      (if one? (bitwise-ior n (one-at index)) (bitwise-andc2 n (one-at index))))

    ;;> (bit-swap index1 index2 n)
    ;;> n with two bits exchanged.
    (define (bit-swap i j n)
      (copy-bit j (copy-bit i n (bit-set? j n)) (bit-set? i n)))

    ;;> (any-bit-set? mask n)
    ;;> Whether n has any of the bits of mask.
    (define (any-bit-set? mask n)
      (not (zero? (bitwise-and mask n))))

    ;;> (every-bit-set? mask n)
    ;;> Whether n has all of the bits of mask.
    (define (every-bit-set? mask n)
      (= (bitwise-and mask n) mask))

    ;;> (first-set-bit n)
    ;;> The index of the lowest one in n, or -1 if n is zero.
    (define (first-set-bit n)
      (if (%fixnum? n)
          (- (integer-length (bitwise-and n (- n))) 1)
          (%first-set-bit n)))

    (define (field-width start end)
      (let ((width (- (checked-count end) (checked-count start))))
        (if (< width 0) (%expected "an end no lower than the start" end) width)))

    (define (field-mask start end)
      (arithmetic-shift (- (one-at (field-width start end)) 1) start))

    ;;> (bit-field n start end)
    ;;> The bits of n from start up to end, moved down to the bottom.
    (define (bit-field n start end)
      (let ((width (field-width start end)))
        (if (and (%fixnum? n) (< end (- fixnum-width 1)))
            (%fxand (%fxshift-right n start) (- (%fxshift-left 1 width) 1))
            (%bit-field n start width))))

    ;;> (bit-field-any? n start end)
    ;;> Whether any bit from start up to end is one.
    (define (bit-field-any? n start end)
      (not (eq? (bit-field n start end) 0)))

    ;;> (bit-field-every? n start end)
    ;;> Whether every bit from start up to end is one.
    (define (bit-field-every? n start end)
      (= (bit-count (bit-field n start end)) (- end start)))

    ;;> (bit-field-clear n start end)
    ;;> n with zeros from start up to end.
    (define (bit-field-clear n start end)
      (bitwise-andc2 n (field-mask start end)))

    ;;> (bit-field-set n start end)
    ;;> n with ones from start up to end.
    (define (bit-field-set n start end)
      (bitwise-ior n (field-mask start end)))

    ;;> (bit-field-replace-same n source start end)
    ;;> n with the bits from start up to end taken from the same place in source.
    (define (bit-field-replace-same n source start end)
      (bitwise-if (field-mask start end) source n))

    ;;> (bit-field-replace n source start end)
    ;;> n with the bits from start up to end taken from the bottom of source.
    (define (bit-field-replace n source start end)
      (bit-field-replace-same n (arithmetic-shift source start) start end))

    ;;> (bit-field-rotate n count start end)
    ;;> n with the bits from start up to end rotated left by count.
    (define (bit-field-rotate n count start end)
      (let* ((field (bit-field n start end))
             (width (- end start))
             (count (if (zero? width) 0 (modulo count width))))
        (bit-field-replace n
                           (bitwise-ior (arithmetic-shift field count)
                                        (from-bit field (- width count)))
                           start
                           end)))

    ;;> (bit-field-reverse n start end)
    ;;> n with the bits from start up to end in reverse order.
    (define (bit-field-reverse n start end)
      (let ((field (bit-field n start end)))
        (bit-field-replace n (%reverse-bits field (- end start)) start end)))

    ;;> (bits->list n [k])
    ;;> A list of the lowest k bits of n as booleans, lowest first. The default is all that n needs.
    (define-optional (bits->list n) ((length (integer-length n)))
      (do ((index (- (%check-list-length length) 1) (- index 1))
           (result '() (cons (bit-set? index n) result)))
          ((< index 0) result)))

    ;;> (bits->vector n [k])
    ;;> As bits->list, but gives a vector.
    (define-optional (bits->vector n) ((length (integer-length n)))
      (list->vector (bits->list n length)))

    ;;> (list->bits booleans)
    ;;> The integer whose bits are in a list, lowest first.
    (define (list->bits booleans)
      (%list->bits booleans))

    ;;> (vector->bits booleans)
    ;;> The integer whose bits are in a vector, lowest first.
    (define (vector->bits booleans)
      (list->bits (vector->list booleans)))

    ;;> (bits boolean ...)
    ;;> The integer whose bits are the arguments, lowest first.
    (define (bits . booleans)
      (list->bits booleans))

    ;;> (bitwise-fold combine initial n)
    ;;> Calls (combine bit result) on each bit that n needs, lowest first, starting from initial.
    (define (bitwise-fold combine initial n)
      (fold combine initial (bits->list n)))

    ;;> (bitwise-for-each procedure n)
    ;;> Calls procedure on each bit that n needs, lowest first.
    (define (bitwise-for-each procedure n)
      (for-each procedure (bits->list n)))

    ;;> (bitwise-unfold stop? bit successor seed)
    ;;> The integer whose bits, lowest first, are (bit seed) for each seed until (stop? seed).
    (define (bitwise-unfold stop? bit successor seed)
      (list->bits (unfold stop? bit successor seed)))

    ;;> (make-bitwise-generator n)
    ;;> A procedure that returns the next bit of n on each call, lowest first, without end.
    (define (make-bitwise-generator n)
      (let ((index -1))
        (lambda ()
          (set! index (+ index 1))
          (bit-set? index n))))))
