;;; What all interpreted code has in common: operands, calls that are in progress, and interrupts.
;;;
;;; An expression becomes a *node*, which is a procedure of the current frame. A frame is a vector of
;;; the enclosing frame and then some variables. Nodes trust the trees they are made from, and so use
;;; unchecked primitives on frames.

(define-library (caper eval state)
  (import (caper core syntax) (caper primitives) (caper core values) (caper core exception))
  (export site site-within site-scope
          description description-name description-body description-mark describe-body!
          outermost-frame outer-slot constant-operand fetch
          make-mark mark-site waiting tail-call tail-call-site tail-call-frame note-tail-call!
          fail-at fail-for-caller enter set-interrupt-handler!)
  (begin
    ;; The runtime makes these two kinds of record, and knows their layout.
    (define-record-type site #f #f
      (within site-within)
      written-callee callee
      (scope site-scope)
      file start end)

    (define-record-type description #f #f
      (name description-name)
      (body description-body set-description-body!)
      (mark description-mark set-description-mark!)
      file start end)

    (define (describe-body! description mark body)
      (set-description-mark! description mark)
      (set-description-body! description body))

    (define outermost-frame (%vector #f))

    ;; An *operand* is a node, or something that is quicker to use: the index of a variable in the
    ;; current frame, a character whose code is an index in the enclosing frame, or a pair whose car
    ;; is the value.
    (define (outer-slot index) (%integer->char index))
    (define (constant-operand value) (cons value #f))

    (define-syntax fetch
      (syntax-rules ()
        ((_ operand frame)
         (cond ((%fixnum? operand) (%vector-ref frame operand))
               ((procedure? operand) (operand frame))
               ((pair? operand) (%car operand))
               (else (%vector-ref (%vector-ref frame 0) (char->integer operand)))))))

    ;; The runtime knows a call in progress by the site in its native frame. So everywhere else a
    ;; site is wrapped in a *mark*, which the compiler may not take apart.
    (define (make-mark site) (%opaque (cons site #f)))
    (define (mark-site mark) (%car mark))

    ;; A tail call leaves nothing on the stack, so its site is kept here until interpreted code goes
    ;; on. If the procedure is a compiled one and fails, that is where the error is.
    (define tail-call (%vector #f))
    (define-mutable last-frame outermost-frame)

    (define (tail-call-site) (%vector-ref tail-call 0))
    (define (tail-call-frame) last-frame)
    (define (forget-tail-call!) (%vector-set! tail-call 0 #f))

    (define (note-tail-call! mark frame)
      (%vector-set! tail-call 0 (mark-site mark))
      (set! last-frame frame))

    (define-syntax keep-alive
      (syntax-rules ()
        ((_ variable ...) (begin (%keep-alive variable) ...))))

    ;; Makes a call with the site and the frame on the stack, where the runtime looks for them.
    (define-syntax waiting
      (syntax-rules ()
        ((_ mark frame call)
         (let ((site (mark-site mark)))
           (forget-tail-call!)
           (keep-alive site frame)
           (let ((result call))
             (keep-alive site frame)
             result)))))

    ;; The error prompt can make this call return, though error itself never does.
    (define (fail-at mark frame message irritant)
      (waiting mark frame ((%opaque error) message irritant)))

    ;; For an error that the call in progress is to blame for. A tail call goes back on the stack.
    (define (fail-for-caller message irritant)
      (if (tail-call-site)
          (fail-at (make-mark (tail-call-site)) last-frame message irritant)
          (error message irritant)))

    (define interrupt-flag (%interrupt-flag))
    (define-mutable interrupt-handler (lambda (cause) #f))

    (define (set-interrupt-handler! handler)
      (set! interrupt-handler handler))

    (define (attend-and-enter mark body frame)
      (let ((cause (%take-interrupt)))
        (if (eq? cause 'slow-macro)
            (fail-at mark frame "it has run for too long, and was stopped in"
                     (or (site-within (mark-site mark)) 'lambda))
            (waiting mark frame (interrupt-handler cause)))
        (body frame)))

    ;; Runs the body of a procedure. Every loop passes through here, so this is where one is stopped.
    (define-syntax enter
      (syntax-rules ()
        ((_ mark body new-frame)
         (let ((frame new-frame))
           (forget-tail-call!)
           (if (eq? (%load-u8 interrupt-flag 0 #f) 0)
               (body frame)
               (rarely (attend-and-enter mark body frame)))))))))
