;;; SRFI 125: hash tables, with comparators and operations on whole tables. They are SRFI 69's tables.

(define-library (srfi 125)
  (import (caper core base)
          (only (srfi 128) comparator? comparator-equality-predicate comparator-hash-function)
          (rename (caper core hash-table)
                  (make-hash-table make-table) (alist->hash-table alist->table)
                  (hash-table-set! set-one!) (hash-table-delete! delete-one!)
                  (hash-table-update! update!) (hash-table-fold fold-table)
                  (hash-table-walk walk) (hash-table-merge! overwrite!)))
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? hash-table-contains? hash-table-exists? hash-table-empty? hash-table=?
          hash-table-mutable? hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-delete! hash-table-intern! hash-table-update!
          hash-table-update!/default hash-table-pop! hash-table-clear!
          hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find
          hash-table-count hash-table-map hash-table-for-each hash-table-walk hash-table-map!
          hash-table-map->list hash-table-fold hash-table-prune!
          hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! hash-table-merge! hash-table-intersection! hash-table-difference!
          hash-table-xor! hash string-hash string-ci-hash hash-by-identity
          hash-table-equivalence-function hash-table-hash-function)
  (begin
    ;; The arguments for make-table. A table has no use for the options that may follow them.
    (define (table-arguments first rest)
      (cond ((comparator? first)
             (let ((same? (comparator-equality-predicate first)))
               (if (eq? same? equal?) (list same?) (list same? (comparator-hash-function first)))))
            ((and (pair? rest) (procedure? (car rest))) (list first (car rest)))
            (else (list first))))

    ;;> (make-hash-table comparator option ...)
    ;;> (make-hash-table same? [hash] option ...)
    ;;> A new table. The options have no effect: a table grows as it must, and is never weak.
    (define (make-hash-table first . rest)
      (apply make-table (table-arguments first rest)))

    ;;> (hash-table comparator [key value] ...)
    ;;> A new table of the keys and values.
    (define (hash-table comparator . entries)
      (let ((table (make-hash-table comparator)))
        (set-all! table entries)
        table))

    ;;> (hash-table-unfold stop? entry next seed comparator option ...)
    ;;> A new table of the key and the value that entry returns for each seed, until stop? holds.
    (define (hash-table-unfold stop? entry next seed . arguments)
      (do ((table (apply make-hash-table arguments))
           (seed seed (next seed)))
          ((stop? seed) table)
        (let-values (((key value) (entry seed)))
          (set-one! table key value))))

    ;;> (alist->hash-table alist comparator option ...)
    ;;> (alist->hash-table alist same? [hash] option ...)
    ;;> A new table of the pairs in alist. Where a key is repeated, its first pair counts.
    (define (alist->hash-table alist first . rest)
      (apply alist->table alist (table-arguments first rest)))

    ;;> (hash-table-contains? table key)
    ;;> The same as hash-table-exists?.
    (define hash-table-contains? hash-table-exists?)

    ;;> (hash-table-empty? table)
    ;;> Whether table has no keys.
    (define (hash-table-empty? table)
      (= (hash-table-size table) 0))

    ;;> (hash-table=? value-comparator table1 table2)
    ;;> Whether the tables have the same keys, with values that are equal by the comparator.
    (define (hash-table=? comparator table other)
      (define same? (comparator-equality-predicate comparator))
      (define (differs? key value)
        (not (hash-table-ref other key (lambda () #f) (lambda (found) (same? value found)))))
      (and (= (hash-table-size table) (hash-table-size other))
           (not (hash-table-find differs? table (lambda () #f)))))

    ;;> (hash-table-mutable? table)
    ;;> #t, since every table can be changed.
    (define (hash-table-mutable? table)
      (or (hash-table? table) (%expected "a hash table" table)))

    (define (set-all! table entries)
      (cond ((null? entries) unspecified)
            ((null? (cdr entries)) (%fail "there is no value for the key" (car entries)))
            (else (set-one! table (car entries) (cadr entries))
                  (set-all! table (cddr entries)))))

    ;;> (hash-table-set! table [key value] ...)
    ;;> Makes each value the value of its key.
    (define hash-table-set!
      (case-lambda
        ((table key value) (set-one! table key value))
        ((table . entries) (set-all! table entries))))

    ;;> (hash-table-delete! table key ...)
    ;;> Removes the keys, and returns how many of them were there.
    (define (hash-table-delete! table . keys)
      (let ((size (hash-table-size table)))
        (for-each (lambda (key) (delete-one! table key)) keys)
        (- size (hash-table-size table))))

    ;;> (hash-table-intern! table key make)
    ;;> The value of key. If there is none, it is first set to the result of calling make.
    (define (hash-table-intern! table key make)
      (hash-table-ref table key (lambda ()
                                  (let ((value (make)))
                                    (set-one! table key value)
                                    value))))

    ;;> (hash-table-update! table key change [fail [succeed]])
    ;;> Sets the value of key to what change returns for the result of hash-table-ref.
    (define hash-table-update!
      (case-lambda
        ((table key change) (update! table key change))
        ((table key change fail) (update! table key change fail))
        ((table key change fail succeed)
         (set-one! table key (change (hash-table-ref table key fail succeed))))))

    ;;> (hash-table-entries table)
    ;;> Two values: a list of the keys, and a list of their values.
    (define (hash-table-entries table)
      (values (hash-table-keys table) (hash-table-values table)))

    ;;> (hash-table-find procedure table fail)
    ;;> The first true result of calling procedure on a key and its value, or that of calling fail.
    (define (hash-table-find procedure table fail)
      (or (call/cc (lambda (return)
                     (walk table (lambda (key value) (cond ((procedure key value) => return))))
                     #f))
          (fail)))

    ;;> (hash-table-count predicate table)
    ;;> How many keys, with their values, satisfy predicate.
    (define (hash-table-count predicate table)
      (fold-table table (lambda (key value count) (if (predicate key value) (+ count 1) count)) 0))

    ;;> (hash-table-for-each procedure table)
    ;;> (hash-table-walk table procedure)
    ;;> Calls procedure on each key and its value. Both take their arguments in either order.
    (define (hash-table-for-each first second)
      (if (hash-table? first) (walk first second) (walk second first)))
    (define hash-table-walk hash-table-for-each)

    ;;> (hash-table-fold combine initial table)
    ;;> (hash-table-fold table combine initial)
    ;;> Calls (combine key value result) on each key, oldest first, starting from initial.
    (define (hash-table-fold first second third)
      (if (hash-table? first) (fold-table first second third) (fold-table third first second)))

    ;;> (hash-table-map! procedure table)
    ;;> Replaces each value with what procedure returns for its key and it.
    (define (hash-table-map! procedure table)
      (walk table (lambda (key value) (set-one! table key (procedure key value)))))

    ;;> (hash-table-map procedure [comparator] table)
    ;;> A new table in which each key has what procedure returns for its value. It compares keys as
    ;;> comparator does, or else as table does.
    (define hash-table-map
      (case-lambda
        ((procedure table) (map-into! (hash-table-empty-copy table) procedure table))
        ((procedure comparator table) (map-into! (make-hash-table comparator) procedure table))))

    (define (map-into! result procedure table)
      (walk table (lambda (key value) (set-one! result key (procedure value))))
      result)

    ;;> (hash-table-map->list procedure table)
    ;;> A list of what procedure returns for each key and its value, oldest first.
    (define (hash-table-map->list procedure table)
      (reverse (fold-table table (lambda (key value results) (cons (procedure key value) results))
                           '())))

    ;;> (hash-table-prune! predicate table)
    ;;> Removes each key that, with its value, satisfies predicate.
    (define (hash-table-prune! predicate table)
      (walk table (lambda (key value) (when (predicate key value) (delete-one! table key)))))

    ;;> (hash-table-empty-copy table)
    ;;> A new table with the same equivalence, and no keys.
    (define (hash-table-empty-copy table)
      (make-table (hash-table-equivalence-function table) (hash-table-hash-function table)))

    ;;> (hash-table-union! table other)
    ;;> (hash-table-merge! table other)
    ;;> Adds to table the keys of other that it lacks, with their values, and returns table.
    (define (hash-table-union! table other)
      (walk other (lambda (key value) (hash-table-intern! table key (lambda () value))))
      table)
    (define hash-table-merge! hash-table-union!)

    ;;> (hash-table-intersection! table other)
    ;;> (hash-table-difference! table other)
    ;;> Removes from table the keys that other lacks, or those that it has, and returns table.
    (define (hash-table-intersection! table other)
      (hash-table-prune! (lambda (key value) (not (hash-table-exists? other key))) table)
      table)
    (define (hash-table-difference! table other)
      (if (and (< (hash-table-size other) (hash-table-size table))
               (eq? (hash-table-equivalence-function other)
                    (hash-table-equivalence-function table)))
          (walk other (lambda (key value) (delete-one! table key)))
          (hash-table-prune! (lambda (key value) (hash-table-exists? other key)) table))
      table)

    ;;> (hash-table-xor! table other)
    ;;> Leaves in table the keys that just one of the two has, and returns table.
    (define (hash-table-xor! table other)
      (walk other (lambda (key value)
                    (if (hash-table-exists? table key)
                        (delete-one! table key)
                        (set-one! table key value))))
      table)))
