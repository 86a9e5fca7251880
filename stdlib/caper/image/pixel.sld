;;; Image types, sizes and single pixels. Everything here is small enough for the compiler to inline,
;;; and reads the slots that runtime/primitives/src/image/classes.rs fills.

(define-library (caper image pixel)
  (import (caper core syntax) (caper primitives))
  (export bitmap? bitmap-height bitmap-width bitmap-size bitmap-rowbytes
          bitmap-getpixel bitmap-setpixel! bitmap-clearpixel!
          greymap? greymap-height greymap-width greymap-getpixel greymap-setpixel!
          checked-bitmap checked-greymap)
  (begin
    ;; The slot numbers are literals, so that they are inline at -O0 too.

    ;;> (bitmap? obj)
    ;;> Whether obj is a black and white image.
    (define (bitmap? object) (%foreign? object (%bitmap-class)))

    ;;> (greymap? obj)
    ;;> Whether obj is an image of levels from 0 (white) to 255 (black).
    (define (greymap? object) (%foreign? object (%greymap-class)))

    (define (height image) (%foreign-slot image 0))
    (define (width image) (%foreign-slot image 1))
    (define (row-address image row)
      (%fx+ (%foreign-slot image 2) (%fx* row (%foreign-slot image 3))))

    (define (checked-bitmap object)
      (if (bitmap? object) object (%expected "a bitmap" object)))

    (define (checked-greymap object)
      (if (greymap? object) object (%expected "a greymap" object)))

    (define-syntax at-pixel
      (syntax-rules ()
        ((_ (checked image row col) access)
         (let ((image (checked image)))
           (if (and (%fx-index? row (height image)) (%fx-index? col (width image)))
               access
               (%no-such-pixel image row col))))))

    ;;> (bitmap-height bitmap)
    ;;> The number of rows.
    (define (bitmap-height bitmap) (height (checked-bitmap bitmap)))

    ;;> (bitmap-width bitmap)
    ;;> The number of columns.
    (define (bitmap-width bitmap) (width (checked-bitmap bitmap)))

    ;;> (bitmap-size bitmap)
    ;;> The number of pixels.
    (define (bitmap-size bitmap) (%fx* (bitmap-height bitmap) (bitmap-width bitmap)))

    ;;> (bitmap-rowbytes bitmap)
    ;;> The number of bytes that a row takes in the result of bitmap->string.
    (define (bitmap-rowbytes bitmap) (%fxshift-right (%fx+ (bitmap-width bitmap) 7) 3))

    ;; In memory the leftmost pixel of a byte is its lowest bit.
    (define (byte-offset col) (%fxshift-right col 3))
    (define (bit-mask col) (%fxshift-left 1 (%fxand col 7)))

    ;;> (bitmap-getpixel bitmap row col)
    ;;> Whether the pixel is black.
    (define (bitmap-getpixel bitmap row col)
      (at-pixel (checked-bitmap bitmap row col)
        (let ((byte (%load-u8 (row-address bitmap row) (byte-offset col) bitmap)))
          (not (eq? (%fxand byte (bit-mask col)) 0)))))

    (define-syntax change-bit!
      (syntax-rules ()
        ((_ (bitmap row col) combine mask)
         (at-pixel (checked-bitmap bitmap row col)
           (let ((address (row-address bitmap row)) (offset (byte-offset col)))
             (%store-u8! address offset bitmap (combine (%load-u8 address offset bitmap) mask))
             bitmap)))))

    ;;> (bitmap-setpixel! bitmap row col)
    ;;> Makes the pixel black, and returns the bitmap.
    (define (bitmap-setpixel! bitmap row col)
      (change-bit! (bitmap row col) %fxor (bit-mask col)))

    ;;> (bitmap-clearpixel! bitmap row col)
    ;;> Makes the pixel white, and returns the bitmap.
    (define (bitmap-clearpixel! bitmap row col)
      (change-bit! (bitmap row col) %fxand (%fxxor (bit-mask col) 255)))

    ;;> (greymap-height greymap)
    ;;> The number of rows.
    (define (greymap-height greymap) (height (checked-greymap greymap)))

    ;;> (greymap-width greymap)
    ;;> The number of columns.
    (define (greymap-width greymap) (width (checked-greymap greymap)))

    ;;> (greymap-getpixel greymap row col)
    ;;> The pixel's level, from 0 (white) to 255 (black).
    (define (greymap-getpixel greymap row col)
      (at-pixel (checked-greymap greymap row col)
        (%load-u8 (row-address greymap row) col greymap)))

    ;;> (greymap-setpixel! greymap row col level)
    ;;> Gives the pixel a level from 0 (white) to 255 (black), and returns the greymap.
    (define (greymap-setpixel! greymap row col level)
      (at-pixel (checked-greymap greymap row col)
        (begin
          (unless (%fx-index? level 256) (%expected "a level from 0 to 255" level))
          (%store-u8! (row-address greymap row) col greymap level)
          greymap)))))
