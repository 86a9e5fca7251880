;;; An error names the procedure that the program called, however that was reached.

(import (scheme base) (scheme eval) (srfi 1) (only (srfi 133) vector-count) (srfi 41) (srfi 125)
        (test check))

;; The compiler cannot see through this, so nothing is folded away.
(define box (vector #f))
(define (opaque value)
  (vector-set! box 0 (list value))
  (car (vector-ref box 0)))

(define (name-in condition)
  (let ((message (error-object-message condition)))
    (do ((end 0 (+ end 1)))
        ((or (= end (string-length message)) (char=? (string-ref message end) #\:))
         (string->symbol (substring message 0 end))))))

(define (blamed thunk)
  (guard (condition (#t (name-in condition)))
    (thunk)))

;; In tail position and out of it, and as a value.
(define-syntax check-blames
  (syntax-rules (=>)
    ((_ (procedure argument ...)) (check-blames (procedure argument ...) => procedure))
    ((_ (procedure argument ...) => name)
     (check (map blamed
                 (list (lambda () (procedure (opaque argument) ...))
                       (lambda () (list (procedure argument ...)))
                       (lambda () (list ((opaque procedure) argument ...)))
                       (lambda () (list (apply procedure (list argument ...))))
                       (lambda () (map procedure (list argument) ...))))
            => (make-list 5 'name)))))

(define wrong (opaque 'wrong))
(define dotted (opaque '(1 . 2)))

;; Helpers that many procedures share.
(check-blames (* 2 3 wrong))
(check-blames (> 3 2 wrong))
(check-blames (lcm wrong))
(check-blames (max 1 2 3 wrong))
(check-blames (map cons dotted dotted))
(check-blames (hash-table-ref wrong 1))

;; Public procedures that are called, applied or passed on by others.
(check-blames (even? wrong))
(check-blames (zip dotted))
(check-blames (append-map list dotted dotted))
(check-blames (unzip1 '(1)))
(check-blames (remove odd? dotted))
(check-blames (vector-count = #(1) #(1) wrong))
(check-blames (string-for-each list "a" "b" wrong))

;; What the program hands over answers for itself, even if it is called last.
(check-blames (for-each car '(1)) => car)
(check-blames (any car '(1)) => car)
(check-blames (fold - 0 '(a)) => -)
(check-blames (call-with-values list car) => car)

;; A tail call that has returned is not to blame.
(check-blames (for-each (lambda (x) (apply + (list x))) dotted))
(check-blames (map (lambda (x) ((opaque abs) x)) dotted))

;; A second name is used where it is written.
(check (blamed (lambda () (list (map-in-order abs dotted)))) => 'map-in-order)

(check (blamed (lambda () (parameterize ((wrong 1)) #f))) => 'parameterize)
(check (blamed (lambda () (stream-match (stream 1) (() 'empty)))) => 'stream-match)
(check (blamed (lambda () (eval '(list (partition not (cons 1 2))) (environment '(scheme base) '(srfi 1)))))
       => 'partition)

(check-error (< 1 2 wrong) => "<: expected a number, but got wrong")
(check-error (< 2 1 (opaque +i)) => "<: expected a real number, but got +i")

(check-report)
