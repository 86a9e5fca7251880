;;; The links that hold a model together, for the libraries that build, walk and save one.
;;;
;;; Removing a thing only marks it, and a list of things drops the marked ones when it is next read.
;;; So removal costs the same however many neighbours a thing has.

(define-library (caper alter model thing)
  (import (scheme base) (caper primitives) (only (srfi 1) any filter remove)
          (caper alter support basics) (caper alter object type) (caper alter object instance)
          (only (caper core syntax) define-mutable))
  (export thing? graph? node? arc? present
          owner set-owner! relation source relate! related
          arc-origin arc-destination arc-rank join! arcs-between
          removed? mark-removed! removal-count
          members add-member! remove-member! contents-of graph-of model-of within?
          top-models open-model! close-model!)
  (begin
    (define (thing? object) (is-a? object grapething))
    (define (graph? object) (is-a? object graphmodel))
    (define (node? object) (is-a? object domenode))
    (define (arc? object) (is-a? object netarc))

    ;; What contains a thing, has it on its shelf, or has it as a subdiagram.
    (define-link owner set-owner! #f)

    (define-link removed? set-removed! #f)
    (define-mutable removals 0)
    (define (removal-count) removals)

    (define (mark-removed! thing)
      (set! removals (+ removals 1))
      (set-removed! thing #t))

    (define (present class description thing)
      (when (removed? (checked-instance class description thing))
        (%fail "this has been removed:" thing))
      thing)

    ;; A roster is a list of things, kept newest first: nodes, arcs, shelf, tags, subdiagrams,
    ;; incoming, outgoing or dependents.
    (define (members thing roster)
      (let ((things (link thing roster '())))
        (when (any removed? things) (set-link! thing roster (remove removed? things)))
        (reverse (link thing roster '()))))

    (define (add-member! thing roster member)
      (set-link! thing roster (cons member (link thing roster '()))))

    (define (remove-member! thing roster member)
      (set-link! thing roster (remove (lambda (other) (eq? other member)) (link thing roster '()))))

    ;; Everything that the thing owns.
    (define (contents-of thing)
      (append (members thing 'shelf) (members thing 'nodes) (members thing 'arcs)
              (members thing 'tags) (members thing 'subdiagrams)))

    ;; A node may stand for a source, as its view, instance, reference or boundary.
    (define-link relation set-relation! #f)
    (define-link source set-source! #f)

    (define (relate! node how other)
      (set-relation! node how)
      (set-source! node other)
      (when (and other (not (eq? other node))) (add-member! other 'dependents node)))

    (define (related thing how)
      (and (eq? (relation thing) how) (source thing)))

    (define-link arc-origin set-arc-origin! #f)
    (define-link arc-destination set-arc-destination! #f)

    ;; Later arcs have higher ranks.
    (define-link arc-rank set-arc-rank! 0)
    (define-mutable joins 0)

    (define (join! arc origin destination)
      (set! joins (+ joins 1))
      (set-arc-rank! arc joins)
      (set-arc-origin! arc origin)
      (set-arc-destination! arc destination)
      (add-member! origin 'outgoing arc)
      (add-member! destination 'incoming arc))

    ;; The arcs from one node to another, oldest first. The shorter roster is searched, so that the
    ;; spokes of a hub do not each cost as much as the hub.
    (define (arcs-between from to)
      (let shorter ((leaving (link from 'outgoing '())) (entering (link to 'incoming '())))
        (cond ((null? leaving)
               (filter (lambda (arc) (eq? (arc-destination arc) to)) (members from 'outgoing)))
              ((null? entering)
               (filter (lambda (arc) (eq? (arc-origin arc) from)) (members to 'incoming)))
              (else (shorter (cdr leaving) (cdr entering))))))

    ;; False for a thing that is in no graph.
    (define (graph-of thing)
      (if (or (not thing) (graph? thing)) thing (graph-of (owner thing))))

    ;; The outermost thing that has this one.
    (define (model-of thing)
      (if (owner thing) (model-of (owner thing)) thing))

    (define (within? thing outer)
      (and thing (or (eq? thing outer) (within? (owner thing) outer))))

    (define-mutable models '())

    ;; Newest first.
    (define (top-models) models)

    (define (open-model! graph)
      (set-link! graph 'open? #t)
      (set! models (cons graph models)))

    (define (close-model! graph)
      (when (link graph 'open? #f)
        (set-link! graph 'open? #f)
        (set! models (remove (lambda (other) (eq? other graph)) models))))))
