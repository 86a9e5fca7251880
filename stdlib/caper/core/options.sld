;;; Options that follow a procedure's arguments as pairs of a symbol and a value, as in
;;; (picture-write picture "a.jpg" 'quality 85), and values that must be one of a few symbols.

(define-library (caper core options)
  (import (scheme base) (only (caper primitives) %expected %fail))
  (export with-options choice)
  (begin
    ;; (with-options options ((name default) ...) body ...)
    ;; Binds each name to its value in the list, or else to its default, which may refer to the names
    ;; before it. Of two values for one name the later wins, so a caller can override a list of them.
    (define-syntax with-options
      (syntax-rules ()
        ((_ options ((name default) ...) body ...)
         (let ((given (checked-options options '(name ...))))
           (let* ((name (let ((entry (assq 'name given))) (if entry (cdr entry) default))) ...)
             body ...)))))

    ;; The options as an association list, last first.
    (define (checked-options options known)
      (let next ((rest options) (entries '()))
        (cond ((null? rest) entries)
              ((not (memq (car rest) known))
               (%expected (string-append "the option " (alternatives known)) (car rest)))
              ((null? (cdr rest)) (%fail "this option has no value:" (car rest)))
              (else (next (cddr rest) (cons (cons (car rest) (cadr rest)) entries))))))

    ;; The position of value among the symbols.
    (define (choice value symbols)
      (let next ((rest symbols) (position 0))
        (cond ((null? rest) (%expected (alternatives symbols) value))
              ((eq? value (car rest)) position)
              (else (next (cdr rest) (+ position 1))))))

    ;; Such as "a, b or c".
    (define (alternatives symbols)
      (let ((first (symbol->string (car symbols))) (rest (cdr symbols)))
        (cond ((null? rest) first)
              ((null? (cdr rest)) (string-append first " or " (alternatives rest)))
              (else (string-append first ", " (alternatives rest))))))))
