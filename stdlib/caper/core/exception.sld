;;; Raising and handling exceptions, error objects, and the report of an error that nothing handles.

(define-library (caper core exception)
  (import (caper core syntax) (caper primitives) (caper core values) (caper core dynamic))
  (export with-exception-handler raise raise-continuable guard
          error error-object? error-object-message error-object-irritants
          file-error? read-error?
          describe-condition portable-error position-in-worker quit-request?
          report-and-exit handlers-for-resuming)
  (begin
    ;; The kinds are numbered as the runtime numbers them.
    (define general-kind 0)
    (define file-kind 1)
    (define read-kind 2)
    (define quit-kind 3)

    ;;> (error-object? obj)
    ;;> Whether obj was made by error, or by a failed check.
    ;;> (error-object-message error)
    ;;> The message of an error object.
    ;;> (error-object-irritants error)
    ;;> The list of the values that an error object complains of.
    (define-record-type error-object
      (make-error-object %kind message irritants origin)
      error-object?
      (message error-object-message)
      (irritants error-object-irritants)
      (%kind error-object-kind)
      (origin error-object-origin))

    ;;> (file-error? obj)
    ;;> Whether obj is the error of failing to open, write or delete a file.
    (define (file-error? object)
      (and (error-object? object) (eq? (error-object-kind object) file-kind)))

    ;;> (read-error? obj)
    ;;> Whether obj is the error of reading malformed text.
    (define (read-error? object)
      (and (error-object? object) (eq? (error-object-kind object) read-kind)))

    ;; Whether the user has closed the program's window, which is no failure of the program's.
    (define (quit-request? object)
      (and (error-object? object) (eq? (error-object-kind object) quit-kind)))

    ;;> (with-exception-handler handler thunk)
    ;;> Calls thunk, with handler called on whatever is raised meanwhile.
    (define (with-exception-handler handler thunk)
      (unless (procedure? handler) (%expected "a procedure" handler))
      (let ((outer (current-handlers)))
        (set-handlers! (cons handler outer))
        (let ((result (thunk)))
          (set-handlers! outer)
          result)))

    ;; The handlers that were current at the latest raise, apart from a guard's passing it on.
    (define-mutable handlers-when-raised '())

    ;; A guard's handler is paired with its place on the stack.
    (define (call-handler handlers condition)
      (when (null? handlers) (report-and-exit condition ""))
      (set-handlers! (cdr handlers))
      (let ((handler (car handlers)))
        ((if (pair? handler) (cdr handler) handler) condition)))

    (define (pass-on handlers condition)
      (let ((result (call-handler handlers condition)))
        (set-handlers! handlers)
        result))

    ;; What the error prompt makes current when it goes on from the latest raise, by returning to a
    ;; place on the stack. The guards that are newer than that place are left behind.
    (define (handlers-for-resuming slot)
      (let next ((rest handlers-when-raised) (kept handlers-when-raised))
        (cond ((null? rest) kept)
              ((and (pair? (car rest)) (%fx< (car (car rest)) slot)) (next (cdr rest) (cdr rest)))
              (else (next (cdr rest) kept)))))

    ;;> (raise-continuable obj)
    ;;> Calls the current handler on obj, and returns what it returns.
    (define (raise-continuable condition)
      (set! handlers-when-raised (current-handlers))
      (pass-on (current-handlers) condition))

    ;;> (raise obj)
    ;;> Calls the current handler on obj. It is an error for the handler to return.
    (define (raise condition)
      (set! handlers-when-raised (current-handlers))
      (call-handler (current-handlers) condition)
      (raise (make-error-object general-kind
                                "an exception handler returned, but the program cannot go on from"
                                (%list condition)
                                (%current-origin))))

    ;;> (error message irritant ...)
    ;;> Raises an error object. The message may be a symbol that names who is complaining.
    (define (error message . irritants)
      (raise (make-error-object general-kind message irritants (%current-origin))))

    (%set-failure-handler!
     (lambda (kind message irritants origin)
       (raise (make-error-object kind message irritants origin))))

    ;; The clauses' tests run on top of the stack that raised, with only the winds changed. So a guard
    ;; captures no continuation, and one that has no matching clause can still raise again from there.
    ;; `choose` returns the thunk of the clause that matches, or #f.
    (define (call-with-guard body choose)
      (let ((outer-winds (current-winds)) (outer (current-handlers)))
        ((%call-with-escape-point
          (lambda (slot frame)
            (define (handle condition)
              (let ((inner-winds (current-winds)))
                (travel-to! outer-winds)
                (let ((clause (choose condition)))
                  (when clause (%escape slot frame clause))
                  (travel-to! inner-winds)
                  (pass-on (current-handlers) condition))))
            (set-handlers! (cons (cons slot handle) outer))
            (let ((result (body)))
              (set-handlers! outer)
              (lambda () result)))))))

    ;;> (guard (variable clause ...) body ...)
    ;;> Evaluates the body. Whatever it raises is bound to variable and tried against the clauses,
    ;;> which are as in cond, and is raised again if none matches.
    (define-syntax guard
      (syntax-rules ()
        ((_ (variable clause ...) body ...)
         (call-with-guard (lambda () body ...) (lambda (variable) (choose-clause clause ...))))))

    (define-syntax choose-clause
      (syntax-rules (else =>)
        ((_) #f)
        ((_ (else expression ...)) (lambda () expression ...))
        ((_ (test) clause ...) (choose-clause (test => values) clause ...))
        ((_ (test => receiver) clause ...)
         (let ((value test)) (if value (lambda () (receiver value)) (choose-clause clause ...))))
        ((_ (test expression ...) clause ...)
         (if test (lambda () expression ...) (choose-clause clause ...)))))

    (define (join first second)
      (%string-append first second))

    (define (with-irritants text irritants)
      (if (pair? irritants)
          (with-irritants (join (join text " ") (describe-irritant (car irritants))) (cdr irritants))
          text))

    (define (describe-irritant irritant)
      (if (error-object? irritant) (describe-condition irritant) (%write->string irritant)))

    ;; One line of text for anything that may be raised.
    (define (describe-condition condition)
      (if (error-object? condition)
          (let ((message (error-object-message condition))
                (irritants (error-object-irritants condition)))
            (cond ((string? message) (with-irritants message irritants))
                  ((and (symbol? message) (pair? irritants) (string? (car irritants)))
                   (with-irritants (join (join (%write->string message) ": ") (car irritants))
                                   (cdr irritants)))
                  (else (with-irritants (%write->string message) irritants))))
          (join "uncaught exception: " (%write->string condition))))

    ;; The origin of an error that came from a worker is "file:line:column", and not a number.
    (define (position-in-worker condition)
      (and (error-object? condition)
           (string? (error-object-origin condition))
           (error-object-origin condition)))

    (define (error-position error)
      (let ((origin (error-object-origin error)))
        (if (%fixnum? origin) (%origin->string origin) origin)))

    ;; What a worker sends for a condition. Its parent may not know the file that an origin is in. If
    ;; the condition holds something that cannot be sent, as-text? puts it all in the message.
    (define (portable-error condition as-text?)
      (cond ((error-object? condition)
             (make-error-object (error-object-kind condition)
                                ((if as-text? describe-condition error-object-message) condition)
                                (if as-text? '() (error-object-irritants condition))
                                (error-position condition)))
            (as-text? (make-error-object general-kind (describe-condition condition) '() #f))
            (else condition)))

    ;; The backtrace starts at the error, unless the error was caught and has been raised again.
    (define (first-raised condition)
      (let ((position (and (error-object? condition) (error-position condition))))
        (if (and position (not (%is-current-position? position)))
            (join (join "  first raised at " position) "\n")
            "")))

    ;; The notes are whole lines that follow the message.
    (define (report-and-exit condition notes)
      (when (quit-request? condition)
        (leave-all-winds!)
        (%exit 0))
      (%exit-with-error
       (join (join (describe-condition condition) "\n")
             (join (join notes (first-raised condition)) (%backtrace)))))))
