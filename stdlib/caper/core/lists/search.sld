;;; SRFI 1: searching, filtering and deleting.

(define-library (caper core lists search)
  (import (caper core base) (caper core lists shape) (caper core lists hashing)
          (only (caper core hash-table) hash-table-keys))
  (export find find-tail any every list-index take-while drop-while span break
          take-while! span! break! filter remove partition filter! remove! partition!
          delete delete! delete-duplicates delete-duplicates!
          alist-cons alist-copy alist-delete alist-delete!)
  (begin
    (define (negate test?)
      (lambda (element) (not (test? element))))

    ;;> (find-tail test? list)
    ;;> The first tail of list whose car passes test?, or #f.
    (define (find-tail test? list)
      (walk-list next (pair list) ()
        (if (test? (car pair)) pair (next))
        #f))

    ;;> (find test? list)
    ;;> The first element that passes test?, or #f.
    (define (find test? list)
      (let ((tail (find-tail test? list)))
        (and tail (car tail))))

    (define (last-row? tails)
      (find-tail (lambda (tail) (null? (cdr tail))) tails))

    ;; `join` is `or` or `and`. The test of the last element is a tail call.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name join)
         (define name
           (case-lambda
             ((test? list)
              (walk-list next (pair list) ()
                (if (null? (cdr pair)) (test? (car pair)) (join (test? (car pair)) (next)))
                (join)))
             ((test? list others)
              (walk-lists next (pair list) (other others) ()
                (if (or (null? (cdr pair)) (null? (cdr other)))
                    (test? (car pair) (car other))
                    (join (test? (car pair) (car other)) (next)))
                (join)))
             ((test? list . others)
              (walk-rows next (row tails (cons list others)) ()
                (if (last-row? tails) (apply test? row) (join (apply test? row) (next)))
                (join))))))))

    ;;> (any test? list1 list2 ...)
    ;;> The first true result of test? on the elements, or #f.
    (define-quantifier any or)

    ;;> (every test? list1 list2 ...)
    ;;> #f if some element fails test?, and otherwise the last result, or #t if there is none.
    (define-quantifier every and)

    ;;> (list-index test? list1 list2 ...)
    ;;> The index of the first element that passes test?, or #f.
    (define list-index
      (case-lambda
        ((test? list)
         (walk-list next (pair list) ((index 0))
           (if (test? (car pair)) index (next (+ index 1)))
           #f))
        ((test? list . others)
         (walk-rows next (row (cons list others)) ((index 0))
           (if (apply test? row) index (next (+ index 1)))
           #f))))

    ;;> (span test? list)
    ;;> Two values: the elements before the first that fails test?, and the rest of list.
    (define (span test? list)
      (let ((head (new-head)))
        (walk-list next (pair list) ((head head) (last head))
          (if (test? (car pair))
              (extend-again! (head last) (car pair) (next head last))
              (values (finish-again! (head last) '()) pair))
          (values (finish! head last '()) '()))))

    ;;> (break test? list)
    ;;> Two values: the elements before the first that passes test?, and the rest of list.
    (define (break test? list)
      (span (negate test?) list))

    ;;> (take-while test? list)
    ;;> The elements before the first that fails test?.
    (define (take-while test? list)
      (let-values (((front back) (span test? list)))
        front))

    ;;> (drop-while test? list)
    ;;> The tail of list from the first element that fails test?.
    (define (drop-while test? list)
      (or (find-tail (negate test?) list) '()))

    ;;> (break! test? list)
    ;;> As break, but cuts list in two.
    (define (break! test? list)
      (split-at! list (or (list-index test? list) (length list))))

    ;;> (span! test? list)
    ;;> As span, but cuts list in two.
    (define (span! test? list)
      (break! (negate test?) list))

    ;;> (take-while! test? list)
    ;;> As take-while, but cuts list short.
    (define (take-while! test? list)
      (let-values (((front back) (span! test? list)))
        front))

    ;;> (filter test? list)
    ;;> A new list of the elements that pass test?.
    (define (filter test? list)
      (let ((head (new-head)))
        (walk-list next (pair list) ((head head) (last head))
          (if (test? (car pair))
              (extend-again! (head last) (car pair) (next head last))
              (next head last))
          (finish-again! (head last) '()))))

    ;;> (remove test? list)
    ;;> A new list of the elements that fail test?.
    (define (remove test? list)
      (filter (negate test?) list))

    ;;> (partition test? list)
    ;;> Two values: a list of the elements that pass test?, and one of those that fail.
    (define (partition test? list)
      (walk-list next (pair list) ((passed '()) (failed '()))
        (if (test? (car pair))
            (next (cons (car pair) passed) failed)
            (next passed (cons (car pair) failed)))
        (values (reverse passed) (reverse failed))))

    ;;> (partition! test? list)
    ;;> The same as partition.
    (define partition! partition)

    ;;> (filter! test? list)
    ;;> As filter, but unlinks the other elements from list.
    (define (filter! test? list)
      (unless (list? list) (%expected "a list" list))
      (let ((head (cons #f list)))
        (walk-list next (pair list) ((kept head))
          (cond ((test? (car pair)) (next pair))
                (else (set-cdr! kept (cdr pair))
                      (next kept)))
          (cdr head))))

    ;;> (remove! test? list)
    ;;> As remove, but unlinks the elements from list.
    (define (remove! test? list)
      (filter! (negate test?) list))

    ;;> (delete obj list [same?])
    ;;> A new list without the elements for which (same? obj element) is true, by default equal?.
    (define-optional (delete object list) ((same? equal?))
      (remove (lambda (element) (same? object element)) list))

    ;;> (delete! obj list [same?])
    ;;> As delete, but unlinks the elements from list.
    (define-optional (delete! object list) ((same? equal?))
      (remove! (lambda (element) (same? object element)) list))

    ;;> (delete-duplicates list [same?])
    ;;> A new list of the first of each set of elements that are the same, by default by equal?.
    (define-optional (delete-duplicates list) ((same? equal?))
      (let ((equivalence (equivalence-for-hashing same? list list)))
        (if equivalence
            (hash-table-keys (list->table list equivalence))
            (walk-list next (pair list) ((kept '()))
              (next (if (find-tail (lambda (earlier) (same? earlier (car pair))) kept)
                        kept
                        (cons (car pair) kept)))
              (reverse kept)))))

    ;;> (delete-duplicates! list [same?])
    ;;> The same as delete-duplicates.
    (define delete-duplicates! delete-duplicates)

    ;;> (alist-cons key value alist)
    ;;> alist with a pair of key and value in front.
    (define (alist-cons key value alist)
      (cons (cons key value) alist))

    ;;> (alist-copy alist)
    ;;> A copy of alist and of each pair in it.
    (define (alist-copy alist)
      (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) alist))

    ;;> (alist-delete key alist [same?])
    ;;> A new list without the pairs whose car is the same as key, by default by equal?.
    (define-optional (alist-delete key alist) ((same? equal?))
      (remove (lambda (entry) (same? key (car entry))) alist))

    ;;> (alist-delete! key alist [same?])
    ;;> As alist-delete, but unlinks the pairs from alist.
    (define-optional (alist-delete! key alist) ((same? equal?))
      (remove! (lambda (entry) (same? key (car entry))) alist))))
