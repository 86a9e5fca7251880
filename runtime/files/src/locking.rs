//! Lets several processes add to one file, by having them take turns.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use crate::destination::Destination;

/// Calls `change` while no other process that calls this has the file, where the file system has
/// locks. It gets the file to read and write, or `None` if there is nothing in it to keep.
pub fn take_turn<E: From<io::Error>>(
    path: &Path,
    change: impl FnOnce(Option<File>) -> Result<(), E>,
) -> Result<(), E> {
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
            && let Ok(Destination::File(target)) = Destination::of(path)
        {
            let _ = fs::remove_file(target);
        }
        return outcome;
    }
}
