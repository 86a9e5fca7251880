;;; The kinds of picture, their sizes, and a pixmap's samples. Everything here is small enough for the
;;; compiler to inline, and reads the slots that runtime/primitives/src/image/classes.rs fills.

(define-library (caper picture pixel)
  (import (caper core syntax) (caper primitives) (only (caper image pixel) bitmap? greymap?))
  (export pixmap? pixmap-channels pixmap-depth pixmap-ref pixmap-set!
          picture? picture-height picture-width checked-picture checked-pixmap)
  (begin
    (define (shallow? object) (%foreign? object (%pixmap-class)))
    (define (deep? object) (%foreign? object (%deep-pixmap-class)))

    ;;> (pixmap? obj)
    ;;> Whether obj is an image of 1 to 4 channels that count light, so that 0 is black.
    (define (pixmap? object) (or (shallow? object) (deep? object)))

    ;;> (picture? obj)
    ;;> Whether obj is a bitmap, a greymap or a pixmap.
    (define (picture? object) (or (pixmap? object) (greymap? object) (bitmap? object)))

    (define (checked-pixmap object)
      (if (pixmap? object) object (%expected "a pixmap" object)))

    (define (checked-picture object)
      (if (picture? object) object (%expected "a picture" object)))

    (define (height picture) (%foreign-slot picture 0))
    (define (width picture) (%foreign-slot picture 1))
    (define (address pixmap) (%foreign-slot pixmap 2))
    (define (channels pixmap) (%foreign-slot pixmap 3))

    ;;> (picture-height picture)
    ;;> The number of rows.
    (define (picture-height picture) (height (checked-picture picture)))

    ;;> (picture-width picture)
    ;;> The number of columns.
    (define (picture-width picture) (width (checked-picture picture)))

    ;;> (pixmap-channels pixmap)
    ;;> 1 for grey, 2 for grey and alpha, 3 for red, green and blue, or 4 for those and alpha.
    (define (pixmap-channels pixmap) (channels (checked-pixmap pixmap)))

    ;;> (pixmap-depth pixmap)
    ;;> The bits in a sample: 8 or 16.
    (define (pixmap-depth pixmap) (if (deep? (checked-pixmap pixmap)) 16 8))

    ;; Binds index to the number of samples that lie before the one that is named.
    (define-syntax at-sample
      (syntax-rules ()
        ((_ (index pixmap row col channel) access)
         (let ((pixmap (checked-pixmap pixmap)))
           (if (and (%fx-index? row (height pixmap))
                    (%fx-index? col (width pixmap))
                    (%fx-index? channel (channels pixmap)))
               (let ((index (%fx+ (%fx* (%fx+ (%fx* row (width pixmap)) col) (channels pixmap))
                                  channel)))
                 access)
               (%no-such-sample pixmap row col channel))))))

    ;; A 16-bit sample has its low byte first.
    (define (load-deep pixmap offset)
      (%fx+ (%load-u8 (address pixmap) offset pixmap)
            (%fxshift-left (%load-u8 (address pixmap) (%fx+ offset 1) pixmap) 8)))

    (define (store-deep! pixmap offset level)
      (%store-u8! (address pixmap) offset pixmap (%fxand level 255))
      (%store-u8! (address pixmap) (%fx+ offset 1) pixmap (%fxshift-right level 8)))

    ;;> (pixmap-ref pixmap row col channel)
    ;;> A sample's level, from 0 (none of that light, or transparent) to 255, or to 65535 at a depth
    ;;> of 16.
    (define (pixmap-ref pixmap row col channel)
      (at-sample (index pixmap row col channel)
        (if (shallow? pixmap)
            (%load-u8 (address pixmap) index pixmap)
            (load-deep pixmap (%fx+ index index)))))

    ;;> (pixmap-set! pixmap row col channel level)
    ;;> Gives a sample a level, and returns the pixmap.
    (define (pixmap-set! pixmap row col channel level)
      (at-sample (index pixmap row col channel)
        (begin
          (if (shallow? pixmap)
              (if (%fx-index? level 256)
                  (%store-u8! (address pixmap) index pixmap level)
                  (%expected "a level from 0 to 255" level))
              (if (%fx-index? level 65536)
                  (store-deep! pixmap (%fx+ index index) level)
                  (%expected "a level from 0 to 65535" level)))
          pixmap)))))
