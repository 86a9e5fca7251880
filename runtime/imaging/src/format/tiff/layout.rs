//! A TIFF file's header, which sets the byte order and the width of offsets for all that follows.

use crate::limits::zeroed;
use crate::{Cause, Error, Result};
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::os::unix::fs::FileExt;

#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub big_endian: bool,
    pub big_tiff: bool,
}

impl Layout {
    /// The bytes in a file offset. The header takes twice as many, and ends with the first link.
    pub fn offset_bytes(self) -> usize {
        if self.big_tiff { 8 } else { 4 }
    }

    /// The bytes in a directory's count of entries.
    pub fn count_bytes(self) -> usize {
        if self.big_tiff { 8 } else { 2 }
    }

    pub fn entry_bytes(self) -> usize {
        4 + 2 * self.offset_bytes()
    }

    pub fn put(self, out: &mut Vec<u8>, value: u64, bytes: usize) {
        match self.big_endian {
            true => out.extend(&value.to_be_bytes()[8 - bytes..]),
            false => out.extend(&value.to_le_bytes()[..bytes]),
        }
    }

    /// The number in a field of up to 8 bytes.
    #[inline]
    pub fn get(self, field: &[u8]) -> u64 {
        let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        match self.big_endian {
            true => field.iter().fold(0, append),
            false => field.iter().rev().fold(0, append),
        }
    }
}

enum Store {
    Disk(File),
    Memory(Vec<u8>),
}

/// A file that starts as TIFF files do.
pub struct TiffFile {
    store: Store,
    pub layout: Layout,
}

impl TiffFile {
    pub fn new(file: File) -> Result<TiffFile> {
        TiffFile::of(Store::Disk(file))
    }

    pub fn in_memory(bytes: Vec<u8>) -> Result<TiffFile> {
        TiffFile::of(Store::Memory(bytes))
    }

    fn of(store: Store) -> Result<TiffFile> {
        let (mut file, mut start) = (TiffFile { store, layout: Layout::default() }, [0; 4]);
        file.read_into(0, &mut start)?;
        match start {
            [b'I', b'I', version @ (42 | 43), 0] | [b'M', b'M', 0, version @ (42 | 43)] => {
                file.layout = Layout { big_endian: start[0] == b'M', big_tiff: version == 43 };
                Ok(file)
            }
            _ => Err(Error::format("not a TIFF file")),
        }
    }

    pub fn on_disk(&self) -> Option<&File> {
        match &self.store {
            Store::Disk(file) => Some(file),
            Store::Memory(_) => None,
        }
    }

    pub fn length(&self) -> Result<u64> {
        Ok(match &self.store {
            Store::Disk(file) => file.metadata()?.len(),
            Store::Memory(bytes) => bytes.len() as u64,
        })
    }

    /// Fills `bytes` from `offset` on, as far as the file goes, and returns how many that was.
    fn fill(&self, offset: u64, bytes: &mut [u8]) -> Result<usize> {
        if i64::try_from(offset.saturating_add(bytes.len() as u64)).is_err() {
            return Ok(0);
        }
        let mut filled = 0;
        while filled < bytes.len() {
            let (at, room) = (offset + filled as u64, &mut bytes[filled..]);
            let outcome = match &self.store {
                Store::Disk(file) => file.read_at(room, at),
                Store::Memory(all) => all.get(at as usize..).unwrap_or_default().read(room),
            };
            match outcome {
                Ok(0) => break,
                Ok(more) => filled += more,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(filled)
    }

    /// The `count` bytes at `offset`, or as many of them as the file has.
    pub fn read_up_to(&self, offset: u64, count: usize) -> Result<Vec<u8>> {
        let mut bytes = zeroed::<u8>(count)?.into_vec();
        let filled = self.fill(offset, &mut bytes)?;
        bytes.truncate(filled);
        Ok(bytes)
    }

    pub fn read_into(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        if self.fill(offset, bytes)? == bytes.len() { Ok(()) } else { Err(Cause::Truncated.into()) }
    }

    pub fn read(&self, offset: u64, count: usize) -> Result<Vec<u8>> {
        let mut bytes = zeroed::<u8>(count)?.into_vec();
        self.read_into(offset, &mut bytes)?;
        Ok(bytes)
    }
}
