;;; Filenames, and what can be done to the files that they name. A string serves for any filename.

(define-library (caper alter filename)
  (import (scheme base) (scheme file) (scheme process-context) (caper primitives) (caper files)
          (only (srfi 1) any filter) (caper alter support syntax)
          (caper alter support basics) (caper alter dictionary) (caper alter object type)
          (caper alter object instance) (caper alter object operation))
  (export filename-type filename? string->filename filename->string as-string
          construct head tail as-backup asbackup
          dome-home user-home current-directory temporary-filename
          exists directory? writable? dates contents delete make-directory move-to copy-to
          *dome-load-path* load-path resolve)
  (begin
    ;;> (filename? obj)
    ;;> Whether obj is a filename.
    (define (filename? object) (is-a? object filename-type))

    ;;> (string->filename string)
    ;;> The filename that string spells. The file need not exist.
    (define (string->filename text)
      (string-for-each (lambda (char) (when (char=? char #\null) (%expected "a file's name" text)))
                       text)
      (let ((filename (allocate filename-type)) (path (string-copy text)))
        (set-setting! filename 'path path)
        (set-instance-name! filename path)
        filename))

    ;;> (filename->string filename)
    ;;> The string that spells filename.
    (define (filename->string file)
      (string-copy (if (string? file)
                       file
                       (setting (checked filename? "a filename or a string" file) 'path ""))))

    (define (on-files name procedure)
      (let ((method (lambda (file . rest) (apply procedure (filename->string file) rest))))
        (built-in-operation name (cons filename-type method) (cons string-type method))))

    (define-syntax define-on-files
      (syntax-rules ()
        ((_ (name . parameters) body ...)
         (define name (on-files 'name (lambda parameters body ...))))))

    ;;> (as-string filename)
    ;;> The same as filename->string.
    (define-on-files (as-string path) path)

    (define (slash-before? path index) (char=? (string-ref path (- index 1)) #\/))

    ;; The root keeps its slash.
    (define (without-final-slashes path end)
      (if (and (> end 1) (slash-before? path end))
          (without-final-slashes path (- end 1))
          (substring path 0 end)))

    (define (tidied path) (without-final-slashes path (string-length path)))

    (define (tail-start path)
      (do ((start (string-length path) (- start 1)))
          ((or (zero? start) (slash-before? path start)) start)))

    ;;> (head filename)
    ;;> The directory that holds the file, as a string: "." if the name has none.
    (define-on-files (head path)
      (let ((start (tail-start (tidied path))))
        (if (zero? start) (string #\.) (without-final-slashes path start))))

    ;;> (tail filename)
    ;;> The last component of the name, as a string.
    (define-on-files (tail path)
      (string-copy (tidied path) (tail-start (tidied path))))

    ;;> (construct directory name)
    ;;> The filename of name within directory.
    (define-on-files (construct path name)
      (let ((directory (tidied path)))
        (string->filename
         (string-append directory (if (member directory '("" "/")) "" "/")
                        (filename->string name)))))

    ;;> (as-backup filename)
    ;;> The name of the file's backup, which has .bak added, as a string.
    (define-on-files (as-backup path) (string-append (tidied path) ".bak"))

    ;;> (asbackup filename)
    ;;> The same as as-backup, but as a filename.
    (define-on-files (asbackup path) (string->filename (as-backup path)))

    (define (directory-in variable)
      (let ((path (get-environment-variable variable)))
        (and path (not (string=? path "")) (string->filename path))))

    ;;> (current-directory)
    ;;> The filename of the directory that the program runs in.
    (define (current-directory) (string->filename (working-directory)))

    ;;> (dome-home)
    ;;> The directory that DOMEHOME names, or else the current one.
    (define (dome-home) (or (directory-in "DOMEHOME") (current-directory)))

    ;;> (user-home)
    ;;> The directory that HOME names, or else the root.
    (define (user-home) (or (directory-in "HOME") (string->filename "/")))

    ;;> (temporary-filename)
    ;;> An unpredictable filename in the directory for temporary files, which no file has yet.
    (define (temporary-filename) (string->filename (%temporary-name)))

    ;;> (exists filename)
    ;;> Whether there is such a file or directory.
    (define-on-files (exists path) (file-exists? path))

    ;;> (directory? filename)
    ;;> Whether there is such a directory.
    (define-on-files (directory? path) (file-directory? path))

    ;;> (writable? filename)
    ;;> Whether the user may write to the file, which must exist.
    (define-on-files (writable? path) (%file-writable? path))

    ;;> (dates filename)
    ;;> A dictionary from the symbols modified, accessed and status-changed to a list of a date and
    ;;> a time, as date-today and time-now give them.
    (define-on-files (dates path)
      (let ((dictionary (make-dictionary)))
        (for-each (lambda (key seconds) (dictionary-set! dictionary key (%local-time seconds)))
                  '(modified accessed status-changed)
                  (%file-times path))
        dictionary))

    (define (read-rest port)
      (let ((text (open-output-string)))
        (do ((part (read-string 65536 port) (read-string 65536 port)))
            ((eof-object? part) (get-output-string text))
          (write-string part text))))

    (define (file-contents file)
      (let ((path (filename->string file)))
        (if (file-directory? path)
            (directory-files path #t)
            (call-with-input-file path read-rest))))

    ;;> (contents filename-or-port)
    ;;> The text of a file, the list of the names in a directory, or what a string port has
    ;;> gathered.
    (define-operation contents
      (filename-type file-contents)
      (string-type file-contents)
      (output-port-type get-output-string))

    ;;> (delete filename)
    ;;> Deletes a file, or an empty directory.
    (define-on-files (delete path)
      ;; A link to a directory is itself a file.
      (guard (error ((and (file-error? error) (file-directory? path)) (delete-directory path)))
        (delete-file path)))

    ;;> (make-directory filename)
    ;;> Makes a directory, in one that exists.
    (define-on-files (make-directory path) (create-directory path))

    ;;> (copy-to filename destination)
    ;;> Copies a file. If that fails, the destination is left as it was.
    (define-on-files (copy-to path destination) (%copy-file path (filename->string destination)))

    ;;> (move-to filename destination)
    ;;> Gives a file another name, which may be on another device.
    (define-on-files (move-to path destination) (%move-file path (filename->string destination)))

    ;;> *dome-load-path*
    ;;> The list of the directories that load, require and resolve search first.
    (define-redefinable *dome-load-path* '())

    (define (tool-libraries)
      (let ((tools (construct (dome-home) "tools")))
        (filter directory?
                (map (lambda (tool) (construct (construct tools tool) "lib"))
                     (if (directory? tools) (directory-files (filename->string tools)) '())))))

    ;;> (load-path)
    ;;> The filenames of the directories in *dome-load-path*, then of each tools/*/lib in dome-home.
    (define (load-path)
      (append (map (lambda (directory) (string->filename (filename->string directory)))
                   (checked list? "*dome-load-path* to be a list" *dome-load-path*))
              (tool-libraries)))

    (define (absolute? path) (and (positive? (string-length path)) (slash-before? path 1)))

    (define (resolve-file file)
      (define (within directory)
        (let ((found (construct directory file)))
          (and (exists found)
               (if (absolute? (filename->string found))
                   found
                   (construct (current-directory) found)))))
      (or (and (not (absolute? (filename->string file))) (any within (load-path))) file))

    ;;> (resolve filename)
    ;;> The full filename of the first such file along the load path, or else filename itself.
    (define-operation resolve
      (filename-type resolve-file)
      (string-type resolve-file))))
