//! Finds how soon each of a series of definitions can run, and so which variables may be read before
//! they are defined. It serves both `letrec*` and the top level.
//!
//! Evaluating a lambda does nothing, so its body cannot run until some other form has mentioned it,
//! directly or through more lambdas. In `(define (f) a) (define a 1) (define b (f))`, the body of `f`
//! runs no earlier than the third form, when `a` has its value.

use caper_syntax::tree::{Expr, ExprKind, LocalId, Program};

pub struct Form {
    /// Whether evaluating it only makes a procedure, which only its variable refers to.
    pub is_lambda: bool,
    /// The forms whose variables it mentions.
    pub mentions: Vec<usize>,
}

/// For each form, the first step at which its code may run. The number of forms means "after all".
pub fn earliest_runs(forms: &[Form]) -> Vec<usize> {
    let mut earliest = vec![forms.len(); forms.len()];
    for step in (0..forms.len()).filter(|&step| !forms[step].is_lambda) {
        earliest[step] = step;
        let mut pending = vec![step];
        while let Some(form) = pending.pop() {
            for &other in &forms[form].mentions {
                if forms[other].is_lambda && earliest[other] > step {
                    earliest[other] = step;
                    pending.push(other);
                }
            }
        }
    }
    earliest
}

pub fn is_lambda(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Lambda(_) | ExprKind::RecordProcedure(_))
}

/// Whether a variable bound to `value` holds that one procedure for good.
pub fn is_fixed_lambda(source: &Program, LocalId(id): LocalId, value: &Expr) -> bool {
    is_lambda(value) && !source.locals[id as usize].assigned
}

/// Calls `visit` on an expression and on everything inside it.
pub fn walk<'a>(expr: &'a Expr, visit: &mut impl FnMut(&'a ExprKind)) {
    visit(&expr.kind);
    expr.for_each_child(|child| walk(child, visit));
}
