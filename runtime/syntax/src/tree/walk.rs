//! Visiting the parts of a core expression.

use super::{Clause, Expr, ExprKind, GlobalId, Lambda, RecordProcedure};

/// The body of both kinds of walk. `$borrow` is how a part is borrowed.
macro_rules! visit_children {
    ($expr:ident, $visit:ident, $($borrow:tt)+) => {
        match $($borrow)+ $expr.kind {
            ExprKind::Constant(_)
            | ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Primitive(_)
            | ExprKind::RecordType(_) => {}
            ExprKind::SetLocal(_, value)
            | ExprKind::SetGlobal(_, value)
            | ExprKind::Define(_, value) => $visit(value),
            ExprKind::If(test, consequent, alternative) => {
                $visit(test);
                $visit(consequent);
                $visit(alternative);
            }
            ExprKind::Lambda(Lambda { clauses, .. }) => {
                clauses.into_iter().for_each(|Clause { body, .. }| $visit(body));
            }
            ExprKind::Sequence(steps) => steps.into_iter().for_each($visit),
            ExprKind::Call(operator, operands) => {
                $visit(operator);
                operands.into_iter().for_each($visit);
            }
            ExprKind::Let(bindings, body) | ExprKind::Letrec(_, bindings, body) => {
                bindings.into_iter().for_each(|(_, value)| $visit(value));
                $visit(body);
            }
            ExprKind::RecordProcedure(RecordProcedure { record_type, .. }) => $visit(record_type),
        }
    };
}

impl Expr {
    /// Calls `visit` on each expression directly inside this one.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        visit_children!(self, visit, &)
    }

    pub fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        visit_children!(self, visit, &mut)
    }

    /// Whether `is_wanted` holds of this expression or of any inside it.
    pub(crate) fn any(&self, is_wanted: &impl Fn(&ExprKind) -> bool) -> bool {
        let mut is_found = is_wanted(&self.kind);
        self.for_each_child(|child| is_found = is_found || child.any(is_wanted));
        is_found
    }

    /// Calls `visit` on each global that is read, assigned or defined anywhere in this expression.
    pub(crate) fn for_each_global_mut(&mut self, visit: &mut impl FnMut(&mut GlobalId)) {
        if let ExprKind::Global(id) | ExprKind::SetGlobal(id, _) | ExprKind::Define(id, _) =
            &mut self.kind
        {
            visit(id);
        }
        self.for_each_child_mut(|child| child.for_each_global_mut(visit));
    }
}
