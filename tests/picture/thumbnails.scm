;;; Thumbnails, and JPEG files that are read back.

(import (scheme base) (caper picture) (test check) (test picture))

(define (size p) (list (picture-height p) (picture-width p)))

(define (near? p row col levels)
  (let ((gaps (map - (list-ref (list-ref (samples p) row) col) levels)))
    (<= (apply max (map abs gaps)) 4)))

;; Red on the left and blue on the right.
(define flag (picture-resize (pixmap 8 '(((200 30 30) (30 30 200)))) 160 320 'filter 'nearest))
(picture-resolution-set! flag 320)
(picture-write flag "flag.jpg" 'quality 95)
(picture-write flag "flag.png")
(define bytes (picture-encode flag 'jpeg 'quality 95))

;; Sizes
(check (size (picture-thumbnail "flag.jpg" 20 20)) => '(10 20))
(check (size (picture-thumbnail "flag.jpg" 20 1000)) => '(20 40))
(check (size (picture-thumbnail "flag.png" 1 1)) => '(1 1))
(check (picture-equal? (picture-thumbnail "flag.jpg" 400 400) (picture-read "flag.jpg")) => #t)
(check (size (picture-thumbnail "flag.jpg" 400 400 'enlarge #t)) => '(200 400))

;; Pixels, kinds and metadata
(define small (picture-thumbnail "flag.jpg" 20 20))
(check (list (near? small 0 0 '(200 30 30)) (near? small 9 19 '(30 30 200))) => '(#t #t))
(check (picture-xres small) => 20.0)
(check (picture-equal? (picture-thumbnail "flag.png" 20 20) (picture-resize flag 10 20)) => #t)
(check (greymap? (picture-thumbnail (picture-encode (picture->greymap flag) 'jpeg) 9 9)) => #t)
(check (greymap? (picture-thumbnail (picture-encode (picture->bitmap flag) 'png) 9 9)) => #t)
(picture-write flag "signed.jpg" 'author "The maker")
(picture-write (picture-thumbnail "signed.jpg" 20 20) "small.jpg")
(check (assq 'author (picture-info "small.jpg")) => '(author . "The maker"))

;; Sources and pages
(check (picture-equal? (picture-thumbnail bytes 20 20) small) => #t)
(check (picture-equal? (picture-thumbnail (open-input-bytevector bytes) 20 20) small) => #t)
(picture-write-pages (list flag (greymap-create 90 30)) "pages.tif")
(check (size (picture-thumbnail "pages.tif" 30 30 'page 1)) => '(30 10))

;; The box is for the upright picture. This Exif segment says that it lies on its side.
(define sideways
  (bytevector-append (bytevector 255 216 255 225 0 34) (string->utf8 "Exif")
                     (bytevector 0 0 77 77 0 42 0 0 0 8 0 1 1 18 0 3 0 0 0 1 0 6 0 0 0 0 0 0)
                     (bytevector-copy bytes 2)))
(check (size (picture-thumbnail sideways 40 10)) => '(20 10))
(check (near? (picture-thumbnail sideways 40 10) 19 0 '(30 30 200)) => #t)
(check (size (picture-thumbnail sideways 40 10 'upright #f)) => '(5 10))

;; Errors
(check-error (picture-thumbnail "flag.jpg" 0 20)
             => "picture-thumbnail: expected a positive number of pixels, but got 0")
(check-error (picture-thumbnail "flag.jpg" 20 2.5)
             => "picture-thumbnail: expected a positive number of pixels, but got 2.5")
(check-error (picture-thumbnail "flag.jpg" 20 20 'crop #t)
             => "picture-thumbnail: expected the option enlarge, page, upright or srgb, but got crop")
(check-error (picture-thumbnail "flag.jpg" 20 20 'enlarge 1)
             => "picture-thumbnail: expected #t or #f, but got 1")
(check-error (picture-thumbnail "pages.tif" 20 20 'page 2)
             => "picture-thumbnail: pages.tif: there is no page 2: the pages are 0 to 1")
(check-error (picture-thumbnail (bytevector-copy bytes 0 (- (bytevector-length bytes) 100)) 20 20)
             => "picture-thumbnail: the file is truncated")
(check (guard (fault (#t (file-error? fault))) (picture-thumbnail "missing.jpg" 20 20)) => #t)
(image-pixel-limit-set! 1000)
(check-error (picture-thumbnail "flag.jpg" 20 20)
             => "picture-thumbnail: flag.jpg: the image is too large: 160 by 320 is over the limit of 1000 pixels")

(check-report)
