;;; An ellipsis that is not imported under its own name still works where something can repeat.

(import (prefix (scheme base) s:) (test check))

(s:define-syntax listed (s:syntax-rules () ((_ item ...) (s:list item ...))))
(check (listed 1 2) => (s:list 1 2))

(s:define-syntax dots (s:syntax-rules () ((_) (s:quote ...))))
(check (dots) => (s:string->symbol "..."))

(check-report)
