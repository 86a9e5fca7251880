//! The interpreter's way in: expanding a few forms at a time, at a top level that lasts.
//!
//! The forms that are expanded together are a [`Unit`]. It may come from a file ([`units`]), from the
//! REPL or from a call of `eval`. A unit with an error runs nothing, and the next starts afresh.

mod queries;
mod restore;
mod units;

pub use self::queries::BoundName;
use crate::bindings::Binding;
use crate::expand::Extent;
use crate::libraries::Schedule;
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
        self.as_unit(environment, |this| {
            let steps = this.top_level(Vec::new(), &unit.0);
            if this.report.has_errors() {
                return Schedule::default();
            }
            this.libraries.schedule(steps, this.evaluation.is_preview())
        })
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
        let expression = match &unit.0[..] {
            [form] if !frames.is_empty() && !units::is_declaration(form) => form,
            _ => return Ok((Vec::new(), self.expand(environment, unit)?)),
        };
        let mut locals = Vec::new();
        let forms = self.as_unit(environment, |this| {
            this.in_scope(|this| {
                locals.extend(frames.iter().map(|names| this.bind_frame(names)));
                Schedule::of(this.expression(expression))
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
        let extent =
            Extent { bindings: self.bindings.extent(), origins: self.report.origin_count() };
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
            (leaves_nothing && !self.evaluation.is_transforming()).then_some(extent);
        Ok(forms)
    }

    /// Forgets the last unit if it was a plain expression, so that `eval` in a loop does not grow.
    fn reclaim(&mut self) {
        if let Some(Extent { bindings, origins }) = self.evaluation.reclaimable.take() {
            self.bindings.shrink_to(bindings);
            self.report.keep_origins(origins);
        }
    }
}
