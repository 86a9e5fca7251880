;;; What deskew.scm and ocr.scm share: reading scanned pages, and cleaning them.

(define-library (scan)
  (import (scheme base) (scheme char) (scheme process-context) (scheme write) (srfi 1) (srfi 132)
          (caper image))
  (export report give-up median has-extension? read-picture for-each-page clean-page)
  (begin
    ;; Progress goes to standard error, so that results can be piped.
    (define (report . items)
      (for-each (lambda (item) (display item (current-error-port))) items)
      (newline (current-error-port)))

    (define (give-up . items)
      (apply report items)
      (exit 2))

    (define (has-extension? file . extensions)
      (any (lambda (extension)
             (let ((start (- (string-length file) (string-length extension))))
               (and (>= start 0) (string-ci=? (string-copy file start) extension))))
           extensions))

    ;; Fax servers give their TIFF files all sorts of names, so any other input is tried as one.
    (define (tiff-file? file)
      (not (has-extension? file ".png" ".pbm" ".pgm")))

    ;; A file's first page, as a greymap.
    (define (read-picture file)
      (cond ((tiff-file? file) (greymap-readtiff file))
            ((has-extension? file ".png") (greymap-readpng file))
            (else (greymap-readpgm file))))

    ;; Calls (visit name greymap) on each page, with a name for reports. Given an output file, it
    ;; collects the results there. Only a page or two are in memory at once.
    (define (for-each-page visit file output)
      (if (tiff-file? file)
          (let ((of-count (string-append " of " (number->string (bitmap-tiffpages file)))))
            (greymap-tiffpage
             (lambda (number page)
               (visit (string-append file ", page " (number->string (+ number 1)) of-count) page))
             file output))
          (let ((result (visit file (read-picture file))))
            (when output (bitmap-writetiff result output)))))

    (define (median numbers)
      (list-ref (list-sort < numbers) (quotient (length numbers) 2)))

    ;; Sauvola's window must span more than a line of text: here, a fifth of an inch.
    (define (black-and-white greymap)
      (let ((counts (greymap-histogram greymap))
            (area (* (greymap-height greymap) (greymap-width greymap)))
            (dpi (if (positive? (greymap-xres greymap)) (greymap-xres greymap) 300)))
        (if (= (+ (vector-ref counts 0) (vector-ref counts 255)) area)
            (greymap->bitmap greymap)
            (greymap->bitmap/sauvola greymap (+ 1 (* 2 (exact (ceiling (/ dpi 10)))))))))

    ;; A speck has about a quarter of the ink of a full stop. The size of the letters tells how much
    ;; that is, since files often state a wrong resolution.
    (define (largest-speck parts)
      (let ((heights (filter (lambda (height) (> height 6)) (map bitmap-height parts))))
        (if (null? heights) 4 (min 20 (square (/ (median heights) 11))))))

    ;; Whether a part has ink further than this share of the page from every edge.
    (define (reaches-in? part page share)
      (define (clip start length page-length)
        (let ((margin (floor (* share page-length))))
          (values (max 0 (- margin start)) (min length (- page-length margin start)))))
      (let-values (((top bottom) (clip (bitmap-orow part) (bitmap-height part) (bitmap-height page)))
                   ((left right) (clip (bitmap-ocol part) (bitmap-width part) (bitmap-width page))))
        (and (< top bottom)
             (< left right)
             (positive? (bitmap-black-count (bitmap-crop part top left (- bottom top) (- right left)))))))

    ;; The shadow of a scanner's lid or a book's spine is long, and keeps to the edge of the page.
    (define (shadow? part page)
      (and (> (max (bitmap-height part) (bitmap-width part))
              (/ (max (bitmap-height page) (bitmap-width page)) 8))
           (not (reaches-in? part page 1/25))))

    ;; A level bitmap of the page without its specks and shadows.
    (define (clean-page name greymap)
      (let* ((page (black-and-white greymap))
             (parts (bitmap-explode page 8))
             (limit (largest-speck parts))
             (specks (filter (lambda (part) (<= (bitmap-black-count part) limit)) parts))
             (shadows (filter (lambda (part) (shadow? part page)) parts)))
        (for-each (lambda (part) (bitmap-implantxor! part page)) (append shadows specks))
        (let ((skew (bitmap-skew page)))
          (report name ": skew " skew " degrees, specks " (length specks) ", shadows " (length shadows))
          (bitmap-rotate page (- skew)))))))
