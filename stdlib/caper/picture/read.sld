;;; Reading pictures of any format.

(define-library (caper picture read)
  (import (scheme base) (caper primitives) (caper core optional) (caper core options)
          (caper picture source))
  (export picture-read picture-for-each-page picture-info)
  (begin
    ;; Calls (receive upright srgb). The file is not touched until the options have been checked.
    (define (with-reading-options options receive)
      (with-options options ((upright #t) (srgb #t))
        (receive (checked-boolean upright) (checked-boolean srgb))))

    (define (checked-boolean value)
      (if (boolean? value) value (%expected "#t or #f" value)))

    ;;> (picture-read file [page] option ...)
    ;;> The picture in a JPEG, PNG, TIFF, WebP, GIF, BMP or Netpbm file: a bitmap for black and white
    ;;> of one bit, a greymap for opaque grey of up to 8 bits, or else a pixmap. The file is a name, a
    ;;> bytevector or a binary input port. Pages count from 0. With 'upright #f the picture is not
    ;;> turned as its orientation says, and with 'srgb #f its colour profile is ignored.
    (define (picture-read file . rest)
      (let ((has-page (and (pair? rest) (not (symbol? (car rest))))))
        (with-reading-options (if has-page (cdr rest) rest)
          (lambda (upright srgb)
            (%picture-read (picture-source file) (if has-page (car rest) 0) upright srgb)))))

    ;;> (picture-for-each-page procedure file option ...)
    ;;> Calls (procedure number picture) on each page or frame of a file in turn, counting from 0.
    ;;> The file and the options are those of picture-read.
    (define (picture-for-each-page procedure file . options)
      (unless (procedure? procedure) (%expected "a procedure" procedure))
      (let ((reader (with-reading-options options
                      (lambda (upright srgb)
                        (%open-picture-reader (picture-source file) upright srgb)))))
        (let next ((number 0))
          (let ((picture (%next-picture reader)))
            (when picture
              (procedure number picture)
              (next (+ number 1)))))))

    ;;> (picture-info file [page])
    ;;> An association list that describes a page without decoding it. The keys are format, pages,
    ;;> height, width, kind, channels, depth, xres, yres, orientation, profile, cmyk, date, title,
    ;;> author, description, copyright and position. What the file does not say is #f.
    (define-optional (picture-info file) ((page 0))
      (%picture-info (picture-source file) page))))
