//! Finds what must run before some code can be interpreted.
//!
//! Three sorts of definition wait until interpreted code first mentions their variable:
//!
//! - A built-in one that was not compiled into the running executable.
//! - The first value of a [copy](crate::bindings) of an import.
//! - A *staged* one. A user's top-level definition is staged from when it is scanned until it really
//!   runs, which in a program that is being compiled is never.
//!
//! Staging lets a macro's transformer call the procedures above it, without running the rest of the
//! program. To compile this, the evaluator runs the definition of `twice`, and not the `display`:
//!
//! ```scheme
//! (define (twice form) (list 'begin form form))
//! (display "hello")
//! (define-macro (again form) (twice form))
//! (again (newline))
//! ```

use crate::bindings::Owner;
use crate::expand::{Definition, Expander};
use crate::libraries::{Deferred, Schedule};
use crate::syntax::Syntax;
use crate::tree::{Expr, ExprKind, GlobalId};
use crate::{CompiledVariable, Span};

#[derive(Default)]
pub(crate) struct Readiness {
    /// Indexed by [`GlobalId`].
    states: Vec<State>,
    /// The variables that have had a definition staged, oldest first.
    staged: Vec<GlobalId>,
    /// Those among them that interpreted code had mentioned already.
    overdue: Vec<GlobalId>,
    /// Globals that were unbound when they were mentioned, and have since become copies.
    late_copies: Vec<GlobalId>,
}

#[derive(Default)]
struct State {
    staged: Vec<Deferred<Definition>>,
    /// Whether code that the evaluator has been given mentions it.
    is_live: bool,
    /// Whether, as a copy, it has been given its first value.
    has_started: bool,
    /// Where the running executable keeps a variable of the user's.
    compiled: Option<CompiledVariable>,
}

/// Built-in definitions run first, then copies start, then the user's definitions run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    BuiltIn(usize),
    Copy,
    Staged(usize),
}

impl Readiness {
    fn state(&mut self, id: GlobalId) -> &mut State {
        let index = id.0 as usize;
        self.states.resize_with(self.states.len().max(index + 1), State::default);
        &mut self.states[index]
    }

    /// How many definitions are staged.
    pub fn staged_count(&self) -> usize {
        self.staged.len()
    }

    /// Drops the staged definitions of the variables after the first `count`.
    pub fn unstage_since(&mut self, count: usize) {
        for id in self.staged.split_off(count) {
            self.state(id).staged.clear();
        }
    }

    /// Notes that an import has given a value to a name that was mentioned while it was unbound.
    pub fn add_late_copy(&mut self, id: GlobalId) {
        self.state(id).has_started = false;
        self.late_copies.push(id);
    }

    pub fn set_compiled(&mut self, id: GlobalId, compiled: Option<CompiledVariable>) {
        self.state(id).compiled = compiled;
    }

    /// The variables whose definitions must run now, though no new code may mention them.
    fn take_overdue(&mut self) -> Vec<GlobalId> {
        let mut overdue = std::mem::take(&mut self.late_copies);
        overdue.append(&mut self.overdue);
        overdue.iter().for_each(|&id| self.state(id).is_live = false);
        overdue
    }
}

impl Expander<'_> {
    /// Records a definition at the current top level, if that is a user's.
    pub(in crate::expand) fn stage(&mut self, id: GlobalId, definition: &Definition) {
        if self.evaluation.evaluator.is_none() || self.bindings.top().is_built_in() {
            return;
        }
        let readiness = &mut self.evaluation.readiness;
        let staged = self.deferred.place(definition.clone(), self.bindings.current());
        readiness.state(id).staged.push(staged);
        readiness.staged.push(id);
        // An interpreter is about to run it anyway, and must not repeat its effects without need.
        let is_harmless = !matches!(definition, Definition::Form(form) if !is_inert(form));
        if readiness.state(id).is_live && (is_harmless || !self.evaluation.is_interpreting) {
            readiness.overdue.push(id);
        }
    }

    /// Where a variable is in the running executable's table, if it was compiled.
    pub fn compiled_global(&self, id: GlobalId) -> Option<CompiledVariable> {
        match self.bindings.variables.global(id).built_in_name {
            Some(name) => self.evaluation.compiled(name.into()),
            None => self.evaluation.readiness.states.get(id.0 as usize)?.compiled,
        }
    }

    /// The scheduled forms, each preceded by what it needs.
    pub(crate) fn ready(&mut self, mut schedule: Schedule) -> Vec<Expr> {
        let mut forms = Vec::new();
        let mut built_in = Vec::new();
        if self.evaluation.is_interpreting {
            let implied = self.libraries.take_implied_steps();
            built_in = self.libraries.schedule(implied, false).built_in;
        }
        built_in.append(&mut schedule.built_in);
        for Deferred { form, environment, .. } in built_in {
            if !self.has_started(self.bindings.environment(environment).owner) {
                forms.push(self.at_top_of(environment, |this| this.expression(&form)));
            }
        }
        forms.append(&mut schedule.user);

        let mut ready = Vec::with_capacity(forms.len());
        let mut wanted = self.evaluation.readiness.take_overdue();
        for mut form in forms {
            form.for_each_global_mut(&mut |id| wanted.push(*id));
            ready.extend(self.waiting_definitions(&mut wanted, form.span));
            ready.push(form);
        }
        if !wanted.is_empty() {
            let nowhere = self.files.nowhere();
            ready.extend(self.waiting_definitions(&mut wanted, nowhere));
        }
        ready
    }

    /// Whether it is a built-in library that the running executable has run itself.
    fn has_started(&self, owner: Owner) -> bool {
        let (Owner::BuiltInLibrary(name), Some(evaluator)) = (owner, self.evaluation.evaluator)
        else {
            return false;
        };
        evaluator.bundle().started_libraries.contains(name.as_str())
    }

    /// Takes the definitions that wait for the `wanted` variables, and for those that they mention.
    fn waiting_definitions(&mut self, wanted: &mut Vec<GlobalId>, span: Span) -> Vec<Expr> {
        let mut definitions = Vec::new();
        while let Some(id) = wanted.pop() {
            if std::mem::replace(&mut self.evaluation.readiness.state(id).is_live, true)
                || self.compiled_global(id).is_some()
            {
                continue;
            }
            let (first, variables) = (definitions.len(), &self.bindings.variables);
            let state = self.evaluation.readiness.state(id);
            if !std::mem::replace(&mut state.has_started, true) {
                definitions.extend(variables.first_value(id, span).map(|it| (Turn::Copy, it)));
            }
            let turn = if variables.global(id).built_in { Turn::BuiltIn } else { Turn::Staged };
            let waiting = [self.deferred.take(id), std::mem::take(&mut state.staged)];
            for Deferred { form, environment, order } in waiting.into_iter().flatten() {
                let value = self.at_top_of(environment, |this| this.global_definition(id, form));
                definitions.push((turn(order), value));
            }
            for (_, definition) in &mut definitions[first..] {
                if let ExprKind::Define(_, value) = &mut definition.kind {
                    value.for_each_global_mut(&mut |id| wanted.push(*id));
                }
            }
        }
        definitions.sort_by(|one, other| one.0.cmp(&other.0));
        definitions.into_iter().map(|(_, definition)| definition).collect()
    }
}

/// Whether `form` looks like a definition whose value takes no work, so that it may be expanded, and
/// run, a little before its turn. It is asked before the forms above have bound their names, so it
/// takes `define` and `lambda` at face value.
pub(crate) fn is_inert(form: &Syntax) -> bool {
    let mut parts = form.elements().skip(1);
    match (form.head_name(), parts.next(), parts.next()) {
        (Some("define-syntax" | "define-macro" | "define-record-type"), ..) => true,
        (Some("define"), Some(target), Some(value)) => {
            target.split().is_some()
                || value.literal().is_some()
                || matches!(
                    value.head_name(),
                    Some(
                        "quote"
                            | "lambda"
                            | "named-lambda"
                            | "case-lambda"
                            | "syntax-lambda"
                            | "named-syntax-lambda"
                    )
                )
        }
        _ => false,
    }
}
