//! Makes temporary files, with and without names.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::{env, process};

use crate::destination::{Destination, directory_of};

pub(crate) const PRIVATE_MODE: u32 = 0o600;

/// Creates a file under a name that nothing in `directory` has, and returns it with that name.
pub(crate) fn create_in(directory: &Path, mode: u32) -> io::Result<(File, PathBuf)> {
    static SERIAL: AtomicU64 = AtomicU64::new(0);
    loop {
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let path = directory.join(format!(".caper-{}-{serial}", process::id()));
        match OpenOptions::new().read(true).write(true).create_new(true).mode(mode).open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            opened => return Ok((opened?, path)),
        }
    }
}

/// Opens a file that is about to be replaced, if there is one. It is opened for writing, so that a
/// write-protected file is refused: a rename alone would ignore the protection.
pub(crate) fn open_old(path: &Path) -> io::Result<Option<File>> {
    match OpenOptions::new().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

/// A nameless file in which to prepare what will replace `path`. However the process ends, it
/// leaves nothing behind.
pub fn scratch_for(path: &Path) -> io::Result<File> {
    let directory = match Destination::of(path)? {
        Destination::File(target) => {
            open_old(&target)?;
            directory_of(&target).to_owned()
        }
        Destination::Stream(_) => env::temp_dir(),
    };
    scratch_in(&directory)
}

/// A nameless file on the same disk as `directory`.
pub fn scratch_in(directory: &Path) -> io::Result<File> {
    let (file, name) = create_in(directory, PRIVATE_MODE)?;
    fs::remove_file(name)?;
    Ok(file)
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
