;;; The forms that make operations and methods. The expander does the parts that depend on scope.

(define-library (caper alter object method)
  (import (scheme base) (caper alter support syntax) (caper primitives)
          (caper alter object type) (caper alter object instance) (caper alter object operation))
  (export add-method find-operation operation-for-compiled name-after-definition)
  (begin
    (define (variables-of receiver)
      (and (instance? receiver) (instance-variables receiver)))

    ;;> (add-method (operation (type ivar ...) self parameter ...) body ...)
    ;;> Gives the operation a method for instances of type, and returns it as a procedure. The
    ;;> instance variables listed, or all of the type's if none is, are variables in the body.
    (define-syntax add-method
      (syntax-rules ()
        ((_ (operation (type ivar ...) . formals) first rest ...)
         (install-method! operation type '(ivar ...)
                          (lambda (locate)
                            (%method operation (ivar ...) locate variables-of
                                     (lambda formals first rest ...)))))))

    ;; The first value of a name that the program has not defined.
    (define (operation-for name . predefined)
      (cond ((null? predefined) (new-operation name))
            ((procedure? (car predefined)) (new-surrogate name (car predefined)))
            (else (car predefined))))

    ;; The value that evaluated code leaves in a variable of the compiled program, which may only
    ;; have mentioned it. Calling `get` then fails.
    (define (operation-for-compiled name get predefined?)
      (let ((value (guard (failure ((error-object? failure) (new-operation name))) (get))))
        (if (and predefined? (procedure? value) (%built-in-procedure? value)
                 (not (operation? value)))
            (new-surrogate name value)
            value)))

    (define (checked-operation object)
      (if (operation? object)
          object
          (error "find-operation: expected an operation, but got" object)))

    ;;> (find-operation name)
    ;;> The operation that name is bound to. An unbound name is first bound to a new operation, and
    ;;> a predefined one to a surrogate, which passes on the calls that it has no method for.
    (define-syntax find-operation
      (syntax-rules (quote)
        ((_ 'name) (find-operation name))
        ((_ name) (%find-operation name operation-for checked-operation))))

    ;; In a program that uses `make`, the expander passes the result of a call through this on its
    ;; way to being defined.
    (define (name-after-definition name top-level? value)
      (cond ((type? value) (name-type! value name top-level?))
            ((operation? value) (name-operation! value name)))
      value)))
