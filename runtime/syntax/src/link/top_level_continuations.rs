//! Makes the continuations of a compiled classic program's top-level forms behave as under `load`.
//!
//! There, a continuation that is called after its form has ended finishes that form again, and
//! reading then goes on where it had got to, so the forms in between do not run twice. In a program
//! that mentions `call/cc`, each form that does any work becomes
//!
//! ```scheme
//! (if (start-form) (begin form (finish-form)))
//! ```
//!
//! where `finish-form` makes the latest `start-form` return again, with `#f`.

use crate::bindings::{Binding, Variables};
use crate::known::CALL_CC;
use crate::libraries::Step;
use crate::tree::build::{boolean, branch, call_global};
use crate::tree::{Expr, ExprKind, GlobalId};

/// The procedures whose calls stand around a form. Until [`Brackets::nest`] they are forms
/// themselves, so that the definitions between them are still seen to be at the top level.
#[derive(Clone, Copy)]
pub(super) struct Brackets {
    pub start: GlobalId,
    pub finish: GlobalId,
}

impl Brackets {
    /// Whether the steps are those of a classic program that mentions `call/cc`.
    pub fn are_needed(steps: &mut [Step], variables: &Variables) -> bool {
        if !steps.iter().any(|step| matches!(step, Step::FormEnd(_))) {
            return false;
        }
        let mut is_found = false;
        for step in steps {
            let Step::Run(form) = step else { continue };
            form.for_each_global_mut(&mut |id| {
                is_found |= matches!(variables.behind_copy(*id),
                    Binding::Global(id) if CALL_CC.is(variables.global(id)));
            });
        }
        is_found
    }

    /// Puts the two calls around each form that does any work.
    pub fn insert(self, steps: Vec<Step>) -> Vec<Step> {
        let (mut bracketed, mut form) = (Vec::new(), Vec::new());
        for step in steps {
            match step {
                Step::FormEnd(span) if does_work(&form) => {
                    bracketed.push(Step::Run(call_global(self.start, Vec::new(), span)));
                    bracketed.append(&mut form);
                    bracketed.push(Step::Run(call_global(self.finish, Vec::new(), span)));
                }
                Step::FormEnd(_) => bracketed.append(&mut form),
                step => form.push(step),
            }
        }
        bracketed
    }

    /// Makes one `if` of each pair of calls and what lies between them.
    pub fn nest(self, forms: Vec<Expr>) -> Vec<Expr> {
        let (mut nested, mut forms) = (Vec::new(), forms.into_iter());
        while let Some(form) = forms.next() {
            if !is_call_of(self.start, &form) {
                nested.push(form);
                continue;
            }
            let span = form.span;
            let inside = forms.by_ref().take_while(|it| !is_call_of(self.finish, it));
            let finish = call_global(self.finish, Vec::new(), span);
            let body = Expr { kind: ExprKind::Sequence(inside.chain([finish]).collect()), span };
            nested.push(branch(form, body, boolean(false, span), span));
        }
        nested
    }
}

/// Other forms are left alone, which keeps their definitions unconditional.
fn does_work(form: &[Step]) -> bool {
    let is_inert = |step: &Step| match step {
        Step::Run(Expr { kind: ExprKind::Define(_, value), .. }) => !matches!(
            value.kind,
            ExprKind::Call(..)
                | ExprKind::If(..)
                | ExprKind::Sequence(_)
                | ExprKind::Let(..)
                | ExprKind::Letrec(..)
        ),
        _ => false,
    };
    form.iter().all(|step| matches!(step, Step::Run(_))) && !form.iter().all(is_inert)
}

fn is_call_of(procedure: GlobalId, form: &Expr) -> bool {
    let ExprKind::Call(operator, _) = &form.kind else { return false };
    matches!(operator.kind, ExprKind::Global(id) if id == procedure)
}
