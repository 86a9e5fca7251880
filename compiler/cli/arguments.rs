//! Declares the options of `caper`, and turns a command line into the task that it asks for.

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use caper_compiler::{Debugging, Options, Output, PROCESSORS};
use caper_syntax::Dialect;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;

use crate::failure::Failure;
use crate::link::Linkage;
use crate::request::{BuildRequest, InterpretRequest, Product, Source};

pub enum Task {
    Build(BuildRequest),
    /// With the program's arguments.
    Run(BuildRequest, Vec<OsString>),
    Interpret(InterpretRequest),
    Print(Vec<u8>),
}

const DIALECTS: [(&str, Dialect); 3] =
    [("r7rs", Dialect::R7rs), ("classic", Dialect::Classic), ("alter", Dialect::Alter)];

const STAGES: [(&str, Product); 5] = [
    ("core", Product::CoreTree),
    ("cps", Product::Compiled(Output::Cps)),
    ("clif", Product::Compiled(Output::Clif)),
    ("asm", Product::Compiled(Output::Assembly)),
    ("obj", Product::Compiled(Output::Object)),
];

/// With whether each is Latin-1.
const ENCODINGS: [(&str, bool); 2] = [("utf-8", false), ("latin-1", true)];

const ENVIRONMENT: &str = "\
Environment:
  CAPER_PATH       More directories of libraries, separated by colons
  CAPER_MAX_HEAP   The most live data a program may have, such as 512M
  CAPER_MAX_STACK  The most stack a program may use";

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn flag(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
}

fn directories(name: &'static str, short: char, help: &'static str) -> Arg {
    let repeated = option(name, "DIR", help).short(short).action(ArgAction::Append);
    repeated.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::DirPath)
}

fn program(help: &'static str) -> Arg {
    let words = Arg::new("program").value_name("FILE").value_parser(value_parser!(OsString));
    words.value_hint(ValueHint::FilePath).help(help)
}

/// Whatever follows the program is its own, even if it looks like an option.
fn program_and_arguments(help: &'static str) -> Arg {
    program(help).value_names(["FILE", "ARG"]).num_args(1..).trailing_var_arg(true)
}

fn source_options() -> [Arg; 4] {
    [
        directories("include", 'I', "Look for libraries here too"),
        option("dialect", "DIALECT", "Use this dialect, whatever the file looks like")
            .value_parser(DIALECTS.map(|(name, _)| name)),
        flag("fold-case", "Read names without regard to case").overrides_with("no-fold-case"),
        flag("no-fold-case", "Keep the case of names").overrides_with("fold-case"),
    ]
}

fn running_options() -> [Arg; 3] {
    [
        option("encoding", "ENCODING", "What text ports use; in latin-1, strings are bytes")
            .value_parser(ENCODINGS.map(|(name, _)| name))
            .ignore_case(true),
        option("library", "NAME", "Find C functions in this library too")
            .short('l')
            .value_parser(value_parser!(OsString))
            .action(ArgAction::Append),
        directories("library-path", 'L', "Look for C libraries here too"),
    ]
}

fn compiling_options() -> [Arg; 3] {
    [
        Arg::new("level")
            .short('O')
            .value_name("LEVEL")
            .value_parser(["0", "1", "2", "3"])
            .help("0 turns the optimiser off; the other levels are all the default"),
        option("target-cpu", "CPU", "The oldest processor that the executable must run on")
            .value_parser(PROCESSORS)
            .default_value(PROCESSORS[0]),
        flag("static", "Make an executable that needs no shared objects"),
    ]
}

fn command() -> Command {
    let subcommand = |name, about| Command::new(name).about(about).args(source_options());
    let compiling =
        |name, about| subcommand(name, about).args(running_options()).args(compiling_options());
    let build = compiling("build", "Compile a program to a standalone executable").args([
        program("The program").required(true),
        option("output", "OUT", "Where to write the result")
            .short('o')
            .value_parser(value_parser!(PathBuf)),
        option("emit", "STAGE", "Stop at a stage, and show it")
            .value_parser(STAGES.map(|(name, _)| name)),
    ]);
    let run = compiling("run", "Compile a program, unless it is in the cache, and run it")
        .arg(program_and_arguments("The program, and its arguments").required(true));
    let check = subcommand("check", "Report errors and warnings, and build nothing")
        .arg(program("The program").required(true));
    let completions = Command::new("completions")
        .about("Print a script that has a shell complete caper's arguments")
        .arg(Arg::new("SHELL").required(true).value_parser(value_parser!(Shell)));
    subcommand("caper", env!("CARGO_PKG_DESCRIPTION"))
        .version(env!("CARGO_PKG_VERSION"))
        .args(running_options())
        .arg(flag("no-init", "Do not load ~/.schemerc"))
        .arg(program_and_arguments(
            "A file to interpret, - for standard input, or an '(expression)'. Without one, the REPL starts",
        ))
        .args_conflicts_with_subcommands(true)
        .args_override_self(true)
        .after_help(ENVIRONMENT)
        .subcommands([build, run, check, completions])
}

pub fn parse() -> Result<Task, Failure> {
    let matches = match command().try_get_matches() {
        Ok(matches) => matches,
        // Clap takes no notice if its help cannot be written.
        Err(help) if !help.use_stderr() && !io::stdout().is_terminal() => {
            return Ok(Task::Print(help.to_string().into_bytes()));
        }
        Err(error) => error.exit(),
    };
    Ok(match matches.subcommand() {
        None => Task::Interpret(InterpretRequest {
            words: all(&matches, "program"),
            source: source(&matches),
            loads_init_file: !matches.get_flag("no-init"),
            latin_1: choice(&matches, "encoding", ENCODINGS).unwrap_or_default(),
            linkage: linkage(&matches),
        }),
        Some(("build", matches)) => Task::Build(BuildRequest {
            product: choice(matches, "emit", STAGES).unwrap_or(Product::Executable),
            destination: matches.get_one("output").cloned(),
            ..compiling(matches)?
        }),
        Some(("run", matches)) => {
            Task::Run(compiling(matches)?, all(matches, "program").split_off(1))
        }
        Some(("check", matches)) => Task::Build(checking(matches)?),
        Some((_, matches)) => {
            let shell = matches.get_one::<Shell>("SHELL").expect("it is required");
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut command(), "caper", &mut script);
            Task::Print(script)
        }
    })
}

fn checking(matches: &ArgMatches) -> Result<BuildRequest, Failure> {
    let debugging = Debugging::parse(&env::var("CAPER_DEBUG").unwrap_or_default())
        .map_err(|problem| Failure::new(format!("in CAPER_DEBUG, {problem}")))?;
    Ok(BuildRequest {
        source: source(matches),
        product: Product::Compiled(Output::Nothing),
        destination: None,
        options: Options { debugging, ..Options::default() },
        linkage: Linkage::default(),
    })
}

fn compiling(matches: &ArgMatches) -> Result<BuildRequest, Failure> {
    let request = checking(matches)?;
    let options = Options {
        optimise: matches.get_one::<String>("level").is_none_or(|level| level != "0"),
        processor: matches.get_one("target-cpu").cloned().unwrap_or_default(),
        latin_1: choice(matches, "encoding", ENCODINGS).unwrap_or_default(),
        ..request.options
    };
    let linkage = Linkage { is_static: matches.get_flag("static"), ..linkage(matches) };
    Ok(BuildRequest { product: Product::Executable, options, linkage, ..request })
}

fn all<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, option: &str) -> Vec<T> {
    matches.get_many(option).into_iter().flatten().cloned().collect()
}

fn choice<T, const N: usize>(
    matches: &ArgMatches,
    option: &str,
    choices: [(&str, T); N],
) -> Option<T> {
    let chosen: &String = matches.get_one(option)?;
    choices.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(chosen)).map(|(_, value)| value)
}

fn linkage(matches: &ArgMatches) -> Linkage {
    let (libraries, directories) = (all(matches, "library"), all(matches, "library-path"));
    Linkage { libraries, directories, is_static: false }
}

fn source(matches: &ArgMatches) -> Source {
    let mut search_path: Vec<PathBuf> = all(matches, "include");
    search_path.extend(env::var_os("CAPER_PATH").iter().flat_map(env::split_paths));
    let folding = [("fold-case", true), ("no-fold-case", false)];
    Source {
        path: matches.get_one::<OsString>("program").map(PathBuf::from).unwrap_or_default(),
        search_path,
        dialect: choice(matches, "dialect", DIALECTS),
        fold_case: folding
            .into_iter()
            .find(|(flag, _)| matches.get_flag(flag))
            .map(|(_, folds)| folds),
    }
}
