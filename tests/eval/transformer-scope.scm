;;; A name that a local macro puts into a transformer means what it did where that macro was defined,
;;; and is not captured by the transformer's own parameter.

(define x 'top-level)

(define (f)
  (define-syntax through-transformer
    (syntax-rules ()
      ((_ parameter)
       (let ()
         (define-macro (m parameter) (list 'quote x))
         (m captured)))))
  (through-transformer x))

(display (f))
(newline)
