;;; Bytes, channels, padding, pasting, warping, arithmetic, levels, dithering and text.

(import (scheme base) (caper picture) (test check) (test image) (test picture))

(define (size p) (list (picture-height p) (picture-width p)))
(define (bytes p) (picture->bytevector p))
(define colour (pixmap 8 '(((1 2 3) (4 5 6)) ((7 8 9) (250 251 252)))))
(define deep (pixmap 16 '(((258 65535) (65280 0)))))

;; Bytes
(check (bytes colour) => (bytevector 1 2 3 4 5 6 7 8 9 250 251 252))
(check (bytes deep) => (bytevector 2 1 255 255 0 255 0 0))
(check (picture-equal? (bytevector->pixmap (bytes colour) 2 2) colour) => #t)
(check (picture-equal? (bytevector->pixmap (bytes deep) 1 2 2 16) deep) => #t)
(check (picture-equal? (bytevector->greymap (bytevector 0 9) 1 2) (levels '(0 9))) => #t)
(check (bitmap-getpixel (bytevector->bitmap (bytevector 0 64) 2 3) 1 1) => #t)
(check (bytes (bytevector->bitmap (bytevector 255 64) 2 3)) => (bytevector 224 64))
(check-error (bytevector->pixmap (bytevector 1 2) 1 1)
             => "bytevector->pixmap: the picture takes 3 bytes, not 2")
(check-error (bytevector->greymap (bytevector) 0 0) => "bytevector->greymap: an image cannot be [..]")

;; Channels
(check (map samples (picture-split deep)) => '((((258) (65280))) (((65535) (0)))))
(check (samples (picture-crop (picture-merge (reverse (picture-split colour))) 0 0 1 1)) => '(((3 2 1))))
(check (samples (picture-merge (list (levels '(0 255)) (car (picture-split deep)))))
       => '(((65535 258) (0 65280))))
(check-error (picture-merge '()) => "picture-merge: a pixmap has 1 to 4 channels, not 0")
(check-error (picture-merge (list colour)) => "picture-merge: a part must have 1 channel, not 3")
(check-error (picture-merge (list 5)) => "picture-merge: expected a picture, but got 5")

;; Padding
(check (bytes (picture-pad (levels '(9)) 1 0 0 2)) => (bytevector 0 0 0 9 0 0))
(check (samples (picture-pad (pixmap 8 '(((1 2)))) 0 0 1 0)) => '(((255 0) (1 2))))
(check (samples (picture-pad (pixmap-create 1 1) 0 1 0 0 'background '(1 2 3)))
       => '(((255 255 255)) ((1 2 3))))
(check (bitmap-black-count (picture-pad (bitmap-create 1 1) 1 1 1 1 'background #t)) => 8)
(check-error (picture-pad colour -1 0 0 0) => "picture-pad: expected a non-negative exact integer[..]")
(check-error (picture-pad colour 0 0 0 0 'colour 0) => "picture-pad: expected the option background[..]")

;; Pasting
(define glass (pixmap 8 '(((255 0 0 255) (0 0 0 51) (0 0 0 0)))))
(check (samples (picture-paste (pixmap-create 1 3) glass 0 0)) => '(((255 0 0) (204 204 204) (255 255 255))))
(check (bytes (picture-paste (levels '(0 0 7)) glass 0 -1)) => (bytevector 51 0 7))
(check (bytes (picture-paste (levels '(0 0)) (levels '(200)) 0 1 'opacity 1/4)) => (bytevector 0 50))
(check (bytes (picture-paste (bitmap-create 1 3) glass 0 1)) => (bytevector 64))
(check (picture-equal? (picture-paste colour glass 2 0) colour) => #t)
(check-error (picture-paste colour glass 0 0 'opacity 2)
             => "picture-paste: the opacity must be from 0 to 1, not 2")

;; Warping
(check (picture-equal? (picture-warp colour '((0 0) (0 2) (2 2) (2 0)) #f #f) colour) => #t)
(check (picture-equal? (picture-warp colour '((0 2) (2 2) (2 0) (0 0)) 2 2) (picture-rotate colour 90)) => #t)
(check-error (picture-warp colour '((0 0) (2 2) (0 2) (2 0)) 2 2)
             => "picture-warp: the corners must go in order round a convex quadrilateral")
(check-error (picture-warp colour '((0 0)) 2 2) => "picture-warp: expected a list of four lists [..]")

;; Arithmetic
(check (map (lambda (combine) (bytes (combine (levels '(200 51)) (levels '(100 255)))))
            (list picture-add picture-subtract picture-difference picture-multiply picture-min picture-max
                  (lambda (a b) (picture-blend a b 1/4))))
       => '(#u8(255 255) #u8(100 0) #u8(100 204) #u8(78 51) #u8(100 51) #u8(200 255) #u8(175 102)))
(check (samples (picture-difference deep deep)) => '(((0 65535) (0 0))))
(check (samples (picture-min (pixmap-create 1 1) (levels '(55)))) => '(((200 200 200))))
(check-error (picture-add colour deep) => "picture-add: the pictures differ in size: 2 by 2, and 1 by 2")

;; Levels
(check (vector-ref (picture-histogram colour 2) 252) => 1)
(check (vector-length (picture-histogram deep)) => 65536)
(check (picture-histogram (bytevector->bitmap (bytevector 64) 1 3)) => #(2 1))
(check-error (picture-histogram colour 3) => "picture-histogram: the channel must be from 0 to 2, not 3")
(check (bytes (picture-auto-levels (levels '(100 110 150)))) => (bytevector 0 51 255))
(define cast (pixmap 8 '(((50 50 100) (100 100 150)))))
(check (samples (picture-auto-levels cast)) => '(((0 0 128) (128 128 255))))
(check (samples (picture-auto-levels cast 'balance #t)) => '(((0 0 0) (255 255 255))))

;; Dithering
(define quarter (bytevector->greymap (make-bytevector 256 64) 16 16))
(check (bitmap-black-count (picture->bitmap (picture-dither quarter 'method 'ordered))) => 64)
(check (<= 56 (bitmap-black-count (picture->bitmap (picture-dither quarter))) 68) => #t)
(check (picture-equal? (picture-dither quarter 'levels 256) quarter) => #t)
(check-error (picture-dither quarter 'method 'random)
             => "picture-dither: expected diffusion or ordered, but got random")

;; Text
(define (ink p) (bitmap-black-count (picture->bitmap p)))
(check (size (text->picture "Hello" 100 'font 'mono)) => '(115 301))
(check (size (text->picture "Hello\nyou" 100 'font 'mono 'spacing 2)) => '(315 301))
(check (picture-width (text->picture "" 20)) => 1)
(check (samples (picture-crop (text->picture "I" 100 'colour '(9 8 7 100)) 50 14 1 1)) => '(((9 8 7 100))))
(check (> (ink (text->picture "Hello" 40 'bold #t)) (ink (text->picture "Hello" 40)) 200) => #t)
(check (ink (text->picture "Hello" 40 'colour 255)) => 0)
(check-error (text->picture "a" 0) => "text->picture: the size must be above 0 and at most 10000, not 0")
(check-error (text->picture "a" 9 'font 'comic) => "text->picture: expected sans, serif or mono, but got comic")

(check-report)
