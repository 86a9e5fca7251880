;;; Procedures that take or return any number of values, and the forms that bind multiple values.

(define-library (caper core values)
  (import (caper core syntax) (caper primitives))
  (export rarely unspecified proper-list?
          values call-with-values list->values apply
          let-values let*-values define-values)
  (begin
    ;; Marks a path that is seldom taken, so that the compiler keeps it out of the common one's way.
    (define-syntax rarely
      (syntax-rules ()
        ((_ expression) (begin (%cold) expression))))

    (define unspecified (if #f #f))

    (define (list->values objects)
      (%vector->values (%list->vector objects)))

    ;;> (values obj ...)
    ;;> Returns each argument to the continuation.
    (define values
      (%open-coded %values
                   (case-lambda
                     ((only) only)
                     ((first second) (%values first second))
                     (objects (list->values objects)))))

    ;;> (call-with-values producer consumer)
    ;;> Calls consumer with the values that producer returns.
    (define (call-with-values producer consumer)
      (unless (procedure? consumer) (%expected "a procedure" consumer))
      (%apply-values consumer (producer)))

    ;; The slow pointer moves every other step, and is caught up with if the list is circular.
    (define (proper-list? object)
      (let walk ((fast object) (slow object))
        (cond ((not (pair? fast)) (null? fast))
              ((not (pair? (cdr fast))) (null? (cdr fast)))
              (else (let ((fast (cdr (cdr fast))) (slow (cdr slow)))
                      (and (not (eq? fast slow)) (walk fast slow)))))))

    ;; It leaves no frame of apply's behind it, so it takes that name for its errors.
    (define apply-to-list
      (named-lambda (apply procedure arguments)
        (cond ((not (procedure? procedure)) (%expected "a procedure" procedure))
              ((null? arguments) (procedure))
              ((not (pair? arguments)) (%expected "a list" arguments))
              ((null? (cdr arguments)) (procedure (car arguments)))
              ((and (pair? (cdr arguments)) (null? (cdr (cdr arguments))))
               (procedure (car arguments) (car (cdr arguments))))
              ((proper-list? arguments) (%apply procedure arguments))
              (else (%expected "a list" arguments)))))

    (define (splice-last first rest)
      (if (null? rest) first (cons first (splice-last (car rest) (cdr rest)))))

    ;;> (apply procedure obj ... list)
    ;;> Calls procedure with the objs, followed by the elements of list.
    (define apply
      (case-lambda
        ((procedure arguments) (apply-to-list procedure arguments))
        ((procedure first . rest) (apply-to-list procedure (splice-last first rest)))))

    ;;> (let*-values ((formals expression) ...) body ...)
    ;;> Binds the values of each expression to its formals, one after another.
    (define-syntax let*-values
      (syntax-rules ()
        ((_ () body ...) (let () body ...))
        ((_ ((formals expression) binding ...) body ...)
         (%apply-values (named-lambda (let-values . formals) (let*-values (binding ...) body ...))
                        expression))))

    ;;> (let-values ((formals expression) ...) body ...)
    ;;> Evaluates every expression, then binds the values of each to its formals.
    (define-syntax let-values
      (syntax-rules ()
        ((_ (binding ...) body ...) (hold-values (binding ...) () body ...))))

    ;; Multiple values are one object until they are taken apart, so a variable can hold them.
    (define-syntax hold-values
      (syntax-rules ()
        ((_ () held body ...) (bind-held held () body ...))
        ((_ ((formals expression) binding ...) held body ...)
         (let ((result expression))
           (hold-values (binding ...) ((formals result) . held) body ...)))))

    (define-syntax bind-held
      (syntax-rules ()
        ((_ () bindings body ...) (let*-values bindings body ...))
        ((_ (latest . held) bindings body ...) (bind-held held (latest . bindings) body ...))))

    ;;> (define-values formals expression)
    ;;> Defines each variable in formals as one of the values of expression.
    (define-syntax define-values
      (syntax-rules ()
        ((_ (a b c d e f g h more ...) expression)
         (define-many (a b c d e f g h more ...) expression a b c d e f g h more ...))
        ((_ (a b c d e f g h more ... . rest) expression)
         (define-many (a b c d e f g h more ... . rest) expression a b c d e f g h more ... rest))
        ((_ formals expression)
         (begin
           (define result (let ((result expression)) (let*-values ((formals result)) result)))
           (define-each formals formals result)))))

    ;; define-each optimises well, but repeats the formals for each of them.
    (define-syntax define-many
      (syntax-rules ()
        ((_ formals expression variable ...)
         (begin
           (define pending (let*-values ((formals expression)) (%list variable ...)))
           (define variable (let ((next pending)) (set! pending (cdr next)) (car next)))
           ...))))

    (define-syntax define-each
      (syntax-rules ()
        ((_ () formals result) (begin))
        ((_ (variable . rest) formals result)
         (begin (define-each variable formals result) (define-each rest formals result)))
        ((_ variable formals result)
         (define variable (let*-values ((formals result)) variable)))))))
