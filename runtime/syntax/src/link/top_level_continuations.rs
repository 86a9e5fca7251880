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
use crate::libraries::{Libraries, Step};
use crate::tree::build::{boolean, branch, call_global};
use crate::tree::{Expr, ExprKind, GlobalId};

/// The procedures whose calls stand around a form. Until [`FormMarkers::nest`] they are forms
/// themselves, so that the definitions between them are still seen to be at the top level.
#[derive(Clone, Copy)]
pub(super) struct FormMarkers {
    pub start: GlobalId,
    pub finish: GlobalId,
}

impl FormMarkers {
    /// Whether the steps are those of a classic program that mentions `call/cc`, itself or in one of
    /// the user's libraries.
    pub fn are_needed(steps: &[Step], libraries: &Libraries, variables: &Variables) -> bool {
        let is_call_cc = |kind: &ExprKind| {
            let &ExprKind::Global(id) = kind else { return false };
            matches!(variables.behind_copy(id), Binding::Global(id) if CALL_CC.is(variables.global(id)))
        };
        let mut all_steps = steps.iter().chain(libraries.waiting_steps());
        steps.iter().any(|step| matches!(step, Step::FormEnd(_)))
            && all_steps.any(|step| matches!(step, Step::Run(form) if form.any(&is_call_cc)))
    }

    /// Puts the two calls around each form that does any work.
    pub fn insert(self, steps: Vec<Step>) -> Vec<Step> {
        let (mut marked, mut form) = (Vec::new(), Vec::new());
        for step in steps {
            match step {
                Step::FormEnd(span) if does_work(&form) => {
                    marked.push(Step::Run(call_global(self.start, Vec::new(), span)));
                    marked.append(&mut form);
                    marked.push(Step::Run(call_global(self.finish, Vec::new(), span)));
                }
                Step::FormEnd(_) => marked.append(&mut form),
                step => form.push(step),
            }
        }
        marked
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
