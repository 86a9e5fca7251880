;;; Operations: finding a method by the type of the first argument, and caching it.
;;;
;;; Where an instance keeps a variable depends on its own type, not on the type that a method was
;;; added to. So a method is specialised for each type that it meets, and the cache holds the
;;; result.

(define-library (caper alter object operation)
  (import (scheme base) (scheme case-lambda) (only (caper core syntax) named-lambda)
          (caper primitives) (only (caper core values) rarely) (caper core hash-table)
          (caper alter support basics) (caper alter object type) (caper alter object instance))
  (export new-operation new-surrogate built-in-operation with-default hook
          define-operation define-hook define-setting
          operation-name built-in-operation? name-operation! install-method! methods ^super)
  (begin
    (define-record-type table
      (make-table name built-in? methods default predefined hook? cache)
      table?
      ;; The printer shows an operation by its first field.
      (name table-name set-table-name!)
      (built-in? table-built-in?)
      ;; Pairs of a type and a method, newest first.
      (methods table-methods set-table-methods!)
      ;; The procedure for a call that no method covers, or false.
      (default table-default set-table-default!)
      ;; For a surrogate, the table of the operation that it stands for, if that is one.
      (predefined table-predefined)
      (hook? table-hook? set-table-hook!)
      ;; Procedures, or false, by type index.
      (cache table-cache set-table-cache!))

    (define-record-type method
      (make-method procedure specialise versions)
      method?
      (procedure method-procedure set-method-procedure!)
      ;; Makes the procedure for one type. False if one procedure serves all.
      (specialise method-specialise)
      (versions method-versions set-method-versions!))

    (define (table-of operation)
      (or (hash-table-ref/default operation-tables operation #f)
          (%expected "an operation" operation)))

    (define (version-for method type)
      (cond ((not (method-specialise method)) (method-procedure method))
            ((assq type (method-versions method)) => cdr)
            (else (let ((version ((method-specialise method) type)))
                    (set-method-versions! method
                                          (cons (cons type version) (method-versions method)))
                    version))))

    (define (method-from table start)
      (let search ((types (type-precedence start)))
        (cond ((null? types) #f)
              ((assq (car types) (table-methods table)) => cdr)
              (else (search (cdr types))))))

    (define (complain table message irritant)
      (error (string-append (symbol->string (or (table-name table) 'operation)) ": " message)
             irritant))

    (define (refuse table receiver)
      (let ((name (or (type-name (get-type receiver)) 'object)))
        (complain table (string-append "no method for " (symbol->string name) ", the type of")
                  receiver)))

    (define (procedure-for table receiver)
      (let ((method (method-from table (get-type receiver))))
        (if method
            (version-for method (get-type receiver))
            (or (table-default table) (refuse table receiver)))))

    (define (cache! table index procedure)
      (when (>= index (vector-length (table-cache table)))
        (let ((larger (make-vector (+ index 1 (quotient index 4)) #f)))
          (vector-copy! larger 0 (table-cache table))
          (set-table-cache! table larger)))
      (vector-set! (table-cache table) index procedure))

    (define (cached table index)
      (let ((cache (table-cache table)))
        (and (%fx-index? index (vector-length cache)) (%vector-ref cache index))))

    (define (find-procedure table receiver)
      (let ((index (type-index (get-type receiver))))
        (or (cached table index)
            (let ((procedure (procedure-for table receiver)))
              (cache! table index procedure)
              procedure))))

    (define dispatch-slowly
      (case-lambda
        ((table receiver) ((find-procedure table receiver) receiver))
        ((table receiver one) ((find-procedure table receiver) receiver one))
        ((table receiver . rest) (apply (find-procedure table receiver) receiver rest))))

    (define list-index (type-index list-type))
    (define integer-index (type-index integer-type))
    (define real-index (type-index real-type))
    (define string-index (type-index string-type))
    (define vector-index (type-index vector-type))
    (define symbol-index (type-index symbol-type))

    ;; The index of the commonest types, found with no call, or else false.
    (define-syntax quick-index
      (syntax-rules ()
        ((_ object)
         (cond ((instance? object) (instance-index object))
               ((%fixnum? object) integer-index)
               ((pair? object) (and (or (pair? (cdr object)) (null? (cdr object))) list-index))
               ((null? object) list-index)
               ((string? object) string-index)
               ((vector? object) vector-index)
               ((symbol? object) symbol-index)
               (else (and (%flonum? object) real-index))))))

    ;; Both branches are tail calls, so an operation needs no frame.
    (define-syntax dispatch
      (syntax-rules ()
        ((_ table receiver argument ...)
         (let ((procedure (cached table (quick-index receiver))))
           (if procedure
               (procedure receiver argument ...)
               (rarely (dispatch-slowly table receiver argument ...)))))))

    (define (call-with-list table arguments)
      (cond ((pair? arguments) (apply dispatch-slowly table arguments))
            ((table-default table) => (lambda (default) (default)))
            (else (complain table "expected at least 1 argument, but got" 0))))

    (define (introduce-to-printer!) (%note-operation-table! table))

    (define (table->operation table)
      (introduce-to-printer!)
      (define operation
        (case-lambda
          ((receiver) (dispatch table receiver))
          ((receiver one) (dispatch table receiver one))
          ((receiver one two) (dispatch table receiver one two))
          ((receiver one two three) (dispatch table receiver one two three))
          ((receiver one two three four) (dispatch table receiver one two three four))
          (arguments (call-with-list table arguments))))
      (hash-table-set! operation-tables operation table)
      operation)

    (define (new-operation name)
      (table->operation (make-table name #f '() #f #f #f '#())))

    (define (new-surrogate name procedure)
      (let ((predefined (hash-table-ref/default operation-tables procedure #f)))
        (table->operation (make-table name (and predefined #t) '() procedure predefined #f '#()))))

    ;; Each of the methods is a pair of a type and a procedure.
    (define (built-in-operation name . methods)
      (let ((entry (lambda (pair) (cons (car pair) (make-method (cdr pair) #f '())))))
        (table->operation (make-table name #t (reverse (map entry methods)) #f #f #f '#()))))

    ;; A method on object-type would hide those of a second supertype, since the search is depth
    ;; first. A default comes after them all.
    (define (with-default procedure operation)
      (set-table-default! (table-of operation) procedure)
      operation)

    ;; A hook is an operation that the library calls. What a surrogate for it learns about the
    ;; program's own types, it passes on, or `make` would never find such an `initialize`. A
    ;; surrogate that is itself made a hook passes them on to any operation.
    (define (hook operation)
      (set-table-hook! (table-of operation) #t)
      operation)

    ;; A method is reached by a tail call, so it must itself blame the operation for its errors.
    (define-syntax define-operation
      (syntax-rules ()
        ((_ (name (receiver type) . parameters) body ...)
         (define-operation name (type (named-lambda (name receiver . parameters) body ...))))
        ((_ name (type procedure) ...)
         (define name (built-in-operation 'name (cons type (%namesake procedure)) ...)))))

    (define-syntax define-hook
      (syntax-rules ()
        ((_ (name (receiver type) . parameters) body ...)
         (define-hook name (type (named-lambda (name receiver . parameters) body ...))))
        ((_ name (type procedure) ...)
         (define name (hook (built-in-operation 'name (cons type (%namesake procedure)) ...))))))

    (define (setting-getter name type default)
      (hook (built-in-operation name (cons type (lambda (object) (setting object name default))))))

    (define-syntax define-setting
      (syntax-rules ()
        ((_ type (getter setter) default valid? description)
         (begin (define getter (setting-getter 'getter type default))
                (define-hook (setter (object type) value)
                  (set-setting! object 'getter (checked valid? description value)))))))

    (define (operation-name operation)
      (table-name (table-of operation)))

    (define (built-in-operation? operation)
      (table-built-in? (table-of operation)))

    (define (name-operation! operation name)
      (unless (operation-name operation) (set-table-name! (table-of operation) name)))

    (define (add-to-table! table type method)
      (let ((entry (assq type (table-methods table)))
            (predefined (table-predefined table)))
        (if entry
            (set-cdr! entry method)
            (set-table-methods! table (cons (cons type method) (table-methods table))))
        (set-table-cache! table '#())
        (when (and predefined
                   (or (table-hook? predefined) (table-hook? table))
                   (not (built-in-type? type)))
          (add-to-table! predefined type method))))

    (define (variable-index name type)
      (- (length (type-variables type)) (length (memq name (type-variables type)))))

    ;; `build` makes the method's procedure, given a way to find where a variable is kept.
    (define install-method!
      (named-lambda (add-method operation type listed build)
        (define (has? name) (memq name (type-variables type)))
        (define (specialise subtype)
          (build (lambda (name) (and (has? name) (variable-index name subtype)))))
        (define method (make-method #f specialise '()))
        (define procedure
          (named-lambda (added-method receiver . arguments)
            (checked-instance type "an instance of the method's type" receiver)
            (apply (version-for method (get-type receiver)) receiver arguments)))
        (let ((table (table-of operation)))
          (checked type? "a type" type)
          (for-each (lambda (name)
                      (or (has? name) (%fail "the type has no instance variable" name)))
                    listed)
          (set-method-procedure! method procedure)
          (add-to-table! table type method)
          procedure)))

    ;;> (methods operation)
    ;;> A list of pairs of a type and the operation's procedure for it, oldest first.
    (define (methods operation)
      (let* ((table (table-of operation))
             (own (map (lambda (entry) (cons (car entry) (method-procedure (cdr entry))))
                       (reverse (table-methods table)))))
        (if (and (table-hook? table) (table-built-in? table) (not (table-predefined table))
                 (table-default table) (not (assq object-type own)))
            (cons (cons object-type (table-default table)) own)
            own)))

    ;;> (^super type operation object arg ...)
    ;;> Calls the operation on object, seeking the method from type upwards.
    (define (^super start operation receiver . arguments)
      (checked-instance start "an instance of the type that the search starts at" receiver)
      (let search ((table (table-of operation)))
        (cond ((method-from table start)
               => (lambda (method)
                    (apply (version-for method (get-type receiver)) receiver arguments)))
              ((table-predefined table) => search)
              ((table-default table) => (lambda (default) (apply default receiver arguments)))
              (else (%fail "the operation has no method for" start)))))))
