//! The expander: syntax to core trees.
//!
//! Each body and each top level takes two passes. [`scan`] expands just enough to find the
//! definitions, then the [`forms`] expand the rest with every name in scope. [`environment`] holds
//! the bindings and explains hygiene. A built-in library gets only the first pass, and [`link`]
//! gives the second to the definitions that a program reaches.

mod core_form;
mod environment;
mod errors;
mod files;
mod forms;
mod interactive;
mod libraries;
mod link;
mod manual;
mod procedural;
mod redefinition;
mod reflection;
mod rules;
mod scan;
mod search_path;
mod spelling;
mod suggest;
mod top_level;
mod top_level_continuations;

use rustc_hash::FxHashMap;

pub use environment::EnvironmentId;
use environment::{Binding, Environment, MarkInfo, Scopes};
use errors::{Allowance, Report};
use files::Files;
pub use files::{read_source, system_reason};
pub use interactive::{BoundName, Evaluator, Expanded, Unit};
use interactive::{Extent, Originals, Stage};
use libraries::Libraries;
pub use manual::{Export, LibraryManual, is_public_library, manual};
pub(crate) use procedural::NO_EVALUATOR;
pub use reflection::OPEN_CODED;
use rules::Macro;
use scan::Definition;
use spelling::Binder;
use suggest::Unbound;

use crate::tree::{Global, GlobalId, Local, PrimitiveId};
use crate::{CompiledVariable, Diagnostic, Options, Sources, Span, Symbol};

/// Everything that has been read and bound so far. It can always take one more form.
pub struct Expander<'a> {
    files: Files<'a>,
    libraries: Libraries,
    primitive_names: Vec<Symbol>,
    primitives: FxHashMap<Symbol, PrimitiveId>,

    environments: Vec<Environment>,
    macros: Vec<Macro>,
    marks: Vec<MarkInfo>,
    locals: Vec<Local>,
    globals: Vec<GlobalInfo>,

    /// The top level that is being expanded, and the scopes now open inside it.
    current: EnvironmentId,
    scopes: Scopes,
    /// Whether the form being expanded is inside a `lambda`, and so may run later.
    in_procedure: bool,

    allowance: Allowance,
    report: Report,
    /// The warnings that an interpreter shows. It drops all others.
    alerts: Vec<Diagnostic>,
    unbound: Vec<Unbound>,
    /// Kept only where case is folded.
    binders: FxHashMap<Binding, Binder>,
    /// Globals that were unbound when they were mentioned, and have since become copies.
    late_copies: Vec<GlobalId>,
    /// The procedure that `(%compiled-program)` calls, and where that was written.
    compiled_program: Option<(GlobalId, Span)>,

    evaluator: Option<&'a dyn Evaluator>,
    /// Whether forms run as soon as they are expanded, and are not compiled.
    is_interpreting: bool,
    transformers_running: usize,
    stage: Stage,
    originals: Originals,
    reclaimable: Option<Extent>,
    branch_definitions: forms::BranchDefinitions,
    alter: forms::AlterState,
}

/// What the expander knows of a top-level variable.
struct GlobalInfo {
    public: Global,
    is_defined: bool,
    /// Whether the second pass has come to a definition of it.
    is_given_value: bool,
    /// Whether a `set!` by an importer reaches the variable itself.
    is_shared: bool,
    /// The import that this variable stands in for. See [`redefinition`].
    copy_of: Option<Binding>,
    /// A built-in variable's definitions, until something reaches it.
    deferred: Vec<Deferred<Definition>>,
    /// A user's definitions that have been scanned and have not run.
    staged: Vec<Deferred<Definition>>,
    /// Whether code that the evaluator has been given mentions it.
    is_live: bool,
    /// Whether, as a copy, it has been given its first value in the evaluator.
    has_started: bool,
    /// Where the running executable keeps a variable of the user's.
    compiled: Option<CompiledVariable>,
}

/// A top-level form that has not been expanded.
#[derive(Clone)]
struct Deferred<T> {
    form: T,
    environment: EnvironmentId,
    /// Its place among all such forms.
    order: usize,
}

impl<'a> Expander<'a> {
    pub fn new(options: &Options<'a>) -> Expander<'a> {
        let primitives = options.primitives.iter().copied().map(Symbol::new);
        let primitive_names: Vec<Symbol> = primitives.collect();
        let mut expander = Expander {
            files: Files::new(options),
            libraries: Libraries::default(),
            primitives: primitive_names.iter().copied().zip((0..).map(PrimitiveId)).collect(),
            primitive_names,
            environments: vec![Environment::default()],
            macros: Vec::new(),
            marks: Vec::new(),
            locals: Vec::new(),
            globals: Vec::new(),
            current: EnvironmentId(0),
            scopes: Scopes::default(),
            in_procedure: false,
            allowance: Allowance::default(),
            report: Report::default(),
            alerts: Vec::new(),
            unbound: Vec::new(),
            binders: FxHashMap::default(),
            late_copies: Vec::new(),
            compiled_program: None,
            evaluator: options.evaluator,
            is_interpreting: false,
            transformers_running: 0,
            stage: Stage::default(),
            originals: Originals::default(),
            reclaimable: None,
            branch_definitions: forms::BranchDefinitions::default(),
            alter: forms::AlterState::default(),
        };
        expander.add_intrinsic_libraries();
        expander
    }

    pub fn sources(&self) -> &Sources {
        &self.files.sources
    }

    pub fn locals(&self) -> &[Local] {
        &self.locals
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        &self.globals[id.0 as usize].public
    }

    fn info(&mut self, id: GlobalId) -> &mut GlobalInfo {
        &mut self.globals[id.0 as usize]
    }

    /// Hands over the warnings that an interpreter must show, found since the last call.
    pub fn take_alerts(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.alerts)
    }

    /// Hands over the errors and warnings found since the last call, in source order.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.report).into_sorted()
    }
}
