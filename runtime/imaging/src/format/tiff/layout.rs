//! A TIFF file's header, which sets the byte order and the width of offsets for all that follows.

use crate::limits::zeroed;
use crate::{Cause, Error, Result};
use std::fs::File;
use std::io::ErrorKind;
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

/// A file that starts as TIFF files do.
pub struct TiffFile {
    pub file: File,
    pub layout: Layout,
}

impl TiffFile {
    pub fn new(file: File) -> Result<TiffFile> {
        let mut start = [0; 4];
        file.read_exact_at(&mut start, 0)?;
        match start {
            [b'I', b'I', version @ (42 | 43), 0] | [b'M', b'M', 0, version @ (42 | 43)] => {
                let layout = Layout { big_endian: start[0] == b'M', big_tiff: version == 43 };
                Ok(TiffFile { file, layout })
            }
            _ => Err(Error::format("not a TIFF file")),
        }
    }

    pub fn length(&self) -> Result<u64> {
        Ok(self.file.metadata()?.len())
    }

    /// The `count` bytes at `offset`, or as many of them as the file has.
    pub fn read_up_to(&self, offset: u64, count: usize) -> Result<Vec<u8>> {
        if i64::try_from(offset.saturating_add(count as u64)).is_err() {
            return Ok(Vec::new());
        }
        let (mut bytes, mut filled) = (zeroed::<u8>(count)?.into_vec(), 0);
        while filled < count {
            match self.file.read_at(&mut bytes[filled..], offset + filled as u64) {
                Ok(0) => break,
                Ok(more) => filled += more,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        bytes.truncate(filled);
        Ok(bytes)
    }

    pub fn read(&self, offset: u64, count: usize) -> Result<Vec<u8>> {
        let bytes = self.read_up_to(offset, count)?;
        if bytes.len() == count { Ok(bytes) } else { Err(Cause::Truncated.into()) }
    }
}
