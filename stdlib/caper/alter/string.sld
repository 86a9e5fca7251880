;;; Alter's string procedures.

(define-library (caper alter string)
  (import (scheme base) (scheme case-lambda) (scheme char) (scheme write) (caper primitives)
          (caper alter support basics))
  (export object->string string-capitalize string-empty? substring-index word-wrap substitute trim)
  (begin
    ;;> (object->string obj)
    ;;> The text that display writes for obj.
    (define (object->string object)
      (let ((port (open-output-string)))
        (display object port)
        (get-output-string port)))

    ;;> (string-empty? string)
    ;;> Whether string has no characters.
    (define (string-empty? text) (zero? (string-length text)))

    ;;> (string-capitalize string)
    ;;> A copy of string whose first character is in upper case.
    (define (string-capitalize text)
      (let ((new (string-copy text)))
        (unless (string-empty? new) (string-set! new 0 (char-upcase (string-ref new 0))))
        new))

    (define (search text part start)
      (and (<= start (string-length text)) (%string-search text part start (string-length text))))

    ;;> (substring-index string part [start])
    ;;> The index at which part first occurs in string, from start on, or nil.
    (define substring-index
      (case-lambda
        ((text part) (substring-index text part 0))
        ((text part start) (or-nil (search text part (checked count? "an index" start))))))

    ;;> (substitute string old new)
    ;;> A copy of string with new in place of each occurrence of old, from the left.
    (define (substitute text old new)
      (when (string-empty? old) (%expected "a string that is not empty" old))
      (checked-string new)
      (let ((port (open-output-string)))
        (let replace ((start 0))
          (let ((found (search text old start)))
            (write-string text port start (or found (string-length text)))
            (when found
              (write-string new port)
              (replace (+ found (string-length old))))))
        (get-output-string port)))

    (define (space-at? text index) (char-whitespace? (string-ref text index)))

    (define (trimmed-end text start end)
      (if (and (> end start) (space-at? text (- end 1))) (trimmed-end text start (- end 1)) end))

    ;;> (trim string)
    ;;> A copy of string without the white space at its end.
    (define (trim text)
      (substring text 0 (trimmed-end text 0 (string-length text))))

    ;; Adds to lines, newest first, those that the text from start to end makes.
    (define (wrap-line text start end width lines)
      (let ((end (trimmed-end text start end)))
        (let fill ((start start) (lines lines))
          (define (break-at index)
            (let ((line-end (trimmed-end text start index)))
              (fill (do ((next index (+ next 1))) ((not (space-at? text next)) next))
                    (if (= line-end start) lines (cons (substring text start line-end) lines)))))
          (cond ((= start end) lines)
                ((<= (- end start) width) (cons (substring text start end) lines))
                (else (let back ((index (+ start width)))
                        (cond ((space-at? text index) (break-at index))
                              ((= index start) (break-at (+ start width)))
                              (else (back (- index 1))))))))))

    (define (with-line-ends ending text)
      (substitute (substitute (substitute text "\r\n" "\n") "\r" "\n") "\n" ending))

    ;;> (word-wrap string [width [join?]])
    ;;> The list of the lines of at most width (75) characters that string fills. A line break in it
    ;;> gives an empty string, or counts as a space if join? is true.
    (define word-wrap
      (case-lambda
        ((text) (word-wrap text 75 #f))
        ((text width) (word-wrap text width #f))
        ((text width join?)
         (unless (and (count? width) (positive? width)) (%expected "a positive integer" width))
         (let ((text (trim (with-line-ends (if join? " " "\n") text))))
           (let wrap ((start 0) (lines '()))
             (let ((end (search text "\n" start)))
               (if end
                   (wrap (+ end 1) (cons (string) (wrap-line text start end width lines)))
                   (reverse (wrap-line text start (string-length text) width lines)))))))))))
