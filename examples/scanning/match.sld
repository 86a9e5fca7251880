;;; Reads a word by finding the way to cut and join its glyphs that best matches an alphabet.

(define-library (match)
  (import (scheme base) (scheme char) (srfi 1) (glyph) (sample))
  (export read-word)
  (begin
    ;; A match worse than the first may be letters that touch. One worse than the second is none.
    (define doubtful 0.08)
    (define hopeless 0.6)
    ;; Another font is never as close as the sample's own, so its distances count for less.
    (define guess-weight 0.8)
    ;; What each character costs, so that a letter is not read as several scraps. Small ones are commonest.
    (define small-letter-cost 0.05)
    (define other-cost 0.065)
    ;; What it costs for a character to be out of place, as in cuIture or 1ook.
    (define oddity-cost 0.12)
    ;; In usual heights.
    (define widest-glyph 2.6)

    ;; A reading is a pair of a cost and a text.
    (define (better a b) (if (< (car a) (car b)) a b))
    (define (best-of readings) (reduce better #f readings))

    (define (kind character)
      (cond ((char-lower-case? character) 'small)
            ((char-upper-case? character) 'capital)
            ((char-numeric? character) 'digit)
            ((memv character '(#\. #\, #\: #\; #\! #\? #\))) 'stop)
            (else 'sign)))

    (define (last-kind text)
      (and (positive? (string-length text)) (kind (string-ref text (- (string-length text) 1)))))

    (define (odd-pair? before after)
      (case before
        ((small) (memq after '(capital digit)))
        ((capital) (eq? after 'digit))
        ((digit stop) (memq after '(small capital)))
        (else #f)))

    (define (text-cost text)
      (fold (lambda (character sum) (+ sum (if (char-lower-case? character) small-letter-cost other-cost)))
            0.0
            (string->list text)))

    ;; An l does not stand alone, as an I does.
    (define (as-word reading)
      (if (string=? (cdr reading) "l") (cons (+ (car reading) oddity-cost) "l") reading))

    ;; Keeps the best reading that ends in each kind of character.
    (define (keep reading readings)
      (let-values (((rivals others)
                    (partition (lambda (other) (eq? (last-kind (cdr other)) (last-kind (cdr reading))))
                               readings)))
        (cons (best-of (cons reading rivals)) others)))

    ;; The readings that are near enough to the best for their neighbours to decide.
    (define (read-glyph glyph alphabet)
      (let ((shape (glyph->shape glyph (alphabet-size alphabet))))
        (define (closest entries weight readings)
          (fold (lambda (entry readings)
                  (let* ((limit (min hopeless (+ (car (best-of readings)) oddity-cost)))
                         (cost (* weight (distance shape (car entry) (/ limit weight)))))
                    (if (< cost limit) (keep (cons cost (cdr entry)) readings) readings)))
                readings
                entries))
        (closest (alphabet-guesses alphabet) guess-weight
                 (closest (alphabet-examples alphabet) 1.0 (list (cons hopeless "?"))))))

    ;; The best ways to follow one of some readings by a match of a glyph of this width.
    (define (continuations readings matches width)
      (define (followed reading match)
        (cons (+ (car reading)
                 (text-cost (cdr match))
                 (* (car match) (max 0.5 width))
                 (if (odd-pair? (last-kind (cdr reading)) (kind (string-ref (cdr match) 0))) oddity-cost 0))
              (string-append (cdr reading) (cdr match))))
      (map (lambda (match) (best-of (map (lambda (reading) (followed reading match)) readings))) matches))

    (define (read-word glyphs alphabet)
      (define (width glyph) (/ (glyph-width glyph) (inexact (alphabet-size alphabet))))
      (define (pieces glyph)
        (if (> (car (best-of (read-glyph glyph alphabet))) doubtful) (slices glyph) (list glyph)))
      ;; Takes pieces, last first, and the readings of what comes before each. The last glyph is made of
      ;; one or more of them.
      (define (read-up-to pieces before)
        (let next ((glyph (car pieces)) (pieces (cdr pieces)) (before before) (found '()))
          (let* ((matches (read-glyph glyph alphabet))
                 (found (fold keep found (continuations (car before) matches (width glyph))))
                 (wider (and (pair? pieces) (join (list (car pieces) glyph)))))
            (if (and wider (< (width wider) widest-glyph))
                (next wider (cdr pieces) (cdr before) found)
                found))))
      (let next ((ahead (append-map pieces glyphs)) (behind '()) (before '(((0.0 . "")))))
        (if (null? ahead)
            (cdr (best-of (map as-word (car before))))
            (let ((behind (cons (car ahead) behind)))
              (next (cdr ahead) behind (cons (read-up-to behind before) before))))))))
