//! Counts the work and the depth of an expansion against [`crate::limits`].
//!
//! Passing a limit *halts* the report. It keeps that one error, and every later attempt to do work
//! fails at once, so the expander unwinds quickly from wherever it is.

use super::{Outcome, Report, Reported};
use crate::limits::{MAX_EXPANSION_DEPTH, MAX_EXPANSION_SIZE, MAX_EXPANSION_WORK, MAX_MACRO_STEPS};
use crate::syntax::Syntax;
use crate::{Diagnostic, Symbol};

const RUNAWAY_HELP: &str = "a macro may be calling itself without end";

/// How much of each limit the current top-level form has used.
#[derive(Default)]
pub(crate) struct Allowance {
    depth: usize,
    steps: usize,
    work: usize,
}

impl Report {
    pub fn is_halted(&self) -> bool {
        self.findings.is_halted
    }

    /// Reports an error, and ends all expansion.
    pub fn halt(&mut self, diagnostic: Diagnostic) -> Reported {
        self.add(diagnostic);
        self.findings.is_halted = true;
        Reported
    }

    #[cold]
    fn halt_at_limit(&mut self, form: &Syntax, message: std::fmt::Arguments) -> Reported {
        if self.is_halted() {
            return Reported;
        }
        let mut diagnostic = self.diagnostic(form, message.to_string());
        if let Some(help) = &mut diagnostic.help {
            *help = format!("{help}; {RUNAWAY_HELP}");
        }
        self.halt(diagnostic)
    }

    /// Halts because `form`, a use of the macro `keyword`, expands to too much.
    pub fn halt_for_size(&mut self, form: &Syntax, keyword: Symbol) -> Reported {
        let message = format_args!("`{keyword}` expands to more than {MAX_EXPANSION_SIZE} pairs");
        self.halt_at_limit(form, message)
    }

    /// Starts the count afresh, for another top-level form.
    pub fn renew_allowance(&mut self) {
        self.allowance = Allowance { depth: self.allowance.depth, steps: 0, work: 0 };
    }

    /// Counts `work`, which is about one unit for each form that is looked at or built.
    #[inline]
    pub fn spend(&mut self, form: &Syntax, work: usize) -> Outcome<()> {
        self.allowance.work += work;
        if self.allowance.work > MAX_EXPANSION_WORK || self.is_halted() {
            let message = format_args!("expansion goes on past {MAX_EXPANSION_WORK} forms");
            return Err(self.halt_at_limit(form, message));
        }
        Ok(())
    }

    pub fn count_macro_step(&mut self, form: &Syntax) -> Outcome<()> {
        self.allowance.steps += 1;
        if self.allowance.steps > MAX_MACRO_STEPS {
            let message = format_args!("expansion goes on past {MAX_MACRO_STEPS} macro uses");
            return Err(self.halt_at_limit(form, message));
        }
        self.spend(form, 1)
    }

    /// Starts on something that will lie `levels` deeper in the output. If it may, the caller must
    /// [`ascend`](Report::ascend) as far afterwards.
    pub fn descend(&mut self, form: &Syntax, levels: usize) -> Outcome<()> {
        self.spend(form, 1)?;
        if self.allowance.depth + levels > MAX_EXPANSION_DEPTH {
            let message = format_args!("this expands to more than {MAX_EXPANSION_DEPTH} levels");
            return Err(self.halt_at_limit(form, message));
        }
        self.allowance.depth += levels;
        Ok(())
    }

    pub fn ascend(&mut self, levels: usize) {
        self.allowance.depth -= levels;
    }

    /// Bounds the depth of a whole form, so that what recurses on it need not check.
    pub fn check_depth(&mut self, form: &Syntax) -> Outcome<()> {
        self.descend(form, 1)?;
        let outcome = match form.vector_elements() {
            Some(elements) => self.check_depth(&elements),
            None if form.split().is_none() => Ok(()),
            None => form.elements().chain([form.tail()]).try_for_each(|it| self.check_depth(it)),
        };
        self.ascend(1);
        outcome
    }
}
