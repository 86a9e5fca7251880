//! What a reader found missing or had to guess in a file that it could still read. Each warning is
//! one line, which waits until the thread that asked for the image takes it.

use super::version::Version;
use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::fs::File;
use std::path::Path;

thread_local! {
    static WAITING: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static LAST_WARNED_OF: Cell<Option<Version>> = const { Cell::new(None) };
}

pub fn add(path: &Path, flaw: impl Display) {
    let name = path.to_string_lossy().replace(char::is_control, "?");
    WAITING.with_borrow_mut(|waiting| waiting.push(format!("{name}: {flaw}")));
}

/// For a flaw of a whole file, which a program meets again with each pass that it makes.
pub(crate) fn add_once(path: &Path, file: Option<&File>, flaw: &str) {
    let version = file.and_then(Version::of);
    if version.is_none() || LAST_WARNED_OF.replace(version) != version {
        add(path, flaw);
    }
}

pub fn take() -> Vec<String> {
    WAITING.take()
}
