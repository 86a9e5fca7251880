;;; What a page keeps from file to file, its skew on paper, and pages of very many parts.

(import (scheme base) (scheme file) (srfi 1) (caper image) (test check))

(define (little-endian number size)
  (if (zero? size)
      '()
      (cons (remainder number 256) (little-endian (quotient number 256) (- size 1)))))

;; Saves an uncompressed page of 2 by 8 pixels. Each tag is its number, type, count and value.
(define (save-page file . tags)
  (let ((all (append '((256 3 1 8) (257 3 1 2) (262 3 1 0) (273 3 1 8)) tags)))
    (call-with-port (open-binary-output-file file)
      (lambda (port)
        (for-each (lambda (byte) (write-u8 byte port))
                  (append '(73 73 42 0 10 0 0 0 #b11000000 0)
                          (little-endian (length all) 2)
                          (append-map (lambda (tag) (append-map little-endian tag '(2 2 4 4))) all)
                          '(0 0 0 0)))))))

(define (holds? file bytes)
  (let ((port (open-binary-input-file file)))
    (let search ((recent '()))
      (let ((byte (read-u8 port)))
        (and (not (eof-object? byte))
             (let ((recent (cons byte (take recent (min (length recent) (- (length bytes) 1))))))
               (or (equal? (reverse recent) bytes) (search recent))))))))

(define title '(269 2 4 #x00636261))
(define title-bytes '(13 1 2 0 4 0 0 0 97 98 99 0))

(save-page "turned.tif" title '(274 3 1 6) '(282 3 1 200) '(283 3 1 100))
(define (summary file)
  (let ((page (bitmap-readtiff file)))
    (list (bitmap-height page) (bitmap-width page) (bitmap-xres page) (bitmap-nextblack page 0 0))))
(check (summary "turned.tif") => '(8 2 100.0 (0 . 1)))
(bitmap-tiffpage (lambda (number page) page) "turned.tif" "turned.tif")
(check (summary "turned.tif") => '(8 2 100.0 (0 . 1)))
(check (holds? "turned.tif" title-bytes) => #t)

(bitmap-tiffpage (lambda (number page) (bitmap-create 3 3)) "turned.tif" "new.tif")
(check (holds? "new.tif" title-bytes) => #t)
(let ((page (bitmap-readtiff "turned.tif")))
  (bitmap-xres-set! page 72)
  (bitmap-list->tifffile (list (bitmap-invert page)) "list.tif"))
(check (holds? "list.tif" title-bytes) => #t)
(bitmap-writetiff (bitmap-create 3 3) "new.tif")
(check (holds? "new.tif" title-bytes) => #f)

(save-page "webp.tif" '(259 3 1 50001))
(check-error (bitmap-readtiff "webp.tif")
             => "[..]webp.tif: a TIFF page with WebP compression cannot be read")

;; Rules that rise 28 rows in 800 columns, which is 4 degrees when a row is two columns high.
(define fax (bitmap-create 300 801))
(do ((row 40 (+ row 20))) ((= row 300))
  (bitmap-drawline! fax 0 row 800 (- row 28)))
(bitmap-xres-set! fax 200)
(bitmap-yres-set! fax 100)
(check (round (bitmap-skew fax)) => 4.0)
(check (< (abs (bitmap-skew (bitmap-deskew fax))) 0.2) => #t)

;; More parts than Scheme is given at once, each of which is a bitmap of its own.
(define board (bitmap-grey! (bitmap-invert (bitmap-create 100 100))))
(define squares (bitmap-explode board))
(define (place part) (+ (* 100 (bitmap-orow part)) (bitmap-ocol part)))
(check (length squares) => 5000)
(check (apply < (map place squares)) => #t)
(check (bitmap-equality board (bitmap-implode squares 100 100)) => 1.0)
(bitmap-clearpixel! (car squares) 0 0)
(bitmap-xres-set! (car squares) 50)
(check (map bitmap-black-count (take squares 2)) => '(0 1))
(check (map bitmap-xres (take squares 2)) => '(50.0 -1.0))
(check (bitmap-explode (bitmap-create 5 5)) => '())

(check-report)
