;;; Image files. Those procedures with a comment and no definition are primitives.

(define-library (caper image file)
  (import (scheme base) (caper primitives) (caper core optional))
  (export bitmap-readtiff bitmap-readmtiff bitmap-writetiff bitmap-appendtiff
          greymap-readtiff greymap-writetiff
          bitmap-tiffpages bitmap-tiffpage greymap-tiffpage
          bitmap-tifffile->list bitmap-list->tifffile bitmap-list->tiff
          bitmap-readpng bitmap-writepng bitmap-writeipng
          greymap-readpng greymap-writepng greymap-writeipng
          bitmap-readxbm bitmap-writexbm
          bitmap-readpbm bitmap-writepbm greymap-readpgm greymap-writepgm
          patimg-to-tiff st33-to-tiff
          image-pixel-limit image-pixel-limit-set!)
  (begin
    ;;> (bitmap-readmtiff file page)
    ;;> A page of a black and white TIFF file, counting from 0, or #f if there is no such page.

    ;;> (bitmap-readtiff file [page])
    ;;> The same as bitmap-readmtiff, with the first page by default.
    (define-optional (bitmap-readtiff file) ((page 0))
      (bitmap-readmtiff file page))

    ;;> (greymap-readtiff file [page])
    ;;> Like bitmap-readtiff, but reads a page of any depth or colour as grey.
    (define-optional (greymap-readtiff file) ((page 0))
      (%greymap-readtiff file page))

    ;;> (bitmap-writetiff bitmap file)
    ;;> Writes a TIFF file of one Group 4 page.

    ;;> (bitmap-appendtiff bitmap file)
    ;;> Adds a Group 4 page to the end of a TIFF file, which is created if it is missing.

    ;;> (greymap-writetiff greymap file)
    ;;> Writes a TIFF file of one 8-bit page, compressed with Deflate.

    ;;> (bitmap-tiffpages file)
    ;;> The number of pages in a TIFF file. Thumbnails and masks do not count.

    (define (process-pages next-page process input output)
      (unless (procedure? process) (%expected "a procedure" process))
      (let* ((reader (%open-tiff-reader input))
             (writer (and output (%open-tiff-writer output))))
        (let loop ((number 0))
          (let ((page (next-page reader)))
            (when page
              (if writer
                  (%add-tiff-page writer (process number page) page)
                  (process number page))
              (loop (+ number 1)))))
        (when writer (%finish-tiff writer))))

    ;;> (bitmap-tiffpage process file [output])
    ;;> Calls (process number bitmap) on each page of a TIFF file, counting from 0. Given an output
    ;;> file, which may be the input, it replaces that file with the images that process returns.
    (define-optional (bitmap-tiffpage process input) ((output #f))
      (process-pages %next-tiff-bitmap process input output))

    ;;> (greymap-tiffpage process file [output])
    ;;> Like bitmap-tiffpage, but reads pages of any depth or colour as greymaps.
    (define-optional (greymap-tiffpage process input) ((output #f))
      (process-pages %next-tiff-greymap process input output))

    ;;> (bitmap-tifffile->list file)
    ;;> A list of all the pages of a TIFF file.
    (define (bitmap-tifffile->list file)
      (let ((reader (%open-tiff-reader file)))
        (let collect ((pages '()))
          (let ((page (%next-tiff-bitmap reader)))
            (if page (collect (cons page pages)) (reverse pages))))))

    ;;> (bitmap-list->tifffile bitmaps file)
    ;;> Writes a TIFF file with a page for each bitmap of a list.
    (define (bitmap-list->tifffile bitmaps file)
      (unless (list? bitmaps) (%expected "a list" bitmaps))
      (let ((writer (%open-tiff-writer file)))
        (for-each (lambda (bitmap) (%add-tiff-page writer bitmap bitmap)) bitmaps)
        (%finish-tiff writer)))

    ;;> (bitmap-list->tiff bitmaps file)
    ;;> The same as bitmap-list->tifffile.
    (define (bitmap-list->tiff bitmaps file)
      (bitmap-list->tifffile bitmaps file))

    ;;> (bitmap-readpng file)
    ;;> Reads a PNG file whose pixels are all black or white.

    ;;> (greymap-readpng file)
    ;;> Reads any PNG file as grey. What is transparent becomes white.

    ;;> (bitmap-writepng bitmap file)
    ;;> Writes a 1-bit PNG file.
    (define (bitmap-writepng bitmap file) (%bitmap-writepng bitmap file #f))

    ;;> (bitmap-writeipng bitmap file)
    ;;> Writes an interlaced 1-bit PNG file.
    (define (bitmap-writeipng bitmap file) (%bitmap-writepng bitmap file #t))

    ;;> (greymap-writepng greymap file)
    ;;> Writes an 8-bit grey PNG file.
    (define (greymap-writepng greymap file) (%greymap-writepng greymap file #f))

    ;;> (greymap-writeipng greymap file)
    ;;> Writes an interlaced 8-bit grey PNG file.
    (define (greymap-writeipng greymap file) (%greymap-writepng greymap file #t))

    ;;> (bitmap-readxbm file)
    ;;> Reads an XBM file, in the X11 or the X10 form.

    ;;> (bitmap-writexbm bitmap file)
    ;;> Writes an XBM file in the X11 form.

    ;;> (bitmap-readpbm file)
    ;;> Reads a PBM file, plain or raw.

    ;;> (bitmap-writepbm bitmap file)
    ;;> Writes a raw PBM file.

    ;;> (greymap-readpgm file)
    ;;> Reads a PGM or a PBM file, plain or raw.

    ;;> (greymap-writepgm greymap file)
    ;;> Writes a raw PGM file.

    ;;> (patimg-to-tiff file output)
    ;;> Converts a PATIMG file of the US patent office to TIFF, without decoding its pages.

    ;;> (st33-to-tiff files output)
    ;;> Converts a list of WIPO ST.33 files, each a page of the same document, to one TIFF file.

    ;;> (image-pixel-limit)
    ;;> The most pixels that a file may claim for one image: 2^30 unless it has been set.

    ;;> (image-pixel-limit-set! pixels)
    ;;> Sets the pixel limit.
    ))
