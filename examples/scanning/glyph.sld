;;; Glyphs: cutting words into them, and measuring how far two differ in shape.

(define-library (glyph)
  (import (scheme base) (scheme inexact) (srfi 1) (srfi 132) (caper picture))
  (export line-glyphs typeset join slices glyph-width glyph-ink usual-height glyph->shape distance)
  (begin
    ;; The ink is a bitmap that records its position. The baseline is the row that its line stands on.
    (define-record-type glyph
      (make-glyph bitmap baseline)
      glyph?
      (bitmap glyph-bitmap)
      (baseline glyph-baseline))

    (define top bitmap-orow)
    (define left bitmap-ocol)
    (define (bottom part) (+ (top part) (bitmap-height part)))
    (define (right part) (+ (left part) (bitmap-width part)))
    (define (glyph-width glyph) (bitmap-width (glyph-bitmap glyph)))
    (define (glyph-ink glyph) (bitmap-black-count (glyph-bitmap glyph)))

    (define (a-third-up numbers)
      (list-ref (list-sort < numbers) (quotient (length numbers) 3)))

    ;; In most text, that of an x.
    (define (usual-height glyphs)
      (a-third-up (map (lambda (glyph) (bitmap-height (glyph-bitmap glyph))) glyphs)))

    (define (place! part row col)
      (bitmap-orow-set! part row)
      (bitmap-ocol-set! part col)
      part)

    (define (unite parts)
      (let ((row (apply min (map top parts)))
            (col (apply min (map left parts))))
        (define (moved part) (place! (bitmap-copy part) (- (top part) row) (- (left part) col)))
        (place! (bitmap-implode (map moved parts)
                                (- (apply max (map bottom parts)) row)
                                (- (apply max (map right parts)) col))
                row col)))

    (define (join glyphs)
      (make-glyph (unite (map glyph-bitmap glyphs)) (glyph-baseline (car glyphs))))

    ;; The connected parts of a bitmap whose corner is at row and col, from the left.
    (define (parts-of bitmap row col)
      (list-sort (lambda (a b) (< (+ (left a) (right a)) (+ (left b) (right b))))
                 (map (lambda (part) (place! part (+ row (top part)) (+ col (left part))))
                      (bitmap-explode bitmap 8))))

    ;; Whether most of the narrower part lies above or below the other, as the dot of an i does.
    (define (stacked? a b)
      (and (> (- (min (right a) (right b)) (max (left a) (left b)))
              (/ (min (bitmap-width a) (bitmap-width b)) 2))
           (>= (max (top a) (top b)) (min (bottom a) (bottom b)))))

    (define (piles word)
      (reverse (fold (lambda (part piles)
                       (if (and (pair? piles) (stacked? part (car piles)))
                           (cons (unite (list part (car piles))) (cdr piles))
                           (cons part piles)))
                     '()
                     (parts-of word (top word) (left word)))))

    ;; Takes the words of a line, and gives a list of glyphs for each. The line may curve, so each word
    ;; gets its baseline from the letters around it.
    (define (line-glyphs words)
      (let* ((piled (map piles words))
             (height (a-third-up (map bitmap-height (concatenate piled))))
             (letters (filter (lambda (part) (>= (bitmap-height part) (* 3/4 height))) (concatenate piled))))
        (map (lambda (word parts)
               (define (away part) (abs (- (+ (left part) (right part)) (left word) (right word))))
               (let* ((nearest (list-sort (lambda (a b) (< (away a) (away b))) letters))
                      (baseline (a-third-up (map bottom (take nearest (min 15 (length nearest)))))))
                 (map (lambda (part) (make-glyph part baseline)) parts)))
             words piled)))

    ;; A string in a built-in font, as one glyph. The options are those of text->picture.
    (define (typeset text options)
      (define (ink text)
        (let ((parts (parts-of (picture->bitmap (apply text->picture text 64 options)) 0 0)))
          (if (null? parts) (ink "?") (unite parts))))
      (make-glyph (ink text) (bottom (ink "z"))))

    ;; The middle of each dip in a vector of counts.
    (define (dips counts)
      (let next ((at 1) (start #f) (found '()))
        (if (= at (vector-length counts))
            (reverse found)
            (let ((change (- (vector-ref counts at) (vector-ref counts (- at 1)))))
              (cond ((negative? change) (next (+ at 1) at found))
                    ((zero? change) (next (+ at 1) start found))
                    (else (next (+ at 1) #f (if start (cons (quotient (+ start at) 2) found) found))))))))

    ;; Cuts a glyph wherever it has less ink than to either side, as letters that touch do.
    (define (slices glyph)
      (let* ((whole (glyph-bitmap glyph))
             (cuts (dips (bitmap-column-counts whole))))
        (filter-map (lambda (start end)
                      (let ((parts (parts-of (bitmap-crop whole 0 start (bitmap-height whole) (- end start))
                                             (top whole) (+ (left whole) start))))
                        (and (pair? parts) (make-glyph (unite parts) (glyph-baseline glyph)))))
                    (cons 0 cuts)
                    (append cuts (list (bitmap-width whole))))))

    ;; What is compared of a glyph: a small blurred picture of it, and its extent in usual heights.
    (define-record-type shape
      (make-shape pattern rise drop width)
      shape?
      (pattern shape-pattern)
      (rise shape-rise)
      (drop shape-drop)
      (width shape-width))

    (define side 16)
    (define pattern-length 512)

    (define (glyph->shape glyph size)
      (let ((ink (glyph-bitmap glyph)) (size (inexact size)))
        ;; A thin glyph gets a wider margin, so that its ragged edges are not magnified.
        (define (margin length) (exact (round (max (* 0.1 size) (/ (- (* 0.8 size) length) 2)))))
        (let* ((down (margin (bitmap-height ink)))
               (across (margin (bitmap-width ink)))
               (framed (picture-pad (picture->greymap ink) down down across across))
               (small (picture-resize framed side side 'filter 'bilinear)))
          (make-shape (normalised (picture->bytevector (picture-blur small 0.6)))
                      (/ (- (glyph-baseline glyph) (top ink)) size)
                      (/ (- (bottom ink) (glyph-baseline glyph)) size)
                      (/ (bitmap-width ink) size)))))

    ;; The levels less their mean, scaled to a fixed length, so that bold and light type compare.
    (define (normalised levels)
      (let* ((numbers (list-tabulate (* side side) (lambda (at) (inexact (bytevector-u8-ref levels at)))))
             (mean (/ (fold + 0.0 numbers) (* side side)))
             (spread (fold (lambda (level sum) (+ sum (square (- level mean)))) 1.0 numbers))
             (scale (/ pattern-length (sqrt spread))))
        (list->vector (map (lambda (level) (exact (round (* scale (- level mean))))) numbers))))

    ;; 0 for the same shape, and about 1 for unrelated ones. It stops early once it passes limit.
    (define (distance a b limit)
      (let* ((extent (+ (square (- (shape-rise a) (shape-rise b)))
                        (square (- (shape-drop a) (shape-drop b)))
                        (* 0.5 (square (- (shape-width a) (shape-width b))))))
             (unit (* 2.0 pattern-length pattern-length))
             (allowed (exact (round (* unit (- limit extent)))))
             (ours (shape-pattern a))
             (theirs (shape-pattern b)))
        (do ((at 0 (+ at 1))
             (sum 0 (+ sum (square (- (vector-ref ours at) (vector-ref theirs at))))))
            ((or (= at (* side side)) (> sum allowed)) (+ extent (/ sum unit))))))))
