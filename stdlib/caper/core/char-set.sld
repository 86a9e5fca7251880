;;; How a set of characters is held, and SRFI 14's standard sets.
;;;
;;; A set is a tree of code points, none of them a surrogate. A standard set starts without its
;;; tree, since making that may take some milliseconds, and most can answer from a test alone.

(define-library (caper core char-set)
  (import (caper core base) (scheme char) (caper core code-tree))
  (export char-set? char-set-contains? tree-of tree->set range->set combine-sets lazy-complement
          only-first
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter char-set:digit
          char-set:letter+digit char-set:graphic char-set:printing char-set:whitespace
          char-set:iso-control char-set:punctuation char-set:symbol char-set:hex-digit
          char-set:blank char-set:ascii char-set:empty char-set:full)
  (begin
    ;;> (char-set? obj)
    ;;> Whether obj is a set of characters.
    (define-record-type char-set
      (new-set %tree test find-tree)
      char-set?
      (%tree known-tree set-known-tree!)
      (test set-test)
      (find-tree set-find-tree))

    (define (tree->set tree)
      (new-set tree #f #f))

    (define (tree-of set)
      (unless (known-tree set) (set-known-tree! set ((set-find-tree set))))
      (known-tree set))

    ;;> (char-set-contains? set char)
    ;;> Whether char is in set.
    (define (char-set-contains? set char)
      (let ((test (set-test set)))
        (if test (test char) (tree-has? (tree-of set) (char->integer char)))))

    ;; `combine` is a bitwise operation on fixnums, which gives 0 for two zeros.
    (define (combine-sets combine one other)
      (tree->set (combine-trees combine (tree-of one) (tree-of other))))

    (define (only-first a b)
      (%fxxor a (%fxand a b)))

    (define (range->set start end)
      (if (< start end)
          (combine-sets %fxand (tree->set (bounds->tree (list start end))) char-set:full)
          char-set:empty))

    (define (lazy-complement set)
      (define (complement)
        (combine-sets only-first char-set:full set))
      (if (and (set-test set) (not (known-tree set)))
          (new-set #f
                   (lambda (char) (not (char-set-contains? set char)))
                   (lambda () (tree-of (complement))))
          (complement)))

    ;; Adds the bounds from start up to end to a list of the lower ones, highest first.
    (define (scan test? start end bounds)
      (let next ((code start) (inside? #f) (bounds bounds))
        (let* ((now? (and (< code end) (test? (integer->char code))))
               (bounds (if (eq? now? inside?) bounds (cons code bounds))))
          (if (< code end) (next (+ code 1) now? bounds) bounds))))

    ;; Everything outside these three ranges is a surrogate, unassigned, or for private use.
    (define (assigned-bounds test?)
      (reverse (scan test? #xE0000 #xE1000 (scan test? #xF900 #x40000 (scan test? 0 #xD800 '())))))

    (define (standard-set test?)
      (new-set #f test? (lambda () (bounds->tree (assigned-bounds test?)))))

    (define (listed-set bounds)
      (new-set #f #f (lambda () (bounds->tree bounds))))

    (define (category-set category)
      (standard-set (lambda (char) (eq? (%char-category char) category))))

    (define (graphic? char)
      (not (memq (%char-category char) '(space invisible))))

    ;;> char-set:lower-case
    ;;> char-set:upper-case
    ;;> char-set:title-case
    ;;> The letters of one case, in every script.
    (define char-set:lower-case (standard-set char-lower-case?))
    (define char-set:upper-case (standard-set char-upper-case?))
    (define char-set:title-case (category-set 'title-case))

    ;;> char-set:letter
    ;;> char-set:digit
    ;;> char-set:letter+digit
    ;;> The characters that are char-alphabetic?, char-numeric?, or either.
    (define char-set:letter (standard-set char-alphabetic?))
    (define char-set:digit (standard-set char-numeric?))
    (define char-set:letter+digit
      (standard-set (lambda (char) (or (char-alphabetic? char) (char-numeric? char)))))

    ;;> char-set:graphic
    ;;> char-set:printing
    ;;> The characters that leave a mark, and those together with white space.
    (define char-set:graphic (standard-set graphic?))
    (define char-set:printing
      (standard-set (lambda (char) (or (char-whitespace? char) (graphic? char)))))

    ;;> char-set:whitespace
    ;;> char-set:blank
    ;;> All white space, and that which stays within a line.
    (define char-set:whitespace (standard-set char-whitespace?))
    (define char-set:blank
      (standard-set (lambda (char) (or (eq? char #\tab) (eq? (%char-category char) 'space)))))

    ;;> char-set:punctuation
    ;;> char-set:symbol
    ;;> Unicode's punctuation, such as ! and (, and its symbols, such as + and $.
    (define char-set:punctuation (category-set 'punctuation))
    (define char-set:symbol (category-set 'symbol))

    ;;> char-set:iso-control
    ;;> The control characters, from 0 to 31 and from 127 to 159.
    (define char-set:iso-control (listed-set '(0 32 127 160)))

    ;;> char-set:hex-digit
    ;;> The digits 0 to 9, and the letters A to F in both cases.
    (define char-set:hex-digit (listed-set '(#x30 #x3A #x41 #x47 #x61 #x67)))

    ;;> char-set:ascii
    ;;> The characters below 128.
    (define char-set:ascii (listed-set '(0 128)))

    ;;> char-set:empty
    ;;> char-set:full
    ;;> No characters, and all of them.
    (define char-set:empty (listed-set '()))
    (define char-set:full (listed-set '(0 #xD800 #xE000 #x110000)))))
