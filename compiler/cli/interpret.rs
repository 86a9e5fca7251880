//! Starts the interpreter, a Scheme program that the build script has compiled into `caper`.

// The interpreter is an object file.
#![allow(unsafe_code)]

use std::ffi::{OsString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{env, io};

use caper_runtime::eval::launch::{self, Compilation, Launch, LineEditor, Task};
use caper_runtime::port::encoding::use_latin_1;
use caper_runtime::system::process::set_command_line;
use caper_syntax::{decode_source, read_source};

use crate::Failure;
use crate::build::Source;
use crate::c_libraries::load_library;
use crate::editor::Editor;
use crate::link::Linkage;

#[link(name = "interpreter.o", kind = "static", modifiers = "+verbatim")]
unsafe extern "C" {
    static caper_program: c_void;
    fn caper_start(program: *const c_void) -> !;
}

pub struct Request {
    /// What to interpret and then its arguments, or nothing for the REPL.
    pub words: Vec<OsString>,
    /// How to read it. The path is not used.
    pub source: Source,
    pub loads_init_file: bool,
    pub latin_1: bool,
    pub linkage: Linkage,
}

fn start(launch: Launch) -> ! {
    launch::prepare(launch);
    // SAFETY: this is what `main` does in every compiled program.
    unsafe { caper_start(&raw const caper_program) }
}

/// Returns only if the interpreter cannot start.
pub fn interpret(request: Request) -> Result<(), Failure> {
    let Request { words, source, loads_init_file, latin_1, linkage } = request;
    use_latin_1(latin_1);
    for library in &linkage.libraries {
        load_library(library, &linkage.directories)?;
    }
    let task = match words.first() {
        None => Task::Repl(Editor::open().map(|editor| Box::new(editor) as Box<dyn LineEditor>)),
        Some(word) if word == "-" => {
            let unreadable = |error| Failure::new(format!("cannot read standard input: {error}"));
            Task::Text {
                name: "standard input",
                text: read_source(io::stdin()).map_err(unreadable)?,
            }
        }
        Some(word)
            if word.as_bytes().trim_ascii_start().starts_with(b"(")
                && !Path::new(word).exists() =>
        {
            Task::Text { name: "expression", text: decode_source(word.as_bytes()) }
        }
        Some(word) => Task::File(word.into()),
    };
    set_command_line(if words.is_empty() { env::args_os().take(1).collect() } else { words });
    let init_file = env::var_os("HOME").map(|home| PathBuf::from(home).join(".schemerc"));
    start(Launch {
        task,
        dialect: source.dialect,
        fold_case: source.fold_case,
        search_path: source.search_path,
        init_file: init_file.filter(|path| loads_init_file && path.exists()),
    })
}

/// Does the rest of the command's work with an evaluator at hand, and ends the process.
pub fn finish_with_evaluator(work: Compilation) -> ! {
    let task = Task::Compile(work);
    start(Launch { task, dialect: None, fold_case: None, search_path: Vec::new(), init_file: None })
}
