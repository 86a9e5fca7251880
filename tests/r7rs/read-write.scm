;;; Section 6.13: read, and the procedures that print data.

(import (scheme base) (scheme read) (scheme write) (test check))

(define (printer print)
  (lambda (object)
    (let ((port (open-output-string)))
      (print object port)
      (get-output-string port))))

(define written (printer write))
(define displayed (printer display))
(define shared (printer write-shared))
(define (parse text) (read (open-input-string text)))

(define (parse-all text)
  (let ((port (open-input-string text)))
    (do ((datum (read port) (read port))
         (data '() (cons datum data)))
        ((eof-object? datum) (reverse data)))))

;; Texts that are written as they were read
(for-each (lambda (text) (check (written (parse text)) => text))
          '("0" "-17" "1152921504606846975" "-1152921504606846976" "123456789012345678901234567890"
            "-2/3" "0.1" "-0.0" "1.0e100" "+inf.0" "+nan.0" "1+2i" "#t" "#f" "()" "#()" "#u8()"
            "(1 (2 (3)) . 4)" "#(a #(b) (c))" "#u8(0 10 255)" "(quote a)" "(unquote-splicing a)"
            "#\\a" "#\\A" "#\\(" "#\\λ" "#\\space" "#\\newline" "#\\null" "#\\delete" "#\\x1" "#\\xa0"
            "\"\"" "\"λ|'\"" "\"\\\"\\\\\\a\\b\\t\\n\\r\\x0;\\x7f;\\x2028;\""
            "Mixed" "a.b" "+" "-" "..." "->x" "set-car!" "λ" "||" "|a b|" "|1|" "|+i|" "|.|" "|#a|"
            "|a;b|" "|a\\|b|" "|a\\nb|" "|\"|" "|a'|"
            "#0=(a . #0#)" "#0=(#0#)" "(1 . #0=(2 3 . #0#))" "#0=#(1 #0#)"
            "(#0=(a . #0#) #1=(b #1# #0#))"))

;; Display
(check (displayed '("a b" #\c |d e| 1.5 #("f"))) => "(a b c d e 1.5 #(f))")
(check (displayed (parse "#0=(\"a\" . #0#)")) => "#0=(a . #0#)")

;; Sharing
(define twice (let ((part (list 1 2))) (list part (cdr part) (vector part))))

(check (written twice) => "((1 2) (2) #((1 2)))")
(check ((printer write-simple) twice) => "((1 2) (2) #((1 2)))")
(check (shared twice) => "(#0=(1 . #1=(2)) #1# #(#0#))")
(check (shared '("a" () ())) => "(\"a\" () ())")
(check (let ((copy (parse (shared twice)))) (eq? (cdar copy) (cadr copy))) => #t)
(check-error (write-simple (parse "#0=(a . #0#)"))
             => "write-simple: expected data without cycles, but got #0=(a . #0#)")

;; Objects that cannot be read back
(define-record-type <node> (make-node value next) node? (value node-value) (next node-next set-next!))
(define-record-type account (make-account owner %pin) account? (owner account-owner) (%pin pin))

(check (written (make-node "a" '())) => "#<node value: \"a\" next: ()>")
(check (let ((node (make-node 1 #f))) (set-next! node (list node)) (written node))
       => "#0=#<node value: 1 next: (#0#)>")
(check (written (make-account 'me 1234)) => "#<account owner: me>")
(check (written (guard (e (#t e)) (error "bad" 1))) => "#<error-object message: \"bad\" irritants: (1)>")
(check (written (list car parse)) => "(#<primitive-procedure car> #<compound-procedure parse>)")
(check (written (list (lambda (x) x))) => "(#<compound-procedure>)")
(check (written (list (eof-object) (if #f #f))) => "(#<eof> #<unspecified>)")
(check (written (current-output-port)) => "#<output-port standard output>")

;; Reading
(check (parse-all " ; one\n #| two #| three |# |# #;(four) ") => '())
(check (parse-all "a(b)\"c\"'d `(e ,f) #true #x1F") => '(a (b) "c" 'd `(e ,f) #t 31))
(check (parse-all "Ab #!fold-case Ab Cd #!no-fold-case Ab") => '(Ab ab cd Ab))
(check (parse "\"one\r\ntwo\rthree \\\r\n   four\"") => "one\ntwo\nthree four")
(check (parse-all "a ; comment\rb") => '(a b))
(check (let* ((port (open-input-string "word rest")) (word (read port))) (list word (read-line port)))
       => '(word " rest"))
(check (let ((pair (parse "(1 2)"))) (set-car! pair 0) pair) => '(0 2))
(check (eq? (parse "car") 'car) => #t)

(define (failure text)
  (guard (error ((read-error? error) 'read-error)) (parse text)))

(for-each (lambda (text) (check (list text (failure text)) => (list text 'read-error)))
          '("(1 2" ")" "\"abc" "#\\nonsense" "(1 . 2 3)" "(. 1)" "#u8(256)" "#1#" "'" "#| a" "#z" "(]"))
(check-error (parse "(1") => "read: a parenthesis is never closed")
(check-error (read (open-output-string))
             => "read: expected an input port, but got #<output-port string>")

(check-report)
