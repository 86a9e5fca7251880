;;; Resampling and filters. Those with a comment and no definition are primitives.

(define-library (caper picture filter)
  (import (scheme base)
          (only (caper primitives) %expected %picture-flip %picture-resize %picture-rotate
                %picture-convolve %picture-curve picture-blur picture-sharpen picture-median)
          (caper core optional) (caper core options) (caper picture pixel))
  (export picture-flip picture-resize picture-rotate picture-blur picture-sharpen picture-median
          picture-convolve picture-curve filter-number)
  (begin
    ;; What primitives take for the name of a filter.
    (define (filter-number name) (choice name '(nearest box bilinear bicubic lanczos)))

    ;;> (picture-flip picture direction)
    ;;> A mirror image. The direction horizontal swaps left and right, and vertical top and bottom.
    (define (picture-flip picture direction)
      (%picture-flip picture (= (choice direction '(horizontal vertical)) 0)))

    ;;> (picture-resize picture height width option ...)
    ;;> A new picture of that size, whose resolution is scaled to match. Either side may be #f, to keep
    ;;> the ratio of height to width. The option filter is lanczos (the default, with 3 lobes),
    ;;> bicubic, bilinear, box or nearest. All but nearest average the pixels that they shrink, and
    ;;> weight colour by alpha.
    (define (picture-resize picture height width . options)
      (with-options options ((filter 'lanczos))
        (let ((rows (picture-height picture)) (cols (picture-width picture)))
          (%picture-resize picture
                           (or height (in-proportion rows width cols))
                           (or width (in-proportion cols height rows))
                           (filter-number filter)))))

    ;; What side becomes when the other side goes from old to new.
    (define (in-proportion side new old)
      (if (and (exact-integer? new) (positive? new))
          (max 1 (quotient (+ (* 2 side new) old) (* 2 old)))
          (%expected "a positive exact integer for the height or the width" new)))

    ;;> (picture-rotate picture degrees option ...)
    ;;> A new picture, turned anticlockwise about its centre. Multiples of 90 degrees only move pixels.
    ;;> The result grows to hold the corners, unless the option grow is #f, which keeps the height and
    ;;> width. The option background fills what the picture does not cover. It is a level, or a list
    ;;> with a level for each channel, or #t for black; by default it is white, or transparent if
    ;;> there is alpha. The option filter is bilinear (the default), bicubic, lanczos or nearest.
    (define (picture-rotate picture degrees . options)
      (with-options options ((grow #t) (background #f) (filter 'bilinear))
        (%picture-rotate picture degrees grow (filter-number filter) background)))

    ;;> (picture-blur picture sigma)
    ;;> A new picture, blurred by a Gaussian whose standard deviation is sigma pixels. Colour is
    ;;> weighted by alpha. A large sigma takes no longer than a small one.

    ;;> (picture-sharpen picture sigma amount)
    ;;> A new picture, to which amount times its difference from (picture-blur picture sigma) has been
    ;;> added: an unsharp mask. Try 1 for both. Alpha stays as it is.

    ;;> (picture-median picture side)
    ;;> A new picture, in which each sample is the median of its channel in a square around it. The
    ;;> side is odd, and at most 65535.

    ;;> (picture-convolve picture rows [divisor])
    ;;> A new picture, in which each level is a weighted sum of those around it, over the divisor. rows
    ;;> is a list of lists of weights. It is laid on the picture as written, with its middle weight, or
    ;;> the later of two, on the pixel. The divisor is by default the sum of the weights, or 1 if that
    ;;> is 0. Results are rounded to the nearest level, halves up, and clamped. Weights that take an
    ;;> average treat alpha as picture-blur does, and others leave it as it is.
    (define-optional (picture-convolve picture rows) ((divisor #f))
      (unless (and (list? rows) (every-list? rows))
        (%expected "a list of lists of weights" rows))
      ;; Whole numbers are summed exactly, so fractions are made whole.
      (let* ((scale (common-denominator (cons (list (or divisor 1)) rows)))
             (scaled (lambda (number) (if (= scale 1) number (* number scale))))
             (is-balanced (and (> scale 1) (zero? (apply + (map (lambda (row) (apply + row)) rows))))))
        (%picture-convolve picture
                           (list->vector (map (lambda (row) (list->vector (map scaled row))) rows))
                           (cond (divisor (scaled divisor)) (is-balanced scale) (else #f)))))

    (define (every-list? items)
      (or (null? items) (and (list? (car items)) (every-list? (cdr items)))))

    ;; That of a list of lists of numbers, or 1 unless they are all exact and it is small.
    (define (common-denominator rows)
      (let next ((numbers '()) (rows rows) (common 1))
        (cond ((> common 1000000000) 1)
              ((null? numbers) (if (null? rows) common (next (car rows) (cdr rows) common)))
              ((and (rational? (car numbers)) (exact? (car numbers)))
               (next (cdr numbers) rows (lcm common (denominator (car numbers)))))
              (else 1))))

    ;;> (picture-curve picture procedure)
    ;;> A new picture, in which each level is what procedure returns for the old one, rounded and
    ;;> clamped. Alpha stays as it is. procedure is called once for each level from 0 to 255, or to 65535
    ;;> at a depth of 16. A bitmap's levels are a greymap's: 0 for white and 255 for black.
    (define (picture-curve picture procedure)
      (unless (procedure? procedure) (%expected "a procedure" procedure))
      (let* ((count (if (pixmap? (checked-picture picture)) (expt 2 (pixmap-depth picture)) 256))
             (table (make-vector count)))
        (do ((level 0 (+ level 1)))
            ((= level count) (%picture-curve picture table))
          (vector-set! table level (procedure level)))))))
