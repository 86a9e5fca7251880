;;; Conversation with the expander, which is written in Rust and cannot call Scheme. When it needs a
;;; macro's transformer run, it says so in its reply. The runtime's eval/session.rs lists the replies.

(define-library (caper eval expander)
  (import (scheme base) (caper primitives)
          (only (caper core syntax) define-mutable %compiled-program)
          (only (caper core exception) describe-condition)
          (caper eval state) (caper eval generate))
  (export ask-expander)
  (begin
    ;; (ask-expander (primitive argument ...)) gives the result, or raises the errors in the source.
    (define-syntax ask-expander
      (syntax-rules ()
        ((_ request) (begin (start-evaluator) (converse request)))))

    (define-mutable started? #f)

    (define (start-evaluator)
      (unless started?
        (set! started? #t)
        (let* ((program (vector->list (%compiled-program)))
               (variables (apply vector-append (map (lambda (part) (part)) (cdr program)))))
          (converse (%start-evaluator (car program) (vector variables site description tail-call))))))

    (define (converse reply)
      (case (car reply)
        ((done) (cdr reply))
        ((failed) (error (cdr reply)))
        (else (converse (run-for-expander (cdr reply))))))

    (define-mutable transformers-running 0)

    (define (count-transformer! change)
      (set! transformers-running (+ transformers-running change))
      (when (= transformers-running (max change 0))
        (%time-transformer! (> change 0))))

    ;; Makes the expander give up all that it was doing for one request.
    (define (give-up)
      (when (eq? (car (%disappoint-expander "it did not return")) 'run)
        (give-up)))

    ;; The expander waits exactly once, so control may leave the trees but not come back to them.
    (define (run-for-expander trees)
      (let ((entered? #f) (answer #f))
        (dynamic-wind
         (lambda ()
           (when entered? (error "a continuation cannot go back into a macro's transformer"))
           (set! entered? #t)
           (count-transformer! 1))
         (lambda ()
           (set! answer
                 (guard (condition (#t (lambda () (%disappoint-expander (describe-condition condition)))))
                   (let ((result (run-trees trees outermost-frame)))
                     (lambda () (%answer-expander result))))))
         (lambda ()
           (count-transformer! -1)
           (unless answer (give-up))))
        (answer)))))
