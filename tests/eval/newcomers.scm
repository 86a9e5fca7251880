;;; Names that classic programs have gained yield to those that a program defines as it runs.

(define (describe thing) (list (picture? thing) (picture-crop thing 0 0 1 1)))

(writeln (car (describe (pixmap-create 2 2))))
(with-output-to-file "mine.scm"
  (lambda () (write '(define (picture? thing) 'mine))))
(load (string-append "mine" ".scm"))
(eval '(define (picture-crop . arguments) (length arguments)) (interaction-environment))
(writeln (describe 1))

;; One that is defined before compiled code first mentions it keeps that definition.
(eval '(define picture-width 7) (interaction-environment))
(writeln picture-width)
(writeln (eval '(picture-height (pixmap-create 3 2)) (interaction-environment)))
