;;; Only a real operation is printed as one, whatever a record's fields are called.

(import (scheme base) (scheme write) (only (caper alter) make operation))

(define-record-type lookalike (make-lookalike %operation-name) lookalike? (%operation-name name-of))

(define (holder record) (define (held) record) held)

(write (make operation))
(newline)
(write (holder (make-lookalike 'fake)))
(newline)
