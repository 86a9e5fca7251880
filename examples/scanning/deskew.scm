;;; Cleans and straightens a scan of any number of pages, and saves it as a Group 4 TIFF file.
;;; The input is TIFF, PNG, PBM or PGM, in black and white, grey or colour.
;;;
;;;   caper run examples/scanning/deskew.scm examples/scanning/letter.tif clean.tif

(import (scheme base) (scheme process-context) (scan))

(define arguments (cdr (command-line)))

(unless (and (= (length arguments) 2) (has-extension? (cadr arguments) ".tif" ".tiff"))
  (give-up "usage: deskew INPUT OUTPUT.tif"))

(guard (error ((file-error? error) (give-up (error-object-message error))))
  (for-each-page clean-page (car arguments) (cadr arguments))
  (report "wrote " (cadr arguments)))
