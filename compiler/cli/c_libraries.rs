//! Loads the C library that `-l name` names into this process, so that interpreted code can call it.
//!
//! The system's loader takes only shared objects. But `libname.so` may be a linker script, such as
//! `INPUT(libncurses.so.6 -ltinfo)`, and then the files that it lists are loaded in its place.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use caper_runtime::ffi::load_shared_object;

use crate::failure::Failure;
use crate::linker_script::{self, Input};

/// Parts of the C library, which is loaded already.
const ALWAYS_LOADED: [&str; 6] = ["c", "m", "dl", "pthread", "rt", "util"];

/// Where the linkers of the common distributions look.
const SYSTEM_DIRECTORIES: [&str; 9] = [
    "/usr/local/lib/x86_64-linux-gnu",
    "/usr/lib/x86_64-linux-gnu",
    "/lib/x86_64-linux-gnu",
    "/usr/local/lib64",
    "/usr/lib64",
    "/lib64",
    "/usr/local/lib",
    "/usr/lib",
    "/lib",
];

/// Scripts that lead on through more than this are going round in a circle.
const DEEPEST_SCRIPT: usize = 16;

/// The file that `-l name` means, given the extension that is wanted.
pub fn file_name(name: &OsStr, extension: &str) -> OsString {
    match name.as_bytes().strip_prefix(b":") {
        Some(file) => OsStr::from_bytes(file).into(),
        None => ["lib".as_ref(), name, extension.as_ref()].into_iter().collect(),
    }
}

pub fn load_library(name: &OsStr, directories: &[PathBuf]) -> Result<(), Failure> {
    load_named(name, directories, 0).map_err(|reason| {
        Failure::new(format!("cannot load the C library `{}`: {reason}", name.display()))
    })
}

fn load_named(name: &OsStr, directories: &[PathBuf], depth: usize) -> Result<(), String> {
    if ALWAYS_LOADED.iter().any(|part| name == *part) {
        return Ok(());
    }
    load_file(file_name(name, ".so").as_ref(), directories, depth)
}

fn find(file: &Path, directories: impl IntoIterator<Item = PathBuf>) -> Option<PathBuf> {
    directories.into_iter().map(|directory| directory.join(file)).find(|it| it.exists())
}

fn load_file(file: &Path, directories: &[PathBuf], depth: usize) -> Result<(), String> {
    let named = find(file, directories.to_vec());
    let Err(complaint) = load_shared_object(named.as_deref().unwrap_or(file)) else {
        return Ok(());
    };
    let Some(path) =
        named.or_else(|| find(file, system_directories())).or_else(|| ask_compiler(file))
    else {
        return Err(complaint);
    };
    let inputs = linker_script::inputs(&fs::read_to_string(&path).unwrap_or_default());
    if inputs.is_empty() {
        // The linker looks in some places that the loader does not.
        return load_shared_object(&path);
    }
    if depth == DEEPEST_SCRIPT {
        return Err(format!("the linker script {} leads back to itself", path.display()));
    }
    let beside = path.parent().map(Path::to_owned);
    let directories: Vec<PathBuf> = beside.into_iter().chain(directories.to_vec()).collect();
    let load = |input: &Input| match input.name.strip_prefix("-l") {
        // Only a linker can use these, and they hold little that a program would name.
        Some(name) if is_only_an_archive(name.as_ref(), &directories) => Ok(()),
        None if input.name.ends_with(".a") || input.name.ends_with(".o") => Ok(()),
        Some(name) => load_named(name.as_ref(), &directories, depth + 1),
        None => load_file(input.name.as_ref(), &directories, depth + 1),
    };
    // One may need what a later one defines.
    let failed: Vec<&Input> = inputs.iter().filter(|input| load(input).is_err()).collect();
    failed.into_iter().filter(|input| input.is_required).try_for_each(load)
}

fn is_only_an_archive(name: &OsStr, directories: &[PathBuf]) -> bool {
    let everywhere = || directories.iter().cloned().chain(system_directories());
    let exists = |extension| find(file_name(name, extension).as_ref(), everywhere()).is_some();
    exists(".a") && !exists(".so")
}

/// The C compiler keeps some libraries, such as `stdc++`, in a directory of its own.
fn ask_compiler(file: &Path) -> Option<PathBuf> {
    let option: OsString = ["-print-file-name=".as_ref(), file.as_os_str()].into_iter().collect();
    let answer = Command::new("cc").arg(option).output().ok()?.stdout;
    // It repeats a name that it cannot find.
    Some(PathBuf::from(OsStr::from_bytes(answer.trim_ascii_end()))).filter(|it| it.is_absolute())
}

fn system_directories() -> Vec<PathBuf> {
    let variables = ["LD_LIBRARY_PATH", "LIBRARY_PATH"].map(env::var_os);
    let listed = variables.iter().flatten().flat_map(env::split_paths);
    listed.filter(|it| it != Path::new("")).chain(SYSTEM_DIRECTORIES.map(PathBuf::from)).collect()
}
