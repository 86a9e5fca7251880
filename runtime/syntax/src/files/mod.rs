//! Finding and reading source files, built in or on disk.

mod search_path;

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::search_path::SearchPath;
use crate::parse::{Misread, Parser};
use crate::report::{Outcome, Report};
use crate::syntax::{Kind, Syntax};
use crate::{FileId, Sources, Span, decode, decode_source};

/// Keeps offsets well inside 32 bits, and stops the reading of an endless device.
const MAX_FILE_BYTES: u64 = 256 << 20;

pub(crate) struct Files<'a> {
    pub sources: Sources,
    /// The text of each file of `stdlib/`, by its path there.
    pub built_in: FxHashMap<&'a str, &'a str>,
    pub search_path: SearchPath,
    /// The program's own file, whose directory is first on the search path.
    pub program: Option<FileId>,
    on_disk: FxHashMap<FileId, DiskFile>,
    /// While an executable reads its own source again, these take the place of the disk.
    pub saved: FxHashMap<&'a Path, &'a str>,
    nowhere: Option<FileId>,
}

struct DiskFile {
    path: PathBuf,
    included_by: Option<FileId>,
}

impl<'a> Files<'a> {
    pub fn new(built_in: &[(&'a str, &'a str)], directories: Vec<PathBuf>) -> Files<'a> {
        let mut search_path = SearchPath::default();
        search_path.extend(directories);
        Files {
            sources: Sources::default(),
            built_in: built_in.iter().copied().collect(),
            search_path,
            program: None,
            on_disk: FxHashMap::default(),
            saved: FxHashMap::default(),
            nowhere: None,
        }
    }

    pub fn open_built_in(&mut self, path: &str) -> Option<FileId> {
        let text = self.built_in.get(path)?;
        Some(self.sources.add(path, (*text).into(), true))
    }

    fn exists(&self, path: &Path) -> bool {
        if self.saved.is_empty() { path.is_file() } else { self.saved.contains_key(path) }
    }

    pub fn open(&mut self, path: &Path, included_by: Option<FileId>) -> io::Result<FileId> {
        let text = match self.saved.get(path) {
            Some(&text) => text.into(),
            None => read_source(std::fs::File::open(path)?)?,
        };
        let id = self.sources.add(path, text, false);
        self.on_disk.insert(id, DiskFile { path: path.into(), included_by });
        Ok(id)
    }

    fn directory_of(&self, file: FileId) -> &Path {
        self.sources.file(file).exact_path.parent().unwrap_or(Path::new(""))
    }

    /// Whether `path` is `file`, or one of the files that led to its inclusion.
    fn is_including(&self, file: FileId, path: &Path) -> bool {
        let Ok(path) = path.canonicalize() else { return false };
        std::iter::successors(self.on_disk.get(&file), |file| self.on_disk.get(&file.included_by?))
            .any(|file| file.path.canonicalize().is_ok_and(|including| including == path))
    }

    /// Looks beside `from`, then along the search path, then in the working directory.
    pub fn find(&mut self, name: impl AsRef<Path>, from: FileId) -> Option<PathBuf> {
        let directories = [self.directory_of(from)].into_iter().chain(self.search_path.as_given());
        let directories = directories.chain([Path::new("")]).chain(self.search_path.as_meant());
        self.first_file(paths_in(directories, name.as_ref()))
    }

    /// Looks along the search path.
    pub fn find_library(&mut self, name: &Path) -> Option<PathBuf> {
        // A saved file has the name by which the build found it.
        let meant = self.search_path.as_meant().filter(|_| self.saved.is_empty());
        self.first_file(paths_in(meant.chain(self.search_path.as_given()), name))
    }

    /// Whether the program's own directory has the file. While a compiled program's source is scanned
    /// again, that is as its build found it.
    pub fn is_beside_program(&mut self, name: &Path) -> bool {
        let Some(program) = self.program else { return false };
        if !self.saved.is_empty() {
            return self.saved.contains_key(&*self.directory_of(program).join(name));
        }
        self.first_file(paths_in(self.search_path.as_meant().take(1), name)).is_some()
    }

    fn first_file(&mut self, mut paths: Vec<PathBuf>) -> Option<PathBuf> {
        let missed = paths.iter().take_while(|path| !self.exists(path)).count();
        self.sources.absent.extend(paths.drain(..missed));
        paths.into_iter().next()
    }

    /// As `find`, and the name may lack its `.scm`.
    pub fn find_loaded(&mut self, name: &Path, from: FileId) -> Option<PathBuf> {
        self.find(name, from).or_else(|| self.find(name.with_added_extension("scm"), from))
    }

    /// Adds text that did not come from a file.
    pub fn add_text(&mut self, name: impl AsRef<Path>, text: &str) -> FileId {
        self.sources.add(name, decode::normalise(text), false)
    }

    /// Makes `file` the program's own, so that libraries are sought beside it first.
    pub fn set_program(&mut self, file: FileId) {
        self.search_path.put_first(self.directory_of(file).to_owned());
        self.program = Some(file);
    }

    /// The position of what has none, which lies in an empty file with no name.
    pub fn nowhere(&mut self) -> Span {
        let add = || self.sources.add(String::new(), String::new(), false);
        Span { file: *self.nowhere.get_or_insert_with(add), start: 0, end: 0 }
    }

    /// Opens the file that is called `name` by the form `at`, in an `include` or a `load`.
    pub fn include(&mut self, at: &Syntax, name: &str, report: &mut Report) -> Outcome<FileId> {
        let from = at.span.file;
        let file = if self.sources.is_built_in(at.span) {
            self.open_built_in(&built_in_path(&self.sources.file(from).path, name))
        } else if let Some(path) = self.find(name, from) {
            if self.is_including(from, &path) {
                return Err(report.error(at, format!("the file {name:?} includes itself")));
            }
            let opened = self.open(&path, Some(from));
            Some(opened.map_err(|error| report.error(at, cannot_read(&path, &error)))?)
        } else {
            None
        };
        let file =
            file.ok_or_else(|| report.error(at, format!("cannot find the file {name:?}")))?;
        report.spend(at, self.sources.file(file).text.len() / 16 + 1000)?;
        Ok(file)
    }

    /// The forms of a file. Those of a built-in one may be left [unread](Kind::Unread).
    ///
    /// If `is_tolerant`, a file with a few bad tokens still gives its forms, with stand-ins for
    /// those, so that the errors in the rest of it can be found too.
    pub fn read(
        &self,
        id: FileId,
        fold_case: bool,
        is_tolerant: bool,
        report: &mut Report,
    ) -> Outcome<Vec<Syntax>> {
        let file = self.sources.file(id);
        let parser = Parser::new(id, &file.text, fold_case);
        let forms = if file.built_in && !fold_case { parser.skim() } else { parser.all() };
        forms.or_else(|Misread { errors, forms }| {
            let lines = errors.iter().filter_map(|it| Some(whole_line(&file.text, it.span?)));
            let lines: Vec<Span> = lines.collect();
            let reported = report.add_all(errors);
            let forms = forms.filter(|_| is_tolerant).ok_or(reported)?;
            report.ignore_lines(lines);
            Ok(forms)
        })
    }

    /// Reads `form` if it has only been skipped over.
    pub fn read_fully(&self, form: &Syntax, report: &mut Report) -> Outcome<Syntax> {
        if !matches!(form.kind, Kind::Unread(_)) {
            return Ok(form.clone());
        }
        let text = &self.sources.file(form.span.file).text;
        match Parser::new(form.span.file, text, false).one(form.span.start as usize) {
            Ok(read) => Ok(read.unwrap_or_else(|| form.with_kind(Kind::Null))),
            Err(errors) => Err(report.add_all(errors)),
        }
    }
}

/// Where `name` would be in each directory, without repeats.
fn paths_in<'a>(directories: impl Iterator<Item = &'a Path>, name: &Path) -> Vec<PathBuf> {
    let mut seen = FxHashSet::default();
    directories.filter(|&it| seen.insert(it)).map(|directory| directory.join(name)).collect()
}

/// Reads and decodes the whole of a source file.
pub fn read_source(file: impl Read) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other(format!("it is over {} MB", MAX_FILE_BYTES >> 20)));
    }
    Ok(decode_source(&bytes))
}

/// The path of the built-in file that `from` calls `name`.
fn built_in_path(from: &str, name: &str) -> String {
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in name.split('/') {
        match part {
            "." => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

fn whole_line(text: &str, span: Span) -> Span {
    let (before, after) = text.split_at(text.floor_char_boundary(span.start as usize));
    let start = before.rfind('\n').map_or(0, |newline| newline + 1);
    let end = before.len() + after.find('\n').unwrap_or(after.len());
    Span { start: start as u32, end: end as u32, ..span }
}

/// The system's description of an error, in lower case and without its number.
pub fn system_reason(error: &io::Error) -> String {
    caper_files::reason(error).to_lowercase()
}

pub(crate) fn cannot_read(path: &Path, error: &io::Error) -> String {
    format!("cannot read {}: {}", path.display(), system_reason(error))
}
