;;; Textbook names for searching and splitting strings, and for ports.

(define-library (caper textbook text)
  (import (caper core base) (scheme char) (scheme write)
          (only (caper core port) call-with-output-string)
          (only (srfi 13) string-contains string-index string-pad))
  (export string-head string-tail string-pad-left string-search-forward string-search-all
          string-split displayln write-line flush-output call-with-input-string
          call-with-string-output-port)
  (begin
    ;;> (string-head string k)
    ;;> (string-tail string k)
    ;;> The characters before index k, or from it on.
    (define (string-head string index) (substring string 0 index))
    (define (string-tail string index) (substring string index))

    ;;> (string-pad-left string k [char])
    ;;> A string of k characters: string cut or filled with char, by default a space, on the left.
    (define-optional (string-pad-left string length) ((fill #\space))
      (string-pad string length fill))

    ;;> (string-search-forward pattern string [start])
    ;;> The index in string, from start on, at which pattern first occurs, or #f.
    (define-optional (string-search-forward pattern string) ((start 0))
      (string-contains string pattern start))

    ;;> (string-search-all pattern string)
    ;;> A list of every index in string at which pattern occurs.
    (define (string-search-all pattern string)
      (%string-search-all string pattern))

    ;;> (string-split string [separator])
    ;;> A list of the parts of string between each separator, which is a character or a string, empty
    ;;> parts included. With no separator, a list of the words between white space.
    (define string-split
      (case-lambda
        ((string)
         (split string (lambda (start) (string-index string char-whitespace? start)) 1 #f))
        ((string separator)
         (cond ((char? separator)
                (split string (lambda (start) (string-index string separator start)) 1 #t))
               ((and (string? separator) (> (string-length separator) 0))
                (split string (lambda (start) (string-contains string separator start))
                       (string-length separator) #t))
               (else (%expected "a character, or a string that is not empty" separator))))))

    (define (split string find-separator width keep-empty?)
      (let next ((start 0) (parts '()))
        (let* ((found (find-separator start))
               (end (or found (string-length string)))
               (parts (if (or keep-empty? (< start end))
                          (cons (substring string start end) parts)
                          parts)))
          (if found (next (+ found width) parts) (reverse parts)))))

    ;;> (displayln obj [port])
    ;;> (write-line obj [port])
    ;;> As display, or as write, and then a newline.
    (define-optional (displayln object) ((port (current-output-port)))
      (display object port)
      (newline port))
    (define-optional (write-line object) ((port (current-output-port)))
      (write object port)
      (newline port))

    ;;> (flush-output [port])
    ;;> The same as flush-output-port.
    (define flush-output flush-output-port)

    ;;> (call-with-input-string string procedure)
    ;;> Calls procedure on a port that reads string.
    (define (call-with-input-string string procedure)
      (procedure (open-input-string string)))

    ;;> (call-with-string-output-port procedure)
    ;;> The same as call-with-output-string.
    (define call-with-string-output-port call-with-output-string)))
