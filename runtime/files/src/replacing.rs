//! Replaces a file all at once or not at all, by renaming a new file over it.
//!
//! |                             | [`replace`], for a user's data | [`install`], for a build's |
//! |-----------------------------|--------------------------------|----------------------------|
//! | A symbolic link             | is followed                    | is itself replaced         |
//! | A write-protected file      | is refused                     | is replaced                |
//! | Owner, mode and attributes  | are the old file's             | are those of a new file    |
//! | Waits for the disk          | yes                            | no                         |

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use crate::destination::{Destination, directory_of};
use crate::scratch::{PRIVATE_MODE, create_in, open_old};
use crate::{Sink, attributes};

/// These are the modes before the process's mask is applied.
const USUAL_MODE: u32 = 0o666;
const EXECUTABLE_MODE: u32 = 0o777;

/// Gives `path` the contents that `write` writes. If anything fails, a regular file keeps its old
/// contents. A stream gets the bytes after those that it has had.
pub fn replace<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<Sink>) -> Result<(), E>,
) -> Result<(), E> {
    let fill = |file: File| -> Result<File, E> {
        let mut out = BufWriter::with_capacity(64 << 10, Sink(file));
        write(&mut out)?;
        Ok(out.into_inner().map_err(io::IntoInnerError::into_error)?.0)
    };
    let target = match Destination::of(path)? {
        Destination::Stream(stream) => return fill(stream.open(path)?).map(drop),
        Destination::File(target) => target,
    };
    let old = open_old(&target)?;
    // The old file may be a secret, so nobody else may read the new one until it has the old mode.
    let mode = if old.is_some() { PRIVATE_MODE } else { USUAL_MODE };
    rename_new_file_over(&target, mode, |file| -> Result<(), E> {
        let file = fill(file)?;
        if let Some(old) = &old {
            inherit(&file, old)?;
        }
        Ok(make_durable(&file)?)
    })?;
    // A directory may allow writing and not reading.
    Ok(File::open(directory_of(&target)).map_or(Ok(()), |directory| make_durable(&directory))?)
}

/// Puts a new file under the name `path`, as a linker does. It takes nothing from what had the name.
/// The caller must first rule out a stream, with [`crate::open_stream`].
pub fn install(path: &Path, contents: &[u8], is_executable: bool) -> io::Result<()> {
    let mode = if is_executable { EXECUTABLE_MODE } else { USUAL_MODE };
    rename_new_file_over(path, mode, |mut file| file.write_all(contents))
}

/// Has `fill` write a new file beside `target`, and renames that. If either fails, it is deleted.
fn rename_new_file_over<E: From<io::Error>>(
    target: &Path,
    mode: u32,
    fill: impl FnOnce(File) -> Result<(), E>,
) -> Result<(), E> {
    let (file, temporary) = create_in(directory_of(target), mode)?;
    let outcome = fill(file).and_then(|()| Ok(fs::rename(&temporary, target)?));
    if outcome.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    outcome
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
    attributes::copy(old, file);
    if fchown(file, Some(details.uid()), None).is_err() {
        mode &= !SET_USER;
    }
    let _ = file.set_permissions(Permissions::from_mode(mode));
    Ok(())
}

/// Waits until what was written is on the disk. Some file systems cannot, which is no failure.
pub fn make_durable(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}
