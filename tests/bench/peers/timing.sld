;;; The Scheme side's clock. It times batches of calls, so that collection is paid for.

(define-library (timing)
  (import (scheme base) (scheme time))
  (export milliseconds-each)
  (begin
    (define batches 5)

    ;; The mean time of a call in the fastest batch.
    (define (milliseconds-each step calls)
      (define (time-batch)
        (let ((start (current-jiffy)))
          (do ((call 0 (+ call 1))) ((= call calls))
            (step))
          (/ (* 1000.0 (- (current-jiffy) start)) (jiffies-per-second) calls)))
      (do ((batch 1 (+ batch 1))
           (best (time-batch) (min best (time-batch))))
          ((= batch batches) best)))))
