;;; One request that could never be met is an error to catch. A heap that outgrows its limit is fatal.
;; test: environment CAPER_MAX_HEAP=64M
;; test: skip stress

(import (scheme base) (scheme file) (scheme read) (only (caper inlab) gc) (test check))

(define (forever action) (action) (forever action))

(check-error (make-vector (expt 10 12)) => "make-vector: out of memory for an object of length 1000000000000")
(check-error (make-string (expt 10 12) #\a)
             => "make-string: out of memory for an object of length 1000000000000")
(check-error (make-bytevector (expt 10 30))
  => "make-bytevector: out of memory for an object of length 1000000000000000000000000000000")
(check-error (make-list (expt 10 12) 0)
             => "make-list: out of memory for an object of length 1000000000000")
(check-error (expt 7 (expt 10 12))
             => "expt: the exact result would have more than 2^30 bits: 7 1000000000000")
(check-error (let double ((text "x")) (double (string-append text text)))
             => "string-append: out of memory for an object of length [..]")

(let ((port (open-output-string)) (text (make-string 10000 #\x)))
  (check-error (forever (lambda () (write-string text port)))
               => "write-string: cannot write to string: out of memory")
  ;; The full port is still within the limit, whenever a collection comes.
  (gc)
  (close-port port))
(check-error (call-with-input-file "/dev/zero" read-line)
             => "read-line: cannot read from \"/dev/zero\": out of memory")
(check-error (call-with-input-file "/dev/zero" read)
             => "read: cannot read from \"/dev/zero\": out of memory")
(check-error (read-bytevector (expt 10 12) (open-binary-input-file "/dev/zero"))
             => "read-bytevector: cannot read from \"/dev/zero\": out of memory")
(check-report)

(let grow ((kept '()))
  (grow (cons (make-vector 10 kept) kept)))
