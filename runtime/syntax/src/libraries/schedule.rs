//! Puts the forms of a program and of the libraries that it imports in the order that they run.
//!
//! An expanded top level is a list of [`Step`]s. Scheduling replaces the first import of each
//! library with that library's own steps, and drops any later import of it.

use super::{Libraries, LibraryId};
use crate::Span;
use crate::bindings::EnvironmentId;
use crate::syntax::Syntax;
use crate::tree::Expr;

/// Something that happens when a top level runs.
#[derive(Clone)]
pub(crate) enum Step {
    Run(Expr),
    /// Runs the library, unless it has run.
    Import(LibraryId),
    /// An expression in a built-in library.
    Deferred(Deferred<Syntax>),
    /// Nothing happens, but a top-level form of a classic program ends.
    FormEnd(Span),
}

/// A top-level form whose expansion has been put off until it is needed.
#[derive(Clone)]
pub(crate) struct Deferred<T> {
    pub form: T,
    pub environment: EnvironmentId,
    /// Its place among all such forms.
    pub order: usize,
}

/// Top-level forms in the order they run. The built-in ones run first.
#[derive(Default)]
pub(crate) struct Schedule {
    pub built_in: Vec<Deferred<Syntax>>,
    pub user: Vec<Expr>,
}

impl Schedule {
    pub fn of(form: Expr) -> Schedule {
        Schedule { built_in: Vec::new(), user: vec![form] }
    }
}

impl Libraries {
    /// In a *preview*, a macro's transformer runs the libraries while a program is being compiled.
    /// The program must still run them itself, so they keep their steps.
    pub fn schedule(&mut self, steps: Vec<Step>, is_preview: bool) -> Schedule {
        let mut schedule = Schedule::default();
        self.follow(steps, is_preview, &mut schedule);
        schedule
    }

    fn follow(&mut self, steps: Vec<Step>, is_preview: bool, schedule: &mut Schedule) {
        for step in steps {
            match step {
                Step::Run(form) => schedule.user.push(form),
                Step::FormEnd(_) => {}
                Step::Deferred(form) => schedule.built_in.push(form),
                Step::Import(id) => {
                    let steps = if is_preview { self.preview_steps(id) } else { self.start(id) };
                    self.follow(steps, is_preview, schedule);
                }
            }
        }
    }

    fn preview_steps(&mut self, id: LibraryId) -> Vec<Step> {
        let library = &mut self.all[id.0];
        let was_previewed = std::mem::replace(&mut library.is_previewed, true);
        if was_previewed { Vec::new() } else { library.steps.clone() }
    }

    fn start(&mut self, id: LibraryId) -> Vec<Step> {
        let library = &mut self.all[id.0];
        self.started.extend(library.key.is_built_in.then_some(library.key.name));
        std::mem::take(&mut library.steps)
    }

    /// The steps of the libraries that have not been scheduled.
    pub fn waiting_steps(&self) -> impl Iterator<Item = &Step> {
        self.all.iter().flat_map(|library| &library.steps)
    }

    /// The imports that dialects have implied since the last call.
    pub fn take_implied_steps(&mut self) -> Vec<Step> {
        self.implied.drain(..).map(Step::Import).collect()
    }
}
