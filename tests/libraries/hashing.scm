;;; Keys that are alike get different hashes, and tables stay right as they skip gaps and rehash.

(import (scheme base) (srfi 1) (srfi 128) (srfi 125) (only (caper inlab) gc) (test check))

(define-record-type node (make-node number) node? (number node-number))
(define default (make-default-comparator))

(define (hash-count hash keys) (length (delete-duplicates (map hash keys))))

;; An object keeps its hash as it moves.
(define objects
  (append-map (lambda (n) (list (make-node n) (list n) (vector n) (string #\a))) (iota 10)))
(define hashes (map hash-by-identity objects))
(gc)
(check (map hash-by-identity objects) => hashes)
(check (hash-count hash-by-identity objects) => 40)

(define nodes (map make-node (iota 50)))
(check (list (hash-count default-hash nodes) (hash-count default-hash (map list nodes)))
       => '(50 50))
(check (let ((table (make-hash-table default)))
         (for-each (lambda (node) (hash-table-set! table (vector node) (node-number node))) nodes)
         (gc)
         (map (lambda (node) (hash-table-ref table (vector node))) nodes))
       => (iota 50))

;; An equivalence that looks inside records works without a hash function.
(check (hash-table-size
        (alist->hash-table (map (lambda (n) (list (make-node (modulo n 3)))) (iota 9))
                           (lambda (a b) (= (node-number a) (node-number b)))))
       => 3)

;; Order and shape count.
(define (sequences length)
  (if (= length 0)
      '(())
      (append-map (lambda (rest) (list (cons 0 rest) (cons 1 rest))) (sequences (- length 1)))))
(define (trees leaves)
  (if (= leaves 1)
      '(0)
      (append-map (lambda (split)
                    (append-map (lambda (left)
                                  (map (lambda (right) (cons left right)) (trees (- leaves split))))
                                (trees split)))
                  (iota (- leaves 1) 1))))
(check (map (lambda (hash) (list (hash-count hash (sequences 6)) (hash-count hash (trees 6))))
            (list hash default-hash))
       => '((64 42) (64 42)))

;; Keys that differ only far along, or that no hash can tell apart
(define (holds-all? key-of)
  (let ((table (make-hash-table equal?)) (numbers (iota 12)))
    (define (holds? table)
      (equal? (map (lambda (n) (hash-table-ref table (key-of n))) numbers) numbers))
    (hash-table-set! table 7 'small)
    (for-each (lambda (n) (hash-table-set! table (key-of n) n)) numbers)
    (gc)
    (and (holds? table) (holds? (hash-table-copy table)) (eq? (hash-table-ref table 7) 'small))))
(define (ending-in last length)
  (let ((key (make-vector length 0))) (vector-set! key (- length 1) last) key))
(define ring (circular-list 1))
(check (holds-all? (lambda (n) (ending-in n 600))) => #t)
(check (holds-all? (lambda (n) (ending-in (list-ref nodes n) (if (< n 6) 600 5000)))) => #t)
(check (holds-all? (lambda (n) (cons ring n))) => #t)

;; Finding and deleting, around keys that stay and while others are added
(check (let ((table (alist->hash-table (map list (iota 30)) eqv?)))
         (let next ((found '()))
           (let ((key (hash-table-find (lambda (key value) (and (not (memv key '(0 9))) key))
                                       table
                                       (lambda () #f))))
             (cond (key (hash-table-delete! table key)
                        (when (= key 20) (hash-table-pop! table) (hash-table-set! table 40 '()))
                        (next (cons key found)))
                   (else (list (reverse found) (hash-table-keys table)))))))
       => (list (append (iota 8 1) (iota 19 10) '(40)) '(0 9)))

(check (hash-table->alist
        (hash-table-map - default (hash-table (make-eqv-comparator) 1 2 1.0 2 3 4)))
       => '((1 . -2) (3 . -4)))
(check (hash-table-keys
        (hash-table-difference! (hash-table default 1 1 2 2 3 3) (hash-table default 2.0 0)))
       => '(1 3))

;; Long lists as sets give what an equivalence that cannot be hashed gives.
(define (agree? same? element-of)
  (let ((one (map element-of (append (iota 30) '(3 3)))) (other (map element-of (iota 30 80 -2))))
    (every (lambda (operation)
             (define (results same?)
               (list (operation same? one other) (operation same? other one)
                     (operation same? (cdr one) one) (operation same? (take one 2) other)))
             (equal? (results same?) (results (lambda (a b) (same? a b)))))
           (list lset<= lset= lset-union lset-intersection lset-difference lset-xor
                 (lambda (same? one other) (delete-duplicates (append one other) same?))))))
(check (map agree?
            (list equal? = = string=? char=?)
            (list list - (lambda (n) (if (odd? n) (- n 1.0) n)) number->string integer->char))
       => '(#t #t #t #t #t))

(check-report)
