;;; What may stand for a picture file that is read: its name, a bytevector or a binary input port.

(define-library (caper picture source)
  (import (scheme base) (caper primitives))
  (export picture-source)
  (begin
    ;; More than any format needs to be recognised.
    (define start-length 32)
    (define more-than-any-file #x1000000000000)

    ;; The argument for a primitive: a port is read to its end, and anything else is left as it is.
    ;; The rest is read only if the start is right, since a device may have no end.
    (define (picture-source file)
      (if (input-port? file)
          (let ((start (next-bytes start-length file)))
            (if (%picture-start? start)
                (bytevector-append start (next-bytes more-than-any-file file))
                start))
          file))

    (define (next-bytes count port)
      (let ((bytes (%read-bytevector count port)))
        (if (eof-object? bytes) (bytevector) bytes)))))
