;;; C calls whose arguments overflow the registers, in procedures that hold values across collections.

(import (scheme base) (caper ffi) (test check))

(define-c-function format-integers "snprintf"
  (c-bytevector c-size c-string c-int c-int c-int c-int c-int c-int) c-int)
(define-c-function format-floats "snprintf"
  (c-bytevector c-size c-string c-double c-double c-double c-double c-double c-double c-double
                c-double c-double)
  c-int)

(define buffer (make-bytevector 100))

(define (integers n)
  (if (= n 0)
      '()
      (let* ((key (list n))
             (text (utf8->string buffer 0 (format-integers buffer 100 "%d%d%d%d%d%d" 1 2 3 4 5 n))))
        (cons (cons key text) (integers (- n 1))))))

(define (floats n)
  (if (= n 0)
      '()
      (let* ((key (list n))
             (count (format-floats buffer 100 "%g%g%g%g%g%g%g%g%g" 1. 2. 3. 4. 5. 6. 7. 8. (inexact n)))
             (text (utf8->string buffer 0 count)))
        (cons (cons key text) (floats (- n 1))))))

(define (expected prefix n)
  (do ((i 1 (+ i 1))
       (all '() (cons (cons (list i) (string-append prefix (number->string i))) all)))
      ((> i n) all)))

(check (integers 300) => (expected "12345" 300))
(check (floats 300) => (expected "12345678" 300))

(check-report)
