//! `caper run`: replaces this process with the program's executable, from the cache if it can.

use std::convert::Infallible;
use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use caper_runtime::exit;

use crate::cache::Entry;
use crate::compile::{Built, produce};
use crate::failure::{Failure, complain};
use crate::output::replace_file;
use crate::request::BuildRequest;

/// Returns only if the program cannot start.
pub fn run(request: BuildRequest, arguments: Vec<OsString>) -> Result<(), Failure> {
    let name = request.source.path.clone();
    let execute = move |path: &Path| Command::new(path).arg0(&name).args(&arguments).exec();
    let entry = Entry::of(&request);
    if let Some(entry) = &entry
        && let Some(warnings) = entry.warnings_if_current()
    {
        complain(&warnings);
        let _ = execute(&entry.path);
    }
    produce(request, move |Built { result, sources, warnings, ran_macros }| {
        // A procedural macro may have read anything at all.
        if let Some(entry) = entry.filter(|_| !ran_macros)
            && entry.store(&result, &sources, &warnings).is_ok()
        {
            let _ = execute(&entry.path);
        }
        let Err(error) = execute_once(&result, execute);
        Err(Failure::new(format!("cannot start the program: {error}")))
    })
}

/// Runs a file that has been deleted already, so that nothing is left behind.
fn execute_once(executable: &[u8], execute: impl Fn(&Path) -> io::Error) -> io::Result<Infallible> {
    let file = exit::postponed(|| {
        let scratch = tempfile::tempdir()?;
        let path = scratch.path().join("program");
        replace_file(&path, executable, true)?;
        File::open(path)
    })?;
    Err(execute(Path::new(&format!("/proc/self/fd/{}", file.as_raw_fd()))))
}
