;;; SRFI 13: finding characters and substrings. A criterion is a character, a set or a predicate.

(define-library (caper core strings search)
  (import (caper core base) (scheme char) (only (caper core char-set) char-set? char-set-contains?))
  (export string-index string-index-right string-skip string-skip-right string-count
          string-any string-every string-contains string-contains-ci
          make-kmp-restart-vector kmp-step string-kmp-partial-search meets?)
  (begin
    (define (meets? criterion char)
      (cond ((char? criterion) (eq? criterion char))
            ((procedure? criterion) (criterion char))
            ((char-set? criterion) (char-set-contains? criterion char))
            (else (%expected "a character, a set of characters or a predicate" criterion))))

    (define (first-index string criterion wanted start end)
      (let next ((index start))
        (cond ((>= index end) #f)
              ((eq? (not (meets? criterion (string-ref string index))) wanted) (next (+ index 1)))
              (else index))))

    (define (last-index string criterion wanted start end)
      (let next ((index (- end 1)))
        (cond ((< index start) #f)
              ((eq? (not (meets? criterion (string-ref string index))) wanted) (next (- index 1)))
              (else index))))

    ;;> (string-index string criterion [start [end]])
    ;;> (string-index-right string criterion [start [end]])
    ;;> The index of the first, or last, character that meets criterion, or #f. A criterion is a
    ;;> character, a set of characters or a predicate.
    (define-on-string (string-index string criterion) ((string start end))
      (first-index string criterion #t start end))

    (define-on-string (string-index-right string criterion) ((string start end))
      (last-index string criterion #t start end))

    ;;> (string-skip string criterion [start [end]])
    ;;> (string-skip-right string criterion [start [end]])
    ;;> The index of the first, or last, character that does not meet criterion, or #f.
    (define-on-string (string-skip string criterion) ((string start end))
      (first-index string criterion #f start end))

    (define-on-string (string-skip-right string criterion) ((string start end))
      (last-index string criterion #f start end))

    ;;> (string-count string criterion [start [end]])
    ;;> How many characters meet criterion.
    (define-on-string (string-count string criterion) ((string start end))
      (do ((index start (+ index 1))
           (sum 0 (if (meets? criterion (string-ref string index)) (+ sum 1) sum)))
          ((>= index end) sum)))

    ;;> (string-any criterion string [start [end]])
    ;;> The first true result of criterion on the characters, or #f.
    (define-on-string (string-any criterion string) ((string start end))
      (let next ((index start))
        (cond ((>= index end) #f)
              ((= index (- end 1)) (meets? criterion (string-ref string index)))
              (else (or (meets? criterion (string-ref string index)) (next (+ index 1)))))))

    ;;> (string-every criterion string [start [end]])
    ;;> #f if some character fails criterion, and otherwise the last result, or #t if there is none.
    (define-on-string (string-every criterion string) ((string start end))
      (let next ((index start))
        (cond ((>= index end) #t)
              ((= index (- end 1)) (meets? criterion (string-ref string index)))
              (else (and (meets? criterion (string-ref string index)) (next (+ index 1)))))))

    (define (part-of string start end)
      (if (= (- end start) (string-length string)) string (substring string start end)))

    ;;> (string-contains string pattern [start1 [end1 [start2 [end2]]]])
    ;;> (string-contains-ci string pattern [start1 [end1 [start2 [end2]]]])
    ;;> The index in string at which pattern first occurs, or #f. The second form ignores case.
    (define-on-string (string-contains string pattern)
        ((start1 0) (end1 (string-length string)) (pattern start2 end2))
      (%string-search string (part-of pattern start2 end2) start1 end1))

    (define-on-string (string-contains-ci string pattern)
        ((start1 0) (end1 (string-length string)) (pattern start2 end2))
      (%string-search-folded string (part-of pattern start2 end2) start1 end1))

    ;;> (kmp-step pattern restarts char matched same? pattern-start)
    ;;> How much of pattern is matched once char follows a match of its first `matched` characters.
    (define (kmp-step pattern restarts char matched same? pattern-start)
      (let next ((matched matched))
        (cond ((< matched 0) 0)
              ((same? char (string-ref pattern (+ pattern-start matched))) (+ matched 1))
              (else (next (vector-ref restarts matched))))))

    ;;> (make-kmp-restart-vector pattern [same? [start [end]]])
    ;;> The table that Knuth, Morris and Pratt's search uses: how much of pattern is still matched
    ;;> after a mismatch at each index, or -1 for the first.
    (define-on-string (make-kmp-restart-vector pattern) ((same? char=?) (pattern start end))
      (let ((restarts (make-vector (- end start) -1)))
        (do ((index 1 (+ index 1)))
            ((>= index (vector-length restarts)) restarts)
          (vector-set! restarts index
                       (kmp-step pattern restarts (string-ref pattern (+ start index -1))
                                 (vector-ref restarts (- index 1)) same? start)))))

    ;;> (string-kmp-partial-search pattern restarts string matched [same? [offset [start [end]]]])
    ;;> Goes on with a search in which `matched` characters are matched so far. The result is how
    ;;> many are at the end of string, or if pattern is found, the negated index just after it.
    ;;> The pattern starts at index offset.
    (define-on-string (string-kmp-partial-search pattern restarts string matched)
        ((same? char=?) (pattern-start 0) (string start end))
      (let next ((index start) (matched matched))
        (cond ((= matched (vector-length restarts)) (- index))
              ((= index end) matched)
              (else (next (+ index 1)
                          (kmp-step pattern restarts (string-ref string index) matched same?
                                    pattern-start))))))))
