;;; SRFI 14: sets of characters, over all of Unicode. No procedure changes a set.

(define-library (srfi 14)
  (import (caper core base) (caper core char-set) (caper core code-tree) (caper core lists fold)
          (caper core sort))
  (export (import (except (caper core char-set)
                          tree-of tree->set range->set combine-sets lazy-complement only-first))
          char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-unfold! char-set-for-each char-set-map
          char-set-copy char-set list->char-set list->char-set! string->char-set string->char-set!
          char-set-filter char-set-filter! ucs-range->char-set ucs-range->char-set! ->char-set
          char-set->list char-set->string char-set-size char-set-count char-set-every char-set-any
          char-set-adjoin char-set-adjoin! char-set-delete char-set-delete!
          char-set-complement char-set-complement! char-set-union char-set-union!
          char-set-intersection char-set-intersection! char-set-difference char-set-difference!
          char-set-xor char-set-xor! char-set-diff+intersection char-set-diff+intersection!)
  (begin
    (define (combine-all combine first others)
      (fold (lambda (set result) (combine-sets combine result set)) first others))

    ;;> (char-set-union set ...)
    ;;> (char-set-union! set ...)
    ;;> The characters that are in any of the sets.
    (define (char-set-union . sets)
      (combine-all %fxor char-set:empty sets))
    (define char-set-union! char-set-union)

    ;;> (char-set-intersection set ...)
    ;;> (char-set-intersection! set ...)
    ;;> The characters that are in all of the sets.
    (define (char-set-intersection . sets)
      (combine-all %fxand char-set:full sets))
    (define char-set-intersection! char-set-intersection)

    ;;> (char-set-difference set1 set2 ...)
    ;;> (char-set-difference! set1 set2 ...)
    ;;> The characters of set1 that are in no other set.
    (define (char-set-difference set . others)
      (combine-all only-first set others))
    (define char-set-difference! char-set-difference)

    ;;> (char-set-xor set ...)
    ;;> (char-set-xor! set ...)
    ;;> The characters that are in an odd number of the sets.
    (define (char-set-xor . sets)
      (combine-all %fxxor char-set:empty sets))
    (define char-set-xor! char-set-xor)

    ;;> (char-set-diff+intersection set1 set2 ...)
    ;;> (char-set-diff+intersection! set1 set2 ...)
    ;;> Two values: the characters of set1 that are in no other set, and those that are in some.
    (define (char-set-diff+intersection set . others)
      (let ((union (apply char-set-union others)))
        (values (char-set-difference set union) (char-set-intersection set union))))
    (define char-set-diff+intersection! char-set-diff+intersection)

    ;;> (char-set-complement set)
    ;;> (char-set-complement! set)
    ;;> The characters that are not in set.
    (define (char-set-complement set)
      (lazy-complement set))
    (define char-set-complement! char-set-complement)

    (define (each-with-next? related? sets)
      (or (null? sets)
          (null? (cdr sets))
          (and (related? (car sets) (cadr sets)) (each-with-next? related? (cdr sets)))))

    (define (same-set? one other)
      (equal? (tree-of one) (tree-of other)))

    ;;> (char-set= set ...)
    ;;> Whether the sets all have the same characters.
    (define (char-set= . sets)
      (each-with-next? same-set? sets))

    ;;> (char-set<= set ...)
    ;;> Whether each set is a subset of the next.
    (define (char-set<= . sets)
      (each-with-next? (lambda (one other) (same-set? (char-set-union one other) other)) sets))

    ;;> (char-set-hash set [bound])
    ;;> A non-negative exact integer below bound, which is the same for sets that are char-set=.
    (define-optional (char-set-hash set) ((bound 0))
      (let ((hash (tree-hash (tree-of set))))
        (if (eqv? bound 0) hash (modulo hash bound))))

    ;; Adds code to a list of bounds, highest first, that has no character above it.
    (define (add-code code bounds)
      (if (and (pair? bounds) (>= (car bounds) code))
          (cons (+ code 1) (cdr bounds))
          (cons (+ code 1) (cons code bounds))))

    ;;> (list->char-set chars [base])
    ;;> (list->char-set! chars base)
    ;;> The set of the characters in a list, and in the set base.
    (define-optional (list->char-set chars) ((base char-set:empty))
      (let ((codes (vector->list (sort-copy! < (list->vector (map char->integer chars))))))
        (char-set-union base (tree->set (bounds->tree (reverse (fold add-code '() codes)))))))
    (define list->char-set! list->char-set)

    ;;> (char-set char ...)
    ;;> The set of the characters.
    (define (char-set . chars)
      (list->char-set chars))

    ;;> (string->char-set string [base])
    ;;> (string->char-set! string base)
    ;;> The set of the characters in string, and in the set base.
    (define-optional (string->char-set string) ((base char-set:empty))
      (list->char-set (string->list string) base))
    (define string->char-set! string->char-set)

    ;;> (ucs-range->char-set start end [strict? [base]])
    ;;> (ucs-range->char-set! start end strict? base)
    ;;> The characters with code points from start up to end, and those of base. Unless strict? is
    ;;> true, end may lie beyond Unicode.
    (define-optional (ucs-range->char-set start end) ((strict? #f) (base char-set:empty))
      (when (and strict? (> end #x110000)) (%expected "an end within Unicode" end))
      (char-set-union base (range->set (checked-count start) (checked-count end))))
    (define ucs-range->char-set! ucs-range->char-set)

    ;;> (->char-set obj)
    ;;> The set that a string, a character or a set stands for.
    (define (->char-set object)
      (cond ((char-set? object) object)
            ((string? object) (string->char-set object))
            ((char? object) (char-set object))
            (else (%expected "a string, a character or a set of characters" object))))

    ;;> (char-set-copy set)
    ;;> A new set of the same characters.
    (define (char-set-copy set)
      (tree->set (tree-of set)))

    ;;> (char-set-adjoin set char ...)
    ;;> (char-set-adjoin! set char ...)
    ;;> set with the characters added.
    (define (char-set-adjoin set . chars)
      (list->char-set chars set))
    (define char-set-adjoin! char-set-adjoin)

    ;;> (char-set-delete set char ...)
    ;;> (char-set-delete! set char ...)
    ;;> set without the characters.
    (define (char-set-delete set . chars)
      (char-set-difference set (list->char-set chars)))
    (define char-set-delete! char-set-delete)

    ;; A cursor is a code point, or #f at the end.
    (define (cursor-from set code)
      (tree-next (tree-of set) code))

    ;;> (char-set-cursor set)
    ;;> A cursor at the lowest character of set.
    (define (char-set-cursor set)
      (cursor-from set 0))

    ;;> (char-set-cursor-next set cursor)
    ;;> A cursor at the next character of set.
    (define (char-set-cursor-next set cursor)
      (cursor-from set (+ (checked-count cursor) 1)))

    ;;> (char-set-ref set cursor)
    ;;> The character at cursor.
    (define (char-set-ref set cursor)
      (integer->char cursor))

    ;;> (end-of-char-set? cursor)
    ;;> Whether cursor has passed the last character.
    (define (end-of-char-set? cursor)
      (not cursor))

    ;;> (char-set-fold combine initial set)
    ;;> Calls (combine char result) on each character, lowest first, starting from initial.
    (define (char-set-fold combine initial set)
      (do ((cursor (char-set-cursor set) (char-set-cursor-next set cursor))
           (result initial (combine (integer->char cursor) result)))
          ((not cursor) result)))

    ;;> (char-set-unfold stop? char successor seed [base])
    ;;> (char-set-unfold! stop? char successor seed base)
    ;;> The set of (char seed) for each seed until (stop? seed), and of the characters of base.
    (define-optional (char-set-unfold stop? char successor seed) ((base char-set:empty))
      (list->char-set (unfold stop? char successor seed) base))
    (define char-set-unfold! char-set-unfold)

    ;;> (char-set-for-each procedure set)
    ;;> Calls procedure on each character, lowest first.
    (define (char-set-for-each procedure set)
      (char-set-fold (lambda (char result) (procedure char) result) unspecified set))

    ;;> (char-set->list set)
    ;;> A list of the characters, lowest first.
    (define (char-set->list set)
      (reverse (char-set-fold cons '() set)))

    ;;> (char-set->string set)
    ;;> A string of the characters, lowest first.
    (define (char-set->string set)
      (list->string (char-set->list set)))

    ;;> (char-set-map procedure set)
    ;;> The set of the results of calling procedure on each character.
    (define (char-set-map procedure set)
      (list->char-set (map procedure (char-set->list set))))

    ;;> (char-set-filter test? set [base])
    ;;> (char-set-filter! test? set base)
    ;;> The characters of set that pass test?, and those of base.
    (define-optional (char-set-filter test? set) ((base char-set:empty))
      (list->char-set (char-set-fold (lambda (char kept) (if (test? char) (cons char kept) kept))
                                     '()
                                     set)
                      base))
    (define char-set-filter! char-set-filter)

    ;;> (char-set-size set)
    ;;> The number of characters in set.
    (define (char-set-size set)
      (tree-size (tree-of set)))

    ;;> (char-set-count test? set)
    ;;> How many characters of set pass test?.
    (define (char-set-count test? set)
      (char-set-fold (lambda (char sum) (if (test? char) (+ sum 1) sum)) 0 set))

    ;;> (char-set-any test? set)
    ;;> The first true result of test? on the characters, or #f.
    (define (char-set-any test? set)
      (let next ((cursor (char-set-cursor set)))
        (and cursor (or (test? (integer->char cursor)) (next (char-set-cursor-next set cursor))))))

    ;;> (char-set-every test? set)
    ;;> #f if some character fails test?, and otherwise the last result, or #t if there is none.
    (define (char-set-every test? set)
      (let next ((cursor (char-set-cursor set)) (result #t))
        (if (and cursor result)
            (next (char-set-cursor-next set cursor) (test? (integer->char cursor)))
            result)))))
