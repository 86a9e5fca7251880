//! Keeps the text of a program's top-level procedures, for `pp` and its like to show.
//!
//! ```scheme
//! (define (f x) x)                                    ; becomes
//! (define (f x) x) (%note-source! f "(define (f x) x)")
//! ```

use crate::bindings::Variables;
use crate::known::KnownPrimitive;
use crate::tree::build::{call, constant, global};
use crate::tree::{Expr, ExprKind};
use crate::{Constant, Sources};

pub(super) fn add(forms: Vec<Expr>, variables: &Variables, sources: &Sources) -> Vec<Expr> {
    let Some(note) = variables.known_primitive(KnownPrimitive::NoteSource) else { return forms };
    let with_note = |form: Expr| {
        let span = form.span;
        let note = match &form.kind {
            ExprKind::Define(id, value) if matches!(value.kind, ExprKind::Lambda(_)) => {
                let text = constant(Constant::String(sources.text(value.span).into()), span);
                let note = Expr { kind: ExprKind::Primitive(note), span };
                Some(call(note, vec![global(*id, span), text], span))
            }
            _ => None,
        };
        [Some(form), note]
    };
    forms.into_iter().flat_map(with_note).flatten().collect()
}
