;;; The dynamic environment: continuations, dynamic-wind and parameters.
;;;
;;; Its state is two lists. Handlers may refer to frames of the stack, so a handler list is only ever
;;; made current while the frames it was made under are part of the continuation.

(define-library (caper core dynamic)
  (import (caper core syntax) (caper primitives) (caper core values))
  (export call-with-current-continuation (rename call-with-current-continuation call/cc)
          dynamic-wind make-parameter parameterize
          current-winds travel-to! leave-all-winds! abandon-all-winds!
          current-handlers set-handlers!
          setting-of setting-value)
  (begin
    ;; One call of dynamic-wind that is in progress. The outermost has no parent, and depth 0.
    (define-record-type wind
      (make-wind before after handlers parent depth)
      wind?
      (before wind-before)
      (after wind-after)
      (handlers wind-handlers)
      (parent wind-parent)
      (depth wind-depth))

    (define outermost (make-wind #f #f '() #f 0))
    (define-mutable winds outermost)
    (define-mutable handlers '())

    (define (current-winds) winds)
    (define (current-handlers) handlers)
    (define (set-handlers! new) (set! handlers new))

    ;;> (dynamic-wind before thunk after)
    ;;> Calls thunk, with before called whenever control enters it and after whenever control leaves.
    (define (dynamic-wind before thunk after)
      (before)
      (let ((parent winds))
        (set! winds (make-wind before after handlers parent (%fx+ (wind-depth parent) 1)))
        (let ((result (thunk)))
          (set! winds parent)
          (after)
          result)))

    (define (common-wind one other)
      (cond ((eq? one other) one)
            ((%fx< (wind-depth one) (wind-depth other)) (common-wind one (wind-parent other)))
            (else (common-wind (wind-parent one) other))))

    (define (leave-until! ancestor)
      (unless (eq? winds ancestor)
        (let ((leaving winds))
          (set! winds (wind-parent leaving))
          (set! handlers (wind-handlers leaving))
          ((wind-after leaving))
          (leave-until! ancestor))))

    (define (enter! target)
      (unless (eq? winds target)
        (enter! (wind-parent target))
        (set! handlers (wind-handlers target))
        ((wind-before target))
        (set! winds target)))

    ;; Makes current another set of winds whose frames are all still on the stack.
    (define (travel-to! target)
      (unless (eq? winds target)
        (let ((saved handlers))
          (leave-until! (common-wind winds target))
          (enter! target)
          (set! handlers saved))))

    (define (leave-all-winds!)
      (leave-until! outermost))

    ;; The same for when the stack has been lost, and with it the winds' own handlers.
    (define (abandon-all-winds!)
      (unless (eq? winds outermost)
        (let ((leaving winds))
          (set! winds (wind-parent leaving))
          ((wind-after leaving))
          (abandon-all-winds!))))

    ;; Leaves the winds that target does not share, and returns the thunk that enters the rest.
    (define (leave-for target target-handlers result)
      (leave-until! (common-wind winds target))
      (lambda ()
        (enter! target)
        (set! handlers target-handlers)
        result))

    ;;> (call-with-current-continuation procedure)
    ;;> (call/cc procedure)
    ;;> Calls procedure with the current continuation, which may be resumed any number of times.
    (define (call-with-current-continuation procedure)
      (unless (procedure? procedure) (%expected "a procedure" procedure))
      (%call-with-frames
       (lambda (frames)
         (let ((saved-winds winds) (saved-handlers handlers))
           ;; Only this uses the frames, so the compiler can tell when they need not be captured.
           (define (throw result)
             (cond ((eq? winds saved-winds)
                    (set! handlers saved-handlers)
                    (%resume frames result))
                   (else (rarely (%call-in-frames frames
                                                  (leave-for saved-winds saved-handlers result))))))
           (define continuation
             (case-lambda
               ((result) (throw result))
               (results (throw (list->values results)))))
           (procedure continuation)))))

    (define-record-type setting
      (make-setting value converter)
      setting?
      (value setting-value set-setting-value!)
      (converter setting-converter))

    ;; What a parameter is called with in order to reveal its setting.
    (define-record-type request (make-request) request?)
    (define reveal (make-request))

    ;;> (make-parameter value [converter])
    ;;> A procedure that returns its current value, which parameterize changes for a while and a
    ;;> call with one argument changes for good. Every value first goes through converter.
    (define make-parameter
      (case-lambda
        ((value) (make-parameter value (lambda (value) value)))
        ((value converter)
         (let ((setting (make-setting (converter value) converter)))
           (define parameter
             (case-lambda
               (() (setting-value setting))
               ((value)
                (if (eq? value reveal) setting (set-setting-value! setting (converter value))))))
           parameter))))

    (define (setting-of parameter)
      (let ((setting (and (procedure? parameter) (parameter reveal))))
        (if (setting? setting) setting (%fail "expected a parameter, but got" parameter))))

    ;; A binding is a setting, paired with the value that it does not hold at present.
    (define make-binding
      (named-lambda (parameterize parameter value)
        (let ((setting (setting-of parameter)))
          (cons setting ((setting-converter setting) value)))))

    (define (swap! binding)
      (let ((value (cdr binding)))
        (set-cdr! binding (setting-value (car binding)))
        (set-setting-value! (car binding) value)))

    (define (swap-forwards! bindings)
      (unless (null? bindings) (swap! (car bindings)) (swap-forwards! (cdr bindings))))

    (define (swap-backwards! bindings)
      (unless (null? bindings) (swap-backwards! (cdr bindings)) (swap! (car bindings))))

    (define (call-with-bindings bindings thunk)
      (dynamic-wind (lambda () (swap-forwards! bindings))
                    thunk
                    (lambda () (swap-backwards! bindings))))

    ;;> (parameterize ((parameter value) ...) body ...)
    ;;> Evaluates the body with each parameter set to its value.
    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body ...)
         (call-with-bindings (%list (make-binding parameter value) ...)
                             (lambda () body ...)))))))
