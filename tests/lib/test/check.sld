;;; The assertions that Caper's own tests use. A failure is printed, and the program goes on.

(define-library (test check)
  (import (scheme base) (scheme char) (scheme write))
  (export check check-values check-error check-report)
  (begin
    (define passed 0)
    (define failed 0)

    (define (describe outcome)
      (if (error-object? outcome)
          (let ((text (open-output-string)))
            (display (error-object-message outcome) text)
            (for-each (lambda (irritant) (write-char #\space text) (write irritant text))
                      (error-object-irritants outcome))
            (get-output-string text))
          outcome))

    (define (record! success? expression expected verb actual)
      (cond (success? (set! passed (+ passed 1)))
            (else (set! failed (+ failed 1))
                  (display "FAILED: ") (write expression) (newline)
                  (display "  expected ") (write expected) (newline)
                  (display "  but it ") (display verb) (display " ") (write actual) (newline))))

    ;; Calls `returned` with the value of thunk, or `raised` with what it raises.
    (define (attempt thunk returned raised)
      ((guard (condition (#t (lambda () (raised condition))))
         (let ((value (thunk)))
           (lambda () (returned value))))))

    (define (check-value expression thunk expected)
      (attempt thunk
               (lambda (value)
                 (record! (equal? value expected) expression expected "returned" value))
               (lambda (condition) (record! #f expression expected "raised" (describe condition)))))

    (define any-text "[..]")

    (define (any-text-at? pattern index)
      (let ((end (+ index (string-length any-text))))
        (and (<= end (string-length pattern)) (string=? (substring pattern index end) any-text))))

    (define (matches? pattern text)
      (let next ((i 0) (j 0))
        (let ((more-text? (< j (string-length text))))
          (cond ((= i (string-length pattern)) (not more-text?))
                ((any-text-at? pattern i)
                 (or (next (+ i (string-length any-text)) j) (and more-text? (next i (+ j 1)))))
                (else (and more-text?
                           (char=? (string-ref pattern i) (string-ref text j))
                           (next (+ i 1) (+ j 1))))))))

    (define (has-letter? pattern)
      (let next ((chars (string->list pattern)))
        (and (pair? chars) (or (char-alphabetic? (car chars)) (next (cdr chars))))))

    (define (check-raised expression thunk pattern)
      (unless (and (string? pattern) (has-letter? pattern))
        (error "check-error must name the error that it expects:" expression))
      (attempt thunk
               (lambda (value) (record! #f expression pattern "returned" value))
               (lambda (condition)
                 (record! (and (error-object? condition) (matches? pattern (describe condition)))
                          expression pattern "raised" (describe condition)))))

    ;; (check expression => expected) compares with equal?.
    (define-syntax check
      (syntax-rules (=>)
        ((_ expression => expected) (check-value 'expression (lambda () expression) expected))))

    ;; (check-values expression => expected ...) is for multiple values.
    (define-syntax check-values
      (syntax-rules (=>)
        ((_ expression => expected ...)
         (check-value 'expression
                      (lambda () (call-with-values (lambda () expression) list))
                      (list expected ...)))))

    ;; (check-error expression => text) expects an error object, whose message followed by its
    ;; irritants is the text. In it, [..] stands for any part that varies. There is no form that
    ;; accepts every error, since a misspelt name in the test would pass it.
    (define-syntax check-error
      (syntax-rules (=>)
        ((_ expression => text) (check-raised 'expression (lambda () expression) text))
        ((_ expression)
         (syntax-error "check-error must name the error that it expects:" expression))))

    (define (check-report)
      (display passed)
      (display " checks passed")
      (unless (zero? failed) (display ", ") (display failed) (display " failed"))
      (newline))))
