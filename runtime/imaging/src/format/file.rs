//! Opening files to read, and replacing them durably, all at once or not at all.

use crate::Result;
use crate::error::concerning;
use crate::machine::descriptors;
use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, BufReader, BufWriter, ErrorKind, Write};
use std::os::fd::RawFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

const PRIVATE_MODE: u32 = 0o600;
/// Before the process's mask is applied.
const USUAL_MODE: u32 = 0o666;

pub fn read<T>(path: &Path, parse: impl FnOnce(&mut BufReader<File>) -> Result<T>) -> Result<T> {
    concerning(path, || parse(&mut BufReader::new(File::open(path)?)))
}

/// Opens a file to be read in any order. What a pipe holds is first copied to a nameless file.
pub fn open_seekable(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if !file.metadata()?.file_type().is_fifo() {
        return Ok(file);
    }
    let mut copy = scratch_for(path)?;
    io::copy(&mut file, &mut copy)?;
    Ok(copy)
}

/// What writing to a name would change.
enum Destination {
    /// A regular file under its own name, behind any links. It may not exist yet.
    File(PathBuf),
    /// One that this process has open, as `/dev/stdout` is. Opening it anew would lose its position.
    Descriptor(RawFd),
    /// A device, a pipe or another process's descriptor, which must never be renamed over.
    Stream,
}

fn destination(path: &Path) -> io::Result<Destination> {
    let is_special = match fs::metadata(path) {
        Ok(found) => !found.is_file(),
        Err(error) if error.kind() == ErrorKind::NotFound => false,
        Err(error) => return Err(error),
    };
    // `metadata` has already failed on a loop of links.
    let mut target = path.to_owned();
    loop {
        if let Some(descriptor) = as_descriptor(&target) {
            return Ok(descriptor);
        }
        match fs::read_link(&target) {
            Ok(link) => target = target.with_file_name(link),
            Err(_) if is_special => return Ok(Destination::Stream),
            Err(_) => return Ok(Destination::File(target)),
        }
    }
}

/// Linux lists a process's descriptors in `/proc/PID/fd`, and a thread's in `/proc/PID/task/ID/fd`.
fn as_descriptor(path: &Path) -> Option<Destination> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let directory = directory_of(path).canonicalize().ok()?;
    (directory.starts_with("/proc") && directory.ends_with("fd")).then(|| {
        match fs::canonicalize("/proc/self") {
            Ok(process) if directory.starts_with(&process) => Destination::Descriptor(number),
            _ => Destination::Stream,
        }
    })
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether `path` names standard output, and that is a pipe whose reader has gone.
pub fn is_unheard_standard_output(path: &Path) -> bool {
    matches!(destination(path), Ok(Destination::Descriptor(libc::STDOUT_FILENO)))
        && descriptors::has_no_reader(libc::STDOUT_FILENO)
}

/// Opens a descriptor, a device or a pipe, to take bytes after those that it has had. `None` means
/// that `path` is a regular file's own name, or would be.
pub fn open_stream(path: &Path) -> io::Result<Option<File>> {
    match destination(path)? {
        Destination::Descriptor(number) => descriptors::duplicate(number).map(Some),
        Destination::Stream => OpenOptions::new().append(true).open(path).map(Some),
        Destination::File(_) => Ok(None),
    }
}

/// A file that is being written. It waits for room even if its descriptor was set not to block.
pub struct Sink(pub File);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match self.0.write(bytes) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    descriptors::wait_for_room(&self.0);
                }
                outcome => return outcome,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a new file beside `path`, and renames it into place once it is complete and on the disk.
/// A descriptor, a device or a pipe gets the bytes after those that it has had.
pub fn replace(path: &Path, write: impl FnOnce(&mut BufWriter<Sink>) -> Result<()>) -> Result<()> {
    let fill = |file: File| {
        let mut out = BufWriter::with_capacity(64 << 10, Sink(file));
        write(&mut out)?;
        Ok(out.into_inner().map_err(io::IntoInnerError::into_error)?.0)
    };
    concerning(path, || match destination(path)? {
        Destination::Descriptor(number) => fill(descriptors::duplicate(number)?).map(drop),
        Destination::Stream => fill(OpenOptions::new().append(true).open(path)?).map(drop),
        Destination::File(target) => replace_file(&target, fill),
    })
}

fn replace_file(target: &Path, fill: impl FnOnce(File) -> Result<File>) -> Result<()> {
    let old = open_if_present(target)?;
    let mode = if old.is_some() { PRIVATE_MODE } else { USUAL_MODE };
    let (file, temporary) = create_beside(target, mode)?;
    let outcome = fill(file).and_then(|file| {
        if let Some(old) = &old {
            inherit(&file, old)?;
        }
        make_durable(&file)?;
        Ok(fs::rename(&temporary, target)?)
    });
    if outcome.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    outcome?;
    // A directory may allow writing and not reading.
    Ok(File::open(directory_of(target)).map_or(Ok(()), |directory| make_durable(&directory))?)
}

/// Opens it for writing, since a rename would ignore that the file is write-protected.
fn open_if_present(path: &Path) -> io::Result<Option<File>> {
    match OpenOptions::new().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

/// Gives a file the owner, group, attributes and mode of the one that it replaces, as far as the user
/// and the file system allow.
fn inherit(file: &File, old: &File) -> io::Result<()> {
    const SET_USER: u32 = 0o4000;
    const SET_GROUP: u32 = 0o2000;
    let details = old.metadata()?;
    let mut mode = details.mode();
    if fchown(file, None, Some(details.gid())).is_err() {
        mode &= !SET_GROUP;
    }
    descriptors::copy_attributes(old, file);
    if fchown(file, Some(details.uid()), None).is_err() {
        mode &= !SET_USER;
    }
    let _ = file.set_permissions(Permissions::from_mode(mode));
    Ok(())
}

/// Some file systems cannot, which is no failure to write.
pub(crate) fn make_durable(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// Calls `change` while no other process that calls this has the file, where the file system has
/// locks. It gets the file to read and write, or `None` if there is nothing in it to keep.
pub(crate) fn take_turn(
    path: &Path,
    change: impl FnOnce(Option<File>) -> Result<()>,
) -> Result<()> {
    let is_same =
        |one: &Metadata, other: Metadata| (one.dev(), one.ino()) == (other.dev(), other.ino());
    loop {
        let is_new = match fs::metadata(path) {
            Ok(found) if !found.is_file() => return change(None),
            found => found.is_err(),
        };
        // A missing file is made empty, so that there is something to lock.
        let file =
            OpenOptions::new().read(true).write(true).create(is_new).truncate(false).open(path);
        let file = match file {
            Err(error) if error.kind() == ErrorKind::NotFound && !is_new => continue,
            opened => opened?,
        };
        while file.lock().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {}
        let details = file.metadata()?;
        // Whoever had the turn before may have put another file in its place.
        if !fs::metadata(path).is_ok_and(|named| is_same(&details, named)) {
            continue;
        }
        if details.len() > 0 {
            return change(Some(file));
        }
        let outcome = change(None);
        if outcome.is_err()
            && is_new
            && fs::metadata(path).is_ok_and(|named| is_same(&details, named))
            && let Ok(Destination::File(target)) = destination(path)
        {
            let _ = fs::remove_file(target);
        }
        return outcome;
    }
}

/// A nameless file in which to prepare what will replace `path`. However the process ends, it
/// leaves nothing behind.
pub fn scratch_for(path: &Path) -> io::Result<File> {
    let neighbour = match destination(path)? {
        Destination::File(target) => open_if_present(&target).map(|_| target)?,
        _ => std::env::temp_dir().join("image"),
    };
    let (file, name) = create_beside(&neighbour, PRIVATE_MODE)?;
    fs::remove_file(name)?;
    Ok(file)
}

fn create_beside(neighbour: &Path, mode: u32) -> io::Result<(File, PathBuf)> {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    loop {
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let path = neighbour.with_file_name(format!(".caper-{}-{serial}", std::process::id()));
        match OpenOptions::new().read(true).write(true).create_new(true).mode(mode).open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            opened => return Ok((opened?, path)),
        }
    }
}
