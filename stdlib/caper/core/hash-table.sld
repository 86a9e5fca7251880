;;; Hash tables, which keep their keys in the order of adding.
;;;
;;; The entries lie one after another in a vector, and each is four elements: a key, the next entry
;;; of its chain or #f, a value, and a hash, which is #f once the entry is deleted. An entry is
;;; known by the index of its first element, and is never used twice. A second vector holds the
;;; first entry of each chain. runtime/primitives/src/data/hash_table.rs shares this layout.

(define-library (caper core hash-table)
  (import (caper core syntax) (caper primitives) (caper core values) (caper core equivalence)
          (caper core mapping) (caper core string) (caper core unicode) (caper core division))
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge! hash-table-clear! hash-table-pop!
          hash string-hash string-ci-hash hash-by-identity)
  (begin
    ;;> (hash-table? obj)
    ;;> Whether obj is a hash table.
    ;;> (hash-table-size table)
    ;;> The number of keys in table.
    ;;> (hash-table-equivalence-function table)
    ;;> The procedure that table compares keys with.
    ;;> (hash-table-hash-function table)
    ;;> The hash function that table was made with.
    (define-record-type hash-table
      (new-table %buckets entries end size structural? settled collections full-collections
                 extra-budget budget-is-final? custom? same? hash)
      hash-table?
      (%buckets table-buckets set-table-buckets!)
      (entries table-entries set-table-entries!)
      (end table-end set-table-end!)
      (size hash-table-size set-table-size!)
      ;; The runtime hashes keys as equal? or eqv? sees them, and notes when and how far it did.
      (structural? table-structural?)
      (settled table-settled)
      (collections table-collections)
      (full-collections table-full-collections)
      (extra-budget table-extra-budget)
      (budget-is-final? table-budget-is-final?)
      ;; Whether the two procedures that follow must be called instead.
      (custom? table-custom?)
      (same? hash-table-equivalence-function)
      (hash hash-table-hash-function))

    (define entry-length 4)
    (define (entry-key entries entry) (%vector-ref entries entry))
    (define (entry-next entries entry) (%vector-ref entries (%fx+ entry 1)))
    (define (entry-value entries entry) (%vector-ref entries (%fx+ entry 2)))
    (define (entry-hash entries entry) (%vector-ref entries (%fx+ entry 3)))
    (define (set-entry-next! entries entry next) (%vector-set! entries (%fx+ entry 1) next))
    (define (set-entry-value! entries entry value) (%vector-set! entries (%fx+ entry 2) value))

    (define (fill-entry! entries entry key next value hash)
      (%vector-set! entries entry key)
      (set-entry-next! entries entry next)
      (set-entry-value! entries entry value)
      (%vector-set! entries (%fx+ entry 3) hash))

    (define hash-mask #xFFFFFFFFFF)

    (define-syntax define-hash
      (syntax-rules ()
        ((_ (name object) expression)
         (define name
           (case-lambda
             ((object) expression)
             ((object bound) (modulo expression bound)))))))

    ;;> (hash obj [bound])
    ;;> A non-negative exact integer below bound, which is the same for objects that are equal?.
    (define-hash (hash object) (%equal-hash object))

    ;;> (string-hash string [bound])
    ;;> A hash that is the same for strings that are string=?.
    (define-hash (string-hash string) (%equal-hash (checked-string string)))

    ;;> (string-ci-hash string [bound])
    ;;> A hash that is the same for strings that are string-ci=?.
    (define-hash (string-ci-hash string) (%folded-hash string))

    ;;> (hash-by-identity obj [bound])
    ;;> A hash that is the same for objects that are eqv?. An object keeps its hash for life.
    (define-hash (hash-by-identity object) (%eqv-hash object))

    (define (empty-table structural? custom? same? hash)
      (new-table '#(#f) '#() 0 0 structural? 0 0 0 0 #f custom? same? hash))

    (define (table-for same? given-hash)
      (cond ((not (procedure? same?)) (%expected "a procedure" same?))
            ((not (procedure? given-hash)) (%expected "a procedure" given-hash))
            ((or (eq? same? eq?) (eq? same? eqv?)) (empty-table #f #f same? given-hash))
            ((or (eq? same? string=?) (and (eq? same? equal?) (eq? given-hash hash)))
             (empty-table #t #f same? given-hash))
            (else (empty-table #f #t same? given-hash))))

    (define (default-hash same?)
      (cond ((or (eq? same? eq?) (eq? same? eqv?)) hash-by-identity)
            ((eq? same? string=?) string-hash)
            ((eq? same? string-ci=?) string-ci-hash)
            (else hash)))

    ;;> (make-hash-table [same? [hash]])
    ;;> A new table whose keys are compared with same?, by default equal?. Only a procedure other
    ;;> than eq?, eqv?, equal?, string=? and string-ci=? needs a hash function.
    (define make-hash-table
      (case-lambda
        (() (empty-table #t #f equal? hash))
        ((same?) (if (%fixnum? same?) ; Other Schemes take a size here.
                     (empty-table #t #f equal? hash)
                     (table-for same? (default-hash same?))))
        ((same? given-hash . ignored) (table-for same? given-hash))))

    (define (bucket-of buckets hash)
      (%fxand hash (%fx- (vector-length buckets) 1)))

    (define (chain-of table hash)
      (let ((buckets (table-buckets table)))
        (%vector-ref buckets (bucket-of buckets hash))))

    ;; Runs of 64 integers stay together, which spares the cache, and the runs are scattered.
    (define (scatter n)
      (let ((run (%fx+ (%fxshift-right n 6) (%fxshift-right n 34))))
        (%fxand (%fx+ n (%fxshift-right (%fx* run #x9E3779B97F4A7C1) 29)) hash-mask)))

    ;; A place is a key's entry, or if there is none a negative number that holds the key's hash.
    (define (found? place) (%fx>= place 0))
    (define (absent hash) (%fx- -1 hash))
    (define (absent-hash place) (%fx- -1 place))

    (define (locate table key)
      (cond ((table-custom? table) (locate-custom table key))
            ((%immediate? key)
             (let ((hash (scatter (if (%fixnum? key) key (%word-hash key))))
                   (entries (table-entries table)))
               (let next ((entry (chain-of table hash)))
                 (cond ((not entry) (absent hash))
                       ((eq? (entry-key entries entry) key) entry)
                       (else (next (entry-next entries entry)))))))
            (else (%table-locate table key))))

    (define (custom-hash table key)
      (let ((hash ((hash-table-hash-function table) key)))
        (cond ((%fixnum? hash) (scatter hash))
              ((exact-integer? hash) (%equal-hash hash))
              (else (%expected "an exact integer from the hash function" hash)))))

    (define (locate-custom table key)
      (let* ((hash (custom-hash table key))
             (entries (table-entries table)))
        (let next ((entry (chain-of table hash)))
          (cond ((not entry) (absent hash))
                ((not (and (eq? (entry-hash entries entry) hash)
                           ((hash-table-equivalence-function table) key (entry-key entries entry))))
                 (next (entry-next entries entry)))
                ((still-there? table entries entry) entry)
                (else (locate-custom table key))))))

    ;; The program's procedures may change a table in the middle of an operation on it.
    (define (still-there? table entries entry)
      (and (eq? entries (table-entries table)) (entry-hash entries entry)))

    (define (value-at table entry)
      (entry-value (table-entries table) entry))

    ;; A macro, so that the error has the name of the procedure that it is used in.
    (define-syntax missing
      (syntax-rules ()
        ((_ key) (%fail "the table has no key" key))))

    ;;> (hash-table-ref table key [fail [succeed]])
    ;;> The value of key, passed through succeed. If there is none, fail is called with no
    ;;> arguments, and without fail that is an error.
    (define hash-table-ref
      (case-lambda
        ((table key)
         (let ((place (locate table key)))
           (if (found? place) (value-at table place) (missing key))))
        ((table key fail)
         (let ((place (locate table key)))
           (if (found? place) (value-at table place) (fail))))
        ((table key fail succeed)
         (let ((place (locate table key)))
           (if (found? place) (succeed (value-at table place)) (fail))))))

    ;;> (hash-table-ref/default table key default)
    ;;> The value of key, or default if there is none.
    (define (hash-table-ref/default table key default)
      (let ((place (locate table key)))
        (if (found? place) (value-at table place) default)))

    ;;> (hash-table-exists? table key)
    ;;> Whether key has a value in table.
    (define (hash-table-exists? table key)
      (found? (locate table key)))

    (define (rebuild! table source)
      (let-values (((buckets entries end) (%table-rebuild! table source)))
        (set-table-buckets! table buckets)
        (set-table-entries! table entries)
        (set-table-end! table end)
        (set-table-size! table (hash-table-size source))))

    (define (add! table key value hash)
      (when (eq? (table-end table) (vector-length (table-entries table)))
        (rarely (rebuild! table table)))
      (let* ((entry (table-end table))
             (buckets (table-buckets table))
             (bucket (bucket-of buckets hash)))
        (fill-entry! (table-entries table) entry key (%vector-ref buckets bucket) value hash)
        (%vector-set! buckets bucket entry)
        (set-table-end! table (%fx+ entry entry-length))
        (set-table-size! table (%fx+ (hash-table-size table) 1))))

    ;;> (hash-table-set! table key value)
    ;;> Makes value the value of key.
    (define (hash-table-set! table key value)
      (let ((place (locate table key)))
        (if (found? place)
            (set-entry-value! (table-entries table) place value)
            (add! table key value (absent-hash place)))))

    (define (remove! table entry)
      (let* ((entries (table-entries table))
             (buckets (table-buckets table))
             (bucket (bucket-of buckets (entry-hash entries entry)))
             (following (entry-next entries entry)))
        (if (eq? (%vector-ref buckets bucket) entry)
            (%vector-set! buckets bucket following)
            (do ((previous (%vector-ref buckets bucket) (entry-next entries previous)))
                ((eq? (entry-next entries previous) entry)
                 (set-entry-next! entries previous following))))
        (fill-entry! entries entry #f following #f #f)
        (set-table-size! table (%fx- (hash-table-size table) 1))))

    ;;> (hash-table-delete! table key)
    ;;> Removes key and its value, if it has one.
    (define (hash-table-delete! table key)
      (let ((place (locate table key)))
        (when (found? place) (remove! table place))))

    ;;> (hash-table-pop! table)
    ;;> Removes the newest key, and returns it and its value.
    (define (hash-table-pop! table)
      (when (eq? (hash-table-size table) 0) (%expected "a table that is not empty" table))
      (let ((entries (table-entries table))
            (last (%fx- (table-end table) entry-length)))
        ;; The value of a deleted entry may say how far back the deleted ones reach.
        (let next ((entry last))
          (if (entry-hash entries entry)
              (let ((key (entry-key entries entry)) (value (entry-value entries entry)))
                (remove! table entry)
                (set-entry-value! entries last (%fx- entry entry-length))
                (values key value))
              (next (or (entry-value entries entry) (%fx- entry entry-length)))))))

    (define (update! table key change fail)
      (let* ((place (locate table key))
             (entries (table-entries table))
             (value (change (if (found? place) (entry-value entries place) (fail)))))
        (if (and (found? place) (still-there? table entries place))
            (set-entry-value! entries place value)
            (hash-table-set! table key value))))

    ;;> (hash-table-update! table key change [fail])
    ;;> Replaces the value of key with what change returns for it. If there is none, change gets
    ;;> the result of calling fail, and without fail that is an error.
    (define hash-table-update!
      (case-lambda
        ((table key change) (update! table key change (lambda () (missing key))))
        ((table key change fail) (update! table key change fail))))

    ;;> (hash-table-update!/default table key change default)
    ;;> Replaces the value of key with what change returns for it, or for default if there is none.
    (define (hash-table-update!/default table key change default)
      (update! table key change (lambda () default)))

    ;; Keeps the time of a walk in proportion to the number of keys.
    (define (close-wide-gaps! table)
      (when (%fx> (table-end table) (%fx* (%fx+ (hash-table-size table) 4) (%fx* 4 entry-length)))
        (rebuild! table table)))

    ;; The first entry after a deleted one that is not deleted too, or one at or past end. The key
    ;; of a deleted entry may say how far on the deleted ones reach. So walks that stop early, each
    ;; after the deletion of what the last one found, do not cross the whole gap every time.
    (define (after-gap entries gap end)
      (let next ((entry gap))
        (cond ((and (%fx< entry end) (not (entry-hash entries entry)))
               (next (or (entry-key entries entry) (%fx+ entry entry-length))))
              (else (%vector-set! entries gap entry)
                    entry))))

    ;;> (hash-table-fold table combine initial)
    ;;> Calls (combine key value result) on each key, oldest first, starting from initial.
    (define (hash-table-fold table combine initial)
      (close-wide-gaps! table)
      (let ((entries (table-entries table)) (end (table-end table)))
        (let next ((entry 0) (result initial))
          (cond ((%fx>= entry end) result)
                ((entry-hash entries entry)
                 (next (%fx+ entry entry-length)
                       (combine (entry-key entries entry) (entry-value entries entry) result)))
                (else (next (after-gap entries entry end) result))))))

    ;;> (hash-table-walk table procedure)
    ;;> Calls procedure on each key and its value, oldest first. It may change or delete that key.
    (define (hash-table-walk table procedure)
      (hash-table-fold table (lambda (key value result) (procedure key value) result) unspecified))

    (define (collect table select)
      (close-wide-gaps! table)
      (let ((entries (table-entries table)))
        (do ((entry (%fx- (table-end table) entry-length) (%fx- entry entry-length))
             (result '()
                     (if (entry-hash entries entry)
                         (cons (select (entry-key entries entry) (entry-value entries entry))
                               result)
                         result)))
            ((%fx< entry 0) result))))

    ;;> (hash-table-keys table)
    ;;> A list of the keys, oldest first.
    (define (hash-table-keys table)
      (collect table (lambda (key value) key)))

    ;;> (hash-table-values table)
    ;;> A list of the values, in the order of their keys.
    (define (hash-table-values table)
      (collect table (lambda (key value) value)))

    ;;> (hash-table->alist table)
    ;;> A list of new pairs of each key and its value, oldest first.
    (define (hash-table->alist table)
      (collect table cons))

    (define (empty-like table)
      (empty-table (table-structural? table)
                   (table-custom? table)
                   (hash-table-equivalence-function table)
                   (hash-table-hash-function table)))

    ;;> (hash-table-copy table)
    ;;> A new table with the same keys, values and equivalence.
    (define (hash-table-copy table . ignored)
      (let ((copy (empty-like table)))
        (rebuild! copy table)
        copy))

    ;;> (hash-table-clear! table)
    ;;> Removes every key.
    (define (hash-table-clear! table)
      (rebuild! table (empty-like table)))

    ;;> (hash-table-merge! table other)
    ;;> Adds the keys and values of other to table, replacing what is there, and returns table.
    (define (hash-table-merge! table other)
      (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
      table)

    ;;> (alist->hash-table alist [same? [hash]])
    ;;> A new table of the pairs in alist. Where a key is repeated, its first pair counts.
    (define (alist->hash-table alist . options)
      (let ((table (apply make-hash-table options)))
        (for-each (lambda (pair)
                    (unless (hash-table-exists? table (car pair))
                      (hash-table-set! table (car pair) (cdr pair))))
                  alist)
        table))))
