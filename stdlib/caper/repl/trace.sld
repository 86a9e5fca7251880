;;; Tracing: printing the calls of chosen procedures, and their results.

(define-library (caper repl trace)
  (import (scheme base) (scheme write) (only (caper primitives) %expected)
          (only (caper core syntax) define-mutable))
  (export trace untrace untraced)
  (begin
    ;; Past this depth a line starts with the number, so that it stays on the screen.
    (define deepest-indent 20)

    (define depth (make-parameter 0))

    (define (show objects)
      (write-string (make-string (* 2 (min (depth) deepest-indent)) #\space))
      (when (> (depth) deepest-indent) (for-each display (list "[" (depth) "] ")))
      (do ((rest objects (cdr rest)))
          ((null? rest) (newline))
        (write (car rest))
        (when (pair? (cdr rest)) (write-char #\space))))

    (define (tracer name procedure)
      (define (traced . arguments)
        (show (list (cons name arguments)))
        (let-values ((results (parameterize ((depth (+ (depth) 1))) (apply procedure arguments))))
          (show results)
          (apply values results)))
      traced)

    ;; For each traced procedure: the tracer, the name, a thunk that puts the original back, and that.
    (define-mutable traces '())

    (define (untraced object)
      (let ((entry (assq object traces)))
        (if entry (list-ref entry 3) object)))

    (define (start-trace! name procedure assign!)
      (unless (procedure? procedure) (%expected "a procedure" procedure))
      (unless (assq procedure traces)
        (let ((traced (tracer name procedure)))
          (set! traces
                (cons (list traced name (lambda () (assign! traced procedure)) procedure) traces))
          (assign! procedure traced)))
      name)

    ;; Returns the name.
    (define (end-trace! entry)
      ((list-ref entry 2))
      (set! traces (let without ((rest traces))
                     (if (eq? (car rest) entry) (cdr rest) (cons (car rest) (without (cdr rest))))))
      (cadr entry))

    (define (end-trace-of! name procedure)
      (cond ((assq procedure traces) => end-trace!))
      name)

    (define (end-every-trace!)
      (map end-trace! (reverse traces)))

    ;;> (trace variable ...)
    ;;> Makes the procedure in each variable print its calls and their results, indented by depth.
    ;;> Returns the list of the names.
    (define-syntax trace
      (syntax-rules ()
        ((_ variable ...)
         (list (start-trace! 'variable variable
                             (lambda (old new) (when (eq? variable old) (set! variable new))))
               ...))))

    ;;> (untrace variable ...)
    ;;> Undoes trace for each variable, or for all if none is given. Returns the list of the names.
    (define-syntax untrace
      (syntax-rules ()
        ((_) (end-every-trace!))
        ((_ variable ...) (list (end-trace-of! 'variable variable) ...))))))
