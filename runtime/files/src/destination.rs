//! Finds out what writing to a name would change: a regular file, or a stream.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};

use crate::descriptors;

pub(crate) enum Destination {
    /// A regular file under its own name, behind any symbolic links. It may not exist yet.
    File(PathBuf),
    Stream(Stream),
}

pub(crate) enum Stream {
    /// One that this process has open, as `/dev/stdout` is. Opening it anew would lose its position.
    OwnDescriptor(RawFd),
    /// A device, a pipe or another process's descriptor.
    Other,
}

impl Destination {
    pub(crate) fn of(path: &Path) -> io::Result<Destination> {
        let is_special = match fs::metadata(path) {
            Ok(found) => !found.is_file(),
            Err(error) if error.kind() == ErrorKind::NotFound => false,
            Err(error) => return Err(error),
        };
        // `metadata` has already failed on a loop of links.
        let mut target = path.to_owned();
        loop {
            if let Some(stream) = as_descriptor(&target) {
                return Ok(Destination::Stream(stream));
            }
            match fs::read_link(&target) {
                Ok(link) => target = target.with_file_name(link),
                Err(_) if is_special => return Ok(Destination::Stream(Stream::Other)),
                Err(_) => return Ok(Destination::File(target)),
            }
        }
    }
}

impl Stream {
    /// Opens the stream that `path` leads to, to take bytes after those that it has had.
    pub(crate) fn open(self, path: &Path) -> io::Result<File> {
        match self {
            Stream::OwnDescriptor(number) => descriptors::duplicate(number),
            Stream::Other => OpenOptions::new().append(true).open(path),
        }
    }
}

/// Linux lists a process's descriptors in `/proc/PID/fd`, and a thread's in `/proc/PID/task/ID/fd`.
fn as_descriptor(path: &Path) -> Option<Stream> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let directory = directory_of(path).canonicalize().ok()?;
    (directory.starts_with("/proc") && directory.ends_with("fd")).then(|| {
        match fs::canonicalize("/proc/self") {
            Ok(process) if directory.starts_with(&process) => Stream::OwnDescriptor(number),
            _ => Stream::Other,
        }
    })
}

pub(crate) fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Opens a descriptor, a device or a pipe, to take bytes after those that it has had. `None` means
/// that `path` leads to a regular file, or to nothing yet.
pub fn open_stream(path: &Path) -> io::Result<Option<File>> {
    match Destination::of(path)? {
        Destination::Stream(stream) => stream.open(path).map(Some),
        Destination::File(_) => Ok(None),
    }
}

/// Whether `path` names standard output, and that is a pipe whose reader has gone.
pub fn is_unheard_standard_output(path: &Path) -> bool {
    matches!(
        Destination::of(path),
        Ok(Destination::Stream(Stream::OwnDescriptor(libc::STDOUT_FILENO)))
    ) && descriptors::has_no_reader(libc::STDOUT_FILENO)
}
