//! Writes what a command has made, to standard output or to a file.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::path::Path;

use caper_files::{Sink, open_stream};
use caper_runtime::exit;

use crate::failure::Failure;

/// A reader that has gone away is no failure.
pub fn print(text: &[u8]) -> Result<(), Failure> {
    // `Stdout` itself would take a closed descriptor for success.
    let output = io::stdout().as_fd().try_clone_to_owned();
    match output.and_then(|output| File::from(output).write_all(text)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::of_system("cannot write to standard output", &error))
        }
        _ => Ok(()),
    }
}

/// The old file stays until the new one is whole, and a signal waits until then. A descriptor such
/// as `/dev/stdout`, a device or a pipe is written to as it stands.
pub fn replace_file(path: &Path, contents: &[u8], is_executable: bool) -> io::Result<()> {
    if let Some(stream) = open_stream(path)? {
        return Sink(stream).write_all(contents);
    }
    exit::postponed(|| caper_files::install(path, contents, is_executable))
}
