;;; Makes one clean, black-and-white PDF or TIFF file of scans and phone photographs of pages.
;;;
;;;   caper build examples/scanning/clean.scm -o clean
;;;   ./clean -o book.pdf scans/ cover.jpg

(import (scheme base) (scheme process-context) (srfi 1)
        (caper picture) (caper parallel) (scan) (names))

(define usage
  "usage: clean -o OUTPUT INPUT...
Evens, straightens, despeckles and crops pages. An INPUT is a picture file, or a folder of them.
OUTPUT ends in .pdf, .tif or .tiff.")

(define failures 0)

(define (fail! error)
  (set! failures (+ failures 1))
  (report "failed: " error))

;; What (thunk) returns, or what is wrong with its file, as a string.
(define (attempt file thunk)
  (guard (error ((file-error? error) (error-object-message error))
                ((error-object? error) (string-append file ": " (error-object-message error))))
    (thunk)))

;; The same for a list, which is empty after a failure.
(define (list-or-fail file thunk)
  (let ((result (attempt file thunk)))
    (cond ((string? result) (fail! result) '())
          (else result))))

;; A page is a pair of a file and a number.
(define (pages-of file)
  (list-tabulate (cdr (assq 'pages (picture-info file))) (lambda (number) (cons file number))))

;; A camera states no resolution, or a meaningless 72. Its picture is taken to be 11 inches long.
(define (read-page page)
  (let ((picture (picture-read (car page) (cdr page))))
    (if (< (picture-xres picture) 100)
        (picture-resolution-set! picture (/ (max (picture-height picture) (picture-width picture)) 11))
        picture)))

(define (finished page)
  (let* ((print (picture-trim (clean-page (read-page page))))
         (margin (quotient (max (picture-height print) (picture-width print)) 30)))
    (picture-pad print margin margin margin margin)))

(define (main output inputs)
  (define files (append-map (lambda (input) (list-or-fail input (lambda () (files-in input output)))) inputs))
  (define pages (append-map (lambda (file) (list-or-fail file (lambda () (pages-of file)))) files))
  (define total (length pages))
  (define done 0)
  (define written 0)
  (call-with-picture-pages output
    (lambda (add-page)
      (parallel-for-each
       (lambda (page) (attempt (car page) (lambda () (finished page))))
       pages
       'receive (lambda (page result)
                  (set! done (+ done 1))
                  (cond ((string? result) (fail! result))
                        (else (add-page result)
                              (set! written (+ written 1))
                              (report done "/" total " " (car page) ", page " (+ (cdr page) 1))))))
      (when (= written 0) (error "there are no pages to write"))))
  (report "wrote " output ": " written " pages, " failures " failed")
  (exit (if (= failures 0) 0 1)))

(let ((arguments (cdr (command-line))))
  (unless (and (>= (length arguments) 3)
               (string=? (first arguments) "-o")
               (has-extension? (second arguments) '(".pdf" ".tif" ".tiff")))
    (give-up usage))
  (let ((output (second arguments)) (inputs (cddr arguments)))
    (when (any (lambda (input) (same-file? input output)) inputs)
      (give-up output " is both the output and an input"))
    (guard (error ((error-object? error) (give-up (error-object-message error))))
      (main output inputs))))
