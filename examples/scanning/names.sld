;;; File names: which are pictures, which are the same, and the order in which people number them.

(define-library (names)
  (import (scheme base) (scheme char) (srfi 1) (srfi 132) (caper files)
          (only (srfi 13) string-index-right string-suffix? string-suffix-ci?))
  (export has-extension? same-file? files-in)
  (begin
    (define picture-extensions
      '(".jpg" ".jpeg" ".png" ".tif" ".tiff" ".webp" ".gif" ".bmp" ".pbm" ".pgm" ".ppm" ".pnm" ".pam"))

    (define (has-extension? file extensions)
      (any (lambda (extension) (string-suffix-ci? extension file)) extensions))

    ;; The system spells a folder in one way, once it is the working one.
    (define (full-name file)
      (let ((start (+ 1 (or (string-index-right file #\/) -1)))
            (home (working-directory)))
        (guard (error ((file-error? error) file))
          (set-working-directory! (string-append (string-copy file 0 start) "."))
          (let ((folder (working-directory)))
            (set-working-directory! home)
            (string-append folder "/" (string-copy file start))))))

    (define (same-file? a b) (string=? (full-name a) (full-name b)))

    (define (digit? character) (char<=? #\0 character #\9))

    ;; Each number gets a prefix that tells its length, so that page9 sorts before page10.
    (define (natural-key name)
      (let next ((rest (string->list (string-foldcase name))) (key '()))
        (cond ((null? rest) (list->string (reverse key)))
              ((digit? (car rest))
               (let-values (((digits rest) (span digit? (drop-while (lambda (it) (char=? it #\0)) rest))))
                 (next rest (append-reverse (cons* #\0 (integer->char (length digits)) digits) key))))
              (else (next (cdr rest) (cons (car rest) key))))))

    ;; A folder's pictures in natural order, but not the file `except`. Anything else stands for itself.
    (define (files-in input except)
      (define (path name) (string-append input (if (string-suffix? "/" input) "" "/") name))
      (define (wanted? file)
        (and (has-extension? file picture-extensions) (not (same-file? file except))))
      (if (file-directory? input)
          (filter wanted? (map path (list-sort (lambda (a b) (string<? (natural-key a) (natural-key b)))
                                               (directory-files input))))
          (list input)))))
