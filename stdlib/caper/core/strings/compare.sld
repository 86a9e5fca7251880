;;; SRFI 13: comparing parts of two strings. Ignoring case goes character by character here.

(define-library (caper core strings compare)
  (import (caper core base) (scheme char) (prefix (caper core hash-table) table:))
  (export string-prefix-length string-prefix-length-ci string-suffix-length string-suffix-length-ci
          string-prefix? string-prefix-ci? string-suffix? string-suffix-ci?
          string-compare string-compare-ci string= string<> string< string> string<= string>=
          string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-hash string-hash-ci)
  (begin
    ;; Defines a procedure on parts of two strings, and its twin that ignores case. Each passes on
    ;; to `general` its parameters, after a procedure that gives the character to compare.
    (define-syntax define-twins
      (syntax-rules ()
        ((_ (name folding-name parameter ...) general)
         (begin (define-on-parts (name parameter ...) general (lambda (char) char))
                (define-on-parts (folding-name parameter ...) general char-foldcase)))))

    (define-syntax define-on-parts
      (syntax-rules ()
        ((_ (name parameter ...) general key)
         (define-on-string (name a b parameter ...)
             ((a-start 0) (a-end (string-length a)) (b b-start b-end))
           (check-range a-start a-end (string-length a))
           (general key a a-start a-end b b-start b-end parameter ...)))))

    (define (matching-run key a a-first b b-first step most)
      (let next ((count 0))
        (if (and (< count most)
                 (eq? (key (string-ref a (+ a-first (* step count))))
                      (key (string-ref b (+ b-first (* step count))))))
            (next (+ count 1))
            count)))

    (define (prefix-length key a a-start a-end b b-start b-end)
      (matching-run key a a-start b b-start 1 (min (- a-end a-start) (- b-end b-start))))

    (define (suffix-length key a a-start a-end b b-start b-end)
      (matching-run key a (- a-end 1) b (- b-end 1) -1 (min (- a-end a-start) (- b-end b-start))))

    ;;> (string-prefix-length string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-prefix-length-ci string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> How many characters the strings share at their starts. The second form ignores case.
    (define-twins (string-prefix-length string-prefix-length-ci) prefix-length)

    ;;> (string-suffix-length string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-suffix-length-ci string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> How many characters the strings share at their ends. The second form ignores case.
    (define-twins (string-suffix-length string-suffix-length-ci) suffix-length)

    (define (covering shared-length)
      (lambda (key a a-start a-end b b-start b-end)
        (= (shared-length key a a-start a-end b b-start b-end) (- a-end a-start))))

    ;;> (string-prefix? prefix string [start1 [end1 [start2 [end2]]]])
    ;;> (string-prefix-ci? prefix string [start1 [end1 [start2 [end2]]]])
    ;;> Whether string starts with prefix. The second form ignores case.
    (define-twins (string-prefix? string-prefix-ci?) (covering prefix-length))

    ;;> (string-suffix? suffix string [start1 [end1 [start2 [end2]]]])
    ;;> (string-suffix-ci? suffix string [start1 [end1 [start2 [end2]]]])
    ;;> Whether string ends with suffix. The second form ignores case.
    (define-twins (string-suffix? string-suffix-ci?) (covering suffix-length))

    (define (compare key a a-start a-end b b-start b-end if-less if-equal if-greater)
      (let* ((shared (prefix-length key a a-start a-end b b-start b-end))
             (i (+ a-start shared))
             (j (+ b-start shared)))
        (cond ((= i a-end) (if (= j b-end) (if-equal i) (if-less i)))
              ((= j b-end) (if-greater i))
              ((char<? (key (string-ref a i)) (key (string-ref b j))) (if-less i))
              (else (if-greater i)))))

    ;;> (string-compare string1 string2 if< if= if> [start1 [end1 [start2 [end2]]]])
    ;;> (string-compare-ci string1 string2 if< if= if> [start1 [end1 [start2 [end2]]]])
    ;;> Calls one of three procedures, by the strings' order, on the index in string1 at which they
    ;;> stop matching. The second form ignores case.
    (define-twins (string-compare string-compare-ci if-less if-equal if-greater) compare)

    (define (order less equal greater)
      (lambda (key a a-start a-end b b-start b-end)
        (compare key a a-start a-end b b-start b-end
                 (lambda (index) less) (lambda (index) equal) (lambda (index) greater))))

    ;;> (string= string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-ci= string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> Whether the parts are the same. The second form ignores case.
    (define-twins (string= string-ci=) (order #f #t #f))

    ;;> (string<> string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-ci<> string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> Whether the parts differ. The second form ignores case.
    (define-twins (string<> string-ci<>) (order #t #f #t))

    ;;> (string< string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-ci< string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> Whether the first part comes before the second. The second form ignores case.
    (define-twins (string< string-ci<) (order #t #f #f))

    ;;> (string> string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-ci> string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> Whether the first part comes after the second. The second form ignores case.
    (define-twins (string> string-ci>) (order #f #f #t))

    ;;> (string<= string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-ci<= string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> Whether the first part does not come after the second. The second form ignores case.
    (define-twins (string<= string-ci<=) (order #t #t #f))

    ;;> (string>= string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> (string-ci>= string1 string2 [start1 [end1 [start2 [end2]]]])
    ;;> Whether the first part does not come before the second. The second form ignores case.
    (define-twins (string>= string-ci>=) (order #f #t #t))

    (define-syntax bounded
      (syntax-rules ()
        ((_ hash string bound) (if (eqv? bound 0) (hash string) (hash string bound)))))

    ;;> (string-hash string [bound [start [end]]])
    ;;> (string-hash-ci string [bound [start [end]]])
    ;;> A non-negative exact integer below bound, which is the same for parts that are the same.
    ;;> The second form ignores case.
    (define-on-string (string-hash string) ((bound 0) (string start end))
      (bounded table:string-hash (substring string start end) bound))

    (define-on-string (string-hash-ci string) ((bound 0) (string start end))
      (bounded table:string-ci-hash (substring string start end) bound))))
