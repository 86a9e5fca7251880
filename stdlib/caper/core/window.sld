;;; Moves one byte or ASCII character through a port's buffer without calling the runtime, which
;;; says how far that may go: see runtime/primitives/src/port/window.rs. The runtime does the rest.

(define-library (caper core window)
  (import (caper core syntax) (caper primitives) (caper core values))
  (export port? take-char look-at-char take-byte look-at-byte put-char put-byte)
  (begin
    ;; The runtime's numbers for a port's slots, and for the fields of a window.
    (define input 0)
    (define output 1)
    (define next 0)
    (define text-end 1)
    (define byte-end 2)

    ;;> (port? obj)
    ;;> Whether obj is a port.
    (define (port? object) (%foreign? object (%port-class)))

    ;; Binds the window and its next address if that is before the end, and otherwise goes slowly.
    (define-syntax with-room
      (syntax-rules ()
        ((_ (port direction end) (window address) (slowly call) body)
         (let ((slowly (lambda () (rarely call))))
           (if (port? port)
               (let* ((window (%foreign-slot port direction)) (address (%load-fixnum window next)))
                 (if (%fx< address (%load-fixnum window end)) body (slowly)))
               (slowly))))))

    ;; The transfer comes first, since a signal's handler sends all that lies before the next address.
    (define-syntax advancing
      (syntax-rules ()
        ((_ window address transfer)
         (let ((result transfer))
           (%store-fixnum! window next (%fx+ address 1))
           result))))

    (define (take-char port)
      (with-room (port input text-end) (window address) (slowly (%read-char port))
        (let ((byte (%load-u8 address 0 port)))
          (if (%fx< byte 128) (advancing window address (%integer->char byte)) (slowly)))))

    (define (look-at-char port)
      (with-room (port input text-end) (window address) (slowly (%peek-char port))
        (let ((byte (%load-u8 address 0 port)))
          (if (%fx< byte 128) (%integer->char byte) (slowly)))))

    (define (take-byte port)
      (with-room (port input byte-end) (window address) (slowly (%read-u8 port))
        (advancing window address (%load-u8 address 0 port))))

    (define (look-at-byte port)
      (with-room (port input byte-end) (window address) (slowly (%peek-u8 port))
        (%load-u8 address 0 port)))

    (define (put-char char port)
      (with-room (port output text-end) (window address) (slowly (%write-char char port))
        (if (and (char? char) (%fx< char #\x80))
            (advancing window address (%store-u8! address 0 port (char->integer char)))
            (slowly))))

    (define (put-byte byte port)
      (with-room (port output byte-end) (window address) (slowly (%write-u8 byte port))
        (if (%fx-index? byte 256)
            (advancing window address (%store-u8! address 0 port byte))
            (slowly))))))
