//! The interpreter's way in: expanding a few forms at a time, at a top level that lasts.
//!
//! The forms that are expanded together are a [`Unit`]. It may come from a file ([`units`]), from the
//! REPL or from a call of `eval`. A unit with an error runs nothing, and the next starts afresh.

mod queries;
mod restore;
mod units;

use std::ops::Range;

pub use self::queries::BoundName;
use crate::bindings::Binding;
use crate::expand::{Extent, Sort};
use crate::libraries::Schedule;
use crate::report::Reported;
use crate::syntax::{Identifier, Kind, Syntax};
use crate::tree::{Expr, ExprKind, LocalId};
use crate::{Constant, Diagnostic, EnvironmentId, Expander, Symbol};

/// Forms that have been read, and are to be expanded together.
#[derive(Clone)]
pub struct Unit(Vec<Syntax>);

pub type Expanded<T> = Result<T, Vec<Diagnostic>>;

impl Expander<'_> {
    /// The unit for what `eval` has been given.
    pub fn unit_from_datum(&mut self, datum: &Constant) -> Expanded<Unit> {
        if !self.evaluation.is_transforming() {
            self.evaluation.originals.clear();
            self.report.renew_allowance();
        }
        let place = Syntax::new(Kind::Null, self.files.nowhere());
        let form = self.datum_to_syntax(datum, &place, &Identifier::from);
        form.map(|form| Unit(vec![form])).map_err(|_| self.report.take())
    }

    /// Whether the last unit has left nothing behind that could refer to the values it held.
    pub fn has_released_values(&self) -> bool {
        self.evaluation.reclaimable.is_some()
    }

    /// Expands `unit` at a top level, which keeps what it defines and imports. The result is the
    /// top-level forms to run, with whatever they need that has not run yet. Their locals are good
    /// until the next call.
    pub fn expand(&mut self, environment: EnvironmentId, unit: &Unit) -> Expanded<Vec<Expr>> {
        self.as_unit(environment, |this| this.schedule_forms(&unit.0))
    }

    fn schedule_forms(&mut self, forms: &[Syntax]) -> Schedule {
        let steps = self.top_level(Vec::new(), forms);
        if self.report.has_errors() {
            return Schedule::default();
        }
        self.libraries.schedule(steps, self.evaluation.is_preview())
    }

    /// Like [`Expander::expand`], but an expression may also use the variables of some frames,
    /// which are given outermost first. Returns the locals that stand for those. They belong to
    /// the last form.
    pub fn expand_within(
        &mut self,
        environment: EnvironmentId,
        frames: &[Vec<Option<Symbol>>],
        unit: &Unit,
    ) -> Expanded<(Vec<Vec<LocalId>>, Vec<Expr>)> {
        let ([form], false) = (&unit.0[..], frames.is_empty()) else {
            return Ok((Vec::new(), self.expand(environment, unit)?));
        };
        let mut locals = Vec::new();
        let forms = self.as_unit(environment, |this| {
            let schedule = this.in_scope(|this| {
                locals.extend(frames.iter().map(|names| this.bind_frame(names)));
                match this.classify(form) {
                    Ok((form, Sort::Declaration)) => Err(form),
                    Ok((form, _)) => Ok(Schedule::of(this.expression(&form))),
                    Err(Reported) => Ok(Schedule::default()),
                }
            });
            // A declaration belongs to the top level, and does not see the frames.
            schedule.unwrap_or_else(|declaration| {
                locals.clear();
                this.schedule_forms(&[declaration])
            })
        })?;
        Ok((locals, forms))
    }

    fn bind_frame(&mut self, names: &[Option<Symbol>]) -> Vec<LocalId> {
        let bind = |&name: &Option<Symbol>| {
            let id = self.bindings.variables.new_temporary(name.map_or("_", Symbol::as_str));
            if let Some(name) = name {
                self.bindings.scopes.bind(name.into(), Binding::Local(id));
            }
            id
        };
        names.iter().map(bind).collect()
    }

    /// A macro's transformer may call `eval`, so a unit may be expanded in the middle of another.
    fn as_unit(
        &mut self,
        environment: EnvironmentId,
        expand: impl FnOnce(&mut Self) -> Schedule,
    ) -> Expanded<Vec<Expr>> {
        self.reclaim();
        let start = self.extent();
        let (macros, libraries) = (self.macros.len(), self.libraries.next_id());
        let (unbound, staged) = (self.unbound.count(), self.evaluation.readiness.staged_count());
        let (findings, allowance) =
            (self.report.set_aside(), std::mem::take(&mut self.report.allowance));

        let schedule = self.at_top_of(environment, expand);
        self.evaluation.readiness.unstage_since(staged);
        let forms = if self.report.has_errors() { Vec::new() } else { self.ready(schedule) };

        let has_errors = self.report.has_errors();
        let diagnostics = self.report.resume(findings);
        self.report.allowance = allowance;
        self.unbound.keep(unbound);
        self.bindings.environment_mut(environment).is_incomplete = false;
        if has_errors {
            self.libraries.forget_since(libraries);
            return Err(diagnostics);
        }
        let defines = forms.iter().any(|form| matches!(form.kind, ExprKind::Define(..)));
        let leaves_nothing =
            !defines && macros == self.macros.len() && libraries == self.libraries.next_id();
        self.evaluation.reclaimable =
            (leaves_nothing && !self.evaluation.is_transforming()).then(|| start..self.extent());
        Ok(forms)
    }

    fn extent(&self) -> Extent {
        Extent { bindings: self.bindings.extent(), macro_uses: self.report.macro_use_count() }
    }

    /// Forgets the last unit if it was a plain expression, so that `eval` in a loop does not grow.
    /// It must stay if anything has been added after it, as when a library has been loaded.
    fn reclaim(&mut self) {
        if let Some(Range { start, end }) = self.evaluation.reclaimable.take()
            && end == self.extent()
        {
            self.bindings.shrink_to(start.bindings);
            self.report.keep_macro_uses(start.macro_uses);
        }
    }
}
