//! A file that is prepared a page at a time, while the program does other things.
//!
//! A draft has no name, so it leaves nothing behind however the process ends. It has no buffer, and
//! dropping it does nothing but close it, so a child process that inherits one cannot harm it by
//! ending.

use crate::Result;
use crate::error::concerning;
use crate::format::file;
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

pub struct Draft {
    /// The file that it will replace, if any.
    path: Option<PathBuf>,
    pub(crate) file: File,
    /// What lies beyond this is left from a write that failed.
    pub(crate) length: u64,
}

impl Draft {
    pub(crate) fn create(path: Option<&Path>) -> Result<Draft> {
        let file = match path {
            Some(path) => concerning(path, || Ok(caper_files::scratch_for(path)?))?,
            None => {
                let directory = std::env::temp_dir();
                concerning(&directory, || Ok(caper_files::scratch_in(&directory)?))?
            }
        };
        Ok(Draft { path: path.map(Path::to_owned), file, length: 0 })
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Names the file in an error of `work`.
    pub(crate) fn concerning<T>(
        &mut self,
        work: impl FnOnce(&mut Draft) -> Result<T>,
    ) -> Result<T> {
        match self.path.clone() {
            Some(path) => concerning(&path, || work(self)),
            None => work(self),
        }
    }

    /// Adds all of the pieces, or none.
    pub(crate) fn append(&mut self, pieces: &[impl AsRef<[u8]>]) -> Result<()> {
        self.length = write_pieces_at(&self.file, pieces, self.length)?;
        Ok(())
    }

    /// Some of the bytes from `offset` on, and none at the end.
    pub fn bytes_from(&self, offset: u64) -> Result<Vec<u8>> {
        const MOST_BYTES: u64 = 256 << 10;
        let mut bytes = vec![0; self.length.saturating_sub(offset).min(MOST_BYTES) as usize];
        self.file.read_exact_at(&mut bytes, offset)?;
        Ok(bytes)
    }

    /// Replaces the file that it was made for, if any.
    pub fn publish(self) -> Result<()> {
        let Some(path) = &self.path else { return Ok(()) };
        file::replace(path, |out| Ok(io::copy(&mut self.file.take(self.length), out).map(drop)?))
    }
}

/// Returns where they end.
pub(crate) fn write_pieces_at(file: &File, pieces: &[impl AsRef<[u8]>], start: u64) -> Result<u64> {
    pieces.iter().try_fold(start, |at, piece| {
        file.write_all_at(piece.as_ref(), at)?;
        Ok(at + piece.as_ref().len() as u64)
    })
}
