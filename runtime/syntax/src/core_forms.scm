;;; The documentation of the forms that the expander implements.

;;> (quote datum)
;;> The datum itself, unevaluated. 'datum is short for it.
;;> (quasiquote template)
;;> As quote, but the parts marked by unquote and unquote-splicing are evaluated.
;;> (unquote expression)
;;> Inside quasiquote, the value of expression. ,expression is short for it.
;;> (unquote-splicing expression)
;;> Inside quasiquote, the elements of the list that expression gives. ,@expression is short for it.

;;> (lambda (parameter ... [. rest]) body ...)
;;> (lambda rest body ...)
;;> A procedure. The variable rest holds a list of the arguments that the parameters leave over.
;;> (named-lambda (name parameter ...) body ...)
;;> As lambda, with a name to show when the procedure is printed or is in a backtrace.
;;> (case-lambda (formals body ...) ...)
;;> A procedure that runs the first clause whose formals fit the number of its arguments.

;;> (define variable expression)
;;> (define (name parameter ...) body ...)
;;> Binds a variable, or in the second form a procedure, at the top level or in a body.
;;> (set! variable expression)
;;> Gives a variable a new value.
;;> (define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)
;;> Defines a new type of record, with procedures that make, recognise, read and change one.

;;> (begin form ...)
;;> Evaluates the forms in order, and returns what the last one does.
;;> (if test consequent [alternative])
;;> Evaluates alternative if test gives #f, and consequent otherwise.
;;> (cond (test expression ...) ... [(else expression ...)])
;;> Evaluates the first clause whose test is true.
;;> (case key ((datum ...) expression ...) ... [(else expression ...)])
;;> Evaluates the first clause that has a datum eqv? to the value of key.
;;> else
;;> Marks the clause of cond, case, guard or cond-expand that is taken when no other is.
;;> =>
;;> In a clause (test => receiver) of cond, case or guard, calls receiver on the value that was tested.
;;> (and test ...)
;;> Evaluates the tests until one is false, and returns the last value, or #t if there are none.
;;> (or test ...)
;;> Evaluates the tests until one is true, and returns the last value, or #f if there are none.
;;> (when test expression ...)
;;> Evaluates the expressions if test is true.
;;> (unless test expression ...)
;;> Evaluates the expressions if test is false.
;;> (do ((variable start [step]) ...) (test result ...) command ...)
;;> Runs the commands and steps the variables until test is true, then evaluates the results.

;;> (let [name] ((variable value) ...) body ...)
;;> Evaluates the values, then the body with the variables bound. Calling name runs the body again.
;;> (let* ((variable value) ...) body ...)
;;> As let, but each value can use the variables before it.
;;> (letrec ((variable value) ...) body ...)
;;> As let, but procedures among the values can refer to all of the variables.
;;> (letrec* ((variable value) ...) body ...)
;;> As letrec, with the variables given their values from left to right.

;;> (define-syntax keyword transformer)
;;> Defines a macro.
;;> (let-syntax ((keyword transformer) ...) body ...)
;;> Defines macros for the body alone.
;;> (letrec-syntax ((keyword transformer) ...) body ...)
;;> As let-syntax, but the macros can use one another.
;;> (syntax-rules [ellipsis] (literal ...) (pattern template) ...)
;;> A hygienic transformer, which rewrites a form by the first pattern that it matches.
;;> ...
;;> In syntax-rules, repeats the pattern or the template before it.
;;> _
;;> In a pattern of syntax-rules, matches anything and binds nothing.
;;> (syntax-error message form ...)
;;> Reports an error as soon as it is expanded.

;;> (cond-expand (requirement form ...) ... [(else form ...)])
;;> Stands for the forms of the first clause whose features or libraries are present.
;;> (include file ...)
;;> Stands for the forms in the files, which are sought beside the file that names them.
;;> (include-ci file ...)
;;> As include, folding the case of names.

;;> (syntax-lambda (form environment) body ...)
;;> A macro, when it is defined or bound. The body gets the whole form of each use, and returns the
;;> form to evaluate in its place. It is not hygienic.
;;> (named-syntax-lambda (name form environment) body ...)
;;> As syntax-lambda, with a name to show when the macro is printed.
;;> (define-macro (name parameter ...) body ...)
;;> (define-macro name procedure)
;;> Defines a macro whose procedure gets the operands of each use unevaluated, and returns the form
;;> to evaluate in its place. It is not hygienic.
