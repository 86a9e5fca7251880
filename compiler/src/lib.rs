//! The compiler: from the expander's core tree to an x86-64 object file.
//!
//! [`compile`] converts the tree to CPS, takes it through the passes that `pipeline` lists, generates
//! each function's code with Cranelift, and writes the object file. It knows the runtime only through
//! `caper_abi` and the list of primitives that it is given.

mod closures;
mod codegen;
mod convert;
mod cps;
mod literals;
mod lower;
mod numbering;
mod object;
mod optimise;
mod parallel;
#[cfg(test)]
mod pass_tests;
mod pipeline;
mod primitives;
mod target;
mod types;

use caper_syntax::{Diagnostic, tree};

use self::codegen::{Code, Listing, Unit};
use self::cps::{FunctionId, Program, Role};
use self::literals::Literals;
use self::object::Contents;
pub use self::parallel::{limit_worker_stacks, with_large_stack};
pub use self::pipeline::Debugging;
use self::pipeline::Runner;
pub use self::primitives::Primitives;
pub use self::target::PROCESSORS;

/// What every program must keep from the libraries: loading this one installs the failure handler.
pub const ROOTS: &[(&str, &str)] = &[("caper core exception", "raise")];

#[derive(Clone, Debug)]
pub struct Options {
    pub optimise: bool,
    pub output: Output,
    /// One of [`PROCESSORS`].
    pub processor: String,
    /// Whether the program's text ports use Latin-1, and not UTF-8.
    pub latin_1: bool,
    pub debugging: Debugging,
}

impl Default for Options {
    fn default() -> Options {
        let (processor, debugging) = (PROCESSORS[0].to_owned(), Debugging::default());
        Options { optimise: true, output: Output::Object, processor, latin_1: false, debugging }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// Only the warnings.
    Nothing,
    Cps,
    Clif,
    Assembly,
    Object,
    /// An object file with no `main`, for a host that starts the program itself.
    HostedObject,
}

pub struct Compilation {
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
}

/// An error here is a fault in the compiler. It needs the stack of [`with_large_stack`].
pub fn compile(
    source: &tree::Program,
    primitives: &Primitives,
    options: &Options,
) -> Result<Compilation, String> {
    if !source.primitives.iter().map(|name| name.as_str()).eq(primitives.names()) {
        return Err("the program was expanded with other primitives".into());
    }
    let debugging = &options.debugging;
    let runner = Runner { primitives, debugging };
    let (mut program, mut warnings) = (Program::default(), Vec::new());
    runner.pass("convert", &mut program, |it| {
        (*it, warnings) = convert::convert(source, primitives)
    })?;
    if options.output == Output::Nothing {
        return Ok(Compilation { output: Vec::new(), warnings });
    }
    runner.run(
        if options.optimise { pipeline::OPTIMISED } else { pipeline::UNOPTIMISED },
        &mut program,
    )?;
    if options.output == Output::Cps {
        return Ok(Compilation { output: program.to_string().into(), warnings });
    }

    let isa = target::isa(&options.processor, debugging.verify)?;
    let literals = Literals::new(&mut program);
    let listing = match options.output {
        Output::Clif => Some(Listing::Clif),
        Output::Assembly => Some(Listing::Assembly),
        _ => None,
    };
    let rest_arguments = primitives.playing(Role::RestArguments);
    let unit = Unit {
        isa: &*isa,
        functions: &program.functions,
        literals: &literals,
        rest_arguments,
        listing,
    };
    let code = debugging.timed("codegen", || generate(program.function_ids(), &unit))?;

    let output = if listing.is_some() {
        let name = |id: FunctionId| object::function_symbol(id, &program.functions[id]);
        let listings = code.iter().map(|(id, code)| format!("; {}\n{}\n", name(*id), code.listing));
        listings.collect::<String>().into()
    } else {
        let standalone = options.output == Output::Object;
        let contents = Contents {
            program: &program,
            sources: &source.sources,
            literals: &literals,
            code: &code,
            standalone,
            latin_1: options.latin_1,
            folds_case: source.folds_case,
        };
        debugging.timed("object", || object::write(isa, &contents))?
    };
    Ok(Compilation { output, warnings })
}

/// The largest functions are started first, so that the cores finish together.
fn generate(mut ids: Vec<FunctionId>, unit: &Unit) -> Result<Vec<(FunctionId, Code)>, String> {
    ids.sort_by_cached_key(|&id| std::cmp::Reverse(unit.functions[id].size()));
    let generated = parallel::map(&ids, |&id| {
        codegen::generate(&unit.functions[id], unit)
            .map(|code| (id, code))
            .map_err(|it| format!("in {id:?}, {it}"))
    });
    let mut code = generated.into_iter().collect::<Result<Vec<_>, _>>()?;
    code.sort_unstable_by_key(|&(id, _)| id);
    Ok(code)
}
