//! Takes a source file as far as it is asked to go, and delivers the result.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{panic, thread};

use caper_compiler::{Options, Output, Primitives, ROOTS, compile, limit_worker_stacks};
use caper_files::{Sink, open_stream};
use caper_runtime::{exit, limits};
use caper_syntax::{Diagnostic, Dialect, Evaluator, Expansion, Sources};

use crate::interpret::finish_with_evaluator;
use crate::link::{Linkage, link};
use crate::{Failure, complain, conclude, print, toolkit};

const SOURCE_EXTENSIONS: [&str; 6] = ["scm", "sld", "sls", "ss", "rkt", "alt"];

#[derive(Clone)]
pub struct Request {
    pub source: Source,
    pub product: Product,
    pub destination: Option<PathBuf>,
    pub options: Options,
    pub linkage: Linkage,
}

#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub search_path: Vec<PathBuf>,
    pub dialect: Option<Dialect>,
    pub fold_case: Option<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    CoreTree,
    Compiled(Output),
    Executable,
}

/// What a build has made.
pub struct Built {
    pub result: Vec<u8>,
    pub sources: Sources,
    /// They have been shown already.
    pub warnings: String,
    pub ran_macros: bool,
}

pub fn build(request: Request) -> Result<(), Failure> {
    produce(request.clone(), move |Built { result, sources, .. }| {
        let Some(path) = destination(&request, &sources)? else { return print(&result) };
        replace_file(&path, &result, request.product == Product::Executable).map_err(|error| {
            Failure::of_system(&format!("cannot write {}", path.display()), &error)
        })
    })
}

pub trait Delivery: FnOnce(Built) -> Result<(), Failure> + Send + 'static {}

impl<F: FnOnce(Built) -> Result<(), Failure> + Send + 'static> Delivery for F {}

/// The result is handed on, and not returned, because the evaluator that a procedural macro needs
/// never returns.
pub fn produce(request: Request, deliver: impl Delivery) -> Result<(), Failure> {
    limit_worker_stacks(limits::worker_stacks());
    let stack_bytes = limits::compiler_stack();
    let thread = thread::Builder::new().stack_size(stack_bytes).spawn(move || {
        exit::guard_expander_thread(stack_bytes);
        produce_here(request, None, deliver)
    });
    let thread = thread.map_err(|error| Failure::of_system("cannot start a thread", &error))?;
    thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
}

fn produce_here(
    request: Request,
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
        built_in_files: toolkit::STDLIB,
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

/// Text goes to standard output by default, and anything else to a file named after the source.
fn destination(request: &Request, sources: &Sources) -> Result<Option<PathBuf>, Failure> {
    let named = |extension: &str| {
        let mut name = request.source.path.file_stem().unwrap_or_default().to_owned();
        name.push(extension);
        PathBuf::from(name)
    };
    let path = match (&request.destination, request.product) {
        (Some(path), _) => path.clone(),
        (None, Product::Executable) => named(""),
        (None, Product::Compiled(Output::Object)) => named(".o"),
        (None, _) => return Ok(None),
    };
    let identity = |path: &Path| fs::metadata(path).map(|it| (it.dev(), it.ino())).ok();
    let mut inputs =
        sources.user_files().map(|(path, _)| path).chain([request.source.path.as_path()]);
    // This also catches `caper build main.scm -o other.scm`, as completion in a shell may leave it.
    let is_scheme =
        path.extension().is_some_and(|it| SOURCE_EXTENSIONS.iter().any(|known| it == *known));
    if identity(&path)
        .is_some_and(|it| is_scheme || inputs.any(|input| identity(input) == Some(it)))
    {
        let problem = format!(
            "that would overwrite the source file {}; name another with -o",
            path.display()
        );
        return Err(Failure::new(problem));
    }
    Ok(Some(path))
}

/// The old file stays until the new one is whole. A descriptor such as `/dev/stdout`, a device or a
/// pipe is written to as it stands.
pub fn replace_file(path: &Path, contents: &[u8], is_executable: bool) -> io::Result<()> {
    if let Some(stream) = open_stream(path)? {
        return Sink(stream).write_all(contents);
    }
    exit::postponed(|| caper_files::install(path, contents, is_executable))
}
