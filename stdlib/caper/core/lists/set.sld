;;; SRFI 1: lists as sets. The first argument of same? always comes from the earlier list.

(define-library (caper core lists set)
  (import (caper core base) (caper core lists fold) (caper core lists search)
          (caper core lists hashing)
          (only (caper core hash-table) hash-table-exists? hash-table-set!))
  (export lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection
          lset-union! lset-intersection! lset-difference! lset-xor! lset-diff+intersection!)
  (begin
    (define (flip same?)
      (lambda (a b) (same? b a)))

    ;; A test of whether list has an element, which will be one of `probes`. It compares with
    ;; `oriented`, which is same? or its flip.
    (define (membership same? oriented list probes)
      (let ((equivalence (equivalence-for-hashing same? list probes)))
        (if equivalence
            (let ((table (list->table list equivalence)))
              (lambda (element) (hash-table-exists? table element)))
            (lambda (element) (member element list oriented)))))

    (define (subset? same? oriented one other)
      (or (eq? one other) (every (membership same? oriented other one) one)))

    (define (each-with-next? related? lists)
      (or (null? lists) (and (every related? lists (cdr lists)) #t)))

    ;;> (lset<= same? list ...)
    ;;> Whether each list is a subset of the next.
    (define (lset<= same? . lists)
      (each-with-next? (lambda (one other) (subset? same? same? one other)) lists))

    ;;> (lset= same? list ...)
    ;;> Whether the lists all have the same elements, in any order.
    (define (lset= same? . lists)
      (each-with-next? (lambda (one other)
                         (and (subset? same? same? one other)
                              (subset? same? (flip same?) other one)))
                       lists))

    (define (adjoin-all same? set elements)
      (let* ((equivalence (and (equivalence-for-hashing same? elements elements)
                               (equivalence-for-hashing same? elements (append elements set))))
             (table (and equivalence (list->table set equivalence))))
        (define (present? element set)
          (if table (hash-table-exists? table element) (member element set (flip same?))))
        (define (add element set)
          (when table (hash-table-set! table element #t))
          (cons element set))
        (fold (lambda (element set) (if (present? element set) set (add element set)))
              set
              elements)))

    ;;> (lset-adjoin same? list obj ...)
    ;;> list, with each obj that it lacks added in front.
    (define (lset-adjoin same? list . objects)
      (adjoin-all same? list objects))

    ;;> (lset-union same? list ...)
    ;;> The first list, with the elements of the others that it lacks added in front.
    (define (lset-union same? . lists)
      (reduce (lambda (list union) (if (null? union) list (adjoin-all same? union list)))
              '()
              lists))

    ;; A test of whether any, or every, one of the lists has an element of probes.
    (define-syntax in
      (syntax-rules ()
        ((_ quantifier same? lists probes)
         (let ((tests (map (lambda (list) (membership same? same? list probes)) lists)))
           (lambda (element) (quantifier (lambda (has?) (has? element)) tests))))))

    ;;> (lset-intersection same? list1 list2 ...)
    ;;> The elements of list1 that are in every other list.
    (define (lset-intersection same? list . others)
      (filter (in every same? others list) list))

    ;;> (lset-difference same? list1 list2 ...)
    ;;> The elements of list1 that are in no other list.
    (define (lset-difference same? list . others)
      (remove (in any same? others list) list))

    ;;> (lset-diff+intersection same? list1 list2 ...)
    ;;> Two values: the elements of list1 that are in no other list, and those that are in some.
    (define (lset-diff+intersection same? list . others)
      (let-values (((shared own) (partition (in any same? others list) list)))
        (values own shared)))

    ;;> (lset-xor same? list ...)
    ;;> The elements that are in an odd number of the lists.
    (define (lset-xor same? . lists)
      (reduce (lambda (list result)
                (append (lset-difference same? result list)
                        (remove (membership same? (flip same?) result list) list)))
              '()
              lists))

    ;;> (lset-union! same? list ...)
    ;;> The same as lset-union.
    (define lset-union! lset-union)

    ;;> (lset-intersection! same? list1 list2 ...)
    ;;> The same as lset-intersection.
    (define lset-intersection! lset-intersection)

    ;;> (lset-difference! same? list1 list2 ...)
    ;;> The same as lset-difference.
    (define lset-difference! lset-difference)

    ;;> (lset-xor! same? list ...)
    ;;> The same as lset-xor.
    (define lset-xor! lset-xor)

    ;;> (lset-diff+intersection! same? list1 list2 ...)
    ;;> The same as lset-diff+intersection.
    (define lset-diff+intersection! lset-diff+intersection)))
