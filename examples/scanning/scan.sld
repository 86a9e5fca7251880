;;; What clean.scm and ocr.scm share: cleaning a page, and telling the user.

(define-library (scan)
  (import (scheme base) (scheme process-context) (scheme write) (caper picture))
  (export report give-up clean-page)
  (begin
    ;; Progress goes to standard error, so that results can be piped.
    (define (report . items)
      (for-each (lambda (item) (display item (current-error-port))) items)
      (newline (current-error-port)))

    (define (give-up . items)
      (apply report items)
      (exit 2))

    ;; A level bitmap of a page of any kind. Grey is turned before it is made black and white, which
    ;; keeps the letters smooth.
    (define (clean-page picture)
      (let* ((page (if (pixmap? picture) (picture->greymap picture) picture))
             (even (picture-even-background (picture-clear-edges page))))
        (picture-despeckle (picture-binarise (picture-deskew even)))))))
