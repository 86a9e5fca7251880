//! `caper` without a subcommand: interprets a file, standard input or an expression, or starts the REPL.

use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::{env, io};

use caper_runtime::eval::launch::{Launch, LineEditor, Task};
use caper_runtime::system::process::set_command_line;
use caper_runtime::text::encoding::use_latin_1;
use caper_syntax::{decode_source, read_source};

use crate::c_libraries::load_library;
use crate::editor::Editor;
use crate::failure::Failure;
use crate::interpreter;
use crate::request::InterpretRequest;

/// Returns only if the interpreter cannot start.
pub fn interpret(request: InterpretRequest) -> Result<(), Failure> {
    let InterpretRequest { words, source, loads_init_file, latin_1, linkage } = request;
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
    interpreter::start(Launch {
        task,
        dialect: source.dialect,
        fold_case: source.fold_case,
        search_path: source.search_path,
        init_file: init_file.filter(|path| loads_init_file && path.exists()),
    })
}
