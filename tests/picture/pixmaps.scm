;;; Pixmaps: their samples, and conversion between the kinds of picture.

(import (scheme base) (scheme write) (caper picture) (test check) (test image) (test picture))

(define (shape p) (list (picture-height p) (picture-width p) (pixmap-channels p) (pixmap-depth p)))

;; Kinds and sizes
(define kinds (list (bitmap-create 2 3) (greymap-create 2 3) (pixmap-create 2 3) (pixmap-create 2 3 1 16)))
(check (map pixmap? kinds) => '(#f #f #t #t))
(check (map picture? (cons "a.png" kinds)) => '(#f #t #t #t #t))
(check (map picture-height kinds) => '(2 2 2 2))
(check (map picture-width kinds) => '(3 3 3 3))
(check (shape (pixmap-create 2 3)) => '(2 3 3 8))
(check (samples (pixmap-create 1 2 4)) => '(((255 255 255 255) (255 255 255 255))))
(check (samples (pixmap-create 1 1 2 16)) => '(((65535 65535))))
(check (let ((port (open-output-string)))
         (display (pixmap-create 2 3) port)
         (get-output-string port))
       => "#<pixmap xres:-1 yres:-1 h:2 w:3 channels:3 depth:8>")
(check-error (pixmap-create 1 1 5) => "pixmap-create: a pixmap has 1 to 4 channels, not 5")
(check-error (pixmap-create 1 1 3 12) => "pixmap-create: expected a depth of 8 or 16, but got 12")
(check-error (pixmap-create 0 1) => "pixmap-create: an image cannot be 0 by 1[..]")
(check-error (pixmap-create 1000000 1000000) => "pixmap-create: not enough memory for the image")
(check-error (picture-height 'a) => "picture-height: expected a picture, but got a")

;; Samples
(define rows '(((1 2 3) (4 5 6)) ((7 8 9) (250 251 252))))
(define colour (pixmap 8 rows))
(define deep (pixmap 16 '(((258 65535) (65280 0)))))
(check (samples colour) => rows)
(check (samples deep) => '(((258 65535) (65280 0))))
(check-error (pixmap-ref colour 2 0 0) => "pixmap-ref: expected a row from 0 to 1, but got 2")
(check-error (pixmap-ref colour 0 -1 0) => "pixmap-ref: expected a column from 0 to 1, but got -1")
(check-error (pixmap-ref deep 0 0 2) => "pixmap-ref: expected a channel from 0 to 1, but got 2")
(check-error (pixmap-ref (greymap-create 1 1) 0 0 0) => "pixmap-ref: expected a pixmap, but got [..]")
(check-error (pixmap-set! colour 0 0 0 256) => "pixmap-set!: expected a level from 0 to 255, but got 256")
(check-error (pixmap-set! deep 0 0 0 65536)
             => "pixmap-set!: expected a level from 0 to 65535, but got 65536")

;; Copies
(check (picture-equal? (picture-copy colour) colour) => #t)
(check (picture-equal? (pixmap-set! (picture-copy colour) 0 0 0 9) colour) => #f)
(check (picture-equal? (pixmap-create 1 3 1) (pixmap-create 1 1 3)) => #f)
(check (samples (picture-crop colour 1 1 1 1)) => '(((250 251 252))))
(check-error (picture-crop colour 1 1 2 1) => "picture-crop: a region of 2 by 1 [..]")
(picture-resolution-set! colour 300 150)
(check (let ((part (picture-crop colour 0 0 1 1))) (list (picture-xres part) (picture-yres part)))
       => '(300.0 150.0))

;; Conversions
(define primaries (pixmap 8 '(((255 0 0 255) (0 255 0 255) (0 0 255 255) (0 0 0 0) (0 0 0 128)))))
(check (picture-equal? (picture->greymap primaries) (levels '(179 105 226 0 128))) => #t)
(check (picture-equal? (picture->bitmap primaries) (greymap->bitmap (levels '(255 0 255 0 255)))) => #t)
(check (samples (picture->pixmap (levels '(0 55)))) => '(((255 255 255) (200 200 200))))
(check (samples (picture->pixmap primaries 1)) => '(((76) (150) (29) (255) (127))))
(check (samples (picture->pixmap deep 4 8)) => '(((1 1 1 255) (255 255 255 0))))
(check (samples (picture->pixmap (picture-crop colour 0 0 1 1) 4 16)) => '(((257 514 771 65535))))
(check (shape (picture->pixmap deep)) => '(1 2 2 16))

(check-report)
