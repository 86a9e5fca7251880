;;; The record of what has been entered at the REPL, and the evaluation of an entry.

(define-library (caper repl record)
  (import (scheme base) (caper eval state) (caper eval environment) (caper eval load)
          (only (caper core syntax) define-mutable))
  (export recent-entries entry-number entry-text next-entry-number
          entry-name add-entry! run-in-place-of-newest)
  (begin
    (define entries-kept 20)

    (define-record-type entry
      (make-entry number text)
      #f
      (number entry-number)
      (text entry-text set-entry-text!))

    (define-mutable entries '())

    ;; Newest first.
    (define (recent-entries) entries)

    (define (next-entry-number)
      (if (null? entries) 1 (+ (entry-number (car entries)) 1)))

    ;; What stands for a file's name in the positions of errors.
    (define (entry-name number)
      (string-append "[" (number->string number) "]"))

    (define (add-entry! text)
      (set! entries (cons (make-entry (next-entry-number) text) entries))
      (when (> (length entries) entries-kept)
        (set-cdr! (list-tail entries (- entries-kept 1)) '())))

    ;; As in a shell, the history shows what was repeated, and not the command to repeat it.
    (define (run-in-place-of-newest text)
      (let* ((number (own-number (interaction-environment)))
             (units (text-units (entry-name (entry-number (car entries))) text number)))
        (unless (null? units) (set-entry-text! (car entries) text))
        (run-units units number '() outermost-frame)))))
