;;; Making, copying and converting pictures, and their resolution. Those with a comment and no
;;; definition are primitives.

(define-library (caper picture basics)
  (import (caper core syntax) (caper primitives) (caper core optional) (caper picture pixel))
  (export pixmap-create picture-copy picture-crop picture-equal?
          picture->bitmap picture->greymap picture->pixmap
          picture-xres picture-yres picture-resolution-set!)
  (begin
    ;;> (pixmap-create height width [channels [depth]])
    ;;> A new white and opaque pixmap, by default with 3 channels of 8 bits.
    (define-optional (pixmap-create height width) ((channels 3) (depth 8))
      (%pixmap-create height width channels depth))

    ;;> (picture-copy picture)
    ;;> A new picture with the same pixels, resolution and description.

    ;;> (picture-crop picture row col height width)
    ;;> A copy of a region, which must lie inside the picture.

    ;;> (picture-equal? picture1 picture2)
    ;;> Whether the two have the same kind, size, channels, depth and levels.

    ;;> (picture->greymap picture)
    ;;> A new greymap. Brightness is 0.299 of red, 0.587 of green and 0.114 of blue, and what is
    ;;> transparent becomes white.

    ;;> (picture->bitmap picture)
    ;;> A new bitmap that is black where picture->greymap gives 128 or more.

    ;;> (picture->pixmap picture [channels [depth]])
    ;;> A new pixmap that looks the same. By default a pixmap keeps its channels and depth, and a
    ;;> bitmap or a greymap gets 3 channels of 8 bits. If alpha is dropped, the picture is laid on white.
    (define-optional (picture->pixmap picture)
                     ((channels (if (pixmap? picture) (pixmap-channels picture) 3))
                      (depth (if (pixmap? picture) (pixmap-depth picture) 8)))
      (%picture->pixmap picture channels depth))

    ;;> (picture-xres picture)
    ;;> The horizontal resolution in dots per inch, or -1.0.
    (define (picture-xres picture) (%image-resolution picture #t))

    ;;> (picture-yres picture)
    ;;> The vertical resolution in dots per inch, or -1.0.
    (define (picture-yres picture) (%image-resolution picture #f))

    ;;> (picture-resolution-set! picture xres [yres])
    ;;> Sets the dots per inch across and down, which are equal by default, and returns the picture.
    (define-optional (picture-resolution-set! picture xres) ((yres xres))
      (%image-resolution-set! picture #t xres)
      (%image-resolution-set! picture #f yres)
      picture)))
