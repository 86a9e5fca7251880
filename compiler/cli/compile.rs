//! Expands, compiles and links a source file, stopping at the product that was asked for.
//!
//! The first try has no evaluator, since most programs need none. If the expander meets a procedural
//! macro, which is Scheme code that must be run, the build starts again inside the interpreter.

use std::{panic, thread};

use caper_compiler::{Options, Output, Primitives, ROOTS, compile, limit_worker_stacks};
use caper_runtime::eval::stacks;
use caper_syntax::{Diagnostic, Evaluator, Expansion, Sources};

use crate::embedded;
use crate::failure::{Failure, complain, conclude};
use crate::interpreter::finish_with_evaluator;
use crate::link::link;
use crate::request::{BuildRequest, Product, Source};

/// What a build has made.
pub struct Built {
    pub result: Vec<u8>,
    pub sources: Sources,
    /// They have been shown already.
    pub warnings: String,
    pub ran_macros: bool,
}

/// What a command does with the result of its build.
pub trait Delivery: FnOnce(Built) -> Result<(), Failure> + Send + 'static {}

impl<F: FnOnce(Built) -> Result<(), Failure> + Send + 'static> Delivery for F {}

/// The result is handed on, and not returned, because the evaluator that a procedural macro needs
/// never returns.
pub fn produce(request: BuildRequest, deliver: impl Delivery) -> Result<(), Failure> {
    limit_worker_stacks(stacks::worker_stacks());
    let stack_bytes = stacks::compiler_stack();
    let thread = thread::Builder::new().stack_size(stack_bytes).spawn(move || {
        stacks::guard_expander_thread(stack_bytes);
        produce_here(request, None, deliver)
    });
    let thread = thread.map_err(|error| Failure::of_system("cannot start a thread", &error))?;
    thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
}

fn produce_here(
    request: BuildRequest,
    evaluator: Option<&dyn Evaluator>,
    deliver: impl Delivery,
) -> Result<(), Failure> {
    let primitives = Primitives::new(&caper_runtime::primitives());
    let Expansion { program, mut warnings } = match expand(&request.source, &primitives, evaluator)
    {
        Err(failure) if failure.needs_evaluator() => {
            finish_with_evaluator(Box::new(move |evaluator| {
                conclude(produce_here(request, Some(evaluator), deliver))
            }))
        }
        expanded => expanded.map_err(|it| Failure(render(&it.diagnostics, &it.sources)))?,
    };
    let output = match request.product {
        Product::CoreTree => None,
        Product::Compiled(output) => Some(output),
        Product::Executable => Some(Output::Object),
    };
    let mut result = match output {
        None => program.to_string().into_bytes(),
        Some(output) => {
            let compilation =
                compile(&program, &primitives, &Options { output, ..request.options.clone() })
                    .map_err(|fault| {
                        Failure::new(format!("a fault in Caper's compiler: {fault}"))
                    })?;
            warnings.extend(compilation.warnings);
            compilation.output
        }
    };
    let warnings = render(&warnings, &program.sources);
    complain(&warnings);
    if request.product == Product::Executable {
        result = link(&result, &request.linkage)?;
    }
    deliver(Built { result, sources: program.sources, warnings, ran_macros: evaluator.is_some() })
}

fn expand(
    source: &Source,
    primitives: &Primitives,
    evaluator: Option<&dyn Evaluator>,
) -> Result<Expansion, caper_syntax::Failure> {
    let options = caper_syntax::Options {
        built_in_files: embedded::STDLIB,
        primitives: &primitives.names(),
        search_path: source.search_path.clone(),
        dialect: source.dialect,
        fold_case: source.fold_case,
        roots: ROOTS,
        evaluator,
    };
    caper_syntax::expand_program(&source.path, &options)
}

fn render(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.render(sources)).collect()
}
