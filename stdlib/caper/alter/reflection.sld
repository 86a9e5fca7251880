;;; What procedures and operations say of themselves. The built-in ones answer from the reference.

(define-library (caper alter reflection)
  (import (scheme base) (scheme case-lambda) (scheme read) (caper alter support syntax)
          (caper primitives) (caper core hash-table) (caper alter support basics)
          (caper alter support results) (caper alter string)
          (only (caper alter model property) get-property)
          (only (caper alter model definition) definition-category) (caper alter object type)
          (caper alter object instance) (caper alter object operation))
  (export methods description category interface return-spec)
  (begin
    (define reference (%documentation))

    ;; A symbol, or false.
    (define (name-of procedure)
      (if (operation? procedure) (operation-name procedure) (%procedure-name procedure)))

    ;; A list of the subject, the usage and the description, or false for the program's own.
    (define (entry-for procedure)
      (and (if (operation? procedure)
               (built-in-operation? procedure)
               (%built-in-procedure? procedure))
           (name-of procedure)
           (%find-documentation reference (symbol->string (name-of procedure)))))

    ;; An operation that gets a string of a procedure, or with a second argument sets it.
    (define (annotation name default . other-methods)
      (define given (make-hash-table eq?))
      (define method
        (case-lambda
          ((procedure) (hash-table-ref given procedure (lambda () (default (entry-for procedure)))))
          ((procedure text) (hash-table-set! given procedure (checked-string text)) text)))
      (apply built-in-operation name (cons procedure-type method) (cons operation method)
             other-methods))

    ;;> (description thing)
    ;;> (description procedure [string])
    ;;> A model part's description property, or a text about a procedure, which string replaces.
    (define description
      (annotation 'description
                  (lambda (entry) (if entry (list-ref entry 2) ""))
                  (cons grapething (lambda (thing) (get-property thing 'description)))))

    ;;> (category procedure [string])
    ;;> (category definition)
    ;;> The subject that a procedure belongs to, which string replaces, or the category of a
    ;;> property.
    (define category
      (annotation 'category
                  (lambda (entry) (if entry (car entry) "user-defined"))
                  (cons property-definition definition-category)))

    ;; A compiled program keeps the text of its top-level procedures only.
    (define (formals-of procedure)
      (let* ((text (%source-text procedure))
             (form (and text (guard (failure ((read-error? failure) #f))
                               (read (open-input-string text))))))
        (case (and (pair? form) (pair? (cdr form)) (car form))
          ((define named-lambda) (if (pair? (cadr form)) (cdr (cadr form)) '(...)))
          ((lambda) (cadr form))
          (else '(...)))))

    (define (usage procedure)
      (cond ((entry-for procedure) => cadr)
            (else (object->string (cons (or (name-of procedure) 'procedure)
                                        (formals-of procedure))))))

    ;;> (interface procedure)
    ;;> A string that shows how a procedure is called, or the list of the types that an operation
    ;;> has methods for.
    (define-operation interface
      (procedure-type usage)
      (operation (lambda (operation) (map car (methods operation)))))

    (define (result-of procedure)
      (string-copy (if (entry-for procedure) (usual-result (name-of procedure)) "object")))

    ;;> (return-spec procedure)
    ;;> The kind of value that a procedure usually returns, as a string: "object" if that is not
    ;;> known.
    (define-operation return-spec (procedure-type result-of) (operation result-of))))
