//! Warns of a program that means two names by `a` and `A`, in a dialect that folds case.
//!
//! In `(define (area R) (let ((r 1)) (- R r)))` the inner `r` hides `R`, so the result is 0. The
//! reader has folded both to one symbol, so this compares how they are spelt in the source.

use rustc_hash::FxHashMap;

use crate::bindings::Binding;
use crate::report::Report;
use crate::syntax::Syntax;
use crate::{Diagnostic, Sources, Span, Symbol};

const HELP: &str = "this dialect folds case; to keep it, start the file with #!no-fold-case \
                    or pass --no-fold-case";

/// It hears of bindings only where case is folded.
#[derive(Default)]
pub(super) struct Spelling {
    binders: FxHashMap<Binding, Binder>,
}

/// Where a name was bound.
struct Binder {
    span: Span,
    /// Whether the name had a meaning before, which another spelling may be meant for.
    hides: bool,
}

impl Spelling {
    /// Remembers that `name` now stands for `binding`, in place of `hidden`.
    pub fn note_binder(
        &mut self,
        name: &Syntax,
        binding: Binding,
        hidden: Option<Binding>,
        sources: &Sources,
        report: &mut Report,
    ) {
        let mut hides = hidden.is_some();
        if hidden == Some(binding) {
            self.warn(name, binding, sources, report);
            hides = self.binders.get(&binding).is_none_or(|earlier| earlier.hides);
        }
        self.binders.insert(binding, Binder { span: name.span, hides });
    }

    /// Warns if `name` reaches `binding` only because case is folded, and has another meaning.
    pub fn check(&self, name: &Syntax, binding: Binding, sources: &Sources, report: &mut Report) {
        if self.binders.get(&binding).is_some_and(|binder| binder.hides) {
            self.warn(name, binding, sources, report);
        }
    }

    fn warn(&self, name: &Syntax, binding: Binding, sources: &Sources, report: &mut Report) {
        if let Some(clash) = self.clash(name, binding, sources) {
            report.add(Diagnostic::warning(name.span, clash).with_help(HELP));
        }
    }

    /// Reports that `name`, which is `symbol`, is in the same list of variables as `earlier`.
    pub fn bound_twice(
        &self,
        name: &Syntax,
        symbol: Symbol,
        earlier: Binding,
        sources: &Sources,
        report: &mut Report,
    ) {
        let message = format!("`{symbol}` is bound twice");
        match self.clash(name, earlier, sources) {
            Some(clash) => report.error_with_help(name, format!("{message}: {clash}"), HELP),
            None => report.error(name, message),
        };
    }

    fn clash(&self, name: &Syntax, binding: Binding, sources: &Sources) -> Option<String> {
        let (written, bound) =
            (sources.text(name.span), sources.text(self.binders.get(&binding)?.span));
        (written != bound && written.to_lowercase() == bound.to_lowercase())
            .then(|| format!("`{written}` is the same name as `{bound}`"))
    }
}
