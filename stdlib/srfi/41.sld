;;; SRFI 41: streams, in which each element and each tail is computed when it is first needed.

(define-library (srfi 41)
  (import (caper core base) (scheme lazy) (only (caper core lists search) any)
          (only (caper core syntax) named-lambda))
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda define-stream stream-let stream stream-of stream-match
          list->stream port->stream stream->list stream-append stream-concat stream-constant
          stream-drop stream-drop-while stream-filter stream-fold stream-for-each stream-from
          stream-iterate stream-length stream-map stream-range stream-ref stream-reverse
          stream-scan stream-take stream-take-while stream-unfold stream-unfolds stream-zip)
  (begin
    ;; The promise is of the empty list, or of a pair of an element's promise and a stream.

    ;;> (stream? obj)
    ;;> Whether obj is a stream.
    (define-record-type <stream>
      (new-stream %promise)
      stream?
      (%promise stream-promise))

    (define (promise-of stream)
      (if (stream? stream) (stream-promise stream) (%expected "a stream" stream)))

    (define (front stream)
      (force (promise-of stream)))

    (define-syntax lazily
      (syntax-rules ()
        ((_ body ...) (new-stream (delay-force (promise-of (let () body ...)))))))

    ;;> stream-null
    ;;> The stream with no elements.
    (define stream-null (new-stream (make-promise '())))

    ;;> (stream-cons element stream)
    ;;> A stream of element followed by stream. Neither is evaluated until it is needed.
    (define-syntax stream-cons
      (syntax-rules ()
        ((_ element rest) (new-stream (make-promise (cons (delay element) (lazily rest)))))))

    ;;> (stream-null? obj)
    ;;> (stream-pair? obj)
    ;;> Whether obj is a stream with no elements, or one with some.
    (define (stream-null? object)
      (and (stream? object) (null? (front object))))

    (define (stream-pair? object)
      (and (stream? object) (pair? (front object))))

    (define (at-end? stream)
      (null? (front stream)))

    (define (front-pair stream)
      (let ((pair (front stream)))
        (if (pair? pair) pair (%expected "a stream that is not empty" stream))))

    ;;> (stream-car stream)
    ;;> The first element of stream.
    (define (stream-car stream)
      (force (car (front-pair stream))))

    ;;> (stream-cdr stream)
    ;;> The stream of all but the first element.
    (define (stream-cdr stream)
      (cdr (front-pair stream)))

    ;;> (stream-lambda formals body ...)
    ;;> A procedure whose body gives a stream, and is not evaluated until that stream is needed.
    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals body ...) (lambda formals (lazily body ...)))))

    ;;> (define-stream (name . formals) body ...)
    ;;> Defines name as a stream-lambda.
    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) body ...) (define (name . formals) (lazily body ...)))))

    ;;> (stream-let name ((variable value) ...) body ...)
    ;;> A named let whose procedure is a stream-lambda.
    (define-syntax stream-let
      (syntax-rules ()
        ((_ name bindings body ...) (let name bindings (lazily body ...)))))

    ;;> (stream element ...)
    ;;> A stream of the elements, none of which is evaluated until it is needed.
    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ first element ...) (stream-cons first (stream element ...)))))

    ;; Arguments are checked at once, though they are used later.
    (define (checked stream)
      (promise-of stream)
      stream)

    (define (check-procedure object)
      (unless (procedure? object) (%expected "a procedure" object)))

    ;;> (list->stream list)
    ;;> A stream of the elements of list.
    (define (list->stream list)
      (unless (list? list) (%expected "a list" list))
      (stream-let next ((rest list))
        (if (null? rest) stream-null (stream-cons (car rest) (next (cdr rest))))))

    ;;> (port->stream [port])
    ;;> A stream of the characters that are read from port.
    (define-optional (port->stream) ((port (current-input-port)))
      (unless (input-port? port) (%expected "an input port" port))
      (stream-let next ()
        (let ((char (read-char port)))
          (if (eof-object? char) stream-null (stream-cons char (next))))))

    ;;> (stream-fold combine initial stream)
    ;;> Calls (combine result element) from left to right, starting from initial.
    (define (stream-fold combine initial stream)
      (do ((rest stream (stream-cdr rest))
           (result initial (combine result (stream-car rest))))
          ((at-end? rest) result)))

    ;;> (stream->list [k] stream)
    ;;> A list of the elements, or of at most the first k.
    (define stream->list
      (case-lambda
        ((stream) (reverse (stream-fold (lambda (list element) (cons element list)) '() stream)))
        ((count stream) (stream->list (stream-take count stream)))))

    ;;> (stream-length stream)
    ;;> The number of elements, none of which is computed.
    (define (stream-length stream)
      (do ((rest stream (stream-cdr rest)) (count 0 (+ count 1)))
          ((at-end? rest) count)))

    ;;> (stream-take k stream)
    ;;> A stream of at most the first k elements.
    (define (stream-take count stream)
      (stream-let next ((count (checked-count count)) (rest (checked stream)))
        (if (or (= count 0) (at-end? rest))
            stream-null
            (stream-cons (stream-car rest) (next (- count 1) (stream-cdr rest))))))

    ;;> (stream-drop k stream)
    ;;> A stream of what follows the first k elements, if anything does.
    (define (stream-drop count stream)
      (stream-let next ((count (checked-count count)) (rest (checked stream)))
        (if (or (= count 0) (at-end? rest)) rest (next (- count 1) (stream-cdr rest)))))

    ;;> (stream-ref stream k)
    ;;> Element k, counting from zero.
    (define (stream-ref stream index)
      (let next ((rest stream) (left (checked-count index)))
        (cond ((at-end? rest) (%fail "the stream ends before index" index))
              ((= left 0) (stream-car rest))
              (else (next (stream-cdr rest) (- left 1))))))

    ;;> (stream-take-while test? stream)
    ;;> A stream of the elements before the first that fails test?.
    (define (stream-take-while test? stream)
      (check-procedure test?)
      (stream-let next ((rest (checked stream)))
        (if (or (at-end? rest) (not (test? (stream-car rest))))
            stream-null
            (stream-cons (stream-car rest) (next (stream-cdr rest))))))

    ;;> (stream-drop-while test? stream)
    ;;> The stream from the first element that fails test?.
    (define (stream-drop-while test? stream)
      (check-procedure test?)
      (stream-let next ((rest (checked stream)))
        (if (or (at-end? rest) (not (test? (stream-car rest)))) rest (next (stream-cdr rest)))))

    ;;> (stream-filter test? stream)
    ;;> A stream of the elements that pass test?.
    (define (stream-filter test? stream)
      (check-procedure test?)
      (stream-let next ((rest (checked stream)))
        (cond ((at-end? rest) stream-null)
              ((test? (stream-car rest)) (stream-cons (stream-car rest) (next (stream-cdr rest))))
              (else (next (stream-cdr rest))))))

    (define-stream (followed-by rest later)
      (if (at-end? rest)
          later
          (stream-cons (stream-car rest) (followed-by (stream-cdr rest) later))))

    ;;> (stream-concat streams)
    ;;> A stream of the elements of each stream in a stream of them.
    (define (stream-concat streams)
      (stream-let next ((rest (checked streams)))
        (if (at-end? rest) stream-null (followed-by (stream-car rest) (next (stream-cdr rest))))))

    ;;> (stream-append stream ...)
    ;;> A stream of the elements of each stream in turn.
    (define (stream-append . streams)
      (let join ((streams (map checked streams)))
        (cond ((null? streams) stream-null)
              ((null? (cdr streams)) (car streams))
              (else (followed-by (car streams) (join (cdr streams)))))))

    ;;> (stream-constant obj ...)
    ;;> An endless stream that repeats the arguments.
    (define (stream-constant . objects)
      (stream-let next ((rest objects))
        (cond ((pair? rest) (stream-cons (car rest) (next (cdr rest))))
              ((null? objects) stream-null)
              (else (next objects)))))

    ;;> (stream-map procedure stream1 stream2 ...)
    ;;> A stream of the results of calling procedure on an element of each stream, until one ends.
    (define (stream-map procedure first . others)
      (check-procedure procedure)
      (if (null? others)
          (stream-let next ((rest (checked first)))
            (if (at-end? rest)
                stream-null
                (stream-cons (procedure (stream-car rest)) (next (stream-cdr rest)))))
          (stream-let next ((rests (map checked (cons first others))))
            (if (any at-end? rests)
                stream-null
                (stream-cons (apply procedure (map stream-car rests))
                             (next (map stream-cdr rests)))))))

    ;;> (stream-for-each procedure stream1 stream2 ...)
    ;;> Calls procedure on an element of each stream, until one ends.
    (define (stream-for-each procedure first . others)
      (do ((rests (cons first others) (map stream-cdr rests)))
          ((any at-end? rests))
        (apply procedure (map stream-car rests))))

    ;;> (stream-zip stream1 stream2 ...)
    ;;> A stream of lists of an element of each stream, until one ends.
    (define (stream-zip first . others)
      (apply stream-map list first others))

    ;;> (stream-iterate procedure first)
    ;;> The endless stream of first, (procedure first), and so on.
    (define (stream-iterate procedure first)
      (check-procedure procedure)
      (let next ((element first))
        (stream-cons element (next (procedure element)))))

    (define (checked-number object)
      (if (number? object) object (%expected "a number" object)))

    ;;> (stream-from first [step])
    ;;> The endless stream of numbers from first that rise by step, by default 1.
    (define-optional (stream-from first) ((step 1))
      (checked-number step)
      (stream-iterate (lambda (number) (+ number step)) (checked-number first)))

    ;;> (stream-range first past [step])
    ;;> The numbers from first, by step, that come before past. The default step is 1 or -1.
    (define-optional (stream-range first past) ((step (if (< first past) 1 -1)))
      (checked-number past)
      (stream-take-while (lambda (number) (if (positive? step) (< number past) (> number past)))
                         (stream-from first step)))

    ;;> (stream-reverse stream)
    ;;> A stream of the elements in reverse order.
    (define (stream-reverse stream)
      (stream-let next ((rest (checked stream)) (result stream-null))
        (if (at-end? rest) result (next (stream-cdr rest) (stream-cons (stream-car rest) result)))))

    ;;> (stream-scan combine initial stream)
    ;;> A stream of initial, then the result of stream-fold after each element.
    (define (stream-scan combine initial stream)
      (check-procedure combine)
      (let next ((result initial) (rest (checked stream)))
        (stream-cons result
                     (if (at-end? rest)
                         stream-null
                         (next (combine result (stream-car rest)) (stream-cdr rest))))))

    ;;> (stream-unfold element continue? successor seed)
    ;;> A stream of (element seed) for each seed in turn, while (continue? seed).
    (define (stream-unfold element continue? successor seed)
      (stream-map element (stream-take-while continue? (stream-iterate successor seed))))

    ;;> (stream-unfolds generate seed)
    ;;> Several streams, as multiple values. (generate seed) returns the next seed, and for each
    ;;> stream a list of its next elements, #f for none, or the empty list to end it.
    (define (stream-unfolds generate seed)
      (define (step seed)
        (call-with-values (lambda () (generate seed)) list))
      (define-stream (column index steps)
        (let ((result (list-ref (stream-car steps) index))
              (later (column index (stream-cdr steps))))
          (cond ((null? result) stream-null)
                (result (followed-by (list->stream result) later))
                (else later))))
      (let ((steps (stream-iterate (lambda (results) (step (car results))) (step seed))))
        (do ((index (length (cdr (stream-car steps))) (- index 1))
             (streams '() (cons (column index steps) streams)))
            ((= index 0) (apply values streams)))))

    ;;> (stream-of expression clause ...)
    ;;> A stream of the values of expression. A clause (variable in stream) loops over a stream,
    ;;> (variable is expression) binds a variable, and any other clause is a test.
    (define-syntax stream-of
      (syntax-rules ()
        ((_ expression clause ...) (lazily (comprehend expression stream-null clause ...)))))

    (define-syntax comprehend
      (syntax-rules (in is)
        ((_ expression later) (stream-cons expression later))
        ((_ expression later (variable in source) clause ...)
         (stream-let next ((rest source))
           (if (at-end? rest)
               later
               (let ((variable (stream-car rest)))
                 (comprehend expression (next (stream-cdr rest)) clause ...)))))
        ((_ expression later (variable is value) clause ...)
         (let ((variable value)) (comprehend expression later clause ...)))
        ((_ expression later test clause ...)
         (if test (comprehend expression later clause ...) later))))

    ;;> (stream-match stream (pattern [test] expression) ...)
    ;;> The value of the first clause whose pattern fits stream and whose test is true. A pattern
    ;;> is like the formals of lambda, and _ in it binds nothing.
    (define-syntax stream-match
      (syntax-rules ()
        ((_ expression clause ...)
         (let ((whole (checked expression))) (try-clauses whole clause ...)))))

    (define no-match
      (named-lambda (stream-match stream) (%fail "no pattern fits" stream)))

    (define-syntax try-clauses
      (syntax-rules ()
        ((_ whole) (no-match whole))
        ((_ whole (pattern expression) clause ...)
         (try-clauses whole (pattern #t expression) clause ...))
        ((_ whole (pattern test expression) clause ...)
         (let ((otherwise (lambda () (try-clauses whole clause ...))))
           (try-pattern whole pattern () (if test expression (otherwise)) (otherwise))))))

    (define-syntax try-pattern
      (syntax-rules (_)
        ((try rest () bindings success failure) (if (at-end? rest) (let bindings success) failure))
        ((try rest _ bindings success failure) (let bindings success))
        ((try rest (_ . pattern) bindings success failure)
         (if (at-end? rest)
             failure
             (let ((later (stream-cdr rest)))
               (try-pattern later pattern bindings success failure))))
        ((try rest (variable . pattern) (binding ...) success failure)
         (try-pattern rest (_ . pattern) (binding ... (variable (stream-car rest)))
                      success failure))
        ((try rest variable (binding ...) success failure)
         (let (binding ... (variable rest)) success))))))
