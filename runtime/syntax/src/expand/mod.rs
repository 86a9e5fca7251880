//! The expander: turns syntax into core trees, in which no macro, library or scope is left.
//!
//! ```scheme
//! (define (f x) (when (pair? x) (define y (car x)) y))                     ; becomes
//! (define f (lambda (x) (if (pair? x) (letrec* ((y (car x))) y) <unspecified>)))
//! ```
//!
//! A body or a top level may use a name above its definition, so each takes two passes. The
//! [`scan`] expands just enough of each form to find the definitions, and binds their names. The
//! [`forms`] then expand the rest. A built-in library gets only the scan: its definitions are
//! [`deferred`], and one gets its second pass when a program turns out to need it.
//!
//! [`Expander`] is the walk over the forms. What it has learned is held by types of their own, which
//! can be read without it: [`Bindings`], [`Libraries`], [`Files`] and the [`Report`] of errors. It
//! names none of Alter's or MzScheme's forms, since an [`Extension`] adds those.

mod classify;
mod cond_expand;
mod deferred;
mod define_library;
mod evaluation;
mod extension;
mod forms;
mod import;
mod include;
mod loading;
mod macros;
mod procedural;
mod scan;
mod spelling;
mod top_level;
mod unbound;

use std::path::PathBuf;

pub(crate) use self::classify::Sort;
use self::deferred::DeferredDefinitions;
pub(crate) use self::deferred::Definition;
use self::evaluation::Evaluation;
pub use self::evaluation::Evaluator;
pub(crate) use self::evaluation::{Extent, is_inert};
pub(crate) use self::extension::{AddedForm, Extension};
use self::forms::BranchDefinitions;
use self::macros::Macro;
pub(crate) use self::scan::Item;
use self::scan::Variable;
use self::spelling::Spelling;
use self::unbound::UnboundNames;
use crate::bindings::{Bindings, EnvironmentId};
use crate::files::Files;
use crate::libraries::Libraries;
use crate::report::{Outcome, Report};
use crate::syntax::Syntax;
use crate::tree::{Expr, GlobalId};
use crate::{Dialect, Span};

#[derive(Clone, Debug, Default)]
pub struct Options<'a> {
    /// The path and text of every built-in file, such as `scheme/base.sld`.
    pub built_in_files: &'a [(&'a str, &'a str)],
    /// What `(caper primitives)` exports.
    pub primitives: &'a [&'a str],
    /// Where libraries are sought, after the program's own directory.
    pub search_path: Vec<PathBuf>,
    /// Overrides the dialect that the file's name and first form choose.
    pub dialect: Option<Dialect>,
    /// Overrides the dialect's treatment of case.
    pub fold_case: Option<bool>,
    /// Exports of built-in libraries to keep, such as `("caper core control", "run-program")`.
    pub roots: &'a [(&'a str, &'a str)],
    /// What runs procedural macros. Without one, their use fails: see
    /// [`Failure::needs_evaluator`](crate::Failure::needs_evaluator).
    pub evaluator: Option<&'a dyn Evaluator>,
}

/// Everything that has been read and bound so far. It can always take one more form.
pub struct Expander<'a> {
    pub(crate) bindings: Bindings,
    pub(crate) libraries: Libraries,
    pub(crate) files: Files<'a>,
    pub(crate) report: Report,
    pub(crate) deferred: DeferredDefinitions,
    pub(crate) evaluation: Evaluation<'a>,
    pub(crate) unbound: UnboundNames,
    pub(crate) extensions: &'static [&'static dyn Extension],
    /// Indexed by [`MacroId`](crate::bindings::MacroId).
    pub(crate) macros: Vec<Macro>,
    /// Definitions that must run before the top-level form that is being expanded.
    pub(crate) hoisted: Vec<Expr>,
    /// The procedure that `(%compiled-program)` calls, and where that was written. The linker
    /// defines it.
    pub(crate) compiled_program: Option<(GlobalId, Span)>,
    spelling: Spelling,
    branch_definitions: BranchDefinitions,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(
        options: &Options<'a>,
        extensions: &'static [&'static dyn Extension],
    ) -> Expander<'a> {
        let mut expander = Expander {
            bindings: Bindings::new(options.primitives),
            libraries: Libraries::default(),
            files: Files::new(options.built_in_files, options.search_path.clone()),
            report: Report::default(),
            deferred: DeferredDefinitions::default(),
            evaluation: Evaluation::new(options.evaluator),
            unbound: UnboundNames::default(),
            extensions,
            macros: Vec::new(),
            hoisted: Vec::new(),
            compiled_program: None,
            spelling: Spelling::default(),
            branch_definitions: BranchDefinitions::default(),
        };
        expander.add_intrinsic_libraries();
        expander
    }

    /// Runs `expand` at another top level, from which no open scope can be seen.
    pub(crate) fn at_top_of<T>(
        &mut self,
        environment: EnvironmentId,
        expand: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let bookmark = self.bindings.go_to(environment);
        let result = expand(self);
        self.bindings.go_back(bookmark);
        result
    }

    /// Runs `expand` in a new scope. Any more that it opens are closed with that one.
    #[inline]
    pub(crate) fn in_scope<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.bindings.scopes.depth();
        self.bindings.scopes.open();
        let result = expand(self);
        self.bindings.scopes.close_to(depth);
        result
    }

    /// Runs `expand` for something that will lie `levels` deeper in the output.
    #[inline]
    fn deeper<T>(
        &mut self,
        form: &Syntax,
        levels: usize,
        expand: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.report.descend(form, levels)?;
        let outcome = expand(self);
        self.report.ascend(levels);
        outcome
    }
}
