;;; Environments, and eval.

(define-library (caper eval environment)
  (import (scheme base) (scheme case-lambda) (caper primitives)
          (caper eval state) (caper eval generate) (caper eval expander)
          (only (caper core syntax) define-mutable named-lambda))
  (export eval environment interaction-environment scheme-report-environment null-environment
          system-global-environment user-initial-environment
          numbered-environment new-environment own-number bound-names
          bound-name bound-imported? bound-syntax?)
  (begin
    ;; The expander knows an environment by its number, which is false for the interaction one.
    ;; Environments with the same imports share a number until one is about to change.
    (define-record-type <environment>
      (new-record %number shared-imports %anchor)
      environment?
      (%number stored-number set-number!)
      (shared-imports shared-imports set-shared-imports!)
      (%anchor anchor))

    ;; The number means nothing to another process. A closure keeps it from travelling to one.
    (define (make-environment number shared-imports)
      (new-record number shared-imports (named-lambda (environment) number)))

    (define (numbered-environment number)
      (make-environment number #f))

    ;; The dialect is the symbol classic or alter.
    (define (new-environment dialect)
      (numbered-environment (ask-expander (%new-environment dialect))))

    (define (number-of environment)
      (unless (environment? environment) (%expected "an environment" environment))
      (or (stored-number environment) (ask-expander (%interaction-environment))))

    ;; The number of an environment in which definitions may be made.
    (define (own-number environment)
      (when (and (environment? environment) (shared-imports environment))
        (set-number! environment (number-with-imports (shared-imports environment)))
        (set-shared-imports! environment #f))
      (number-of environment))

    (define (evaluate form number)
      (run-trees (ask-expander (%expand-datum number form)) outermost-frame))

    (define (number-with-imports sets)
      (let ((number (ask-expander (%new-environment 'r7rs))))
        (evaluate (cons 'import sets) number)
        number))

    (define-mutable known-imports '())

    ;;> (environment import-set ...)
    ;;> A new environment for eval, which has the names that the import sets give.
    (define (environment . sets)
      (unless (assoc sets known-imports)
        (let ((number (number-with-imports sets)))
          (set! known-imports (cons (cons sets number) known-imports))))
      (make-environment (cdr (assoc sets known-imports)) sets))

    ;;> system-global-environment
    ;;> user-initial-environment
    ;;> The interaction environment, under the names that older programs use.
    (define system-global-environment (numbered-environment #f))
    (define user-initial-environment system-global-environment)

    ;;> (interaction-environment)
    ;;> The top level of the REPL or of a classic program. In an R7RS program it is a separate one
    ;;> that starts with the classic dialect's names.
    (define (interaction-environment) system-global-environment)

    (define (check-version version)
      (unless (memv version '(4 5)) (%expected "the version 5" version)))

    ;;> (scheme-report-environment 5)
    ;;> An environment with the names that R5RS defines.
    (define (scheme-report-environment version)
      (check-version version)
      (environment '(scheme r5rs)))

    ;;> (null-environment 5)
    ;;> An environment with only the syntax that R5RS defines.
    (define (null-environment version)
      (check-version version)
      (environment '(only (scheme r5rs) _ ... => else quote quasiquote unquote unquote-splicing lambda
                          define set! if begin let let* letrec cond case and or do delay
                          define-syntax let-syntax letrec-syntax syntax-rules)))

    (define (may-define? form)
      (and (pair? form)
           (symbol? (car form))
           (let ((name (symbol->string (car form))))
             (or (memq (car form) '(begin import set! cond-expand include include-ci))
                 (string=? (string-copy name 0 (min (string-length name) 3)) "def")))))

    ;;> (eval form [environment])
    ;;> Evaluates a datum as an expression or a definition, by default in the interaction environment.
    (define eval
      (case-lambda
        ((form) (eval form system-global-environment))
        ((form environment)
         (evaluate form (if (may-define? form) (own-number environment) (number-of environment))))))

    ;; An entry for each name that an environment binds, in alphabetical order.
    (define (bound-names environment)
      (let ((number (number-of environment)))
        (ask-expander (%bound-names number))))

    (define (bound-name entry) (vector-ref entry 0))
    (define (bound-imported? entry) (vector-ref entry 1))
    (define (bound-syntax? entry) (vector-ref entry 2))))
