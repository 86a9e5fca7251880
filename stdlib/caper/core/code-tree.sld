;;; Sets of code points, as trees that share their parts. A small change copies only one path.
;;;
;;; A leaf is a fixnum with a bit for each of 32 code points. A node is a vector of 16 trees and
;;; then the number of members, and four levels of nodes cover Unicode. A part with no members, or
;;; with all, is such a leaf at any level. So each set has one form, and equal? compares sets.

(define-library (caper core code-tree)
  (import (caper core base))
  (export bounds->tree tree-has? tree-size tree-hash tree-next combine-trees)
  (begin
    (define no-codes 0)
    (define all-codes #xFFFFFFFF)
    (define fan-out 16)

    ;; A tree at a level covers two to that power of code points.
    (define leaf-level 5)
    (define root-level 21)
    (define (below level) (- level 4))
    (define (span level) (%fxshift-left 1 level))

    (define (child tree index)
      (if (vector? tree) (vector-ref tree index) tree))

    (define (child-index code level)
      (%fxand (%fxshift-right code (below level)) (- fan-out 1)))

    (define (bit-of code)
      (span (%fxand code (- (span leaf-level) 1))))

    (define (size-at tree level)
      (cond ((vector? tree) (vector-ref tree fan-out))
            ((eq? tree no-codes) 0)
            ((eq? tree all-codes) (span level))
            (else (%bit-count tree))))

    (define (tree-size tree)
      (size-at tree root-level))

    (define (tree-hash tree)
      (if (vector? tree)
          (do ((index 0 (+ index 1))
               (hash 0 (%hash-two hash (tree-hash (vector-ref tree index)))))
              ((= index fan-out) hash))
          tree))

    ;; Calls child-at on each index in order.
    (define (make-node level child-at)
      (let ((node (make-vector (+ fan-out 1))))
        (let next ((index 0) (size 0))
          (cond ((< index fan-out)
                 (let ((tree (child-at index)))
                   (vector-set! node index tree)
                   (next (+ index 1) (+ size (size-at tree (below level))))))
                ((= size 0) no-codes)
                ((= size (span level)) all-codes)
                (else (vector-set! node fan-out size)
                      node)))))

    (define (tree-has? tree code)
      (let descend ((tree tree) (level root-level))
        (if (vector? tree)
            (descend (vector-ref tree (child-index code level)) (below level))
            (not (eq? (%fxand tree (bit-of code)) 0)))))

    ;; Bounds are a rising list of the codes at which membership changes, starting from outside.
    (define (bounds->tree bounds)
      (define inside? #f)
      (define (has-bound-below? code)
        (and (pair? bounds) (< (car bounds) code)))
      (define (pass-bound!)
        (set! inside? (not inside?))
        (set! bounds (cdr bounds)))
      (let build ((start 0) (level root-level))
        (let ((end (+ start (span level))))
          (do () ((not (has-bound-below? (+ start 1)))) (pass-bound!))
          (if (and (> level leaf-level) (has-bound-below? end))
              (make-node level
                         (lambda (index)
                           (build (+ start (* index (span (below level)))) (below level))))
              (let flip ((leaf (if inside? all-codes no-codes)))
                (if (has-bound-below? end)
                    (let ((from-bound (- (+ all-codes 1) (bit-of (car bounds)))))
                      (pass-bound!)
                      (flip (%fxxor leaf from-bound)))
                    leaf))))))

    ;; The lowest member that is at least code, or #f.
    (define (tree-next tree code)
      (let search ((tree tree) (level root-level) (code code))
        (if (vector? tree)
            (let next ((index (child-index code level)) (code code))
              (and (< index fan-out)
                   (or (search (vector-ref tree index) (below level) code)
                       (next (+ index 1) (+ (%fxor code (- (span (below level)) 1)) 1)))))
            (let next ((code code) (rest (quotient tree (bit-of code))))
              (cond ((= rest 0) #f)
                    ((odd? rest) code)
                    (else (next (+ code 1) (quotient rest 2))))))))

    ;; `combine` is a bitwise operation on two leaves, which gives no codes where neither has any.
    ;; Only the parts in which both trees are nodes, and different ones, take any time.
    (define (combine-trees combine one other)
      (let descend ((a one) (b other) (level root-level))
        (define (by-children)
          (make-node level
                     (lambda (index) (descend (child a index) (child b index) (below level)))))
        (define (by-membership node if-outside if-inside)
          (cond ((eq? if-outside if-inside) if-inside)
                ((eq? if-outside no-codes) node)
                (else (by-children))))
        (cond ((not (or (vector? a) (vector? b))) (combine a b))
              ((not (vector? a)) (by-membership b (combine a no-codes) (combine a all-codes)))
              ((not (vector? b)) (by-membership a (combine no-codes b) (combine all-codes b)))
              ((eq? a b) (by-membership a no-codes (combine all-codes all-codes)))
              (else (by-children)))))))
