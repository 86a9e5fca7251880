;;; Runs a procedure on the items of a list on every core. Each worker is a copy of the process, so its
;;; assignments are its own, and only results come back.

(define-library (caper parallel)
  (import (scheme base) (caper primitives) (caper core options) (caper random) (srfi 27)
          (caper core hash-table)
          (only (caper core exception) portable-error))
  (export parallel-map parallel-for-each parallel-worker-count)
  (begin
    ;;> (parallel-worker-count)
    ;;> How many workers and threads may run at once: CAPER_THREADS, or else the cores that the
    ;;> process is allowed. In a worker it is that worker's share.

    ;;> (parallel-map procedure list option ...)
    ;;> The list of what procedure returns for each item, in order. The calls are made by workers, whose
    ;;> assignments the caller never sees. If any raises, the earliest such item's error is raised here.
    ;;> The option 'progress is a procedure of the numbers of items done and in all, which is called as
    ;;> each result arrives. 'receive is a procedure of an item and its result, which is called in the
    ;;> list's order. Both run in the caller.
    (define (parallel-map procedure items . options)
      (with-options options ((progress ignore) (receive ignore))
        (let ((results '()))
          (share-out procedure items #f progress
                     (lambda (item result)
                       (receive item result)
                       (set! results (cons result results))))
          (reverse results))))

    ;;> (parallel-for-each procedure list option ...)
    ;;> Like parallel-map, but keeps no results. They are sent back only if there is a 'receive option,
    ;;> and then the workers run only a few items ahead of it, so memory does not grow with the list.
    (define (parallel-for-each procedure items . options)
      (with-options options ((progress ignore) (receive #f))
        (unless (procedure? procedure) (%expected "a procedure" procedure))
        (if receive
            (share-out procedure items (* lead-for-each-worker (parallel-worker-count))
                       progress receive)
            (share-out (lambda (item) (procedure item) #f) items #f progress ignore))))

    (define (ignore first second) #f)

    (define lead-for-each-worker 8)

    ;; If lead is a number, no item is started that lies so far beyond the next one to be received.
    (define (share-out procedure items lead progress receive)
      (for-each (lambda (given) (unless (procedure? given) (%expected "a procedure" given)))
                (list procedure progress receive))
      (unless (list? items) (%expected "a list" items))
      (unless (null? items)
        (let* ((items (list->vector items))
               (reseed! (make-reseeder))
               (side (%start-workers (vector-length items))))
          (if (%post? side)
              (serve side (lambda (number) (reseed! number) (procedure (vector-ref items number))))
              (dynamic-wind (lambda () #f)
                            (lambda () (collect side items lead progress receive))
                            (lambda () (%stop-workers side)))))))

    ;; Otherwise every worker would draw the same random numbers. Seeding by the item also makes a
    ;; seeded program repeatable, however its items are shared.
    (define (make-reseeder)
      (let ((standard-seed (random-integer #x1000000000000)) (classic-seed (random #x1000000000000)))
        (lambda (number)
          (random-source-pseudo-randomize! default-random-source standard-seed number)
          (random-seed (+ classic-seed number)))))

    ;;; The worker

    ;; An outcome is a pair: #t and a result, or #f and what was raised.
    (define (succeeded? outcome) (car outcome))

    ;; It never returns. Leaving by a continuation would run the rest of the program a second time.
    (define (serve post work)
      (dynamic-wind
       (lambda () #f)
       (lambda ()
         (fail post
               (guard (condition (#t condition))
                 (let next ()
                   (let ((obstacle (%send-outcome post (cons #t (work (%take-item post))))))
                     (when obstacle (%fail "a worker's result cannot hold" obstacle))
                     (next))))))
       (lambda ()
         (fail post
               (guard (condition (#t condition))
                 (error "a worker cannot exit, or call a continuation from outside its procedure"))))))

    (define (fail post condition)
      (when (%send-outcome post (cons #f (portable-error condition #f)))
        (%send-outcome post (cons #f (portable-error condition #t))))
      (%give-up post))

    ;;; The caller

    (define (collect pool items lead progress receive)
      (let* ((count (vector-length items))
             (outcomes (make-vector count #f)))
        (let next ((received 0) (arrived 0))
          (cond ((= received count) (%dismiss-workers pool))
                ((vector-ref outcomes received)
                 => (lambda (outcome)
                      (vector-set! outcomes received #f)
                      (unless (succeeded? outcome)
                        (%stop-workers pool)
                        (raise (cdr outcome)))
                      (receive (vector-ref items received) (cdr outcome))
                      (next (+ received 1) arrived)))
                (else
                 (let-values (((number outcome)
                               (await pool items (if lead (min count (+ received lead)) count))))
                   (vector-set! outcomes number outcome)
                   (cond ((succeeded? outcome)
                          (progress (+ arrived 1) count)
                          (next received (+ arrived 1)))
                         (else (next received arrived)))))))))

    (define (await pool items limit)
      (let-values (((number outcome records) (%next-outcome pool limit)))
        (unless records
          (%fail (string-append outcome " while it worked on") (vector-ref items number)))
        (for-each (lambda (record) (when (hash-table? record) (rehash! record))) records)
        (values number outcome)))

    ;; A key's hash may have come from its address in the worker, or from a symbol's number there.
    (define (rehash! table)
      (let ((contents (hash-table->alist table)))
        (hash-table-clear! table)
        (for-each (lambda (pair) (hash-table-set! table (car pair) (cdr pair))) contents)))))
