//! The directories in which libraries and included files are sought.
//!
//! A relative directory, as in `-I lib`, is searched twice. One search is from the directory that was
//! current when it was given, since an executable may run anywhere and may change directory. The other
//! is from the current one, so that an executable can be shipped with its libraries.

use std::path::{self, Path, PathBuf};

#[derive(Default)]
pub(crate) struct SearchPath(Vec<Directory>);

struct Directory {
    given: PathBuf,
    full: PathBuf,
}

fn in_full(directory: &Path) -> PathBuf {
    path::absolute(Path::new(".").join(directory)).unwrap_or_else(|_| directory.into())
}

impl SearchPath {
    /// The inverse of [`SearchPath::entries`].
    pub fn from_entries(entries: &[[&Path; 2]]) -> SearchPath {
        let directory =
            |&[given, full]: &[&Path; 2]| Directory { given: given.into(), full: full.into() };
        SearchPath(entries.iter().map(directory).collect())
    }

    /// Each directory as it was given, and in full.
    pub fn entries(&self) -> Vec<[&Path; 2]> {
        self.0.iter().map(|it| [&*it.given, &*it.full]).collect()
    }

    pub fn put_first(&mut self, given: PathBuf) {
        self.0.insert(0, Directory { full: in_full(&given), given });
    }

    pub fn extend(&mut self, directories: impl IntoIterator<Item = PathBuf>) {
        let directory = |given: PathBuf| Directory { full: in_full(&given), given };
        self.0.extend(directories.into_iter().map(directory));
    }

    pub fn as_given(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|it| &*it.given)
    }

    /// The directories that were meant, each by the name it was given if that still leads there.
    pub fn as_meant(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|it| if in_full(&it.given) == it.full { &*it.given } else { &*it.full })
    }
}
