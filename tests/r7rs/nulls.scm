;; Text with nulls is not taken for UTF-16, and UTF-16 without a mark still is.
(import (scheme base) (scheme file) (test check))

(define (contents) (call-with-input-file "file" (lambda (port) (read-string 1000 port))))

;; As another program would have saved it.
(define (read-from-bytes text)
  (when (file-exists? "file") (delete-file "file"))
  (call-with-port (open-binary-output-file "file")
    (lambda (port) (write-bytevector (if (string? text) (string->utf8 text) text) port)))
  (contents))

(for-each (lambda (text) (check (read-from-bytes text) => text))
          '("a\x0;b\x0;c\x0;" "\x0;x\x0;y" ".\x0;a\x0;b\x0;c\x0;d\x0;e\x0;fgh\x0;"
            "7\x0;8\x0;9\x0;1\x0;2\x0;3\x0;4\x0;a b\x0;"))

(check (read-from-bytes "o\x0;k\x0;\n\x0;") => "ok\n")
(check (read-from-bytes "\x0;1\x0; \x0;2") => "1 2")
(check (read-from-bytes "(\x0;a\x0;)\x0;") => "(a)")
(check (read-from-bytes (bytevector #xE9 0 #x74 0 #xE9 0)) => "été")
(check-report)
