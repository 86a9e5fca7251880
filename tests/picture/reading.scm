;;; Reading pictures from names, bytevectors and ports, and asking about them.

(import (scheme base) (scheme file) (caper picture) (test check) (test image) (test picture))

(define (bytes . parts)
  (apply bytevector-append
         (map (lambda (part) (if (string? part) (string->utf8 part) (apply bytevector part))) parts)))

(define (save name contents)
  (call-with-port (open-binary-output-file name) (lambda (port) (write-bytevector contents port)))
  name)

(define (facts keys . arguments)
  (let ((info (apply picture-info arguments)))
    (map (lambda (key) (cdr (assq key info))) keys)))

(define (file-error-from? thunk) (guard (error (#t (file-error? error))) (thunk) #f))

;; Kinds and pages
(define three (bytes "P1 2 1 10 P2 1 1 255 55 P3 1 1 65535 1 2 3"))
(check (bitmap? (picture-read three)) => #t)
(check (picture-equal? (picture-read three 1) (levels '(200))) => #t)
(check (samples (picture-read three 2 'upright #f)) => '(((1 2 3))))
(check-error (picture-read three 3) => "picture-read: there is no page 3: the pages are 0 to 2")
(check (map (lambda (page) (facts '(format pages width kind channels depth) three page)) '(0 1 2))
       => '((pbm 3 2 bitmap 1 1) (pbm 3 1 greymap 1 8) (pbm 3 1 pixmap 3 16)))

(define (widths file)
  (let ((seen '()))
    (picture-for-each-page
     (lambda (number page) (set! seen (cons (cons number (picture-width page)) seen)))
     file)
    (reverse seen)))
(bitmap-list->tifffile (map (lambda (width) (bitmap-create 2 width)) '(3 4 5)) "pages.tif")
(check (widths "pages.tif") => '((0 . 3) (1 . 4) (2 . 5)))
(check (call-with-port (open-binary-input-file "pages.tif") widths) => '((0 . 3) (1 . 4) (2 . 5)))
(check (widths three) => '((0 . 2) (1 . 1) (2 . 1)))
(check (picture-width (picture-read "pages.tif" 2)) => 5)

;; The content tells the format, whatever the source
(define grey (picture-resolution-set! (levels '(0 100 255)) 300 150))
(greymap-writepng grey "misnamed.jpg")
(check (picture-equal? (picture-read "misnamed.jpg") grey) => #t)
(check (picture-equal? (call-with-port (open-binary-input-file "misnamed.jpg") picture-read) grey) => #t)
(check (picture-info "misnamed.jpg")
       => '((format . png) (pages . 1) (height . 1) (width . 3) (kind . greymap) (channels . 1) (depth . 8)
            (xres . 300.0) (yres . 150.0) (orientation . 1) (profile . #f) (cmyk . #f) (date . #f)
            (title . #f) (author . #f) (description . #f) (copyright . #f) (position . #f)))
(check (samples (picture-read (current-input-port))) => '(((7 8 9) (10 11 12))))

;; A TIFF page of two greys that lies on its side, with an author and a damaged profile
(define (tag number type count . value) (append (list (remainder number 256) (quotient number 256) type 0 count 0 0 0) value))
(define sideways
  (bytes "II*" '(0 10 0 0 0) '(10 20) '(8 0)
         (tag 256 3 1 2 0 0 0) (tag 257 3 1 1 0 0 0) (tag 258 3 1 8 0 0 0) (tag 262 3 1 0 0 0 0)
         (tag 273 3 1 8 0 0 0) (tag 274 3 1 6 0 0 0) (tag 315 2 4 79 67 82 0) (tag 34675 7 4 1 2 3 4)
         '(0 0 0 0)))
(check (facts '(height width orientation author profile) sideways) => '(2 1 6 "OCR" #t))
(check (picture-equal? (picture-read sideways 'srgb #f) (levels '(10) '(20))) => #t)
(check (picture-equal? (picture-read sideways 'srgb #f 'upright #f) (levels '(10 20))) => #t)

;; Errors
(define cut (bytes "P6 2 2 255 abc"))
(check-error (picture-read cut) => "picture-read: the file is truncated")
(check-error (picture-read (save "cut.ppm" cut)) => "picture-read: cut.ppm: the file is truncated")
(check-error (picture-info "absent.png") => "picture-info: absent.png: [..]")
(check-error (picture-read (open-input-bytevector (bytevector))) => "picture-read: the file is empty")
(check-error (call-with-port (open-binary-input-file "/dev/zero") picture-read)
             => "[..]: not a JPEG, PNG, TIFF, WebP, GIF, BMP or Netpbm file")
(check (map (lambda (file) (file-error-from? (lambda () (picture-read file))))
            (list cut (open-input-bytevector cut) "absent.png" 5))
       => '(#t #t #t #f))
(check-error (picture-read 5)
             => "picture-read: expected a file name, a binary input port or a bytevector, but got 5")
(check-error (picture-read (open-input-string "P1 1 1 0")) => "picture-read: expected [..]binary[..]")
(check-error (picture-read three -1) => "picture-read: expected [..], but got -1")
(check-error (picture-read three 'turn #f) => "picture-read: expected the option upright or srgb, but got turn")
(check-error (picture-read three 'srgb 'no) => "picture-read: expected #t or #f, but got no")
(check-error (picture-for-each-page three list) => "picture-for-each-page: expected a procedure, but got [..]")
(image-pixel-limit-set! 2)
(check-error (picture-read "misnamed.jpg") => "picture-read: misnamed.jpg: the image is too large: [..]")
(check (facts '(width) "misnamed.jpg") => '(3))

(check-report)
