//! Source files, and positions in them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

/// Where a span starts. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub path: &'a str,
    pub line: u32,
    pub column: u32,
}

impl std::fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.path, self.line, self.column)
    }
}

/// Every file that has been read.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<File>>,
    pub(crate) absent: Vec<PathBuf>,
}

#[derive(Debug)]
pub(crate) struct File {
    /// As messages show it.
    pub path: String,
    pub exact_path: PathBuf,
    pub text: String,
    pub built_in: bool,
    /// Made on first use, since nobody asks about most files.
    index: OnceLock<Index>,
}

const BLOCK: usize = 128;

#[derive(Debug)]
struct Index {
    line_starts: Vec<u32>,
    /// The characters before each block of bytes, so that a column in a huge line is cheap.
    characters_before_block: Vec<u32>,
}

impl Sources {
    pub(crate) fn add(&mut self, path: impl AsRef<Path>, text: String, built_in: bool) -> FileId {
        let (path, exact_path) = (path.as_ref().to_string_lossy().into(), path.as_ref().into());
        self.files.push(Arc::new(File {
            path,
            exact_path,
            text,
            built_in,
            index: OnceLock::new(),
        }));
        FileId(self.files.len() as u32 - 1)
    }

    pub(crate) fn file(&self, id: FileId) -> &Arc<File> {
        &self.files[id.0 as usize]
    }

    /// Adds the files that `original`, of which this is a copy, has gained.
    pub fn catch_up(&mut self, original: &Sources) {
        self.files.extend_from_slice(original.files.get(self.files.len()..).unwrap_or_default());
    }

    /// Whether a span is in a file of the user's, and not in the library or a datum.
    pub fn is_users(&self, span: Span) -> bool {
        self.files
            .get(span.file.0 as usize)
            .is_some_and(|file| !file.built_in && !file.path.is_empty())
    }

    pub fn is_built_in(&self, span: Span) -> bool {
        self.file(span.file).built_in
    }

    pub fn locate(&self, span: Span) -> Location<'_> {
        let file = self.file(span.file);
        let starts = &file.index().line_starts;
        let line = starts.partition_point(|&start| start <= span.start);
        let column = file.characters_before(span.start) - file.characters_before(starts[line - 1]);
        Location { path: &file.path, line: line as u32, column: column + 1 }
    }

    /// The text that a span covers.
    pub fn text(&self, span: Span) -> &str {
        self.file(span.file).text.get(span.start as usize..span.end as usize).unwrap_or("")
    }

    /// The path and text of each of those.
    pub fn user_files(&self) -> impl Iterator<Item = (&Path, &str)> {
        let files = self.files.iter().filter(|file| !file.built_in && !file.path.is_empty());
        files.map(|file| (file.exact_path.as_path(), file.text.as_str()))
    }

    /// Where files were sought and not found. A file that appears there changes the program.
    pub fn absent_paths(&self) -> &[PathBuf] {
        &self.absent
    }
}

impl File {
    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            let totals = self.text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
                *total += count_characters(block);
                Some(*total)
            });
            Index {
                line_starts: [0].into_iter().chain(after_newlines).collect(),
                characters_before_block: [0].into_iter().chain(totals).collect(),
            }
        })
    }

    fn characters_before(&self, offset: u32) -> u32 {
        let offset = (offset as usize).min(self.text.len());
        let block = offset / BLOCK;
        self.index().characters_before_block[block]
            + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

fn count_characters(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}
