//! The linker: makes one [`Program`] of users' expanded forms and as much of the built-in libraries
//! as they reach.
//!
//! For `(display (list 1))`, that is the definitions of `display` and `list`, those that they
//! mention, and so on, followed by the call. The built-in definitions have only been scanned so far,
//! so the linker asks the expander for each as it comes to it. The rest of its work is passes over
//! core trees, which [`Linker::link`] lists.

mod copies;
mod newcomers;
mod reached;
mod reflection;
mod source_notes;
mod top_level_continuations;

use self::newcomers::Newcomers;
use self::reached::Reached;
use self::reflection::Reflection;
use self::top_level_continuations::FormMarkers;
use crate::bindings::{Binding, EnvironmentId};
use crate::expand::Expander;
use crate::known::{FINISH_FORM, KnownPrimitive, KnownVariable, START_FORM};
use crate::libraries::{Deferred, LibraryId, Step};
use crate::syntax::Syntax;
use crate::tree::build::{boolean, call, call_global};
use crate::tree::{Expr, ExprKind, GlobalId, Program};
use crate::{Diagnostic, Sources, Span};

/// What evaluated code is likely to call is compiled into a program that uses `eval`. The rest of
/// the library is interpreted when it is needed, since compiling it all would make the build slow.
const COMPILED_FOR_EVAL: [&str; 5] =
    ["scheme base", "scheme char", "scheme inexact", "scheme lazy", "scheme r5rs"];

#[derive(Debug)]
pub struct Expansion {
    pub program: Program,
    pub warnings: Vec<Diagnostic>,
}

/// At least one error, with the warnings found beside it.
#[derive(Debug)]
pub struct Failure {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
    lacks_evaluator: bool,
}

impl Failure {
    pub(crate) fn of(mut expander: Expander) -> Failure {
        Failure {
            diagnostics: expander.report.take(),
            sources: expander.files.sources,
            lacks_evaluator: expander.evaluation.lacks_evaluator,
        }
    }

    /// Whether expansion stopped at a procedural macro, for want of an evaluator.
    pub fn needs_evaluator(&self) -> bool {
        self.lacks_evaluator
    }
}

/// An export of a built-in library: the library's name, and its own.
pub(crate) type Root<'r> = (&'r str, &'r str);

pub(crate) struct Linker<'a> {
    expander: Expander<'a>,
    /// The program's top level. With none, the whole library is linked.
    program: Option<EnvironmentId>,
    /// What runs, in order, before imports are followed.
    steps: Vec<Step>,
    markers: Option<FormMarkers>,
    reached: Reached,
}

impl<'a> Linker<'a> {
    fn new(expander: Expander<'a>, program: Option<EnvironmentId>) -> Linker<'a> {
        Linker { expander, program, steps: Vec::new(), markers: None, reached: Reached::default() }
    }

    /// Links the `steps` that the top level `environment` has expanded to. `start` is where its
    /// first form is, if it has any.
    pub fn program(
        expander: Expander<'a>,
        environment: EnvironmentId,
        start: Option<Span>,
        mut steps: Vec<Step>,
        roots: &[Root],
    ) -> Result<Expansion, Failure> {
        let mut linker = Linker::new(expander, Some(environment));
        linker.markers = linker.mark_forms(&mut steps);
        linker.steps = linker.expander.libraries.take_implied_steps();
        let roots = linker.import(roots);
        let start = start.filter(|_| linker.folds_case());
        linker.steps.extend(start.and_then(|span| linker.make_read_fold_case(span)));
        linker.steps.extend(steps);
        linker.link(roots)
    }

    /// Links every definition of every built-in library. With a `main`, it is the interpreter: it
    /// ends by calling that, and must have all that the expander itself refers to.
    pub fn built_ins(
        mut expander: Expander<'a>,
        main: Option<Root>,
        roots: &[Root],
    ) -> Result<Expansion, Failure> {
        expander.libraries.is_strict = true;
        let libraries = expander.load_all_built_ins();
        expander.read_all_macros();
        let mut linker = Linker::new(expander, None);
        linker.steps.extend(libraries.into_iter().map(Step::Import));
        let roots = linker.import(roots);
        for main in linker.import(main.as_slice()) {
            linker.expander.check_known_names();
            let span = linker.expander.deferred.span(main).expect("nothing has been reached yet");
            linker.steps.push(Step::Run(call_global(main, Vec::new(), span)));
        }
        linker.link(roots)
    }

    fn link(mut self, roots: Vec<GlobalId>) -> Result<Expansion, Failure> {
        let schedule = self.expander.libraries.schedule(std::mem::take(&mut self.steps), false);
        let roots = roots.into_iter().map(|id| self.reached.number(id)).collect();
        if self.program.is_none() {
            self.expander
                .bindings
                .variables
                .global_ids()
                .for_each(|id| _ = self.reached.number(id));
        }

        // Whether the program can evaluate is known only once its forms have been followed.
        let Expander { bindings, libraries, .. } = &self.expander;
        let newcomers = self.program.and_then(|top| Newcomers::of(top, bindings, libraries));
        let newcomers = newcomers.map(|newcomers| (newcomers, schedule.user.clone()));
        let mut user = self.follow(schedule.user);
        self.expand_reached(schedule.built_in);
        if let Some(describer) = self.expander.compiled_program {
            if let Some((newcomers, forms)) = newcomers {
                let definitions = newcomers.adopt(&mut self.expander.bindings, describer.1);
                user = self.follow(definitions.into_iter().chain(forms).collect());
            }
            self.reach_for_eval();
            let Expander { bindings, libraries, files, .. } = &mut self.expander;
            let (program, reached) = (self.program, self.reached.globals());
            let table = Reflection { bindings, libraries, files, program, reached }
                .define(describer, &user);
            table.into_iter().for_each(|form| self.reached.add_built_in(0, form));
        }
        if self.reads_source_text(&user) {
            let Expander { bindings, files, .. } = &self.expander;
            user = source_notes::add(user, &bindings.variables, &files.sources);
        }
        if let Some(markers) = self.markers {
            user = markers.nest(user);
        }
        self.finish(user, roots)
    }

    /// Removes the copies that the users' forms never change, and reaches what the forms then mention.
    fn follow(&mut self, forms: Vec<Expr>) -> Vec<Expr> {
        let mut forms = copies::remove_unchanged(forms, &self.expander.bindings.variables);
        forms.iter_mut().for_each(|form| self.reached.visit(form));
        forms
    }

    fn finish(mut self, user: Vec<Expr>, roots: Vec<GlobalId>) -> Result<Expansion, Failure> {
        self.expander.report_unbound();
        if self.expander.report.has_errors() {
            return Err(Failure::of(self.expander));
        }
        let folds_case = self.folds_case();
        let Expander { bindings, files, mut report, .. } = self.expander;
        let (body, globals) = self.reached.renumber(user);
        let globals = globals.iter().map(|&id| bindings.variables.global(id).clone()).collect();
        let (locals, primitives) = bindings.variables.into_locals_and_primitives();
        let sources = files.sources;
        let program = Program { body, locals, globals, primitives, roots, folds_case, sources };
        Ok(Expansion { program, warnings: report.take() })
    }

    fn folds_case(&self) -> bool {
        self.program.is_some_and(|id| self.expander.bindings.environment(id).fold_case)
    }

    /// The call that makes `read` fold case, as the program's own source is folded.
    fn make_read_fold_case(&self, span: Span) -> Option<Step> {
        let id =
            self.expander.bindings.variables.known_primitive(KnownPrimitive::SetReadFoldCase)?;
        let setter = Expr { kind: ExprKind::Primitive(id), span };
        Some(Step::Run(call(setter, vec![boolean(true, span)], span)))
    }

    /// Finds the variables, and has their libraries run.
    fn import(&mut self, roots: &[Root]) -> Vec<GlobalId> {
        let found =
            roots.iter().map(|(library, name)| self.expander.built_in_export(library, name));
        let (libraries, globals): (Vec<LibraryId>, _) = found.flatten().unzip();
        self.steps.extend(libraries.into_iter().map(Step::Import));
        globals
    }

    /// Marks where the forms among `steps` start and finish, if their continuations need that.
    fn mark_forms(&mut self, steps: &mut Vec<Step>) -> Option<FormMarkers> {
        if !FormMarkers::are_needed(
            steps,
            &self.expander.libraries,
            &self.expander.bindings.variables,
        ) {
            return None;
        }
        let KnownVariable { library, name } = START_FORM;
        let (library, start) = self.expander.built_in_export(library, name).ok()?;
        let markers =
            FormMarkers { start, finish: self.expander.known_variable(FINISH_FORM).ok()? };
        *steps = markers.insert(std::mem::take(steps));
        steps.insert(0, Step::Import(library));
        Some(markers)
    }

    /// Expands the built-in `expressions`, and every built-in definition that comes to be reached.
    fn expand_reached(&mut self, expressions: Vec<Deferred<Syntax>>) {
        for expression in expressions {
            let order = expression.order;
            self.reached.add_built_in(order, self.expander.expand_deferred(expression));
        }
        while let Some(id) = self.reached.next_unexpanded() {
            for (order, form) in self.expander.expand_definitions_of(id) {
                self.reached.add_built_in(order, form);
            }
        }
    }

    fn reach_for_eval(&mut self) {
        let libraries = COMPILED_FOR_EVAL.iter().flat_map(|it| self.expander.built_in_library(it));
        let libraries: Vec<LibraryId> = libraries.collect();
        for &library in &libraries {
            for &(_, binding) in self.expander.libraries.get(library).exports.iter() {
                if let Binding::Global(id) = binding {
                    self.reached.number(id);
                }
            }
        }
        let imports = libraries.into_iter().map(Step::Import).collect();
        let schedule = self.expander.libraries.schedule(imports, false);
        self.expand_reached(schedule.built_in);
    }

    /// Whether anything in the program can ask for the text of a procedure, as `pp` does.
    fn reads_source_text(&self, user: &[Expr]) -> bool {
        let reader = self.expander.bindings.variables.known_primitive(KnownPrimitive::SourceText);
        let mut forms = self.reached.built_in_forms().chain(user);
        self.expander.compiled_program.is_some()
            || reader.is_some_and(|id| {
                forms.any(|form| form.any(&|it| matches!(*it, ExprKind::Primitive(it) if it == id)))
            })
    }
}
