;;; Puts long lists in hash tables, so that treating them as sets does not take quadratic time.

(define-library (caper core lists hashing)
  (import (caper core base) (caper core hash-table))
  (export equivalence-for-hashing list->table)
  (begin
    ;; Up to this length, searching a list is as quick.
    (define short 16)

    (define (long? list)
      (let next ((rest list) (count 0))
        (and (pair? rest) (or (= count short) (next (cdr rest) (+ count 1))))))

    (define (all? wanted? list)
      (walk-list next (pair list) ()
        (and (wanted? (car pair)) (next))
        #t))

    (define (exact-number? object)
      (and (number? object) (exact? object)))

    ;; An equivalence that needs no hash function, and agrees with same? on the elements of both
    ;; lists. It is #f if there is none, or if either list is short.
    (define (equivalence-for-hashing same? one other)
      (define (only? wanted?) (and (all? wanted? one) (all? wanted? other)))
      (cond ((not (and (long? one) (long? other))) #f)
            ((or (eq? same? equal?) (eq? same? eqv?) (eq? same? eq?)) same?)
            ((eq? same? string=?) (and (only? string?) equal?))
            ((eq? same? char=?) (and (only? char?) eqv?))
            ((eq? same? =) (and (only? exact-number?) eqv?))
            (else #f)))

    ;; A table whose keys are the first of each set of elements that are the same, in order.
    (define (list->table list same?)
      (let ((table (make-hash-table same?)))
        (for-each (lambda (element) (hash-table-set! table element #t)) list)
        table))))
