//! Short ways to make core expressions.

use super::{Clause, Expr, ExprKind, GlobalId, Lambda, LetrecKind, LocalId};
use crate::{Constant, Span, Symbol};

pub fn constant(value: Constant, span: Span) -> Expr {
    Expr { kind: ExprKind::Constant(value), span }
}

pub fn boolean(truth: bool, span: Span) -> Expr {
    constant(Constant::Boolean(truth), span)
}

pub fn quoted(name: Symbol, span: Span) -> Expr {
    constant(Constant::Symbol(name), span)
}

pub fn unspecified(span: Span) -> Expr {
    constant(Constant::Unspecified, span)
}

pub fn local(id: LocalId, span: Span) -> Expr {
    Expr { kind: ExprKind::Local(id), span }
}

pub fn global(id: GlobalId, span: Span) -> Expr {
    Expr { kind: ExprKind::Global(id), span }
}

pub fn define(id: GlobalId, value: Expr, span: Span) -> Expr {
    Expr { kind: ExprKind::Define(id, Box::new(value)), span }
}

pub fn call(operator: Expr, operands: Vec<Expr>, span: Span) -> Expr {
    Expr { kind: ExprKind::Call(Box::new(operator), operands), span }
}

pub fn call_global(procedure: GlobalId, operands: Vec<Expr>, span: Span) -> Expr {
    call(global(procedure, span), operands, span)
}

pub fn procedure(name: Option<Symbol>, clauses: Vec<Clause>, span: Span) -> Expr {
    Expr { kind: ExprKind::Lambda(Lambda { name, clauses }), span }
}

/// A procedure of no arguments.
pub fn thunk(body: Expr, span: Span) -> Expr {
    procedure(None, vec![Clause { required: Vec::new(), rest: None, body }], span)
}

pub fn branch(test: Expr, consequent: Expr, alternative: Expr, span: Span) -> Expr {
    Expr { kind: ExprKind::If(Box::new(test), Box::new(consequent), Box::new(alternative)), span }
}

pub fn bind(bindings: Vec<(LocalId, Expr)>, body: Expr, span: Span) -> Expr {
    if bindings.is_empty() {
        return body;
    }
    Expr { kind: ExprKind::Let(bindings, Box::new(body)), span }
}

pub fn bind_recursively(
    kind: LetrecKind,
    bindings: Vec<(LocalId, Expr)>,
    body: Expr,
    span: Span,
) -> Expr {
    if bindings.is_empty() {
        return body;
    }
    Expr { kind: ExprKind::Letrec(kind, bindings, Box::new(body)), span }
}

pub fn sequence(mut steps: Vec<Expr>, span: Span) -> Expr {
    if steps.len() > 1 {
        return Expr { kind: ExprKind::Sequence(steps), span };
    }
    steps.pop().unwrap_or(unspecified(span))
}

/// Gives a procedure the name that it is being bound to, if it has none.
pub fn named(mut value: Expr, name: Symbol) -> Expr {
    if let ExprKind::Lambda(lambda) = &mut value.kind {
        lambda.name.get_or_insert(name);
    }
    value
}
