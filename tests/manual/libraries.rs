//! The public libraries and their exports, as the expander finds them in `stdlib/`.

use std::fs;

use caper_compiler::Primitives;
use caper_syntax::{LibraryManual, Options};

use crate::support::{files_under, repository};

/// These only gather other libraries' names, so a name is never described under them first.
const GATHERINGS: [&str; 3] = ["scheme r5rs", "caper classic", "caper alter dialect"];

/// The public libraries, in the order of the reference.
pub fn libraries() -> Vec<LibraryManual<'static>> {
    let root = repository().join("stdlib");
    let files = files_under(&root).into_iter().map(|path| {
        let name = path.strip_prefix(&root).unwrap().display().to_string();
        (&*name.leak(), &*fs::read_to_string(path).unwrap().leak())
    });
    let options = Options {
        built_in_files: files.collect::<Vec<_>>().leak(),
        primitives: Box::leak(Box::new(Primitives::new(&caper_runtime::primitives())))
            .names()
            .leak(),
        ..Options::default()
    };
    let mut libraries = caper_syntax::manual(&options).unwrap_or_else(|failure| {
        panic!("a built-in library is faulty: {:#?}", failure.diagnostics)
    });
    libraries.retain(|library| caper_syntax::is_public_library(&library.name));
    libraries.sort_by_key(|library| {
        let (family, rest) = library.name.split_once(' ').unwrap();
        let family = ["scheme", "srfi"].iter().position(|it| *it == family).unwrap_or(2);
        (
            GATHERINGS.contains(&&*library.name),
            family,
            rest.parse::<u32>().ok(),
            library.name == "caper alter",
        )
    });
    libraries
}
