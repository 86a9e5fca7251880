;;; (caper ffi), on functions of the C library.

(import (scheme base) (caper ffi) (test check))

(define-c-function c-abs "abs" (c-int) c-int)
(define-c-function labs "labs" (c-long) c-long)
(define-c-function swap32 "htonl" (c-unsigned) c-unsigned)
(define-c-function swap16 "htons" (c-uint16) c-uint16)
(define-c-function text->long "atol" (c-string) c-long)
(define-c-function text->unsigned "strtoul" (c-string c-pointer c-int) c-unsigned-long)
(define-c-function sine "sin" (c-double) c-double)
(define-c-function root "sqrtf" (c-float) c-float)
(define-c-function scale "ldexp" (c-double c-int) c-double)
(define-c-function strlen "strlen" (c-string) c-size)
(define-c-function strchr "strchr" (c-string c-int) c-string)
(define-c-function malloc "malloc" (c-size) c-pointer)
(define-c-function free "free" (c-pointer) c-void)
(define-c-function store! "memcpy" (c-pointer c-bytevector c-size) c-pointer)
(define-c-function format! "snprintf" (c-bytevector c-size c-string c-int c-double c-string) c-int)
(define-c-function c-close "close" (c-int) c-int)

;; Integers
(check (map c-abs '(-5 0 2147483647)) => '(5 0 2147483647))
(check (map labs (list -7 (- (expt 2 60)) (- 1 (expt 2 63)))) => (list 7 (expt 2 60) (- (expt 2 63) 1)))
(check (list (swap32 #xFF) (swap16 #xFF)) => '(#xFF000000 #xFF00))
(check (map text->long '("-1152921504606846976" "-1152921504606846977" "-9223372036854775808"))
       => '(-1152921504606846976 -1152921504606846977 -9223372036854775808))
(check (text->unsigned "ffffffffffffffff" #f 16) => (- (expt 2 64) 1))
(check-error (c-abs 2147483648)
             => "c-abs: expected an exact integer from -2147483648 to 2147483647, but got 2147483648")
(check-error (labs (expt 2 63))
  => "labs: expected an exact integer from [..] to 9223372036854775807, but got [..]")
(check-error (malloc -1)
             => "malloc: expected an exact integer from 0 to 18446744073709551615, but got -1")
(check-error (c-abs 1.0)
             => "c-abs: expected an exact integer from -2147483648 to 2147483647, but got 1.0")
(check-error (c-abs) => "c-abs: expected 1 argument, but got 0")

;; Floats
(check (list (sine 0) (root 1/4) (scale 1.5 1000)) => (list 0.0 0.5 (* 1.5 (expt 2.0 1000))))
(check (root 2) => 1.4142135381698608)
(check-error (sine "0") => "sine: expected a real number, but got \"0\"")

;; Strings, with a result that points into an argument
(check (strlen "añb") => 4)
(check (list (strchr "key=väl" 61) (strchr "key" 61)) => '("=väl" #f))
(check (guard (problem (#t (error-object-message problem))) (strlen "a\x0;b"))
       => "strlen: expected a string without a null character, but got")
(check-error (strlen 'a) => "strlen: expected a string or #f, but got a")

;; Memory, and a variadic function
(let ((block (malloc 16)))
  (check (store! block (bytevector 104 105 0 255) 4) => block)
  (check (list (pointer->string block) (pointer->bytevector (+ block 1) 3)) => '("hi" #u8(105 0 255)))
  (free block))
(check (malloc (- (expt 2 64) 1)) => #f)
(check-error (pointer->string #f)
             => "pointer->string: expected a pointer, but got #f")
(check-error (pointer->bytevector 0 1) => "pointer->bytevector: expected a pointer, but got 0")
(let* ((buffer (make-bytevector 32)) (length (format! buffer 32 "%d %.2f %s" -3 2.5 "é")))
  (check (utf8->string buffer 0 length) => "-3 2.50 é"))

(check (let* ((status (c-close -1)) (reason (c-errno))) (list status reason)) => '(-1 9))

(check-report)
