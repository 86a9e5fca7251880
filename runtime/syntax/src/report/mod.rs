//! The errors and warnings of an expansion, and the [`limits`] that stop one that runs away.
//!
//! An error does not stop expansion. It goes into the [`Report`], and the function that found it
//! returns `Err(Reported)`. Some caller then puts a stand-in where the faulty form was and carries
//! on, so that one run finds many errors.
//!
//! A form that came from a macro's template is no place to point at, since the user did not write it
//! there. Such a form has a [`MacroUseId`], and its errors are shown at the use of the macro.

mod limits;

use rustc_hash::FxHashSet;

use self::limits::Allowance;
use crate::core_form::Shape;
use crate::syntax::{MacroUseId, Syntax};
use crate::{Diagnostic, Severity, Span, Symbol};

/// Proof that an error has been recorded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported;

pub(crate) type Outcome<T> = Result<T, Reported>;

#[derive(Default)]
pub(crate) struct Report {
    findings: Findings,
    pub allowance: Allowance,
    /// The warnings that an interpreter shows. It drops all others.
    pub alerts: Vec<Diagnostic>,
    /// Indexed by [`MacroUseId`], from 1.
    macro_uses: Vec<MacroUse>,
}

/// What has been found since the diagnostics were last taken or set aside.
#[derive(Default)]
pub(crate) struct Findings {
    diagnostics: Vec<Diagnostic>,
    /// A macro may repeat a faulty form many times.
    seen: FxHashSet<Diagnostic>,
    /// Whatever else seems wrong on a line with a read error probably follows from that.
    misread_lines: Vec<Span>,
    has_errors: bool,
    /// A limit has been passed, so everything fails at once and in silence.
    is_halted: bool,
}

/// A use of a macro that was written in the source, and did not come from another macro.
struct MacroUse {
    span: Span,
    keyword: Symbol,
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) -> Reported {
        let Findings { diagnostics, seen, misread_lines, has_errors, is_halted } =
            &mut self.findings;
        *has_errors |= diagnostic.severity == Severity::Error;
        let is_misread = |at: Span| {
            let mut lines = misread_lines.iter();
            lines.any(|line| line.file == at.file && (line.start..line.end).contains(&at.start))
        };
        let is_silent = *is_halted || diagnostic.span.is_some_and(is_misread);
        if !is_silent && seen.insert(diagnostic.clone()) {
            diagnostics.push(diagnostic);
        }
        Reported
    }

    pub fn add_all(&mut self, diagnostics: Vec<Diagnostic>) -> Reported {
        diagnostics.into_iter().for_each(|diagnostic| _ = self.add(diagnostic));
        Reported
    }

    /// Fails for a reason that an earlier error has given.
    pub fn fail_again(&mut self) -> Reported {
        self.findings.has_errors = true;
        Reported
    }

    /// Silences all that is found later on these lines, which had read errors.
    pub fn ignore_lines(&mut self, lines: Vec<Span>) {
        self.findings.misread_lines.extend(lines);
    }

    pub fn has_errors(&self) -> bool {
        self.findings.has_errors
    }

    /// Hands over the errors and warnings so far, in source order, and starts afresh.
    pub fn take(&mut self) -> Vec<Diagnostic> {
        self.resume(Findings::default())
    }

    /// Starts afresh for a piece of work whose errors are its own.
    pub fn set_aside(&mut self) -> Findings {
        std::mem::take(&mut self.findings)
    }

    /// Goes back to what was set aside, and hands over what has been found since, in source order.
    pub fn resume(&mut self, earlier: Findings) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::replace(&mut self.findings, earlier).diagnostics;
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics
    }

    /// Given a use of the macro `keyword`, the use in the source that led to it. That may be itself.
    pub fn written_use(&mut self, form: &Syntax, keyword: Symbol) -> MacroUseId {
        if form.macro_use != MacroUseId::NONE {
            return form.macro_use;
        }
        self.macro_uses.push(MacroUse { span: form.span, keyword });
        MacroUseId(self.macro_uses.len() as u32)
    }

    /// How many uses have been recorded.
    pub fn macro_use_count(&self) -> usize {
        self.macro_uses.len()
    }

    /// Forgets all but the first `count`.
    pub fn keep_macro_uses(&mut self, count: usize) {
        self.macro_uses.truncate(count);
    }

    /// An error at `form`, or at the macro use whose template it came from.
    pub fn diagnostic(&self, form: &Syntax, message: impl Into<String>) -> Diagnostic {
        let index = (form.macro_use.0 as usize).checked_sub(1);
        match index.and_then(|index| self.macro_uses.get(index)) {
            None => Diagnostic::error(form.span, message),
            Some(MacroUse { span, keyword }) => Diagnostic::error(*span, message)
                .with_help(format!("this is in the expansion of `{keyword}`")),
        }
    }

    pub fn error(&mut self, form: &Syntax, message: impl Into<String>) -> Reported {
        self.add(self.diagnostic(form, message))
    }

    pub fn error_with_help(
        &mut self,
        form: &Syntax,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        let mut diagnostic = self.diagnostic(form, message);
        diagnostic.help.get_or_insert(help.into());
        self.add(diagnostic)
    }

    /// Reports that `form` does not have the shape that its keyword needs.
    pub fn malformed(&mut self, shape: impl Into<Shape>, form: &Syntax) -> Reported {
        let shape = shape.into();
        self.misshapen(shape, form, format!("malformed `{}`", shape.keyword))
    }

    /// Reports a fault in part of a form, and shows how the whole is written.
    pub fn misshapen(
        &mut self,
        shape: impl Into<Shape>,
        part: &Syntax,
        message: impl Into<String>,
    ) -> Reported {
        self.error_with_help(part, message, format!("the form is {}", shape.into().usage))
    }

    /// What follows the keyword in `form`, which must be a proper list.
    pub fn operands<'s>(
        &mut self,
        shape: impl Into<Shape>,
        form: &'s Syntax,
    ) -> Outcome<Vec<&'s Syntax>> {
        self.spend(form, form.length())?;
        form.after(1).list().ok_or_else(|| self.malformed(shape, form))
    }
}

/// Collects every result, so that an early error does not hide later ones.
pub(crate) fn collect_all<T>(outcomes: impl Iterator<Item = Outcome<T>>) -> Outcome<Vec<T>> {
    let mut failure = None;
    let values = outcomes.filter_map(|outcome| outcome.map_err(|e| failure = Some(e)).ok());
    let values = values.collect();
    failure.map_or(Ok(values), Err)
}
