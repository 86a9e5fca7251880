;;; The registry, which lets an integer stand for an object.

(define-library (caper alter registry)
  (import (scheme base) (caper core hash-table) (caper alter support basics)
          (only (caper core syntax) define-mutable))
  (export register unregister identity)
  (begin
    (define objects (make-hash-table eqv?))
    (define-mutable last-identifier 0)

    ;;> (register obj)
    ;;> Puts obj in the registry, and returns an identifier that has never been used.
    (define (register object)
      (set! last-identifier (+ last-identifier 1))
      (hash-table-set! objects last-identifier object)
      last-identifier)

    ;;> (identity identifier)
    ;;> The object that is registered under identifier, or nil.
    (define (identity identifier)
      (hash-table-ref/default objects identifier nil))

    ;;> (unregister identifier)
    ;;> Takes the identifier out of the registry, and returns its object, or nil.
    (define (unregister identifier)
      (let ((object (identity identifier)))
        (hash-table-delete! objects identifier)
        object))))
