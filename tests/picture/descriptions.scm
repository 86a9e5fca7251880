;;; What files say of a picture in less usual places, and a picture that is too large to keep.
;; test: environment CAPER_MAX_HEAP=64M

(import (scheme base) (caper picture) (test check))

(define (bytes . parts)
  (apply bytevector-append
         (map (lambda (part) (if (string? part) (string->utf8 part) (apply bytevector part))) parts)))

(define (fact key file) (cdr (assq key (picture-info file))))

;; An author that only IPTC gives, after a resource of odd length.
(define plain (picture-encode (pixmap-create 8 8) 'jpeg))
(define captioned
  (bytevector-append (bytes '(255 216 255 237 0 50) "Photoshop 3.0" '(0) "8BIM" '(4 0 0 0 0 0 0 1 9 0)
                            "8BIM" '(4 4 0 0 0 0 0 8 28 2 80 0 3) "Lab")
                     (bytevector-copy plain 2)))
(check (fact 'author captioned) => "Lab")
(check (fact 'author (picture-encode (picture-read captioned) 'png)) => "Lab")

;; JFIF alone would round the resolution.
(check (fact 'xres (picture-encode (picture-resolution-set! (pixmap-create 8 8) 12.5) 'jpeg)) => 12.5)

;; Exif data with an orientation of 6, in a PNG text. Its checksum is left off, as the file's end is.
(define png (picture-encode (pixmap-create 2 3) 'png))
(define exif "\nexif\n 22\n49492a0008000000010012010300\n0100000006000000\n")
(check (fact 'orientation
             (bytevector-append (bytevector-copy png 0 (- (bytevector-length png) 12))
                                (bytes (list 0 0 0 (+ 22 (string-length exif)))
                                       "tEXtRaw profile type exif" '(0) exif)))
       => 6)

(define huge-screen
  (bytes "GIF89a" '(0 32 0 32 128 0 0 0 0 0 255 255 255 44 0 0 0 0 1 0 1 0 0 2 2 68 1 0 59)))
(check-error (picture-read huge-screen) => "picture-read: not enough memory for the image")

(check-report)
