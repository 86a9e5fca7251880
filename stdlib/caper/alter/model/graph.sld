;;; Building graphs of nodes and arcs, finding the way around them, and removing their parts.

(define-library (caper alter model graph)
  (import (scheme base) (caper primitives) (caper core optional) (only (srfi 1) any)
          (caper alter support basics) (caper alter point) (caper alter drawing context)
          (caper alter model thing) (caper alter model property) (caper alter model layout)
          (caper alter object type) (caper alter object instance) (caper alter object operation)
          (caper alter object make) (caper alter object hierarchy))
  (export new-top-model new-child-model default-child-type new-in open-models
          nodes arcs components container graph origin incoming-arcs outgoing-arcs
          subdiagrams parent add-child remove-child remove do-over-model grape? what-are-you
          new-thing adopt! place!)
  (begin
    (define (new-thing class base description)
      (unless (subtype? class base) (%expected description class))
      (checked-instance base "initialize to return the new object" (make class)))

    (define (adopt! container roster thing)
      (set-owner! thing container)
      (add-member! container roster thing)
      thing)

    (define (new-graph class) (new-thing class graphmodel "a subtype of graphmodel"))

    ;;> (new-top-model class)
    ;;> A new open model: an empty graph of that class, with no parent.
    (define-operation (new-top-model (class type))
      (let ((graph (new-graph class)))
        (open-model! graph)
        graph))

    ;;> (open-models)
    ;;> The list of the top models that have been made or loaded, and not removed.
    (define (open-models) (reverse (top-models)))

    ;;> (default-child-type thing)
    ;;> The class of a new subdiagram of a node or an arc: that of its own graph.
    (define-hook (default-child-type (thing grapething))
      (if (graph-of thing) (get-type (graph-of thing)) graphmodel))

    (define (new-child class parent)
      (present graphobject "a node or an arc" parent)
      (adopt! parent 'subdiagrams (new-graph class)))

    ;;> (new-child-model [class] thing)
    ;;> A new empty subdiagram of a node or an arc.
    (define-operation new-child-model
      (type new-child)
      (graphobject (lambda (parent) (new-child (default-child-type parent) parent))))

    ;; Nodes that are given no position fill a grid, by rows.
    (define (next-place! container)
      (let ((count (link container 'placed 0)))
        (set-link! container 'placed (+ count 1))
        (if (graph? container)
            (point+ (point* (cons (remainder count 6) (quotient count 6)) '(180 . 120)) '(100 . 60))
            (cons 0 (* 56 count)))))

    ;; The point is absolute, or false.
    (define (place! node container point)
      (let ((offset (if point
                        (point- (checked-point point) (position container))
                        (next-place! container))))
        (set-setting! node 'offset offset)
        (adopt! container 'nodes node)))

    (define-optional (new-node class container) ((point #f))
      (present grapething "a graph, a node or an arc" container)
      (when (is-a? container grapearcname) (%expected "a graph, a node or an arc" container))
      (place! (new-thing class domenode "a subtype of domenode or netarc") container point))

    (define-optional (new-arc class graph from to) ((bends '()))
      (define (check-end node)
        (unless (eq? (graph-of (present domenode "a node" node)) graph)
          (%expected "a node of the same graph" node)))
      (present graphmodel "a graph" graph)
      (check-end from)
      (check-end to)
      (let ((arc (new-thing class netarc "a subtype of netarc")))
        (unless (null? bends) (set-route! arc bends))
        (join! arc from to)
        (adopt! graph 'arcs arc)))

    ;;> (new-in node-class container [point])
    ;;> (new-in arc-class graph origin destination [bends])
    ;;> A new node in a graph or in another part, or a new arc between two nodes of a graph.
    (define-operation (new-in (class type) . arguments)
      (let ((arc-class? (subtype? class netarc)))
        (unless (if arc-class? (<= 3 (length arguments) 4) (<= 1 (length arguments) 2))
          (%expected (if arc-class?
                         "a graph, two nodes and perhaps a route"
                         "a graph and perhaps a point")
                     arguments))
        (if arc-class? (apply new-arc class arguments) (apply new-node class arguments))))

    ;;> (nodes graph)
    ;;> The list of the graph's own nodes, oldest first.
    (define-operation (nodes (graph graphmodel)) (members graph 'nodes))

    ;;> (arcs graph)
    ;;> The list of the graph's own arcs, oldest first.
    (define-operation (arcs (graph graphmodel)) (members graph 'arcs))

    ;; A tag is made when it is first asked for, since most never are.
    (define (name-tags arc)
      (when (and (null? (members arc 'tags)) (pair? (label-lines arc)) (not (removed? arc)))
        (adopt! arc 'tags (allocate grapearcname)))
      (members arc 'tags))

    ;;> (components thing)
    ;;> The list of what the thing contains: nodes, then a graph's arcs, or an arc's name tag.
    (define-operation components
      (grapething (lambda (thing) (append (members thing 'nodes) (members thing 'arcs))))
      (netarc (lambda (arc) (append (members arc 'nodes) (name-tags arc)))))

    ;;> (container thing)
    ;;> What has the thing among its components, or nil.
    (define-operation (container (thing grapething))
      (if (or (graph? thing) (related thing 'archetype)) nil (or-nil (owner thing))))

    ;;> (graph thing)
    ;;> The graph that the thing is, or is in, or else nil.
    (define-operation (graph (thing grapething)) (or-nil (graph-of thing)))

    ;;> (origin arc)
    ;;> The node that the arc leaves.
    (define-operation (origin (arc netarc)) (or-nil (arc-origin arc)))

    ;;> (incoming-arcs node)
    ;;> The list of the arcs that enter the node.
    (define-operation (incoming-arcs (node domenode)) (members node 'incoming))

    ;;> (outgoing-arcs node)
    ;;> The list of the arcs that leave the node.
    (define-operation (outgoing-arcs (node domenode)) (members node 'outgoing))

    ;;> (subdiagrams thing)
    ;;> The list of the graphs that refine a node or an arc.
    (define-operation (subdiagrams (thing graphobject)) (members thing 'subdiagrams))

    ;;> (parent graph)
    ;;> The node or arc that the graph is a subdiagram of, or nil.
    (define-operation (parent (graph graphmodel)) (or-nil (owner graph)))

    (define (detach! graph)
      (when (owner graph) (remove-member! (owner graph) 'subdiagrams graph))
      (set-owner! graph #f)
      (close-model! graph))

    ;;> (add-child thing graph)
    ;;> Makes graph a subdiagram of thing and of nothing else, and returns it, or nil if it was one.
    (define-operation (add-child (thing graphobject) graph)
      (present graphobject "a node or an arc" thing)
      (cond ((eq? (owner (present graphmodel "a graph" graph)) thing) nil)
            ((within? thing graph) (%fail "a graph cannot be a subdiagram of its own part:" graph))
            (else (detach! graph)
                  (adopt! thing 'subdiagrams graph))))

    ;;> (remove-child thing graph)
    ;;> Takes a subdiagram away from thing and returns it, whole, or nil if it was not one.
    (define-operation (remove-child (thing graphobject) graph)
      (cond ((eq? (owner (checked-instance graphmodel "a graph" graph)) thing)
             (detach! graph)
             graph)
            (else nil)))

    (define (remove-thing! thing)
      (unless (removed? thing)
        (mark-removed! thing)
        (set-owner! thing #f)
        (close-model! thing)
        (for-each remove-thing!
                  (append (contents-of thing) (members thing 'incoming) (members thing 'outgoing)
                          (members thing 'dependents)))))

    ;;> (remove thing)
    ;;> Deletes the thing with its components, subdiagrams, arcs, views, instances, references and
    ;;> boundaries, its interests, and its place in properties. Removing a top model closes it.
    (define-operation remove (grapething remove-thing!))

    ;;> (do-over-model thing procedure)
    ;;> Calls procedure on each graph, node and arc of the thing's whole model, each before its
    ;;> contents.
    (define-operation (do-over-model (thing grapething) procedure)
      (checked-procedure procedure)
      (let visit ((thing (model-of thing)))
        (unless (or (removed? thing) (is-a? thing grapearcname))
          (procedure thing)
          (for-each visit (contents-of thing)))))

    ;;> (grape? obj)
    ;;> Whether obj is a model or a part of one.
    (define (grape? object) (thing? object))

    (define titles
      '((grapething . "Thing") (graphmodel . "Graph") (graphobject . "Object") (domenode . "Node")
        (namednode . "Node") (netarc . "Arc") (nameddirarc . "Arc") (grapearcname . "Name Tag")
        (graphobjectattribute . "Attribute") (graphobjectreference . "Reference")
        (graphboundary . "Boundary") (dfdgraph . "Data Flow Diagram") (dfdprocess . "Process")
        (dfdstore . "Data Store") (dfdexternal . "External Entity") (dfddataflow . "Data Flow")
        (colbcdgraph . "Class Diagram") (colbcdclass . "Class") (colbcdsubtype . "Inheritance")))

    ;;> (what-are-you thing)
    ;;> The thing's class in words, such as "Process". A user's class gives its name.
    (define-hook (what-are-you (thing grapething))
      (let ((name (any type-name (type-precedence (get-type thing)))))
        (cond ((assq name titles) => (lambda (title) (string-copy (cdr title))))
              (else (symbol->string name)))))))
