//! Decides whether a library's name means a built-in library or one of the user's.
//!
//! A built-in library sees only other built-in ones. For a user's import, a library that the user's
//! code has already defined comes first, then a built-in one, and then a file on the search path.

use std::path::PathBuf;

use super::{Libraries, LibraryKey, library_path};
use crate::Symbol;
use crate::files::Files;

/// Programs had to bring these along before they were built in, from anywhere on the search path.
const LATE_ARRIVALS: [&str; 4] = ["srfi 125", "srfi 128", "scheme hash-table", "scheme comparator"];

impl Libraries {
    pub fn key_for(&self, name: Symbol, from_built_in: bool, files: &mut Files) -> LibraryKey {
        let is_built_in = from_built_in
            || self.is_built_in(name, files)
                && self.loaded(LibraryKey::users(name)).is_none()
                && !has_own_copy(name, files);
        LibraryKey { name, is_built_in }
    }

    pub fn exists(&self, name: Symbol, from_built_in: bool, files: &mut Files) -> bool {
        self.is_built_in(name, files)
            || !from_built_in
                && (self.loaded(LibraryKey::users(name)).is_some()
                    || on_disk(name, files).is_some())
    }

    fn is_built_in(&self, name: Symbol, files: &Files) -> bool {
        self.loaded(LibraryKey::built_in(name)).is_some()
            || files.built_in.contains_key(library_path(name).as_str())
    }
}

/// The file of a user's library.
pub(crate) fn on_disk(name: Symbol, files: &mut Files) -> Option<PathBuf> {
    // No part of a name may lead out of the directories that are searched.
    if name.as_str().split(' ').any(|part| matches!(part, "" | "..") || part.contains('/')) {
        return None;
    }
    files.find_library(library_path(name).as_ref())
}

/// A program that carries its own copy of a SRFI must go on getting it, whatever is built in.
/// Copies further along the search path are often another system's, and do not count.
fn has_own_copy(name: Symbol, files: &mut Files) -> bool {
    if LATE_ARRIVALS.contains(&name.as_str()) {
        return on_disk(name, files).is_some();
    }
    name.as_str().starts_with("srfi ") && files.is_beside_program(library_path(name).as_ref())
}
