//! Expanding and linking a whole program: the compiler's way in.

use std::path::Path;

use crate::dialects::EXTENSIONS;
use crate::files::cannot_read;
use crate::link::Linker;
use crate::{Diagnostic, Expander, Expansion, Failure, FileId, Options};

pub fn expand_program(path: &Path, options: &Options) -> Result<Expansion, Failure> {
    let mut expander = Expander::new(options, EXTENSIONS);
    match expander.files.open(path, None) {
        Ok(file) => expand_file(expander, file, options),
        Err(error) => {
            expander.report.add(Diagnostic::unplaced(cannot_read(path, &error)));
            Err(Failure::of(expander))
        }
    }
}

/// Expands `text` as if it were the file at the path `name`.
pub fn expand_text(name: &str, text: &str, options: &Options) -> Result<Expansion, Failure> {
    let mut expander = Expander::new(options, EXTENSIONS);
    let file = expander.files.add_text(name, text);
    expand_file(expander, file, options)
}

/// Expands the whole of every built-in library, used or not. Here an unbound name is an error.
pub fn expand_built_ins(options: &Options) -> Result<Expansion, Failure> {
    Linker::built_ins(Expander::new(options, EXTENSIONS), None, options.roots)
}

/// Likewise, and ends the program with a call of `main`, a library's export.
pub fn expand_interpreter(main: (&str, &str), options: &Options) -> Result<Expansion, Failure> {
    Linker::built_ins(Expander::new(options, EXTENSIONS), Some(main), options.roots)
}

fn expand_file(
    mut expander: Expander,
    file: FileId,
    options: &Options,
) -> Result<Expansion, Failure> {
    let environment = expander.start_program(file, options.dialect, options.fold_case);
    let Ok(forms) = expander.read_file(file, expander.folds_case(environment)) else {
        return Err(Failure::of(expander));
    };
    let steps = expander.at_top_of(environment, |it| it.top_level(Vec::new(), &forms));
    let start = forms.first().map(|form| form.span);
    Linker::program(expander, environment, start, steps, options.roots)
}
