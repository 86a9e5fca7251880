;;; Writing pictures: to files, to ports and to bytevectors, one to a file or a page at a time.

(define-library (caper picture write)
  (import (scheme base) (caper primitives) (caper core options))
  (export picture-write picture-encode picture-write-pages call-with-picture-pages)
  (begin
    ;; The options as the primitives take them, which check the rest of the values.
    (define (settings options)
      (with-options options ((format #f) (quality #f) (subsampling 'auto) (compression #f)
                             (resolution #f) (position #f) (strip #f)
                             (title #f) (author #f) (description #f) (copyright #f))
        (unless (memq subsampling '(#t #f auto)) (%expected "#t, #f or auto" subsampling))
        (vector format quality subsampling
                (and compression (choice compression '(none deflate lzw jpeg)))
                resolution position strip title author description copyright)))

    ;; The file's name, or #f for a port, which is checked before any work is done for it.
    (define (name-of file options)
      (cond ((string? file) file)
            ((not (and (output-port? file) (binary-port? file)))
             (%expected "a file name or a binary output port" file))
            ((not (output-port-open? file)) (%expected "an open port" file))
            ((not (memq 'format options))
             (%fail "the option format is needed to write to a port:" file))
            (else #f)))

    ;;> (picture-write picture file option ...)
    ;;> Writes a picture of any kind as JPEG, PNG, TIFF, lossless WebP, PDF, PBM, PGM, PPM, PAM or
    ;;> PNM, by the file's extension. The file may be a binary output port. The options are:
    ;;> 'format, a symbol such as 'png, which overrules the extension and which a port needs;
    ;;> 'quality, from 1 to 100 and by default 85, and 'subsampling, #t or #f, for JPEG data;
    ;;> 'compression, which is none, deflate, lzw or jpeg for TIFF, and jpeg or deflate for PDF;
    ;;> 'resolution, the dots per inch of a picture that has none;
    ;;> 'title, 'author, 'description and 'copyright, strings that replace the picture's own;
    ;;> 'position #t, which lets a position on Earth pass; and 'strip #t, which lets no metadata pass.
    (define (picture-write picture file . options)
      (if (name-of file options)
          (%picture-write picture file (settings options))
          (write-bytevector (%picture-encode picture (settings options)) file)))

    ;;> (picture-encode picture format option ...)
    ;;> A bytevector of the file that picture-write would write in the format, such as 'png.
    (define (picture-encode picture format . options)
      (%picture-encode picture (settings (append (list 'format format) options))))

    ;;> (picture-write-pages pictures file option ...)
    ;;> Writes a list of pictures as the pages of a TIFF or PDF file, with the options of picture-write.
    (define (picture-write-pages pictures file . options)
      (unless (list? pictures) (%expected "a list" pictures))
      (let ((writer (open-pages file options)))
        (for-each (lambda (picture) (%add-picture-page writer picture)) pictures)
        (finish-pages writer file)))

    ;;> (call-with-picture-pages file procedure option ...)
    ;;> Writes a TIFF or PDF file in constant memory, with the options of picture-write. It calls
    ;;> (procedure add-page), and each call (add-page picture) adds a page. When procedure returns,
    ;;> the file is replaced and its values are returned. Until then the old file stays as it was.
    (define (call-with-picture-pages file procedure . options)
      (unless (procedure? procedure) (%expected "a procedure" procedure))
      (let ((writer (open-pages file options)))
        (define (add-page picture) (%add-picture-page writer picture))
        (let-values ((results (procedure add-page)))
          (finish-pages writer file)
          (apply values results))))

    (define (open-pages file options)
      (%open-picture-pages (name-of file options) (settings options)))

    (define (finish-pages writer port)
      (let ((pages (%finish-picture-pages writer)))
        (when pages
          (let copy ((offset 0))
            (let ((bytes (%picture-pages-bytes pages offset)))
              (unless (zero? (bytevector-length bytes))
                (write-bytevector bytes port)
                (copy (+ offset (bytevector-length bytes)))))))))))
