;;; Reads pages, column by column, by matching their glyphs against a sample of the same type and size.
;;; The sample is a picture of a few lines, such as a piece of one of the pages, given with its text.
;;; A glyph that is like nothing known is read as ?.
;;;
;;;   cd examples/scanning
;;;   caper run ocr.scm sample.png "$(cat sample.txt)" letter.tif

(import (scheme base) (scheme process-context) (scheme write) (srfi 1) (only (srfi 13) string-join)
        (caper picture) (caper parallel) (scan) (glyph) (sample) (match))

(define (learn-from file text)
  (let* ((lines (concatenate (picture-layout (clean-page (picture-read file)))))
         (glyphs (concatenate (append-map line-glyphs lines)))
         (alphabet (learn glyphs text)))
    (unless alphabet
      (give-up file ": the text does not fit the picture, which has " (length glyphs) " glyphs"))
    (report file ": learnt " (length (alphabet-examples alphabet)) " glyphs")
    (unless (null? (alphabet-lacks alphabet))
      (report file ": lacks " (string-join (alphabet-lacks alphabet))))
    alphabet))

(define (main sample text . files)
  (define alphabet (learn-from sample text))
  (define (line->string words)
    (string-join (map (lambda (glyphs) (read-word glyphs alphabet)) (line-glyphs words))))
  (define (print-column lines)
    (parallel-for-each line->string lines 'receive (lambda (words text) (display text) (newline)))
    (newline))
  (define (print-file file)
    (picture-for-each-page (lambda (number page)
                             (report file ", page " (+ number 1))
                             (for-each print-column (picture-layout (clean-page page)))
                             (flush-output-port))
                           file))
  (for-each print-file files))

(when (< (length (command-line)) 4)
  (give-up "usage: ocr SAMPLE-PICTURE SAMPLE-TEXT PAGES..."))

(guard (error ((file-error? error) (give-up (error-object-message error))))
  (apply main (cdr (command-line))))
