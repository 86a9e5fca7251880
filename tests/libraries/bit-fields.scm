;;; SRFI 151 on long integers, whose bits are read where they lie, agrees with arithmetic.

(import (scheme base) (only (srfi 1) append-map count every iota) (srfi 151) (test check))

(define samples
  (append-map (lambda (n) (list n (- n) (- -1 n)))
              (list 0 5 (- (expt 2 60) 1) (expt 2 64) (expt 2 128) (* 5 (expt 2 130))
                    (expt 3 120))))
(define places '(0 1 60 63 64 65 128 131 200))

(define (slice n start end) (modulo (floor-quotient n (expt 2 start)) (expt 2 (- end start))))

(define (for-all-fields? test)
  (every (lambda (n)
           (every (lambda (start) (every (lambda (end) (test n start end)) (memv start places)))
                  places))
         samples))

(check (for-all-fields? (lambda (n start end) (eqv? (bit-field n start end) (slice n start end))))
       => #t)
(check (for-all-fields? (lambda (n start end) (eq? (bit-set? end n) (= (slice n end (+ end 1)) 1))))
       => #t)
(check (for-all-fields?
        (lambda (n start end)
          (and (eq? (bit-field-any? n start end) (> (slice n start end) 0))
               (eq? (bit-field-every? n start end) (= (slice (- -1 n) start end) 0)))))
       => #t)
(check (for-all-fields?
        (lambda (n start end)
          (let ((bits (bits->list (slice n start end) (- end start))))
            (eqv? (bit-field-reverse n start end)
                  (+ n (* (- (list->bits (reverse bits)) (list->bits bits)) (expt 2 start)))))))
       => #t)
(check (map (lambda (n) (list (bitwise-and n 1023) (arithmetic-shift n -65))) samples)
       => (map (lambda (n) (list (modulo n 1024) (floor-quotient n (expt 2 65)))) samples))
(check (map integer-length samples)
       => '(0 0 0 3 3 3 60 60 60 65 64 65 129 128 129 133 133 133 191 191 191))
(check (list (bit-field 5 0 (expt 10 15)) (bit-field-any? 5 3 (expt 10 15))) => '(5 #f))
(check-error (bit-field -1 0 (expt 10 15))
             => "bit-field: the exact result would have more than 2^30 bits")
(check-error (bit-field 1 3 2) => "bit-field: expected an end no lower than the start, but got 2")
(check-error (bit-set? 0 1.5) => "bit-set?: expected an exact integer, but got 1.5")

(define long (expt 3 2000))
(define length (integer-length long))
(check (count (lambda (index) (bit-set? index long)) (iota length)) => (bit-count long))
(check (list->bits (bits->list long)) => long)
(check (bit-field-reverse (bit-field-reverse long 3 length) 3 length) => long)
(check (let ((next (make-bitwise-generator (- long))))
         (bitwise-unfold (lambda (i) (= i length)) (lambda (i) (next)) (lambda (i) (+ i 1)) 0))
       => (- (expt 2 length) long))

(check-report)
