;;; (caper parallel): results, what can travel, errors and options.
;; test: environment CAPER_THREADS=3

(import (scheme base) (scheme write) (scheme eval) (scheme file) (scheme complex) (scheme inexact) (scheme process-context)
        (srfi 1) (srfi 27) (srfi 69) (only (caper textbook) gensym)
        (caper parallel) (caper picture) (test check) (test picture))

(define (in-worker thunk) (car (parallel-map (lambda (ignored) (thunk)) '(0))))
(define (written value)
  (let ((port (open-output-string)))
    (write value port)
    (get-output-string port)))

;; Order
(check (parallel-map square (iota 1500)) => (map square (iota 1500)))
(check (parallel-map car '()) => '())
(check (parallel-map (lambda (n) (parallel-map - (iota n))) '(1 2 3)) => '((0) (0 -1) (0 -1 -2)))
(check (parallel-worker-count) => 3)
(check (parallel-map (lambda (n) (parallel-worker-count)) '(1 2 3 4)) => '(1 1 1 1))
(check (in-worker parallel-worker-count) => 3)

;; A worker has its caller's variables and parameters, but its assignments are its own.
(define counter 0)
(define setting (make-parameter 1))
(check (parameterize ((setting 2)) (in-worker (lambda () (set! counter (setting)) counter))) => 2)
(check counter => 0)

;; Data
(define (every-sort)
  (list 1 -1.5 1e300 +nan.0 (expt -7 99) (/ (expt 2 70) 3) (make-rectangular 1/2 3) (sqrt -2.0)
        #\λ "" (string #\a #\λ #\b) 'known #t '() (eof-object) (vector) (vector 1 (list "two"))
        (bytevector 1 2 3) (make-bytevector 600000 7) (make-vector 70000 "many")))
(check (equal? (in-worker every-sort) (every-sort)) => #t)
(check (length (in-worker (lambda () (iota 200000)))) => 200000)
(check (written (in-worker (lambda ()
                             (let ((ring (list 1 2)) (box (vector #f)))
                               (set-cdr! (cdr ring) ring)
                               (vector-set! box 0 box)
                               (list ring box)))))
       => "(#0=(1 2 . #0#) #1=#(#1#))")
(check (let ((twice (in-worker (lambda () (let ((text (string #\a))) (list text text))))))
         (eq? (car twice) (cadr twice)))
       => #t)

;; Symbols that only a worker has seen
(define (numbered n) (string->symbol (string-append "new-" (number->string n))))
(check (let ((symbols (parallel-map numbered (iota 20)))) (every eq? symbols (map numbered (iota 20)))) => #t)
(check (let ((both (in-worker (lambda () (let ((name (gensym))) (list name name))))))
         (list (eq? (car both) (cadr both)) (eq? (car both) (string->symbol (symbol->string (car both))))))
       => '(#t #f))

;; Records
(define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
(check (map point-x (parallel-map (lambda (n) (make-point (/ n 2.0) n)) '(1 2))) => '(0.5 1.0))
(check (let ((loop (in-worker (lambda () (let ((p (make-point 0 0))) (set-point-y! p p) p)))))
         (eq? (point-y loop) loop))
       => #t)

(define (local-type)
  (define-record-type local (make-local field) local? (field local-field))
  (cons (make-local 5) local?))
(check (let* ((theirs (in-worker (lambda () (car (local-type))))) (ours (local-type)))
         (list (equal? (written theirs) (written (car ours))) ((cdr ours) theirs)))
       => '(#t #f))
(check (written (in-worker (lambda ()
                             (eval '(let ()
                                      (define-record-type late (make-late when) late? (when late-when))
                                      (make-late 'now))
                                   (environment '(scheme base))))))
       => "#<late when: now>")

;; Hash tables, whose keys have other addresses and numbers in the caller
(check (let* ((pair (in-worker (lambda ()
                                 (let ((table (make-hash-table eq?)) (key (list 'key)))
                                   (hash-table-set! table key 1)
                                   (hash-table-set! table (numbered 100) 2)
                                   (cons key table)))))
              (table (cdr pair)))
         (list (hash-table-ref table (car pair)) (hash-table-ref table (numbered 100))))
       => '(1 2))
(check (hash-table-ref (in-worker (lambda () (alist->hash-table `((("a" ,(numbered 101)) . 3)))))
                       (list "a" (numbered 101)))
       => 3)

;; Pictures
(define pictures
  (list (bitmap-setpixel! (bitmap-create 3 70) 2 69) (greymap-setpixel! (greymap-create 2 3) 1 2 9)
        (pixmap 8 '(((1 2 3)))) (picture-resolution-set! (pixmap 16 '(((300 4)) ((5 6)))) 200 100)))
(check (map picture-equal? (parallel-map picture-copy pictures) pictures) => '(#t #t #t #t))
(check (picture-yres (in-worker (lambda () (last pictures)))) => 100.0)

;; What cannot travel
(check ((in-worker (lambda () equal?)) "a" "a") => #t)
(check-error (in-worker (lambda () (list 1 numbered)))
             => "parallel-map: a worker's result cannot hold #<compound-procedure numbered>")
(check-error (in-worker (lambda () (vector (open-input-string ""))))
             => "parallel-map: a worker's result cannot hold #<input-port [..]>")
(check-error (in-worker (lambda () (environment '(scheme base))))
             => "parallel-map: a worker's result cannot hold #<[..]environment>")
(check (begin (parallel-for-each (lambda (n) (current-output-port)) '(1 2)) 'ignored) => 'ignored)

;; Errors
(check-error (parallel-map (lambda (n) (if (> n 4) (error "too large:" n) n)) (iota 2000)) => "too large: 5")
(check-error (parallel-for-each car '((1) 2)) => "car: expected a pair, but got 2")
(check-error (in-worker (lambda () (car numbered))) => "car: expected a pair, but got #<compound-procedure numbered>")
(check (guard (raised (#t (point-x raised))) (in-worker (lambda () (raise (make-point 7 8))))) => 7)
(check (guard (raised (#t (file-error? raised))) (in-worker (lambda () (open-input-file "absent")))) => #t)
(check-error (in-worker (lambda () (raise numbered))) => "uncaught exception: #<compound-procedure numbered>")
(check-error (call/cc (lambda (leave) (in-worker (lambda () (leave 1)))))
             => "a worker cannot exit, or call a continuation from outside its procedure")
(check-error (in-worker exit) => "a worker cannot exit, or call a continuation from outside its procedure")
(check-error (parallel-map (lambda (n) (if (= n 3) (emergency-exit 9) n)) (iota 5))
             => "parallel-map: a worker ended with status 9 while it worked on 3")
(check-error (parallel-map 5 '(1)) => "parallel-map: expected a procedure, but got 5")
(check-error (parallel-for-each car '#(1)) => "parallel-for-each: expected a list, but got #(1)")
(check-error (parallel-map car '() 'progres 1)
             => "parallel-map: expected the option progress or receive, but got progres")

;; An error stops the workers that are on later items.
(check-error (parallel-map (lambda (n) (if (zero? n) (error "first") (let spin () (spin)))) '(0 1 2)) => "first")

;; Progress and receiving
(define log '())
(define (note! . entry) (set! log (cons entry log)))
(define (taken-log) (let ((entries (reverse log))) (set! log '()) entries))
(parallel-map - '(5 6 7) 'progress note!)
(check (taken-log) => '((1 3) (2 3) (3 3)))
(parallel-for-each - (iota 100) 'receive note!)
(check (taken-log) => (map (lambda (n) (list n (- n))) (iota 100)))
(check (call/cc (lambda (found) (parallel-for-each - (iota 100) 'receive (lambda (item result) (found item)))))
       => 0)
(check (parallel-worker-count) => 3)

;; Each item draws its own random numbers, and a seed makes them repeatable.
(define (draws)
  (random-source-pseudo-randomize! default-random-source 1 2)
  (parallel-map (lambda (n) (random-integer (expt 10 15))) (iota 12)))
(check (length (delete-duplicates (draws))) => 12)
(check (equal? (draws) (draws)) => #t)

;; What waits in a buffer is written once, and a file that the caller has open takes a worker's lines.
(display "before\n")
(call-with-output-file "lines"
  (lambda (port)
    (display "head\n" port)
    (parallel-for-each (lambda (n) (display "li" port) (display "ne\n" port)) (iota 4))
    (display "tail\n" port)))
(check (call-with-input-file "lines" (lambda (port) (read-string 99 port)))
       => "head\nline\nline\nline\nline\ntail\n")

;; An item's bytes stay together, whatever they are.
(define (block n) (bytevector-append (bytevector n 10) (make-bytevector 70000 n)))
(call-with-port (open-binary-output-file "blocks")
  (lambda (port) (parallel-for-each (lambda (n) (write-bytevector (block n) port)) (iota 30))))
(check (call-with-port (open-binary-input-file "blocks")
         (lambda (port)
           (count (lambda (bytes) (equal? bytes (block (bytevector-u8-ref bytes 0))))
                  (list-tabulate 30 (lambda (n) (read-bytevector 70002 port))))))
       => 30)
(parallel-for-each display '("during\n" "during\n"))

(check-report)
