;;; Workers inherit an open file of pages, and can do it no harm.

;; test: environment CAPER_THREADS=2

(import (scheme base) (scheme file) (caper picture) (caper parallel) (test check))

(define widths '(1 2 3 4 5 6))
(define (page width) (greymap-create 3 width))
(define (contents file)
  (call-with-port (open-binary-input-file file) (lambda (port) (read-bytevector 100000 port))))

(for-each
 (lambda (file)
   (picture-write-pages (map page (cons 9 widths)) file)
   (let ((expected (contents file)))
     (delete-file file)
     (call-with-picture-pages file
       (lambda (add-page)
         (add-page (page 9))
         (check-error (parallel-for-each (lambda (width) (add-page (page width))) widths)
                      => "[..]a worker cannot add to pages that its parent opened")
         (parallel-for-each page widths 'receive (lambda (width picture) (add-page picture)))))
     (check (contents file) => expected)))
 '("pages.tif" "pages.pdf"))

(check-report)
