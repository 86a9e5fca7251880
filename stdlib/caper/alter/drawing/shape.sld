;;; The drawing operations, which turn shapes into marks for a context's device.
;;;
;;; A context with no device is a print driver: a subtype with methods of its own. For it,
;;; rectangles and arcs become polylines and those become lines, so it needs only draw-line and
;;; draw-string.

(define-library (caper alter drawing shape)
  (import (scheme base) (only (caper core syntax) named-lambda) (caper primitives)
          (only (caper graphics viewport) viewport?)
          (prefix (only (caper graphics) draw-line draw-rectangle draw-string) viewport:)
          (caper alter support basics) (caper alter point) (caper alter rectangle)
          (caper alter drawing mark) (caper alter drawing context) (caper alter object type)
          (caper alter object instance) (caper alter object operation))
  (export draw-line draw-polyline draw-rectangle draw-arc draw-string finalize
          set-device! set-finisher!)
  (begin
    ;; A procedure that takes each mark.
    (define-link device set-device! #f)
    ;; A thunk that completes the output.
    (define-link finisher set-finisher! #f)

    (define (emit context mark)
      (cond ((device context) => (lambda (take) (take mark)))
            ((built-in-type? (get-type context)) (%fail "there is nothing to draw on in" context))))

    (define (on-device context point)
      (checked-point (point* (point+ point (translation context)) (device-scale context))))

    (define (emit-path context points filled?)
      (emit context (make-path (map (lambda (point) (on-device context point)) points)
                               filled?
                               (context-pen context))))

    ;; Viewport graphics has three of the same names, and a viewport still gets those.
    (define-syntax define-shared-hook
      (syntax-rules ()
        ((_ (name (receiver type) parameter ...) on-viewport body ...)
         (define name
           (with-default (lambda (viewport . arguments)
                           (checked viewport? "a graphics context or a viewport" viewport)
                           (apply on-viewport viewport arguments))
                         (hook (built-in-operation
                                'name
                                (cons type (named-lambda (name receiver parameter ...) body ...)))))))))

    ;;> (draw-line context from to)
    ;;> Draws a line between two points.
    (define-shared-hook (draw-line (context graphics-context) from to) viewport:draw-line
      (emit-path context (list (checked-point from) (checked-point to)) #f))

    ;;> (draw-polyline context points)
    ;;> Draws a line from each of a list of points to the next.
    (define-hook (draw-polyline (context graphics-context) points)
      (let ((points (map checked-point
                         (if (vector? points) (vector->list points) (checked-list points)))))
        (cond ((< (length points) 2))
              ((device context) (emit-path context points #f))
              (else (for-each (lambda (from to) (draw-line context from to)) points
                              (cdr points))))))

    ;;> (draw-rectangle context rectangle fill?)
    ;;> Draws the border of a rectangle, or fills it.
    (define-shared-hook (draw-rectangle (context graphics-context) rectangle filled?)
      viewport:draw-rectangle
      (let* ((bounds (checked-rectangle rectangle))
             (corners (map (lambda (corner) (corner bounds))
                           (list upper-left upper-right lower-right lower-left upper-left))))
        (if (device context) (emit-path context corners filled?) (draw-polyline context corners))))

    (define (within-turn degrees)
      (- degrees (* 360 (floor (/ degrees 360)))))

    ;; A negative scale mirrors the arc's angles along with its bounds.
    (define (arc-on-device context bounds start sweep filled?)
      (let* ((factor (device-scale context))
             (start (if (negative? (x factor)) (- 180 start) start)))
        (make-arc (checked-rectangle (cons (on-device context (upper-left bounds))
                                           (on-device context (lower-right bounds))))
                  (within-turn (if (negative? (y factor)) (- start) start))
                  (if (negative? (* (x factor) (y factor))) (- sweep) sweep)
                  filled?
                  (context-pen context))))

    ;;> (draw-arc context rectangle start sweep fill?)
    ;;> Draws part of the ellipse inside a rectangle, or fills that wedge. The angles are in
    ;;> degrees, clockwise from the rightward axis.
    (define-hook (draw-arc (context graphics-context) rectangle start sweep filled?)
      (let ((bounds (checked-rectangle rectangle))
            (start (checked finite-real? "an angle" start))
            (sweep (max -360 (min 360 (checked finite-real? "an angle" sweep)))))
        (cond ((zero? sweep))
              ((device context) (emit context (arc-on-device context bounds start sweep filled?)))
              (else (draw-polyline context
                                   (arc-outline (make-arc bounds start sweep filled? #f)))))))

    ;; Some formats cannot hold the others at all.
    (define (printable char)
      (let ((code (char->integer char)))
        (if (or (< code 32) (<= 127 code 159) (<= #xfffe code #xffff)) #\space char)))

    (define (text-paint context)
      (let ((font (setting context 'font #f)))
        (or (and font (setting font 'color #f)) (paint-color context))))

    ;;> (draw-string context string point)
    ;;> Draws one line of text, with the left end of its baseline at point.
    (define-shared-hook (draw-string (context graphics-context) string origin) viewport:draw-string
      (let ((text (make-text (string-map printable (checked-string string))
                             (on-device context (checked-point origin))
                             (context-lettering context (abs (y (device-scale context))))
                             (packed-color context (text-paint context)))))
        (for-each (lambda (mark) (emit context mark)) (cons text (text-rules text)))))

    ;;> (finalize context)
    ;;> Completes the output of a document or graphics context, and closes any file that it opened.
    (define-operation (finalize (context graphics-context))
      (when (finisher context) ((finisher context))))))
