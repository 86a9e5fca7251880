;;; Reading small copies of pictures.

(define-library (caper picture thumbnail)
  (import (scheme base) (caper primitives) (caper core options) (caper picture source))
  (export picture-thumbnail)
  (begin
    ;;> (picture-thumbnail file height width option ...)
    ;;> What picture-read would give, shrunk with a Lanczos filter until it fits in a box of that height
    ;;> and width. It keeps its shape and its metadata, and its resolution is scaled to match. A bitmap
    ;;> becomes a greymap. A JPEG file is shrunk as it is decoded, which saves time and memory.
    ;;> With 'enlarge #t a smaller picture grows to fit, and 'page chooses a page, counting from 0.
    ;;> 'upright and 'srgb are as for picture-read.
    (define (picture-thumbnail file height width . options)
      (with-options options ((enlarge #f) (page 0) (upright #t) (srgb #t))
        (for-each (lambda (flag) (unless (boolean? flag) (%expected "#t or #f" flag)))
                  (list enlarge upright srgb))
        (%picture-thumbnail (picture-source file) page (cons height width) enlarge upright srgb)))))
