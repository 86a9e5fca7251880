;;; Types: what they are made of, their names, and the ones that are built in.
;;;
;;; A built-in type is only a name and a place in the hierarchy. Its methods and its state belong to
;;; the library of its subject, so declaring them all here links none of that.

(define-library (caper alter object type)
  (import (scheme base) (caper primitives) (caper alter support basics)
          (only (caper core syntax) define-mutable))
  (export type? type-name type-index type-ivars type-supertypes type-precedence type-variables
          type-instance-label built-in-type? every-type new-type name-type! type-named
          top-level-type?
          without-duplicates
          object-type type operation nil-type boolean-type char-type symbol-type string-type
          number-type complex-type real-type rational-type integer-type pair-type list-type
          vector-type bytevector-type procedure-type port-type input-port-type output-port-type
          dictionary-type image-type
          color-type filename-type font-description palette-type property-definition
          graphics-context document-context
          grapething graphmodel graphobject domenode namednode netarc nameddirarc
          graphobjectattribute graphobjectreference graphboundary grapearcname
          dfdgraph dfdprocess dfddataflow dfdstore dfdexternal colbcdgraph colbcdclass
          colbcdsubtype)
  (begin
    ;;> (type? obj)
    ;;> Whether obj is a type.
    (define-record-type alter-type
      (make-type %label instance-label top-level? index built-in? ivars supertypes)
      type?
      (%label type-label set-type-label!)
      (instance-label type-instance-label)
      ;; Whether a top-level definition named it. A later type of that name is then its new version.
      (top-level? top-level-type? set-top-level-type!)
      ;; Where every operation caches its method for this type.
      (index type-index)
      (built-in? built-in-type?)
      (ivars type-ivars)
      (supertypes type-supertypes)
      ;; The type and its ancestors, depth first and left to right.
      (precedence type-precedence set-type-precedence!)
      ;; The names of an instance's variables, in the order that it holds them.
      (variables type-variables set-type-variables!))

    (define (type-name type)
      (and (symbol? (type-label type)) (type-label type)))

    (define (without-duplicates objects)
      (let keep ((objects objects) (kept '()))
        (cond ((null? objects) (reverse kept))
              ((memq (car objects) kept) (keep (cdr objects) kept))
              (else (keep (cdr objects) (cons (car objects) kept))))))

    (define (merged lists)
      (if (and (pair? lists) (null? (cdr lists)))
          (car lists)
          (without-duplicates (apply append lists))))

    (define-mutable type-count 0)

    (define (derive-type built-in? ivars supertypes)
      (let ((type (make-type '(type) (list 'object) #f type-count built-in? ivars supertypes)))
        (set! type-count (+ type-count 1))
        (set-type-precedence! type (cons type (merged (map type-precedence supertypes))))
        (set-type-variables! type (merged (append (map type-variables supertypes)
                                                  (list ivars '()))))
        type))

    ;; A type keeps the first name that it is given.
    (define (name-type! type name top-level?)
      (unless (type-name type)
        (set-type-label! type name)
        (set-top-level-type! type top-level?)
        (set-car! (type-instance-label type) name))
      type)

    (define (built-in name . supertypes)
      (name-type! (derive-type #t '() supertypes) name #f))

    (define-syntax define-types
      (syntax-rules ()
        ((_ all (name supertype ...) ...)
         (begin (define name (built-in 'name supertype ...))
                ...
                (define-mutable all (reverse (list name ...)))))))

    ;;> object-type
    ;;> The root of the types: every value is an instance of it.
    ;;> type
    ;;> The type of types. (make type ivars supertypes) makes one.
    ;;> operation
    ;;> The type of operations. (make operation) makes one with no methods.
    ;;> number-type
    ;;> complex-type
    ;;> real-type
    ;;> rational-type
    ;;> integer-type
    ;;> Types of numbers, each a subtype of the one before. An inexact real is of real-type.
    ;;> pair-type
    ;;> list-type
    ;;> The type of dotted pairs, and its subtype for lists.
    ;;> port-type
    ;;> input-port-type
    ;;> output-port-type
    ;;> The type of ports, and its two subtypes.
    ;;> nil-type
    ;;> boolean-type
    ;;> char-type
    ;;> symbol-type
    ;;> string-type
    ;;> vector-type
    ;;> bytevector-type
    ;;> procedure-type
    ;;> dictionary-type
    ;;> image-type
    ;;> color-type
    ;;> filename-type
    ;;> palette-type
    ;;> font-description
    ;;> property-definition
    ;;> The type of those values.
    ;;> graphics-context
    ;;> The type of the objects that are drawn through. A subtype with methods is a print driver.
    ;;> document-context
    ;;> The type of the objects that text is generated through, a subtype of graphics-context.
    ;;> grapething
    ;;> graphmodel
    ;;> graphobject
    ;;> The root of the classes of models, and its subclasses for graphs and for what they contain.
    ;;> domenode
    ;;> namednode
    ;;> netarc
    ;;> nameddirarc
    ;;> The classes of nodes and of arcs, and their subclasses that have a name.
    ;;> graphobjectattribute
    ;;> graphobjectreference
    ;;> graphboundary
    ;;> grapearcname
    ;;> The classes of a line of text in a node, a reference, a subdiagram's port, and an arc's
    ;;> label.
    ;;> dfdgraph
    ;;> dfdprocess
    ;;> dfdstore
    ;;> dfdexternal
    ;;> dfddataflow
    ;;> The classes of a data-flow diagram and its parts.
    ;;> colbcdgraph
    ;;> colbcdclass
    ;;> colbcdsubtype
    ;;> The classes of the diagram that colbert-hierarchy makes, and its parts.
    (define-types types
      (object-type)
      (type object-type)
      (operation object-type)
      (nil-type object-type)
      (boolean-type object-type)
      (char-type object-type)
      (symbol-type object-type)
      (string-type object-type)
      (number-type object-type)
      (complex-type number-type)
      (real-type complex-type)
      (rational-type real-type)
      (integer-type rational-type)
      (pair-type object-type)
      (list-type pair-type)
      (vector-type object-type)
      (bytevector-type object-type)
      (procedure-type object-type)
      (port-type object-type)
      (input-port-type port-type)
      (output-port-type port-type)
      (dictionary-type object-type)
      (image-type object-type)
      (color-type object-type)
      (filename-type object-type)
      (font-description object-type)
      (palette-type object-type)
      (property-definition object-type)
      (graphics-context object-type)
      (document-context graphics-context)
      (grapething object-type)
      (graphmodel grapething)
      (graphobject grapething)
      (domenode graphobject)
      (namednode domenode)
      (graphobjectattribute domenode)
      (graphobjectreference namednode)
      (graphboundary namednode)
      (netarc graphobject)
      (nameddirarc netarc)
      (grapearcname graphobject)
      (dfdgraph graphmodel)
      (dfdprocess namednode)
      (dfdstore namednode)
      (dfdexternal namednode)
      (dfddataflow nameddirarc)
      (colbcdgraph graphmodel)
      (colbcdclass namednode)
      (colbcdsubtype netarc))

    ;; Oldest first.
    (define (every-type) (reverse types))

    ;; The newest type of that name, or false.
    (define (type-named name)
      (let search ((types types))
        (cond ((null? types) #f)
              ((eq? (type-label (car types)) name) (car types))
              (else (search (cdr types))))))

    (define (as-supertype object)
      (cond ((type? object) object)
            ((symbol? object) (or (type-named object) (%fail "no type is named" object)))
            (else (%expected "a type or a type's name" object))))

    (define (new-type ivars supertypes)
      (let* ((ivars (map (lambda (name) (checked symbol? "a symbol" name)) (checked-list ivars)))
             (supertypes (without-duplicates (map as-supertype (checked-list supertypes))))
             (new (derive-type #f ivars (if (null? supertypes) (list object-type) supertypes))))
        (set! types (cons new types))
        new))))
