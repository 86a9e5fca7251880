//! Finding and reading source files, built in or on disk.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Expander;
use super::core_form::CoreForm;
use super::errors::{Outcome, collect_all};
use super::search_path::SearchPath;
use crate::parse::{Misread, Parser};
use crate::syntax::{Kind, Syntax};
use crate::{Diagnostic, FileId, Options, Sources, Span, decode_source};

/// Keeps offsets well inside 32 bits, and stops the reading of an endless device.
const MAX_FILE_BYTES: u64 = 256 << 20;

pub(super) struct Files<'a> {
    pub sources: Sources,
    pub built_in: FxHashMap<&'a str, &'a str>,
    pub search_path: SearchPath,
    /// The program's own file, whose directory is first on the search path.
    pub program: Option<FileId>,
    on_disk: FxHashMap<FileId, DiskFile>,
    /// While an executable reads its own source again, these take the place of the disk.
    pub saved: FxHashMap<&'a Path, &'a str>,
    pub nowhere: Option<FileId>,
}

struct DiskFile {
    path: PathBuf,
    included_by: Option<FileId>,
}

impl<'a> Files<'a> {
    pub fn new(options: &Options<'a>) -> Files<'a> {
        let mut search_path = SearchPath::default();
        search_path.extend(options.search_path.clone());
        Files {
            sources: Sources::default(),
            built_in: options.built_in_files.iter().copied().collect(),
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

    pub fn exists(&self, path: &Path) -> bool {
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
    fn find(&mut self, name: impl AsRef<Path>, from: FileId) -> Option<PathBuf> {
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

    pub fn first_file(&mut self, mut paths: Vec<PathBuf>) -> Option<PathBuf> {
        let missed = paths.iter().take_while(|path| !self.exists(path)).count();
        self.sources.absent.extend(paths.drain(..missed));
        paths.into_iter().next()
    }

    /// As `find`, and the name may lack its `.scm`.
    pub fn find_loaded(&mut self, name: &Path, from: FileId) -> Option<PathBuf> {
        self.find(name, from).or_else(|| self.find(name.with_added_extension("scm"), from))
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

/// The system's description of an error, without its number.
pub fn system_reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

pub(super) fn cannot_read(path: &Path, error: &io::Error) -> String {
    format!("cannot read {}: {}", path.display(), system_reason(error))
}

impl Expander<'_> {
    /// Opens the program's own file.
    pub(crate) fn open_program(&mut self, path: &Path) -> Option<FileId> {
        let opened = self.files.open(path, None);
        opened.map_err(|e| self.report.add(Diagnostic::unplaced(cannot_read(path, &e)))).ok()
    }

    /// Adds text that did not come from a file.
    pub fn add_text(&mut self, name: impl AsRef<Path>, text: &str) -> FileId {
        self.files.sources.add(name, crate::decode::normalise(text), false)
    }

    /// Adds to the directories in which libraries are sought.
    pub fn search_in(&mut self, directories: impl IntoIterator<Item = PathBuf>) {
        self.files.search_path.extend(directories);
    }

    /// Makes libraries be sought beside `file` first.
    pub(crate) fn search_beside(&mut self, file: FileId) {
        let directory = self.files.directory_of(file).to_owned();
        self.files.search_path.put_first(directory);
        self.files.program = Some(file);
    }

    pub(crate) fn read_file(&mut self, id: FileId, fold_case: bool) -> Outcome<Vec<Syntax>> {
        let file = self.files.sources.file(id);
        let parser = Parser::new(id, &file.text, fold_case);
        let forms = if file.built_in && !fold_case { parser.skim() } else { parser.all() };
        forms.or_else(|Misread { errors, forms }| {
            let lines: Vec<Span> = errors
                .iter()
                .filter_map(|error| Some(whole_line(&file.text, error.span?)))
                .collect();
            let reported = self.report.add_all(errors);
            // A build goes on to find the other errors. An interpreter would run the stand-ins.
            let forms = forms.filter(|_| !self.is_interpreting).ok_or(reported)?;
            self.report.misread_lines.extend(lines);
            Ok(forms)
        })
    }

    /// Reads `form` if it has only been skipped over.
    pub(super) fn read_fully(&mut self, form: &Syntax) -> Outcome<Syntax> {
        if !matches!(form.kind, Kind::Unread(_)) {
            return Ok(form.clone());
        }
        let text = &self.files.sources.file(form.span.file).text;
        match Parser::new(form.span.file, text, false).one(form.span.start as usize) {
            Ok(read) => Ok(read.unwrap_or_else(|| form.with_kind(Kind::Null))),
            Err(errors) => Err(self.report.add_all(errors)),
        }
    }

    /// The forms of the files that an `include` or `include-ci` names.
    pub(super) fn included_forms(&mut self, core: CoreForm, form: &Syntax) -> Outcome<Vec<Syntax>> {
        let fold_case = core == CoreForm::IncludeCi || self.top().fold_case;
        let names = self.operands(core, form)?;
        let files = collect_all(names.into_iter().map(|name| match name.string() {
            Some(path) => self.include(name, path, fold_case),
            None => Err(self.misshapen(core, name, "a file's name must be a string")),
        }));
        self.top().is_incomplete |= files.is_err();
        Ok(files?.concat())
    }

    /// The forms of the file, if `form` is a `load` of a literal name and the file is there.
    pub(super) fn loaded_forms(&mut self, form: &Syntax) -> Outcome<Option<Vec<Syntax>>> {
        let Some(&[_, name]) = form.list().as_deref() else { return Ok(None) };
        let is_compiled_in = self.top().is_classic && !self.is_interpreting;
        let Some(path) = name.string().filter(|_| is_compiled_in) else { return Ok(None) };
        let mut candidates = [path.into(), format!("{path}.scm")].into_iter();
        let Some(path) = candidates.find(|path| self.files.find(path, name.span.file).is_some())
        else {
            let warning = Diagnostic::warning(name.span, format!("cannot find the file {path:?}"));
            self.report.add(warning.with_help("it is sought again when the program runs"));
            return Ok(None);
        };
        let fold_case = self.top().fold_case;
        let forms = self.include(name, &path, fold_case);
        self.top().is_incomplete |= forms.is_err();
        // One of Alter's models is data, which `load` opens when the program runs.
        let is_code =
            |forms: &Vec<Syntax>| forms.first().and_then(Syntax::head_name) != Some("caper-model");
        forms.map(|forms| Some(forms).filter(is_code))
    }

    fn include(&mut self, at: &Syntax, name: &str, fold_case: bool) -> Outcome<Vec<Syntax>> {
        let from = at.span.file;
        let file = if self.files.sources.is_built_in(at.span) {
            let path = built_in_path(&self.files.sources.file(from).path, name);
            self.files.open_built_in(&path)
        } else if let Some(path) = self.files.find(name, from) {
            if self.files.is_including(from, &path) {
                return Err(self.error(at, format!("the file {name:?} includes itself")));
            }
            let opened = self.files.open(&path, Some(from));
            Some(opened.map_err(|error| self.error(at, cannot_read(&path, &error)))?)
        } else {
            None
        };
        let file = file.ok_or_else(|| self.error(at, format!("cannot find the file {name:?}")))?;
        self.spend(at, self.files.sources.file(file).text.len() / 16 + 1000)?;
        self.read_file(file, fold_case)
    }
}
