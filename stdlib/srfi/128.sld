;;; SRFI 128: comparators, which bundle a type with its equality, its ordering and its hash.

(define-library (srfi 128)
  (import (caper core base) (scheme char) (only (scheme inexact) finite?)
          (only (scheme complex) real-part imag-part)
          (only (caper core hash-table) hash hash-by-identity string-hash string-ci-hash))
  (export comparator? comparator-ordered? comparator-hashable? make-comparator
          make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>)
  (begin
    ;;> (comparator? obj)
    ;;> Whether obj is a comparator.
    ;;> (comparator-type-test-predicate comparator)
    ;;> (comparator-equality-predicate comparator)
    ;;> (comparator-ordering-predicate comparator)
    ;;> (comparator-hash-function comparator)
    ;;> One of the procedures of comparator. One that it lacks raises an error when it is called.
    (define-record-type comparator
      (new-comparator %member? same? less? hash)
      comparator?
      (%member? comparator-type-test-predicate)
      (same? comparator-equality-predicate)
      (less? comparator-ordering-predicate)
      (hash comparator-hash-function))

    (define (no-ordering a b) (error "the comparator has no ordering for" a b))
    (define (no-hash object) (error "the comparator has no hash function for" object))

    ;;> (comparator-ordered? comparator)
    ;;> (comparator-hashable? comparator)
    ;;> Whether comparator has an ordering, or a hash function.
    (define (comparator-ordered? comparator)
      (not (eq? (comparator-ordering-predicate comparator) no-ordering)))
    (define (comparator-hashable? comparator)
      (not (eq? (comparator-hash-function comparator) no-hash)))

    (define (anything? object) #t)

    ;;> (make-comparator member? same? less? hash)
    ;;> A comparator of the objects that satisfy member?. Either of less? and hash may be #f. With #t
    ;;> for member? it takes any object, and with #t for same? equality follows from less?.
    (define (make-comparator member? same? less? hash)
      (new-comparator (if (eq? member? #t) anything? member?)
                      (if (eq? same? #t) (lambda (a b) (not (or (less? a b) (less? b a)))) same?)
                      (or less? no-ordering)
                      (or hash no-hash)))

    ;;> (comparator-test-type comparator obj)
    ;;> Whether comparator takes obj.
    (define (comparator-test-type comparator object)
      ((comparator-type-test-predicate comparator) object))

    ;;> (comparator-check-type comparator obj)
    ;;> #t if comparator takes obj, and otherwise an error.
    (define (comparator-check-type comparator object)
      (if (comparator-test-type comparator object)
          #t
          (%expected "an object of the comparator's type" object)))

    ;;> (comparator-hash comparator obj)
    ;;> The hash that comparator gives obj.
    (define (comparator-hash comparator object)
      ((comparator-hash-function comparator) object))

    (define (same? comparator a b) ((comparator-equality-predicate comparator) a b))
    (define (less? comparator a b) ((comparator-ordering-predicate comparator) a b))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ (name comparator a b) test)
         (define name
           (case-lambda
             ((comparator a b) test)
             ((comparator a b . rest)
              (let next ((a a) (b b) (rest rest))
                (and test (or (null? rest) (next b (car rest) (cdr rest)))))))))))

    ;;> (=? comparator obj1 obj2 obj3 ...)
    ;;> (<? comparator obj1 obj2 obj3 ...)
    ;;> (>? comparator obj1 obj2 obj3 ...)
    ;;> (<=? comparator obj1 obj2 obj3 ...)
    ;;> (>=? comparator obj1 obj2 obj3 ...)
    ;;> As =, < and the others, by the equality and the ordering of comparator.
    (define-relation (=? comparator a b) (same? comparator a b))
    (define-relation (<? comparator a b) (less? comparator a b))
    (define-relation (>? comparator a b) (less? comparator b a))
    (define-relation (<=? comparator a b) (or (same? comparator a b) (less? comparator a b)))
    (define-relation (>=? comparator a b) (or (same? comparator a b) (less? comparator b a)))

    ;;> (comparator-if<=> [comparator] obj1 obj2 if-less if-equal if-greater)
    ;;> Evaluates one of the last three, by how obj1 compares with obj2.
    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ first second if-less if-equal if-greater)
         (comparator-if<=> default-comparator first second if-less if-equal if-greater))
        ((_ chosen first second if-less if-equal if-greater)
         (let ((comparator chosen) (a first) (b second))
           (cond ((same? comparator a b) if-equal)
                 ((less? comparator a b) if-less)
                 (else if-greater))))))

    ;;> (hash-bound)
    ;;> A number that a hash function of your own may keep its results below.
    (define-syntax hash-bound (syntax-rules () ((_) #x10000000000)))

    ;;> (hash-salt)
    ;;> A number for such a function to start from. It is the same on every run.
    (define-syntax hash-salt (syntax-rules () ((_) 16064047)))

    ;; A sum of multiples would give one hash to all the orders of a list's elements.
    (define (mix one other)
      (%hash-two one other))

    ;;> (boolean-hash boolean)
    ;;> (char-hash char)
    ;;> (char-ci-hash char)
    ;;> (symbol-hash symbol)
    ;;> (number-hash z)
    ;;> A non-negative exact integer, the same for arguments that are equal as their type compares.
    (define (boolean-hash boolean) (if boolean 1 0))
    (define (char-hash char) (char->integer char))
    (define (char-ci-hash char) (char->integer (char-foldcase char)))
    (define (symbol-hash symbol) (hash symbol))
    (define (number-hash z)
      (define (as-compared x) (if (finite? x) (exact x) (positive? x)))
      (mix (as-compared (imag-part z)) (as-compared (real-part z))))

    ;; A comparator of containers can order and hash only if those of their parts can.
    (define (compound-comparator parts member? same? less? hash)
      (define (all? able?) (not (memq #f (map able? parts))))
      (make-comparator member? same?
                       (and (all? comparator-ordered?) less?)
                       (and (all? comparator-hashable?) hash)))

    ;;> (make-pair-comparator car-comparator cdr-comparator)
    ;;> A comparator of pairs, by their cars and then by their cdrs.
    (define (make-pair-comparator cars cdrs)
      (compound-comparator
       (list cars cdrs)
       (lambda (object)
         (and (pair? object)
              (comparator-test-type cars (car object))
              (comparator-test-type cdrs (cdr object))))
       (lambda (a b) (and (same? cars (car a) (car b)) (same? cdrs (cdr a) (cdr b))))
       (lambda (a b)
         (if (same? cars (car a) (car b)) (less? cdrs (cdr a) (cdr b)) (less? cars (car a) (car b))))
       (lambda (pair) (mix (comparator-hash cars (car pair)) (comparator-hash cdrs (cdr pair))))))

    ;;> (make-list-comparator element-comparator sequence? empty? head tail)
    ;;> A comparator of sequences that are taken apart as lists are, in dictionary order.
    (define (make-list-comparator elements sequence? empty? head tail)
      (define (after-common-start a b decide)
        (if (and (not (empty? a)) (not (empty? b)) (same? elements (head a) (head b)))
            (after-common-start (tail a) (tail b) decide)
            (decide a b)))
      (define (both-empty? a b) (and (empty? a) (empty? b)))
      (define (starts-lower? a b)
        (and (not (empty? b)) (or (empty? a) (less? elements (head a) (head b)))))
      (compound-comparator
       (list elements)
       (lambda (object)
         (and (sequence? object)
              (let next ((rest object))
                (or (empty? rest)
                    (and (comparator-test-type elements (head rest)) (next (tail rest)))))))
       (lambda (a b) (after-common-start a b both-empty?))
       (lambda (a b) (after-common-start a b starts-lower?))
       (lambda (sequence)
         (do ((rest sequence (tail rest))
              (result (hash-salt) (mix result (comparator-hash elements (head rest)))))
             ((empty? rest) result)))))

    ;;> (make-vector-comparator element-comparator sequence? length ref)
    ;;> A comparator of sequences that are indexed as vectors are, by length and then by elements.
    (define (make-vector-comparator elements sequence? length ref)
      (define (find-index sequence wanted?)
        (let next ((index 0))
          (and (< index (length sequence)) (if (wanted? index) index (next (+ index 1))))))
      (define (first-difference a b)
        (find-index a (lambda (index) (not (same? elements (ref a index) (ref b index))))))
      (compound-comparator
       (list elements)
       (lambda (object)
         (define (foreign? index) (not (comparator-test-type elements (ref object index))))
         (and (sequence? object) (not (find-index object foreign?))))
       (lambda (a b) (and (= (length a) (length b)) (not (first-difference a b))))
       (lambda (a b)
         (if (= (length a) (length b))
             (let ((index (first-difference a b)))
               (and index (less? elements (ref a index) (ref b index))))
             (< (length a) (length b))))
       (lambda (sequence)
         (do ((index 0 (+ index 1))
              (result (hash-salt) (mix result (comparator-hash elements (ref sequence index)))))
             ((= index (length sequence)) result)))))

    (define (default-same? a b)
      (or (eq? a b)
          (let ((from-a (types-from a)))
            (and (eq? from-a (types-from b)) (same? (car from-a) a b)))))

    (define (default-less? a b)
      (let ((from-a (types-from a)) (from-b (types-from b)))
        (if (eq? from-a from-b)
            (less? (car from-a) a b)
            (> (length from-a) (length from-b)))))

    ;;> (default-hash obj)
    ;;> The hash function of the default comparator.
    (define (default-hash object)
      (comparator-hash (car (types-from object)) object))

    (define default-comparator (make-comparator #t default-same? default-less? default-hash))

    (define (number<? a b)
      (if (= (real-part a) (real-part b))
          (< (imag-part a) (imag-part b))
          (< (real-part a) (real-part b))))

    (define numbers (make-comparator number? = number<? number-hash))
    (define others (make-comparator #t eqv? (lambda (a b) #f) hash-by-identity))

    ;; In the order in which the default comparator puts objects of different types.
    (define types
      (list (make-comparator null? eq? (lambda (a b) #f) hash)
            (make-pair-comparator default-comparator default-comparator)
            (make-comparator boolean? eq? (lambda (a b) (and (not a) b)) boolean-hash)
            (make-comparator char? char=? char<? char-hash)
            (make-comparator string? string=? string<? string-hash)
            (make-comparator symbol? eq?
                             (lambda (a b) (string<? (symbol->string a) (symbol->string b)))
                             symbol-hash)
            numbers
            (make-vector-comparator default-comparator vector? vector-length vector-ref)
            (make-vector-comparator numbers bytevector? bytevector-length bytevector-u8-ref)
            others))

    (define (types-from object)
      (let next ((rest types))
        (if (comparator-test-type (car rest) object) rest (next (cdr rest)))))

    ;;> (comparator-register-default! comparator)
    ;;> Has the default comparator use comparator for its type, which must be a new one.
    (define (comparator-register-default! comparator)
      (unless (comparator? comparator) (%expected "a comparator" comparator))
      (let ((last (memq others types)))
        (set-car! last comparator)
        (set-cdr! last (list others))))

    ;;> (make-default-comparator)
    ;;> A comparator of all objects. By type, their order is the empty list, pairs, booleans,
    ;;> characters, strings, symbols, numbers, vectors, bytevectors, registered types and the rest.
    (define (make-default-comparator) default-comparator)

    ;;> (make-eq-comparator)
    ;;> (make-eqv-comparator)
    ;;> (make-equal-comparator)
    ;;> As the default comparator, but with eq?, eqv? or equal? as the equality.
    (define (make-eq-comparator) (make-comparator #t eq? default-less? default-hash))
    (define (make-eqv-comparator) (make-comparator #t eqv? default-less? default-hash))
    (define (make-equal-comparator) (make-comparator #t equal? default-less? default-hash))))
