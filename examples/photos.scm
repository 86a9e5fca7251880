;;; Makes a sharpened JPEG thumbnail of each photograph, with a caption if one is given.
;;;
;;;     photos --size 800 --caption 'Lisbon, 2024' small *.jpg
;;;     find pictures -type f | photos small
;;;
;;; A thumbnail appears only when it is whole, and one that exists is not made again. So a run that was
;;; killed can simply be repeated, and several may share a folder.

(import (scheme base) (scheme file) (scheme process-context) (srfi 1) (srfi 13) (srfi 14)
        (caper files) (caper format) (caper parallel) (caper picture))

(define (complain template . values)
  (write-string (apply format (string-append "photos: " template "~%") values) (current-error-port)))

(define (usage)
  (complain "usage: photos [--size PIXELS] [--sharpen AMOUNT] [--caption TEXT] FOLDER [FILE ...]")
  (complain "with no FILE, the names are the lines of standard input")
  (exit 2))

;; The options as an association list, and the arguments that follow them.
(define-values (options arguments)
  (let next ((words (cdr (command-line))) (options '()))
    (cond ((or (null? words) (string-null? (car words))) (usage))
          ((not (string-prefix? "--" (car words))) (values options words))
          ((and (member (car words) '("--size" "--sharpen" "--caption")) (pair? (cdr words)))
           (next (cddr words) (alist-cons (car words) (cadr words) options)))
          (else (usage)))))

(define (option name default)
  (cond ((assoc name options) => cdr) (else default)))

(define (number-option name default is-fit?)
  (let ((number (string->number (option name default))))
    (if (and (real? number) (is-fit? number)) number (usage))))

(define size (number-option "--size" "512" (lambda (n) (and (exact-integer? n) (positive? n)))))
(define sharpening (number-option "--sharpen" "0.5" (lambda (n) (<= 0 n 10))))
(define caption (option "--caption" #f))

;; White letters with a soft shadow can be read on any photograph.
(define (captioned picture)
  (let* ((em (max 10 (quotient (picture-height picture) 18)))
         (margin (quotient em 2))
         (letters (lambda (colour)
                    (picture-pad (text->picture caption em 'colour colour 'bold #t)
                                 margin margin margin margin)))
         (shadow (picture-blur (letters 0) (/ em 10)))
         (top (- (picture-height picture) (picture-height shadow))))
    (picture-paste (picture-paste picture shadow top 0) (letters 255) top 0)))

;; The folder mirrors the files' own, so that two with one name in different folders are kept apart.
(define (destination file)
  (let* ((parts (string-tokenize file (char-set-complement (char-set #\/))))
         (inside (map (lambda (part) (if (string=? part "..") "_" part)) (delete "." parts)))
         (path (string-join (cons (car arguments) inside) "/")))
    (if (string-suffix-ci? ".jpg" path) path (string-append path ".jpg"))))

(define (make-folders-for path)
  (let* ((slash (string-index-right path #\/))
         (folder (and slash (positive? slash) (string-take path slash))))
    (when (and folder (not (file-directory? folder)))
      (make-folders-for folder)
      ;; Another job may be making it too.
      (guard (error ((file-directory? folder) #t)) (create-directory folder)))))

(define (describe error)
  (string-join (cons (error-object-message error)
                     (map (lambda (irritant) (format "~s" irritant)) (error-object-irritants error)))))

;; Returns whether it succeeded.
(define (make-thumbnail file)
  (guard (error ((error-object? error) (complain "~a" (describe error)) #f))
    (let ((sharp (picture-sharpen (picture-thumbnail file size size) 0.7 sharpening)))
      (make-folders-for (destination file))
      (picture-write (if caption (captioned sharp) sharp) (destination file))
      (write-string (string-append (destination file) "\n"))
      #t)))

(define (input-lines)
  (let ((line (read-line)))
    (cond ((eof-object? line) '())
          ((string-null? line) (input-lines))
          (else (cons line (input-lines))))))

(define unfinished
  (remove (lambda (file) (file-exists? (destination file)))
          (if (null? (cdr arguments)) (input-lines) (cdr arguments))))

(exit (every values (parallel-map make-thumbnail unfinished)))
