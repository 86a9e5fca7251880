;;; Inlab-Scheme's ports: pipes to commands, and transcripts.

(define-library (caper inlab port)
  (import (caper core syntax) (caper primitives) (caper core port) (caper core file)
          (caper core write))
  (export writeln close close-output-stream string->input-port popen/r popen/w
          transcript-on transcript-off)
  (begin
    ;;> (writeln obj ...)
    ;;> Displays each obj, and then a newline.
    (define (writeln . objects)
      (do ((rest objects (cdr rest)))
          ((null? rest) (newline))
        (display (car rest))))

    ;;> (close port)
    ;;> Closes an input or an output port. Closing a pipe waits for its command to end.
    (define (close port) (close-port port))

    ;;> (close-output-stream port)
    ;;> The same as close-output-port.
    (define (close-output-stream port) (close-output-port port))

    ;;> (string->input-port string)
    ;;> The same as open-input-string.
    (define (string->input-port string) (open-input-string string))

    ;;> (popen/r command)
    ;;> Starts a shell command, and returns a port that reads its standard output.
    (define (popen/r command) (with-second-try (%open-pipe command #f)))

    ;;> (popen/w command)
    ;;> Starts a shell command, and returns a port that writes its standard input.
    (define (popen/w command) (with-second-try (%open-pipe command #t)))

    (define-mutable transcript #f)

    ;;> (transcript-on name)
    ;;> Starts copying all text that passes through the standard ports to a file.
    (define (transcript-on name)
      (transcript-off)
      (set! transcript (open-output-file name))
      (%set-transcript! transcript standard-input))

    ;;> (transcript-off)
    ;;> Ends the transcript, if there is one, and closes its file.
    (define (transcript-off)
      (let ((file transcript))
        (set! transcript #f)
        (%set-transcript! #f standard-input)
        (when file (close-port file))))))
