;;; A classic program has the imaging names, and dead images are freed with no call to gc.

(define most-in-use 0)

(do ((count 0 (+ count 1))) ((= count 400))
  (greymap-setpixel! (greymap-create 1000 1000) 0 0 1)
  (set! most-in-use (max most-in-use (auxmem-size))))

(writeln (< 1000000 most-in-use (* 4 (auxmem-maxsize))))

;; Large ones are each still in use when they bring on a collection, but do not pile up.
(define page (greymap-create 8000 8000))
(set! most-in-use 0)
(do ((count 0 (+ count 1))) ((= count 10))
  (set! page (greymap-create 8000 8000))
  (set! most-in-use (max most-in-use (auxmem-size))))
(writeln (< 64000000 most-in-use (* 2.5 64000000)))

(writeln (bitmap-create 100 100))
