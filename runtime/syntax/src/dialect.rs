//! The dialects, which differ in the names that a program starts with and in how its top level
//! behaves. `docs/dialects.md` describes them for users.

use std::path::Path;

use crate::parse::Parser;
use crate::{FileId, Sources};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    R7rs,
    Classic,
    Alter,
}

impl Dialect {
    pub(crate) const ALL: [Dialect; 3] = [Dialect::R7rs, Dialect::Classic, Dialect::Alter];

    /// The dialect that a file's name and its first form choose.
    pub(crate) fn of_file(id: FileId, sources: &Sources) -> Dialect {
        let file = sources.file(id);
        if Path::new(&file.path).extension().is_some_and(|end| end.eq_ignore_ascii_case("alt")) {
            return Dialect::Alter;
        }
        let first = Parser::new(id, &file.text, false).one(0).ok().flatten();
        match first.and_then(|form| form.head_name()) {
            Some("import" | "define-library") => Dialect::R7rs,
            _ => Dialect::Classic,
        }
    }

    /// Whether a program's top level behaves as an old interpreter's does: it starts with names
    /// bound, folds case, and runs form by form.
    pub(crate) fn is_classic(self) -> bool {
        self != Dialect::R7rs
    }

    /// The built-in library whose names a program has without importing anything.
    pub(crate) fn library(self) -> Option<&'static str> {
        match self {
            Dialect::R7rs => None,
            Dialect::Classic => Some("caper classic"),
            Dialect::Alter => Some("caper alter dialect"),
        }
    }
}
