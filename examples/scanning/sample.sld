;;; Learns an alphabet from the glyphs of a sample and the text that they show.
;;;
;;; Letters touch and break, so glyphs and characters do not pair off one by one. They are aligned by
;;; comparing each glyph with the text as a built-in font shows it. The font that fits best also stands
;;; in for the letters that the sample lacks.

(define-library (sample)
  (import (scheme base) (scheme char) (srfi 1) (srfi 69) (srfi 132) (glyph))
  (export learn alphabet-size alphabet-examples alphabet-guesses alphabet-lacks)
  (begin
    ;; Examples are pairs of a shape and its text from the sample, and guesses are the same from a font.
    (define-record-type alphabet
      (make-alphabet size examples guesses lacks)
      alphabet?
      (size alphabet-size)
      (examples alphabet-examples)
      (guesses alphabet-guesses)
      (lacks alphabet-lacks))

    (define (characters text) (map string (string->list text)))

    (define letters (characters "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"))
    (define signs (characters ".,:;!?'\"-—()/&%$"))
    (define ligatures '("fi" "fl" "ff" "ffi"))

    ;; Quotation marks are typed straight, but mostly printed curly.
    (define (printed-forms text)
      (cond ((string=? text "\"") '("\"" "“" "”"))
            ((string=? text "'") '("'" "‘" "’"))
            (else (list text))))

    ;; Returns a procedure from a string to its shapes in a font, at the size that suits the text.
    (define (make-font text . options)
      (let ((size (usual-height (map (lambda (it) (typeset it options))
                                     (characters (string-copy text 0 (min 300 (string-length text)))))))
            (known (make-hash-table)))
        (lambda (text)
          (unless (hash-table-exists? known text)
            (hash-table-set! known text (map (lambda (form) (glyph->shape (typeset form options) size))
                                             (printed-forms text))))
          (hash-table-ref known text))))

    ;; A way to align the glyphs so far: its cost, how many characters it has used, and its examples.
    (define-record-type path
      (make-path cost used examples)
      path?
      (cost path-cost)
      (used path-used)
      (examples path-examples))

    ;; What a glyph costs if it shows nothing, and the mean cost at which the text is the wrong one.
    (define unlike 0.7)
    (define poor-fit 0.45)
    (define most-paths 12)

    ;; The cheapest few, no two of which have used the same characters.
    (define (promising paths)
      (let ((sorted (delete-duplicates (list-sort (lambda (a b) (< (path-cost a) (path-cost b))) paths)
                                       (lambda (a b) (= (path-used a) (path-used b))))))
        (take sorted (min most-paths (length sorted)))))

    ;; Takes a shape for the next `count` characters of the text, if it has that many left.
    (define (extend path shape count penalty text font)
      (let ((end (+ (path-used path) count)))
        (and (<= end (string-length text))
             (let* ((shown (substring text (path-used path) end))
                    (cost (fold (lambda (form least) (min least (distance shape form least)))
                                unlike
                                (if (= count 0) '() (font shown))))
                    (examples (path-examples path)))
               (make-path (+ (path-cost path) cost penalty)
                          end
                          (if (< cost unlike) (alist-cons shape shown examples) examples))))))

    ;; The cheapest path through all the glyphs. A glyph may show up to three characters or none, and
    ;; two glyphs may show one.
    (define (align glyphs size text font)
      (define (extend-all paths shape count penalty)
        (filter-map (lambda (path) (extend path shape count penalty text font)) paths))
      (define (finished path)
        (let ((unused (- (string-length text) (path-used path))))
          (make-path (+ (path-cost path) (* unlike unused)) (string-length text) (path-examples path))))
      (let next ((glyphs glyphs) (previous #f) (paths (list (make-path 0.0 0 '()))) (earlier '()))
        (if (null? glyphs)
            (car (promising (map finished paths)))
            (let* ((shape (glyph->shape (car glyphs) size))
                   (whole (append-map (lambda (count penalty) (extend-all paths shape count penalty))
                                      '(0 1 2 3) '(0 0 0.2 0.4)))
                   (pair (and previous (glyph->shape (join (list previous (car glyphs))) size)))
                   (mended (extend-all earlier pair 1 0.4)))
              (next (cdr glyphs) (car glyphs) (promising (append whole mended)) paths)))))

    (define (alphabet-of size examples text family)
      (define (guesses texts . style)
        (let ((font (apply make-font text 'font family style)))
          (append-map (lambda (text) (map (lambda (shape) (cons shape text)) (font text))) texts)))
      (let ((lacks (lset-difference string=? letters (map cdr examples))))
        (make-alphabet size
                       examples
                       (append (guesses (append lacks signs ligatures)) (guesses lacks 'bold #t))
                       lacks)))

    ;; An alphabet, or #f if the glyphs do not show the text.
    (define (learn glyphs spaced-text)
      (define text (list->string (remove char-whitespace? (string->list spaced-text))))
      (and (< (/ (length glyphs) 2) (string-length text) (* 2 (length glyphs)))
           (let* ((size (usual-height glyphs))
                  (tries (map (lambda (family)
                                (cons (align glyphs size text (make-font text 'font family)) family))
                              '(serif sans mono)))
                  (best (car (list-sort (lambda (a b) (< (path-cost (car a)) (path-cost (car b)))) tries))))
             (and (< (path-cost (car best)) (* poor-fit (length glyphs)))
                  (alphabet-of size (path-examples (car best)) text (cdr best))))))))
