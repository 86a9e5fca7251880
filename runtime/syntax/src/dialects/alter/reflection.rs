//! Hands Alter the names that are otherwise gone at run time: that of a type's definition, those of
//! the local variables, and those in the reference.

use rustc_hash::FxHashSet;

use super::{CALL_IN_SCOPE, MAKE, NAME_AFTER_DEFINITION};
use crate::bindings::Binding;
use crate::core_form::Shape;
use crate::expand::{AddedForm, Expander};
use crate::known::KnownPrimitive;
use crate::report::Outcome;
use crate::syntax::{Identifier, Syntax};
use crate::tree::build::{boolean, call_global, constant, local, quoted, thunk};
use crate::tree::{Expr, ExprKind};
use crate::{Constant, Symbol, documentation};

/// Lets a type or an operation take the name that it is defined under. Once users' code has
/// mentioned `make`, any call may make one:
///
/// ```scheme
/// (define shape (make type '() '()))                  ; becomes
/// (define shape (name-after-definition 'shape #t (make type '() '())))
/// ```
pub(super) fn offer_name(expander: &mut Expander, name: Symbol, value: Expr) -> Outcome<Expr> {
    let uses_make = || {
        let make = expander.libraries.loaded_variable(MAKE);
        make.is_some_and(|id| expander.bindings.variables[id].is_mentioned_by_user)
    };
    if !matches!(value.kind, ExprKind::Call(..) | ExprKind::Let(..)) || !uses_make() {
        return Ok(value);
    }
    let span = value.span;
    let operands = vec![quoted(name, span), boolean(expander.bindings.at_top_level(), span), value];
    Ok(call_global(expander.known_variable(NAME_AFTER_DEFINITION)?, operands, span))
}

/// A call that also passes the local variables, innermost first:
///
/// ```scheme
/// (lambda (x) (bound? 'x))                            ; becomes
/// (lambda (x) (call-in-scope (list (cons 'x (lambda () x))) bound? 'x))
/// ```
pub(super) fn call_in_scope(expander: &mut Expander, form: &Syntax) -> Outcome<Expr> {
    let span = form.span;
    let mut seen = FxHashSet::default();
    let written = expander.bindings.scopes.names().filter_map(Identifier::written_name);
    let names: Vec<Symbol> = written.filter(|&name| seen.insert(name)).collect();
    let mut variables = Vec::new();
    for name in names {
        if let Some(Binding::Local(id)) = expander.bindings.binding(name.into()) {
            let pair = vec![quoted(name, span), thunk(local(id, span), span)];
            variables.push(expander.primitive_call(KnownPrimitive::Cons, pair, form)?);
        }
    }
    let mut operands = vec![expander.primitive_call(KnownPrimitive::List, variables, form)?];
    operands.extend(form.elements().map(|part| expander.expression(part)));
    Ok(call_global(expander.known_variable(CALL_IN_SCOPE)?, operands, span))
}

/// The documentation of every built-in library, as a bytevector.
pub(super) const DOCUMENTATION: AddedForm = AddedForm {
    shape: Shape { keyword: "%documentation", usage: "(%documentation)" },
    scan: None,
    expand: Some(digest),
};

fn digest(expander: &mut Expander, form: &Syntax) -> Outcome<Expr> {
    let mut files: Vec<(&str, &str)> =
        expander.files.built_in.iter().map(|(&path, &text)| (path, text)).collect();
    // Alter's own come first, since it gives some names a meaning of its own.
    files.sort_unstable_by_key(|&(path, _)| {
        (!path.starts_with("caper/alter/"), !path.starts_with("caper/core/"), path)
    });
    let digest = documentation::digest(files.into_iter().map(|(path, text)| (subject(path), text)));
    Ok(constant(Constant::Bytevector(digest.into_bytes().into()), form.span))
}

/// What Alter gives as the category of the names in a library, such as `list` for `caper/core/list.sld`.
fn subject(path: &str) -> &str {
    let mut parts = path.trim_end_matches(".sld").split('/');
    parts.find(|part| !matches!(*part, "caper" | "alter" | "core" | "support")).unwrap_or_default()
}
