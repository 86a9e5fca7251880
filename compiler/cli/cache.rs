//! The executables that `caper run` has built, kept for as long as nothing they came from changes.
//!
//! An entry is one file, so that it is replaced in one step. It is named by a hash of the request,
//! and holds the executable followed by a trailer, which the loader ignores: each input's path and
//! fingerprint, the build's warnings, and last of all the trailer's length.

use std::env;
use std::ffi::OsStr;
use std::fs::{self, DirBuilder, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, FileExt};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use caper_syntax::{Sources, decode_source};

use crate::output::replace_file;
use crate::request::BuildRequest;

/// The oldest entries are deleted to keep to this.
const MOST_ENTRIES: usize = 100;
const ABSENT: &str = "absent";
/// Ends each path and each fingerprint. An empty path starts the warnings.
const TERMINATOR: u8 = 0;

pub struct Entry {
    pub path: PathBuf,
}

fn hash(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

fn size_and_date(path: &Path) -> Option<(u64, SystemTime)> {
    let details = path.metadata().ok()?;
    Some((details.len(), details.modified().ok()?))
}

/// Of the text, since an edit can leave a file's size and date as they were.
fn fingerprint(path: &Path) -> Option<String> {
    Some(if path.is_file() { hash(decode_source(&fs::read(path).ok()?)) } else { ABSENT.into() })
}

impl Entry {
    /// `None` if the user has nowhere for a cache.
    pub fn of(request: &BuildRequest) -> Option<Entry> {
        let setting = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
        let cache = setting("XDG_CACHE_HOME").or_else(|| Some(setting("HOME")?.join(".cache")))?;
        let BuildRequest { source, options, linkage, .. } = request;
        let binaries = linkage.candidates().into_iter().chain([env::current_exe().ok()?]);
        let key = hash((
            format!("{source:?} {options:?} {linkage:?}"),
            env::current_dir().ok()?,
            binaries.map(|path| size_and_date(&path)).collect::<Vec<_>>(),
        ));
        Some(Entry { path: cache.join("caper/run").join(key) })
    }

    /// The warnings of its build, if the entry is there and all its inputs are as they were.
    pub fn warnings_if_current(&self) -> Option<String> {
        let trailer = self.trailer()?;
        let mut fields = trailer.split(|&byte| byte == TERMINATOR);
        while let path @ [_, ..] = fields.next()? {
            if fingerprint(Path::new(OsStr::from_bytes(path)))?.as_bytes() != fields.next()? {
                return None;
            }
        }
        String::from_utf8(fields.next()?.into()).ok()
    }

    fn trailer(&self) -> Option<Vec<u8>> {
        let file = File::open(&self.path).ok()?;
        let mut length = [0; size_of::<u32>()];
        let end = file.metadata().ok()?.len().checked_sub(length.len() as u64)?;
        file.read_exact_at(&mut length, end).ok()?;
        let start = end.checked_sub(u32::from_le_bytes(length).into())?;
        let mut trailer = vec![0; (end - start) as usize];
        file.read_exact_at(&mut trailer, start).ok()?;
        Some(trailer)
    }

    pub fn store(&self, executable: &[u8], sources: &Sources, warnings: &str) -> io::Result<()> {
        let present = sources.user_files().map(|(path, text)| (path, hash(text)));
        let absent = sources.absent_paths().iter().map(|path| (path.as_path(), ABSENT.into()));
        let mut trailer = Vec::new();
        for (path, fingerprint) in present.chain(absent).filter(|it| it.0 != Path::new("")) {
            for field in [path.as_os_str().as_bytes(), fingerprint.as_bytes()] {
                trailer.extend(field.iter().chain([&TERMINATOR]));
            }
        }
        trailer.push(TERMINATOR);
        let length = ((trailer.len() + warnings.len()) as u32).to_le_bytes();

        let directory = self.path.parent().unwrap_or(&self.path);
        DirBuilder::new().recursive(true).mode(0o700).create(directory)?;
        make_room(directory)?;
        replace_file(
            &self.path,
            &[executable, &trailer, warnings.as_bytes(), &length].concat(),
            true,
        )
    }
}

fn make_room(directory: &Path) -> io::Result<()> {
    let dated = |entry: fs::DirEntry| Some((size_and_date(&entry.path())?.1, entry.path()));
    let mut entries: Vec<_> = fs::read_dir(directory)?.flatten().filter_map(dated).collect();
    entries.sort();
    for (_, path) in entries.iter().rev().skip(MOST_ENTRIES - 1) {
        // Another run may have deleted it already.
        let _ = fs::remove_file(path);
    }
    Ok(())
}
