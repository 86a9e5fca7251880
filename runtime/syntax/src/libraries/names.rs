//! What can be told from a library's name: its file, and whether programs are meant to import it.

use caper_number::Number;

use crate::files::Files;
use crate::near_names::nearest;
use crate::report::{Outcome, Report};
use crate::syntax::{Kind, Syntax};
use crate::{Constant, Dialect, Symbol, other_schemes};

/// The name that a form such as `(srfi 1)` gives.
pub(crate) fn library_name(form: &Syntax, report: &mut Report) -> Outcome<Symbol> {
    let part = |part: &Syntax| match (&part.kind, part.literal()) {
        (Kind::Identifier(name), _) => Some(name.to_string()),
        (_, Some(Constant::Number(Number::Small(number @ 0..)))) => Some(number.to_string()),
        _ => None,
    };
    let parts: Option<Vec<String>> = form.elements().map(part).collect();
    match parts {
        Some(parts) if form.is_list() && !parts.is_empty() => Ok(Symbol::new(&parts.join(" "))),
        _ => Err(report.error(form, "a library's name is a list of names and whole numbers")),
    }
}

/// The file that holds a library, relative to a directory of libraries.
pub(crate) fn library_path(name: Symbol) -> String {
    format!("{}.sld", name.as_str().replace(' ', "/"))
}

/// The names of the built-in libraries that have files, in alphabetical order.
pub(crate) fn built_in_names(files: &Files) -> Vec<String> {
    let stems = files.built_in.keys().filter_map(|path| path.strip_suffix(".sld"));
    let mut names: Vec<String> = stems.map(|stem| stem.replace('/', " ")).collect();
    names.sort();
    names
}

/// Whether programs are meant to import a built-in library. The parts of the others may change.
pub fn is_public_library(name: &str) -> bool {
    !matches!(
        name.split(' ').collect::<Vec<_>>()[..],
        ["caper", "primitives" | "interpreter"]
            | [
                "caper",
                "core" | "eval" | "repl" | "inlab" | "image" | "picture" | "graphics",
                _,
                ..
            ]
            | ["caper", "textbook" | "mzscheme" | "ffi", _]
            | ["caper", "alter", _, _]
    )
}

/// Where several libraries export a name, the least obscure is suggested.
pub(super) fn obscurity(name: &str) -> u8 {
    match name.split(' ').collect::<Vec<_>>()[..] {
        _ if Dialect::ALL.iter().any(|dialect| dialect.library() == Some(name)) => 4,
        ["scheme", "r5rs"] => 1,
        ["scheme", "list" | "vector" | "sort" | "charset" | "stream" | "bitwise"] => 3,
        ["scheme", "comparator" | "hash-table"] => 3,
        ["scheme", ..] => 0,
        ["srfi", ..] => 2,
        _ => 3,
    }
}

/// Advice on a library that cannot be found.
pub(crate) fn near_library(name: Symbol, files: &Files) -> Option<String> {
    if let Some(help) = other_schemes::library_help(name.as_str()) {
        return Some(help.into());
    }
    let names = built_in_names(files);
    let mut names = names.iter().map(String::as_str);
    let near = match name.as_str().strip_prefix("srfi ") {
        // A near number is no help, but others write (srfi :1 lists) and (srfi srfi-1).
        Some(rest) => {
            let number = rest.split(|c: char| !c.is_ascii_digit()).find(|it| !it.is_empty());
            names.find(|name| name.strip_prefix("srfi ").is_some_and(|it| Some(it) == number))
        }
        None => nearest(name.as_str(), names).map(|(_, near)| near),
    };
    near.map(|near| format!("did you mean ({near})?"))
}
