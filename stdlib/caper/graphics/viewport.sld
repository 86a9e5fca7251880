;;; Opening, closing, copying and reading viewports.

(define-library (caper graphics viewport)
  (import (scheme base) (scheme case-lambda) (caper primitives)
          (caper graphics posn) (caper graphics color))
  (export open-graphics close-graphics graphics-open?
          open-viewport open-pixmap close-viewport viewport? copy-viewport
          get-pixel get-color-pixel check-viewport)
  (begin
    ;;> (open-graphics)
    ;;> Allows viewports to be opened.
    (define (open-graphics) (%open-graphics))

    ;;> (close-graphics)
    ;;> Closes every viewport. None can be opened until open-graphics is called again.
    (define (close-graphics) (%close-graphics))

    ;;> (graphics-open?)
    ;;> Whether open-graphics has been called since the last close-graphics.
    (define (graphics-open?) (%graphics-open?))

    (define (open-with-size open title size)
      (cond ((posn? size) (open title (posn-x size) (posn-y size)))
            ((and (list? size) (= (length size) 2)) (open title (car size) (cadr size)))
            (else (%expected "a posn, or a list of a width and a height" size))))

    ;;> (open-viewport title width height)
    ;;> A new white viewport in a window of its own. A posn or a list may stand for the size.
    ;;> With no display, the viewport is saved as a PNG file when it closes or the program ends.
    (define open-viewport
      (case-lambda
        ((title width height) (%open-viewport title width height))
        ((title size) (open-with-size open-viewport title size))))

    ;;> (open-pixmap title width height)
    ;;> A new white viewport that stays off screen. A posn or a list may stand for the size.
    (define open-pixmap
      (case-lambda
        ((title width height) (%open-pixmap title width height))
        ((title size) (open-with-size open-pixmap title size))))

    ;;> (close-viewport viewport)
    ;;> Closes a viewport. Drawing on it afterwards is an error.
    (define (close-viewport viewport) (%close-viewport viewport))

    ;;> (viewport? obj)
    ;;> Whether obj was made by open-viewport or open-pixmap.
    (define (viewport? object) (%foreign? object (%viewport-class)))

    (define (check-viewport object)
      (unless (viewport? object) (%expected "a viewport" object)))

    ;;> (copy-viewport from to)
    ;;> Copies the picture of one viewport onto another. A window shows the change all at once.
    (define (copy-viewport from to) (%copy-viewport from to))

    (define (packed-color viewport position)
      (%viewport-pixel viewport (posn-x position) (posn-y position)))

    ;;> ((get-pixel viewport) posn)
    ;;> 0 if the pixel is white or outside the viewport, and otherwise 1.
    (define (get-pixel viewport)
      (check-viewport viewport)
      (lambda (position) (if (= (packed-color viewport position) white) 0 1)))

    ;;> ((get-color-pixel viewport) posn)
    ;;> The colour of a pixel, as an rgb. Outside the viewport it is white.
    (define (get-color-pixel viewport)
      (check-viewport viewport)
      (lambda (position) (packed->rgb (packed-color viewport position))))))
