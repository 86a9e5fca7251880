;;; Operations on whole bitmaps. Those with a comment and no definition are primitives.

(define-library (caper image bitmap)
  (import (scheme base) (caper primitives) (caper core optional))
  (export bitmap-create bitmap-copy bitmap->string string->bitmap
          bitmap-crop bitmap-vglue bitmap-implant! bitmap-implantxor!
          bitmap-invert bitmap-invert! bitmap-grey! bitmap-hstripe! bitmap-vstripe! bitmap-drawline!
          bitmap-half bitmap-half4 bitmap-double bitmap-scale bitmap-scale-absolute
          bitmap-rotate-left bitmap-rotate-right bitmap-rotate bitmap-skew bitmap-deskew
          bitmap-dilate bitmap-erode
          bitmap-explode bitmap-extract! bitmap-implode bitmap-nextblack bitmap-nextblackup
          bitmap-compare bitmap-equality bitmap-hash
          bitmap-black-count bitmap-row-counts bitmap-column-counts)
  (begin
    ;;> (bitmap-create height width)
    ;;> A new white bitmap.

    ;;> (bitmap-copy bitmap)
    ;;> A new bitmap with the same pixels, position and resolution.

    ;;> (bitmap->string bitmap)
    ;;> The rows as bytes, one in each character. The leftmost pixel is the top bit, black is 1, and
    ;;> each row is filled up to a byte with zeros.

    ;;> (string->bitmap string height width)
    ;;> The bitmap of which bitmap->string would give this string.

    ;;> (bitmap-crop bitmap row col height width)
    ;;> A copy of a region, which must lie inside the bitmap. It records row and col as its position.

    ;;> (bitmap-vglue upper lower)
    ;;> A new bitmap of upper above lower, flush left.

    ;;> (bitmap-implant! part bitmap)
    ;;> Copies the black pixels of part into bitmap, at the position that part records, and returns
    ;;> bitmap. What falls outside is dropped.

    ;;> (bitmap-implantxor! part bitmap)
    ;;> Like bitmap-implant!, but inverts the pixels under the black ones of part.

    ;;> (bitmap-invert! bitmap)
    ;;> Swaps black and white, and returns the bitmap.

    ;;> (bitmap-invert bitmap)
    ;;> A copy with black and white swapped.
    (define (bitmap-invert bitmap)
      (bitmap-invert! (bitmap-copy bitmap)))

    ;;> (bitmap-grey! bitmap)
    ;;> Whitens each pixel whose row and column are both even or both odd, and returns the bitmap.

    ;;> (bitmap-hstripe! bitmap)
    ;;> Whitens rows 0, 2, 4 and so on, and returns the bitmap.

    ;;> (bitmap-vstripe! bitmap)
    ;;> Whitens columns 0, 2, 4 and so on, and returns the bitmap.

    ;;> (bitmap-drawline! bitmap x1 y1 x2 y2)
    ;;> Draws a line that includes both ends, and returns the bitmap. Here the column comes first.

    ;;> (bitmap-half bitmap)
    ;;> A bitmap of the even rows and columns. Sizes round down.

    ;;> (bitmap-half4 bitmap)
    ;;> A bitmap of half the size, black where any pixel of a 2 by 2 square is. Sizes round down.

    ;;> (bitmap-double bitmap)
    ;;> A bitmap with a 2 by 2 square for each pixel.

    ;;> (bitmap-scale bitmap row-factor col-factor)
    ;;> A bitmap scaled by two positive real numbers, by skipping or repeating rows and columns.

    ;;> (bitmap-scale-absolute bitmap height width)
    ;;> Like bitmap-scale, given the size of the result.

    ;;> (bitmap-rotate-left bitmap)
    ;;> A bitmap turned a quarter anticlockwise.

    ;;> (bitmap-rotate-right bitmap)
    ;;> A bitmap turned a quarter clockwise.

    ;;> (bitmap-rotate bitmap degrees)
    ;;> A bitmap of the same size, with the picture turned anticlockwise about its centre. The angle is
    ;;> that on paper, by the two resolutions.

    ;;> (bitmap-skew bitmap)
    ;;> By how many degrees a page's lines of text are turned anticlockwise, up to 15 either way.

    ;;> (bitmap-deskew bitmap)
    ;;> A copy of a page, turned so that its lines of text are level.
    (define (bitmap-deskew bitmap)
      (bitmap-rotate bitmap (- (bitmap-skew bitmap))))

    ;;> (bitmap-dilate bitmap height [width])
    ;;> A bitmap that is black where any pixel of the rectangle around it is. The sides must be odd,
    ;;> and width is height by default.
    (define-optional (bitmap-dilate bitmap height) ((width height))
      (%bitmap-dilate bitmap height width))

    ;;> (bitmap-erode bitmap height [width])
    ;;> Like bitmap-dilate, but black only where the whole rectangle is. Outside the image is white.
    (define-optional (bitmap-erode bitmap height) ((width height))
      (%bitmap-erode bitmap height width))

    ;;> (bitmap-explode bitmap [connectivity])
    ;;> A list of the connected black components, in the order in which a scan by rows meets them.
    ;;> Each records its position. Connectivity is 4 by default; with 8, corners connect too.
    (define-optional (bitmap-explode bitmap) ((connectivity 4))
      (let ((parts (%bitmap-explode bitmap connectivity)))
        (let gather ((taken '()))
          (let ((more (%take-parts! parts taken)))
            (if more (gather more) taken)))))

    ;;> (bitmap-extract! bitmap row col [connectivity])
    ;;> Erases the component that holds the pixel and returns it, or #f if the pixel is white.
    (define-optional (bitmap-extract! bitmap row col) ((connectivity 4))
      (%bitmap-extract! bitmap row col connectivity))

    ;;> (bitmap-implode parts height width)
    ;;> A new bitmap with each of a list of parts implanted in it.
    (define (bitmap-implode parts height width)
      (unless (list? parts) (%expected "a list" parts))
      (let ((whole (bitmap-create height width)))
        (for-each (lambda (part) (bitmap-implant! part whole)) parts)
        whole))

    ;;> (bitmap-nextblack bitmap row col)
    ;;> The pair (row . col) of the first black pixel at or after this one, reading each row from the
    ;;> left and going down, or (-1 . -1).

    ;;> (bitmap-nextblackup bitmap row col)
    ;;> Like bitmap-nextblack, but goes up after each row.

    ;;> (bitmap-compare bitmap1 bitmap2)
    ;;> A pair: the pixels that are equal where the two overlap, and the greater height times the
    ;;> greater width.

    ;;> (bitmap-equality bitmap1 bitmap2)
    ;;> The quotient of the two results of bitmap-compare, from 0.0 to 1.0.

    ;;> (bitmap-hash bitmap size)
    ;;> An integer below size that depends only on the bitmap's height, width and pixels.

    ;;> (bitmap-black-count bitmap)
    ;;> The number of black pixels.

    ;;> (bitmap-row-counts bitmap)
    ;;> A vector of the number of black pixels in each row.

    ;;> (bitmap-column-counts bitmap)
    ;;> A vector of the number of black pixels in each column.
    ))
