;;; Makes the programs' inputs from photograph.ppm: a JPEG file such as a camera writes, a smaller
;;; one, and an uncompressed TIFF file of 5000 by 5000.

(import (scheme base) (caper picture))

(let ((photograph (picture-read "photograph.ppm")))
  (picture-write photograph "baseline.jpg" 'quality 95 'subsampling #t)
  (picture-write (picture-resize photograph #f 1000) "small.jpg")
  (picture-write (picture-resize photograph 5000 5000) "square.tif" 'compression 'none))
