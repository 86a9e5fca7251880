;;; The REPL's top level, and the ways back to it.

(define-library (caper repl loop)
  (import (scheme base) (caper primitives) (only (caper core dynamic) abandon-all-winds! set-handlers!)
          (only (caper core exception) describe-condition)
          (only (caper core port) standard-input standard-output)
          (caper eval state) (caper eval load)
          (caper repl console) (caper repl debugger) (caper repl frames) (caper repl record)
          (only (caper core syntax) define-mutable))
  (export run-repl)
  (begin
    (define-mutable return-to-top #f)

    (define (reset)
      (return-to-top #f))

    (define (report-and-reset message)
      (say-line "ERROR!")
      (say-line "  message   : " message)
      (let* ((calls (current-calls))
             (position (and (pair? calls) (call-position (car calls)))))
        (when position (say-line "  position  : " position)))
      (say-line "  continue  : not possible")
      (when (set-input-aside!) (say-line "  the rest of the entry was not evaluated"))
      (reset))

    ;; A full stack or heap leaves the error prompt no room to work in.
    (define (attend cause)
      (case cause
        ((interrupt) (break-into-prompt reset))
        ((stack-full) (report-and-reset "stack overflow: the recursion is too deep, or never ends"))
        ((heap-full) (report-and-reset "out of memory"))))

    ;; The stack has been abandoned, because compiled code did not stop when it was asked to.
    (define (restart)
      (let ((cause (%take-interrupt)))
        (let leave ()
          (set-handlers! '())
          (guard (error (else (say-line "error: " (describe-condition error)) (leave)))
            (abandon-all-winds!)))
        (attend cause)
        (reset)))

    (define (evaluate-entry text number)
      (let ((units (readable-units (entry-name (next-entry-number)) text number)))
        (when units
          (add-entry! text)
          (with-error-prompt reset #f
            (lambda () (show-result text (lambda () (run-units units number '() outermost-frame))))))))

    ;; Returns at the end of the input. At a terminal that takes two in a row.
    (define (run-repl number)
      (say-line "Caper " (%version) ". (help) explains, and (exit) ends the session.")
      (%keep-open! standard-input)
      (%keep-open! standard-output)
      (set-interrupt-handler! attend)
      (call-with-current-continuation
       (lambda (top)
         (set! return-to-top top)
         (%watch-for-interrupts restart)))
      (%reset-stack-guard)
      (let next ((warned? #f))
        (let ((text (read-form (string-append (entry-name (next-entry-number)) " "))))
          (cond ((string? text) (evaluate-entry text number) (next #f))
                ((and (%has-line-editor?) (not warned?))
                 (say-line "Press Ctrl-D again to end the session.")
                 (next #t))))))))
