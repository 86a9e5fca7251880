;;; Composing pictures, and changing their levels. Those with a comment and no definition are
;;; primitives.

(define-library (caper picture edit)
  (import (caper core syntax) (caper primitives) (caper core optional) (caper core options)
          (only (scheme base) vector) (only (caper picture filter) filter-number))
  (export picture->bytevector bytevector->bitmap bytevector->greymap bytevector->pixmap
          picture-split picture-merge picture-pad picture-paste picture-warp
          picture-add picture-subtract picture-difference picture-multiply picture-min picture-max
          picture-blend picture-histogram picture-auto-levels picture-dither text->picture)
  (begin
    ;;> (picture->bytevector picture)
    ;;> The samples, pixel after pixel and row after row. One of 16 bits has its low byte first. A
    ;;> bitmap has 8 pixels to a byte, the leftmost in the top bit, and each row starts a new byte.

    ;;> (bytevector->bitmap bytevector height width)
    ;;> A new bitmap, from bytes that lie as picture->bytevector gives them.

    ;;> (bytevector->greymap bytevector height width)
    ;;> A new greymap, from a byte for each pixel. 0 is white.

    ;;> (bytevector->pixmap bytevector height width [channels [depth]])
    ;;> A new pixmap, from bytes that lie as picture->bytevector gives them. By default it has 3
    ;;> channels of 8 bits.
    (define-optional (bytevector->pixmap bytes height width) ((channels 3) (depth 8))
      (%bytevector->pixmap bytes height width channels depth))

    ;;> (picture-split picture)
    ;;> A list of new pictures of the same kind and depth, one for each channel.

    ;;> (picture-merge pictures)
    ;;> A new pixmap whose channels are a list of 1 to 4 pictures, of one channel each and of one size.
    ;;> It is as deep as the deepest. White in a bitmap or a greymap becomes the full level.

    ;;> (picture-pad picture top bottom left right option ...)
    ;;> A new picture with margins of so many pixels. The option background is their colour, as for
    ;;> picture-rotate: by default white, or transparent if there is alpha.
    (define (picture-pad picture top bottom left right . options)
      (with-options options ((background #f))
        (%picture-pad picture top bottom left right background)))

    ;;> (picture-paste picture overlay row col option ...)
    ;;> A new picture like the first, under an overlay of any kind whose top left corner is at row and
    ;;> col. Those may be negative, and what falls outside is left out. The overlay covers as much as its
    ;;> alpha says, times the option opacity, which is from 0 to 1 and by default 1.
    (define (picture-paste picture overlay row col . options)
      (with-options options ((opacity 1))
        (%picture-paste picture overlay row col opacity)))

    ;;> (picture-warp picture corners height width option ...)
    ;;> A new picture that a convex quadrilateral of the old one fills, as if seen squarely. corners is a
    ;;> list of four lists (row col), for the top left, top right, bottom right and bottom left. The
    ;;> whole picture runs from (0 0) to its height and width. A height or width of #f is that of the
    ;;> quadrilateral's longer side. The options background and filter are picture-rotate's.
    (define (picture-warp picture corners height width . options)
      (with-options options ((background #f) (filter 'bilinear))
        (%picture-warp picture corners height width (filter-number filter) background)))

    ;;> (picture-add picture1 picture2)
    ;;> A new picture like the first, with the sums of the levels, clamped. The two must be of one size.
    ;;> The second is converted to the first's kind, whose alpha stays as it is. Bitmaps and greymaps
    ;;> count ink, so their sum is darker, and that of pixmaps is lighter.

    ;;> (picture-subtract picture1 picture2)
    ;;> Like picture-add, with the first's levels less the second's, or 0.

    ;;> (picture-difference picture1 picture2)
    ;;> Like picture-add, with how far apart the levels are.

    ;;> (picture-multiply picture1 picture2)
    ;;> Like picture-add, with the products of the levels, where the full level counts as 1.

    ;;> (picture-min picture1 picture2)
    ;;> Like picture-add, with the lesser of the levels.

    ;;> (picture-max picture1 picture2)
    ;;> Like picture-add, with the greater of the levels.

    ;;> (picture-blend picture1 picture2 share)
    ;;> A new picture like the first, mixed with a share of the second, from 0 to 1. The two must be of
    ;;> one size. Alpha is mixed too, and weights the colours.

    ;;> (picture-histogram picture [channel])
    ;;> A vector of how many pixels have each level in a channel, by default the first. Its length is
    ;;> 256, or 65536 at a depth of 16. For a bitmap it counts the white pixels and then the black.
    (define-optional (picture-histogram picture) ((channel 0))
      (%picture-histogram picture channel))

    ;;> (picture-auto-levels picture option ...)
    ;;> A new picture whose levels are stretched over the whole range. The option clip is the share of a
    ;;> channel's pixels that may be clamped at each end, by default 0.005. All colours are stretched
    ;;> alike, unless the option balance is true: then each is by itself, which removes a colour cast.
    ;;> Transparent pixels are not counted, and alpha stays as it is.
    (define (picture-auto-levels picture . options)
      (with-options options ((clip 0.005) (balance #f))
        (%picture-auto-levels picture clip balance)))

    ;;> (picture-dither picture option ...)
    ;;> A new picture of the same kind with few levels, in a pattern that keeps its tones. The option
    ;;> levels is how many each colour gets, from 2 (the default) to 256. The option method is diffusion
    ;;> (Floyd and Steinberg's, the default) or ordered (Bayer's). Alpha stays as it is. For a bitmap,
    ;;> dither a greymap and call picture->bitmap.
    (define (picture-dither picture . options)
      (with-options options ((levels 2) (method 'diffusion))
        (%picture-dither picture levels (choice method '(diffusion ordered)))))

    ;;> (text->picture string size option ...)
    ;;> A new RGBA pixmap that just holds the string's lines, smooth on a transparent ground, for
    ;;> picture-paste. size is the pixels to the em, up to 10000. The options are colour (a level, or a
    ;;> list of red, green, blue and perhaps alpha; by default black), font (sans, the default, serif or
    ;;> mono), bold, italic, align (left, the default, centre or right) and spacing (the ems from one
    ;;> line to the next, by default 1.2). The fonts have Latin, Greek and Cyrillic letters, and any
    ;;> other shows as a box.
    (define (text->picture text size . options)
      (with-options options ((colour 0) (font 'sans) (bold #f) (italic #f) (align 'left) (spacing 1.2))
        (%text->picture text size
                        (vector (choice font '(sans serif mono)) bold italic
                                (choice align '(left centre right)))
                        spacing colour)))))
