//! The procedure of an `add-method`, in whose body instance variables are variables.
//!
//! A type is made at run time, so the expander cannot know its variables. Unless they are listed,
//! any name that the body does not bind may turn out to be one. Where it is kept is asked once for
//! each type of receiver, and `(lambda (self) (set! count start))` becomes:
//!
//! ```scheme
//! (let ((start@ (locate 'start)) (count@ (locate 'count)))
//!   (lambda (self)
//!     (let* ((variables (variables-of self))
//!            (value (if start@ (vector-ref variables start@) start)))
//!       (if count@ (vector-set! variables count@ value) (set! count value)))))
//! ```
//!
//! An imported name that is called is left alone, so that `(+ a b)` is as fast as anywhere else.

use crate::Symbol;
use crate::bindings::Bindings;
use crate::core_form::Shape;
use crate::expand::{AddedForm, Expander};
use crate::known::KnownPrimitive::{Car, VectorRef, VectorSet};
use crate::report::Outcome;
use crate::syntax::Syntax;
use crate::tree::build::{bind, branch, call, local, named, quoted, unspecified};
use crate::tree::{Expr, ExprKind, LocalId};

const SHAPE: Shape = Shape {
    keyword: "%method",
    usage: "(add-method (operation (type ivar ...) self parameter ...) body ...)",
};

pub(super) const FORM: AddedForm = AddedForm { shape: SHAPE, scan: None, expand: Some(expand) };

struct Method {
    listed: Vec<LocalId>,
    /// Earlier locals are bound outside the method.
    first_local: LocalId,
    /// Holds the receiver's vector of instance variables.
    variables: LocalId,
    /// Each name that may be an instance variable, with the local that holds its index.
    indexes: Vec<(Symbol, LocalId)>,
}

fn expand(expander: &mut Expander, form: &Syntax) -> Outcome<Expr> {
    let operands = form.after(1).list();
    let Some(&[operation, listed, locate, variables_of, lambda]) = operands.as_deref() else {
        return Err(expander.report.malformed(SHAPE, form));
    };
    let (span, unbound) = (form.span, expander.unbound.count());
    let variables = expander.bindings.variables.new_temporary("variables");
    let (listed, mut procedure) = expander.in_scope(|expander| {
        let listed: Vec<LocalId> = listed.elements().map(|it| expander.bind_local(it)).collect();
        (listed, expander.expression(lambda))
    });
    if listed.is_empty() {
        expander.unbound.keep(unbound);
    }
    // A fault in the `lambda` has been reported.
    let ExprKind::Lambda(lambda) = &mut procedure.kind else { return Ok(procedure) };
    let clause = &mut lambda.clauses[0];
    let receiver = match (clause.required.first(), clause.rest) {
        (Some(&first), _) => local(first, span),
        (None, Some(rest)) => expander.primitive_call(Car, vec![local(rest, span)], form)?,
        (None, None) => {
            return Err(expander.report.error(form, "a method needs a parameter for `self`"));
        }
    };

    let mut method = Method { listed, first_local: variables, variables, indexes: Vec::new() };
    reach_variables(expander, &mut clause.body, false, &mut method, form);
    if !method.indexes.is_empty() {
        let fetch = call(expander.expression(variables_of), vec![receiver], span);
        let body = std::mem::replace(&mut clause.body, unspecified(span));
        clause.body = bind(vec![(variables, fetch)], body, span);
    }
    let located = method.indexes.into_iter().map(|(name, index)| {
        (index, call(expander.expression(locate), vec![quoted(name, span)], span))
    });
    let name = operation.symbol().unwrap_or_else(|| Symbol::new("method"));
    Ok(bind(located.collect(), named(procedure, name), span))
}

/// The name of the variable that `expr` reads or assigns, if it may be an instance variable.
fn instance_variable(
    bindings: &Bindings,
    expr: &Expr,
    is_called: bool,
    method: &Method,
) -> Option<Symbol> {
    match expr.kind {
        ExprKind::Local(id) | ExprKind::SetLocal(id, _) => {
            let variable = &bindings.variables[id];
            let is_outer = id < method.first_local && variable.is_written;
            (method.listed.contains(&id) || method.listed.is_empty() && is_outer)
                .then_some(variable.name)
        }
        ExprKind::Global(id) | ExprKind::SetGlobal(id, _) if method.listed.is_empty() => {
            let variable = bindings.variables.global(id);
            let entry = bindings.top().table.get(&variable.name.into());
            let is_imported = entry.is_some_and(|entry| entry.is_imported);
            (!(variable.built_in || is_called && is_imported)).then_some(variable.name)
        }
        _ => None,
    }
}

/// Rewrites each use of a possible instance variable in `expr`.
fn reach_variables(
    expander: &mut Expander,
    expr: &mut Expr,
    is_called: bool,
    method: &mut Method,
    at: &Syntax,
) {
    let mut is_operator = matches!(expr.kind, ExprKind::Call(..));
    expr.for_each_child_mut(|child| {
        reach_variables(expander, child, std::mem::take(&mut is_operator), method, at);
    });
    let Some(name) = instance_variable(&expander.bindings, expr, is_called, method) else { return };
    let known = method.indexes.iter().find(|known| known.0 == name).map(|known| known.1);
    let index = known.unwrap_or_else(|| expander.bindings.variables.new_temporary(name.as_str()));
    method.indexes.extend(known.is_none().then_some((name, index)));

    let span = expr.span;
    let mut outer = std::mem::replace(expr, unspecified(span));
    let mut operands = vec![local(method.variables, span), local(index, span)];
    let mut bindings = Vec::new();
    if let ExprKind::SetLocal(_, value) | ExprKind::SetGlobal(_, value) = &mut outer.kind {
        let id = expander.bindings.variables.new_temporary("value");
        bindings.push((id, std::mem::replace(&mut **value, local(id, span))));
        operands.push(local(id, span));
    }
    let primitive = if bindings.is_empty() { VectorRef } else { VectorSet };
    let Ok(own) = expander.primitive_call(primitive, operands, at) else { return };
    let is_certain = !method.listed.is_empty();
    let access = if is_certain { own } else { branch(local(index, span), own, outer, span) };
    *expr = bind(bindings, access, span);
}
