;;; Bitmaps and greymaps on viewports, and back.

(import (scheme base) (caper graphics) (caper image) (test check))

(open-graphics)
(define viewport (open-pixmap "images" 4 2))

(define (levels)
  (let ((greymap (viewport->greymap viewport)))
    (map (lambda (row) (map (lambda (column) (greymap-getpixel greymap row column)) '(0 1 2 3)))
         '(0 1))))

((draw-viewport viewport) "red")
(check (levels) => '((179 179 179 179) (179 179 179 179)))

(define bitmap (bitmap-create 1 2))
(bitmap-setpixel! bitmap 0 1)
((draw-image viewport) bitmap (make-posn 1 1))
(check (levels) => '((179 179 179 179) (179 0 255 179)))

(define greymap (greymap-create 2 3))
(greymap-setpixel! greymap 1 2 55)
((draw-image viewport) greymap (make-posn -1 -1))
(check (levels) => '((0 55 179 179) (179 0 255 179)))
(check (rgb-red ((get-color-pixel viewport) (make-posn 1 0))) => 200/255)

(check-error ((draw-image viewport) viewport (make-posn 0 0))
             => "draw-image: expected a bitmap or a greymap, but got #<viewport \"images\">")

(check-report)
