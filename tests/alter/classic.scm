;;; The part of Alter that classic programs have, beside the meanings that stay R7RS's.

(define stack (make type '(items) '()))
(import (test check))

(find-operation push!)
(find-operation length)
(add-method (initialize (stack) self) (set! items '()) self)
(add-method (push! (stack) self item) (set! items (cons item items)) self)
(add-method (length (stack) self) (length items))

(check (length (push! (push! (make stack) 1) 2)) => 2)
(check-error (length "abc") => "length: expected a list, but got \"abc\"")
(check (list (floor 2.5) (string-upcase "ß") (procedure? push!)) => '(2.0 "SS" #t))
(check (list (trim "a ") (flatten '((1) 2)) (point+ '(1 . 2) 1) (lower-left '((1 . 2) . (3 . 4))))
       => '("a" (1 2) (2 . 3) (1 . 4)))
(check (nil? (dictionary-ref (make-dictionary) 'key)) => #t)
(check (show-progress-begin "Working" 1 2) => 2)
(check (read-through-char (open-input-string "a,b") #\,) => "a,")

(check-report)
