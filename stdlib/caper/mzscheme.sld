;;; The names that DrScheme's course programs lean on. `require` and `#lang` bring them in.

;;> (define-struct name (field ...))
;;> Defines a record type with make-NAME, NAME?, and for each field NAME-FIELD and set-NAME-FIELD!.
(define-library (caper mzscheme)
  (export
   (import (caper mzscheme syntax)
           (only (srfi 1) first second third fourth fifth sixth seventh eighth ninth tenth filter)
           (caper format)
           (caper mzscheme basics)
           (caper mzscheme format)
           (caper mzscheme list))))
