;;; Inlab-Scheme's procedures for ports, commands and memory, in the classic dialect.
;; test: arguments One two
;; test: environment SCHEME_HEAPSIZE=16M SCHEME_AUXMEMSIZE=3M SCHEME_HASHSIZE=8K
;; test: environment SCHEME_PSTACKSIZE=4096 SCHEME_CSTACKSIZE=16K

(define (contents name) (call-with-input-file name (lambda (port) (read-string 1000 port))))

(import (test check))

(check (cdr (argv)) => '("One" "two"))
(check (vector->list (argument-vector)) => (argv))
(check (list (getenv "SCHEME_HEAPSIZE") (getenv "UNSET_VARIABLE")) => '("16M" #f))
(check (escheme?) => #f)
(check (list-transform-positive '(1 2 3 4 5) odd?) => '(1 3 5))
(check (list-transform-negative '(1 2 3 4 5) odd?) => '(2 4))
(check-error (list-transform-negative 5 odd?) => "list-transform-negative: expected a list, but got 5")
(check (let* ((one (rand)) (two (rand))) (and (<= 0 one 2147483647) (not (= one two)))) => #t)
(check (with-output-to-string (lambda () (writeln "a" 1 #\b) (writeln))) => "a1b\n\n")
(check (read (string->input-port "(Folded CASE)")) => '(folded case))
(check (with-input-from-string "42" read) => 42)

;; Commands
(check (map system '("true" "exit 3" "kill -9 $$" "-x 2>/dev/null")) => '(0 3 137 127))
(check (call-with-port (popen/r "echo $PPID") read) => (getpid))
(let ((port (popen/w "cat > copied")))
  (write 'copy port)
  (close-output-stream port)
  (check (call-with-input-file "copied" read) => 'copy))

(let ((port (popen/w "sort > sorted")))
  (write-string "b\na\n" port)
  (close port)
  (check (contents "sorted") => "a\nb\n"))
(check (call-with-port (popen/r "yes") read-line) => "y")
(check (let ((port (popen/w "true")))
         (guard (error ((file-error? error) 'refused))
           (let forever () (write-string (make-string 10000 #\x) port) (forever))))
       => 'refused)

(display "before ")
(system "echo between")
(writeln "after")

(let ((port (open-output-file "pending")))
  (write-string "whole" port)
  (check (call-with-port (popen/r "cat pending") read-line) => "whole"))

;; The editor
(check-error (edit) => "edit: no file was given, and the-current-filename is #f")
(set! the-current-editor "echo edited >>")
(check (edit "-it's $(a) file") => 0)
(check the-current-filename => "-it's $(a) file")
(edit)
(check (contents the-current-filename) => "edited\nedited\n")

;; Transcripts
(check (read-line) => "unrecorded")
(transcript-on "session")
(display "name? ")
(writeln "hello " (read-line))
(transcript-off)
(writeln "off the record")
(check (contents "session") => "name? Zoë\nhello Zoë\n")

;; Memory
(check (auxmem-maxsize) => (* 3 1024 1024))
(check (exact-integer? (auxmem-size)) => #t)
(check (with-input-from-string (with-output-to-string stat) (lambda () (read-line) (read))) => 'heap)

(define (abandon name) (write-string "flushed" (open-output-file name)))
(abandon "abandoned")
(gc)
(check (contents "abandoned") => "flushed")

(check-report)
(write-string "from a pipe left open\n" (popen/w "cat"))
