//! Removes the cost of the [copies](crate::bindings) that users' code has of imported variables.
//!
//! With the whole program in hand, a mention that can only see a copy's first value becomes the
//! import again. A copy gets that value only if something may read it before the program's own
//! definition. Writing `assoc*` for the copy:
//!
//! ```scheme
//! (define (lookup key) (assoc* key table))
//! (define old assoc*)                                 ; becomes (define old assoc)
//! (define (assoc* key entries) (old key (reverse* entries)))  ; reverse* becomes reverse
//! ```
//!
//! Nothing calls `lookup` before the last line, so `assoc*` has just that one definition, and the
//! compiler can treat it as a constant.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bindings::Variables;
use crate::tree::{Expr, ExprKind, GlobalId};

/// What the program does to its copies.
#[derive(Default)]
struct Changes {
    /// The index of the form that first defines each.
    defined_at: FxHashMap<GlobalId, usize>,
    assigned: FxHashSet<GlobalId>,
}

/// Takes all of the users' top-level forms, in the order they run.
pub(super) fn remove_unchanged(mut forms: Vec<Expr>, variables: &Variables) -> Vec<Expr> {
    let mut changes = Changes::default();
    for (index, form) in forms.iter().enumerate() {
        note_changes(form, index, &mut changes);
    }
    for (index, form) in forms.iter_mut().enumerate() {
        restore_imports(variables, form, Some(index), &changes);
    }
    add_first_values(variables, forms)
}

fn note_changes(expr: &Expr, index: usize, changes: &mut Changes) {
    match expr.kind {
        ExprKind::Define(id, _) => _ = changes.defined_at.entry(id).or_insert(index),
        ExprKind::SetGlobal(id, _) => _ = changes.assigned.insert(id),
        _ => {}
    }
    expr.for_each_child(|child| note_changes(child, index, changes));
}

/// `runs_at` is the index of the form during which `expr` runs, if that is known.
fn restore_imports(
    variables: &Variables,
    expr: &mut Expr,
    runs_at: Option<usize>,
    changes: &Changes,
) {
    while let ExprKind::Global(id) = expr.kind
        && let Some(original) = variables.original(id)
        && !changes.assigned.contains(&id)
        && (changes.defined_at.get(&id))
            .is_none_or(|&defined| runs_at.is_some_and(|index| index <= defined))
    {
        expr.kind = original;
    }
    let runs_at = runs_at.filter(|_| !matches!(expr.kind, ExprKind::Lambda(_)));
    expr.for_each_child_mut(|child| restore_imports(variables, child, runs_at, changes));
}

/// Follows the forms in order, tracking which globals the code run so far may have used.
fn add_first_values(variables: &Variables, forms: Vec<Expr>) -> Vec<Expr> {
    let mut settled = Vec::with_capacity(forms.len());
    let mut used = FxHashSet::default();
    let mut defined = FxHashSet::default();
    // What the procedures that nothing can have called yet mention.
    let mut dormant: FxHashMap<GlobalId, Vec<GlobalId>> = FxHashMap::default();
    for mut form in forms {
        let span = form.span;
        let (target, code) = match &mut form.kind {
            ExprKind::Define(id, value) => (Some(*id), &mut **value),
            _ => (None, &mut form),
        };
        let mut mentions = Vec::new();
        code.for_each_global_mut(&mut |id| mentions.push(*id));
        if let (Some(id), ExprKind::Lambda(_)) = (target, &code.kind)
            && !used.contains(&id)
        {
            dormant.entry(id).or_default().append(&mut mentions);
        }
        while let Some(id) = mentions.pop() {
            if used.insert(id) {
                mentions.extend(dormant.remove(&id).unwrap_or_default());
                settled.extend(variables.first_value(id, span).filter(|_| !defined.contains(&id)));
            }
        }
        defined.extend(target);
        settled.push(form);
    }
    settled
}
