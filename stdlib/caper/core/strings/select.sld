;;; SRFI 13: taking parts of strings, and putting strings together.

(define-library (caper core strings select)
  (import (caper core base) (caper core strings search)
          (only (caper core char-set) char-set:whitespace char-set:graphic))
  (export string-null? substring/shared string-take string-drop string-take-right string-drop-right
          string-pad string-pad-right string-trim string-trim-right string-trim-both
          string-concatenate string-concatenate/shared string-append/shared
          string-concatenate-reverse string-concatenate-reverse/shared
          string-join string-tokenize string-replace xsubstring string-xcopy!)
  (begin
    ;;> (string-null? string)
    ;;> Whether string has no characters.
    (define (string-null? string)
      (= (string-length string) 0))

    ;;> (substring/shared string start [end])
    ;;> The same as substring.
    (define substring/shared substring)

    (define (checked-count-of string count)
      (let ((length (string-length string)))
        (if (%fx-index? count (+ length 1))
            count
            (%expected (string-append "a count from 0 to " (number->string length)) count))))

    (define (length-less string count)
      (- (string-length string) (checked-count-of string count)))

    ;;> (string-take string k)
    ;;> (string-take-right string k)
    ;;> The first, or last, k characters.
    (define (string-take string count)
      (substring string 0 (checked-count-of string count)))

    (define (string-take-right string count)
      (substring string (length-less string count)))

    ;;> (string-drop string k)
    ;;> (string-drop-right string k)
    ;;> All but the first, or last, k characters.
    (define (string-drop string count)
      (substring string (checked-count-of string count)))

    (define (string-drop-right string count)
      (substring string 0 (length-less string count)))

    ;;> (string-pad string k [char [start [end]]])
    ;;> (string-pad-right string k [char [start [end]]])
    ;;> A string of k characters: string cut or filled with char, by default a space, on the left or
    ;;> on the right.
    (define-on-string (string-pad string length) ((fill #\space) (string start end))
      (let* ((padded (make-string length fill))
             (count (min length (- end start))))
        (string-copy! padded (- length count) string (- end count) end)
        padded))

    (define-on-string (string-pad-right string length) ((fill #\space) (string start end))
      (let ((padded (make-string length fill)))
        (string-copy! padded 0 string start (min end (+ start length)))
        padded))

    (define (trimmed-start string criterion start end)
      (or (string-skip string criterion start end) end))

    (define (trimmed-end string criterion start end)
      (let ((last (string-skip-right string criterion start end)))
        (if last (+ last 1) start)))

    ;;> (string-trim string [criterion [start [end]]])
    ;;> (string-trim-right string [criterion [start [end]]])
    ;;> (string-trim-both string [criterion [start [end]]])
    ;;> string without the characters on its left, its right or both sides that meet criterion, by
    ;;> default white space.
    (define-on-string (string-trim string) ((criterion char-set:whitespace) (string start end))
      (substring string (trimmed-start string criterion start end) end))

    (define-on-string (string-trim-right string)
        ((criterion char-set:whitespace) (string start end))
      (substring string start (trimmed-end string criterion start end)))

    (define-on-string (string-trim-both string) ((criterion char-set:whitespace) (string start end))
      (string-trim-right string criterion (trimmed-start string criterion start end) end))

    ;;> (string-concatenate strings)
    ;;> (string-concatenate/shared strings)
    ;;> The result of appending a list of strings.
    (define (string-concatenate strings)
      (%string-concatenate strings))
    (define string-concatenate/shared string-concatenate)

    ;;> (string-append/shared string ...)
    ;;> The same as string-append.
    (define string-append/shared string-append)

    ;;> (string-concatenate-reverse strings [final [end]])
    ;;> (string-concatenate-reverse/shared strings [final [end]])
    ;;> The result of appending a list of strings in reverse order, and then final up to end.
    (define-optional (string-concatenate-reverse strings) ((final "") (end (string-length final)))
      (string-concatenate (append-reverse strings (list (substring final 0 end)))))
    (define string-concatenate-reverse/shared string-concatenate-reverse)

    ;;> (string-join strings [delimiter [grammar]])
    ;;> The strings with delimiter, by default a space, between them. With the grammar prefix or
    ;;> suffix it goes before or after each, and with strict-infix there must be a string.
    (define-optional (string-join strings) ((delimiter " ") (grammar 'infix))
      (let ((prefixed (walk-list next (pair (reverse strings)) ((parts '()))
                        (next (cons delimiter (cons (car pair) parts)))
                        parts)))
        (cond ((not (memq grammar '(infix strict-infix prefix suffix)))
               (%expected "infix, strict-infix, prefix or suffix" grammar))
              ((null? strings)
               (if (eq? grammar 'strict-infix) (%expected "at least one string" strings) (string)))
              ((eq? grammar 'prefix) (string-concatenate prefixed))
              ((eq? grammar 'suffix) (string-append (string-concatenate (cdr prefixed)) delimiter))
              (else (string-concatenate (cdr prefixed))))))

    ;;> (string-tokenize string [criterion [start [end]]])
    ;;> A list of the longest runs of characters that meet criterion, by default being graphic.
    (define-on-string (string-tokenize string) ((criterion char-set:graphic) (string start end))
      (let next ((end end) (tokens '()))
        (let ((last (string-index-right string criterion start end)))
          (if last
              (let ((first (trimmed-end string criterion start last)))
                (next first (cons (substring string first (+ last 1)) tokens)))
              tokens))))

    ;;> (string-replace string insert start end [start2 [end2]])
    ;;> A new string with the characters from start up to end replaced by insert.
    (define-on-string (string-replace string insert start end) ((insert start2 end2))
      (check-range start end (string-length string))
      (string-append (substring string 0 start)
                     (substring insert start2 end2)
                     (substring string end)))

    (define (repeated-part string from to start end)
      (let* ((to (or to (+ from (- end start))))
             (result (make-string (- to from))))
        (when (and (= start end) (< from to)) (%expected "something to repeat" string))
        (do ((index from (+ index 1)))
            ((>= index to) result)
          (string-set! result
                       (- index from)
                       (string-ref string (+ start (modulo index (- end start))))))))

    ;;> (xsubstring string from [to [start [end]]])
    ;;> A part of string repeated without end in both directions. Without to, it is as long.
    (define-on-string (xsubstring string from) ((to #f) (string start end))
      (repeated-part string from to start end))

    ;;> (string-xcopy! target at string from [to [start [end]]])
    ;;> As xsubstring, but stores the result in target, from index at.
    (define-on-string (string-xcopy! target at string from) ((to #f) (string start end))
      (string-copy! target at (repeated-part string from to start end)))))
