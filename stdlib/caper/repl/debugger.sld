;;; The error prompt. It runs on top of the stack that failed, so that it can look at the frames
;;; there and return to them.

(define-library (caper repl debugger)
  (import (scheme base) (caper primitives)
          (only (caper core exception) describe-condition position-in-worker quit-request?)
          (only (caper core port) standard-input standard-output)
          (caper eval state) (caper eval environment) (caper eval load)
          (caper repl console) (caper repl frames))
  (export with-error-prompt break-into-prompt readable-units)
  (begin
    (define prompt "Error (? for help) >> ")

    (define commands
      "? h     show these commands
ee      evaluate an expression in the error's environment
eg      evaluate an expression in the global environment
ce      continue with a value, evaluated in the error's environment
cg      continue with a value, evaluated in the global environment
i       continue with the empty list, or from a BREAK
d       show the error message again
bt      show the backtrace
fd      show the variables of the current frame
fu      move one frame up, towards the caller
fi      go back to the frame of the error
r, EOF  reset to the top level
x       exit at once
FORM    evaluate any other form in the error's environment")

    ;; The units of a text, or false if it cannot be read, which is then reported.
    (define (readable-units name text number)
      (guard (error (else (say-line "error: " (describe-condition error)) #f))
        (text-units name text number)))

    (define (describe-message condition)
      (cond ((unbound-name condition) "variable not found")
            ((not (error-object? condition)) "uncaught exception")
            ((string? (error-object-message condition)) (error-object-message condition))
            (else (describe-condition condition))))

    (define (irritants-of condition)
      (cond ((not (error-object? condition)) (list condition))
            ((string? (error-object-message condition)) (error-object-irritants condition))
            (else '())))

    (define (first-line text)
      (let ((line (read-line (open-input-string text))))
        (if (equal? line text) text (string-append line " ..."))))

    ;; Pairs of a label and a text, which may be false.
    (define (describe-error condition calls resumable?)
      (let ((call (and (pair? calls) (car calls))))
        `(("message   " . ,(describe-message condition))
          ,@(map (lambda (irritant) (cons "irritant  " (%write->string irritant)))
                 (irritants-of condition))
          ("expression" . ,(and call (call-text call) (first-line (call-text call))))
          ("position  " . ,(and call (call-position call)))
          ("in worker " . ,(position-in-worker condition))
          ("help      " . ,(unbound-help condition calls (own-number (interaction-environment))))
          ("continue  "
           . ,(cond ((not resumable?) "not possible")
                    ((unbound-name condition) "possible, continue with a value for the variable")
                    (else "possible, continue with a value for the expression"))))))

    (define (show-report report)
      (say-line "ERROR!")
      (for-each (lambda (field) (when (cdr field) (say-line "  " (car field) ": " (cdr field))))
                report))

    (define (show-frame level)
      (let ((bindings (level-bindings level)))
        (when (null? bindings) (say-line "this frame has no variables"))
        (for-each (lambda (binding) (say-line (car binding) "=" (%write->string (cdr binding))))
                  bindings)))

    (define (show-position level)
      (say-line (or (and (level-call level) (call-position (level-call level))) "in the top level")))

    (define (held-note resumable?)
      (cons "waiting   "
            (if resumable?
                "the rest of the entry, which continuing evaluates and r drops"
                "the rest of the entry, which r drops")))

    ;; Runs commands until one leaves. `return` takes a value, or is false. `slot` is that of the
    ;; innermost call on the stack, or false. The rest of a paste must not be taken for commands.
    (define (run-prompt fields calls slot return reset)
      (define held (set-input-aside!))
      (define report (if held (append fields (list (held-note return))) fields))
      (define resume (and return (lambda (value) (restore-input! held) (return value))))
      (define number (own-number (interaction-environment)))
      (define backtrace (%backtrace))
      (define all-levels (levels calls))
      (define current all-levels)
      (define global-level (car (levels '())))

      (define (evaluate text level receive)
        (let ((units (readable-units "input" text number)))
          (when units
            (receive
             (lambda ()
               (with-error-prompt reset slot
                 (lambda () (run-units units number (level-scope level) (level-frame level)))))))))

      (define (ask question)
        (let ((text (read-form question)))
          (if (eof-object? text) (reset) text)))

      (define (evaluate-and-show text level)
        (evaluate text level (lambda (thunk) (show-result text thunk))))

      (define (continue-in level)
        (evaluate (ask "enter value to be returned: ") level (lambda (thunk) (resume (thunk)))))

      (define (has-value? form)
        (or (not (symbol? form))
            (level-sees? (car current) form)
            (memq form (map bound-name (bound-names (interaction-environment))))))

      (define (obey text)
        (define command (form-of text))
        (case command
          ((? h) (say-line commands))
          ((ee) (evaluate-and-show (ask "enter expression: ") (car current)))
          ((eg) (evaluate-and-show (ask "enter expression: ") global-level))
          ((ce cg i)
           (cond ((not resume) (say-line "it is not possible to continue from this error"))
                 ((eq? command 'i) (resume '()))
                 (else (continue-in (if (eq? command 'ce) (car current) global-level)))))
          ((d) (show-report report))
          ((bt) (fresh-line) (say backtrace))
          ((fd) (show-frame (car current)))
          ((fu) (if (null? (cdr current))
                    (say-line "this is the outermost frame")
                    (begin (set! current (cdr current)) (show-position (car current)))))
          ((fi) (set! current all-levels) (show-position (car current)))
          ((r) (reset))
          ((x) (%exit 0))
          (else (if (has-value? command)
                    (evaluate-and-show text (car current))
                    (say-line "that is neither a command nor a variable; ? lists the commands")))))

      (show-report report)
      (parameterize ((current-input-port standard-input) (current-output-port standard-output))
        (let next ()
          (obey (ask prompt))
          (next))))

    (define (innermost-slot calls)
      (and (pair? calls) (or (call-slot (car calls)) (call-slot (cadr calls)))))

    (define break-message '("message   " . "BREAK"))

    (define (describe-break calls resumable?)
      `(,break-message
        ("position  " . ,(and (pair? calls) (call-position (car calls))))
        ("continue  " . ,(if resumable? "possible, with the command i" "not possible"))))

    ;; A call at outer-slot belongs to an earlier error, and is not this one's to return from. A
    ;; built-in procedure that is waiting when Ctrl-C comes ends with an error, and so needs a value
    ;; to continue with.
    (define (handle-error condition reset outer-slot)
      (when (quit-request? condition)
        (say-line (describe-condition condition))
        (reset))
      (let* ((break? (eq? (%take-interrupt) 'interrupt))
             (found (current-calls))
             (calls (if (eq? (innermost-slot found) outer-slot) '() found))
             (resume (and (pair? calls) (call-slot (car calls)) (resumer (car calls) #t))))
        (when break? (note-interrupt))
        (let ((report (describe-error condition calls resume)))
          (run-prompt (if break? (cons break-message (memq (assoc "expression" report) report)) report)
                      calls (innermost-slot found) resume reset))))

    ;; Calls thunk. `reset` goes back to the top level.
    (define (with-error-prompt reset outer-slot thunk)
      (with-exception-handler (lambda (condition) (handle-error condition reset outer-slot)) thunk))

    ;; The innermost call is the one that attends to the interrupt. There is none if the stack has
    ;; been abandoned.
    (define (break-into-prompt reset)
      (let* ((calls (current-calls))
             (resume (and (pair? calls) (resumer (car calls) #f))))
        (note-interrupt)
        (run-prompt (describe-break calls resume) calls (innermost-slot calls) resume reset)))))
