;;; The work that is mapped. The items of a heavy job take unequal times.

(define-library (jobs)
  (import (scheme base) (scheme write) (scheme process-context) (srfi 1) (srfi 132) (timing))
  (export time-job)
  (begin
    (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

    (define (escape-time x y)
      (let next ((a 0.0) (b 0.0) (count 0))
        (if (or (= count 2000) (> (+ (* a a) (* b b)) 4.0))
            count
            (next (+ (- (* a a) (* b b)) x) (+ (* 2.0 a b) y) (+ count 1)))))

    (define (mandelbrot-row row)
      (define (at col) (escape-time (- (/ col 800.0) 2.0) (- (/ row 125.0) 1.0)))
      (list->vector (list-tabulate 2000 at)))

    (define (median-of-scrambled seed)
      (let ((numbers (list-tabulate 100000 (lambda (n) (modulo (* (+ n seed) (+ n 7) 7919) 1000003)))))
        (list-ref (list-sort < numbers) 50000)))

    (define jobs
      `(("calls" ,fib ,(list-tabulate 120 (lambda (n) (+ 30 (modulo n 4)))))
        ("floats" ,mandelbrot-row ,(iota 250))
        ("sorting" ,median-of-scrambled ,(iota 120))
        ("2 squares" ,square (1 2))
        ("100000 squares" ,square ,(iota 100000))))

    ;; Prints the milliseconds of the job that the command line names, and then its results.
    (define (time-job mapper)
      (let* ((job (cdr (assoc (cadr (command-line)) jobs)))
             (results #f)
             (time (milliseconds-each (lambda () (set! results (apply mapper job))) 1)))
        (for-each display (list time " " results))))))
