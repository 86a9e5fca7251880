;;; An environment that is first made after a plain expression has been evaluated is whole.

(import (scheme base) (scheme eval) (scheme repl) (test check))

(check (eval 1 (environment '(scheme base))) => 1)
(check (eval '(char->digit #\7) (interaction-environment)) => 7)

(check-report)
