//! Where a picture comes from, and which format its first bytes show it to have.

use crate::error::concerning;
use crate::format::png::SIGNATURE as PNG_SIGNATURE;
use crate::format::tiff::TiffFile;
use crate::format::warnings;
use crate::limits::zeroed;
use crate::{Error, Result};
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

pub enum Source {
    Path(PathBuf),
    /// All that a file would hold.
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Jpeg,
    Png,
    Tiff,
    WebP,
    Gif,
    Bmp,
    Pbm,
    Pgm,
    Ppm,
    Pam,
}

impl Format {
    /// How many bytes tell a format.
    pub const START_BYTES: usize = 12;

    pub fn of(start: &[u8]) -> Option<Format> {
        Some(match start {
            [0xFF, 0xD8, 0xFF, ..] => Format::Jpeg,
            _ if start.starts_with(&PNG_SIGNATURE[..4]) => Format::Png,
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Format::Tiff,
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Format::WebP,
            [b'G', b'I', b'F', b'8', ..] => Format::Gif,
            [b'B', b'M', ..] => Format::Bmp,
            [b'P', digit, next, ..] if next.is_ascii_whitespace() || *next == b'#' => match digit {
                b'1' | b'4' => Format::Pbm,
                b'2' | b'5' => Format::Pgm,
                b'3' | b'6' => Format::Ppm,
                b'7' => Format::Pam,
                _ => return None,
            },
            _ => return None,
        })
    }

    /// In lower case.
    pub fn name(self) -> &'static str {
        match self {
            Format::Jpeg => "jpeg",
            Format::Png => "png",
            Format::Tiff => "tiff",
            Format::WebP => "webp",
            Format::Gif => "gif",
            Format::Bmp => "bmp",
            Format::Pbm => "pbm",
            Format::Pgm => "pgm",
            Format::Ppm => "ppm",
            Format::Pam => "pam",
        }
    }
}

/// What errors and warnings call a source. Bytes have no name.
#[derive(Clone)]
pub(crate) struct Name(Option<PathBuf>);

impl Name {
    /// Runs `work`, and names the file in its error.
    pub fn concerning<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        match &self.0 {
            Some(path) => concerning(path, work),
            None => work(),
        }
    }

    pub fn warn(&self, flaw: impl Display) {
        warnings::add(self.in_warnings(), flaw);
    }

    pub fn in_warnings(&self) -> &Path {
        self.0.as_deref().unwrap_or(Path::new("a picture without a file name"))
    }
}

/// A source of which only enough has been read to tell its format, since a device may have no end.
pub(crate) struct Input {
    pub format: Format,
    pub name: Name,
    start: Vec<u8>,
    /// What follows `start`, unless that is everything.
    rest: Option<File>,
}

impl Input {
    pub fn open(source: Source) -> Result<Input> {
        let (name, mut start) = match source {
            Source::Path(path) => (Name(Some(path)), Vec::new()),
            Source::Bytes(bytes) => (Name(None), bytes),
        };
        let (format, rest) = name.concerning(|| {
            let rest = name.0.as_ref().map(File::open).transpose()?;
            if let Some(file) = &rest {
                file.take(Format::START_BYTES as u64).read_to_end(&mut start)?;
            }
            Ok((Format::of(&start).ok_or_else(|| unknown(&start))?, rest))
        })?;
        Ok(Input { format, name, start, rest })
    }

    pub fn into_bytes(self) -> Result<Vec<u8>> {
        let Some(mut file) = self.rest else { return Ok(self.start) };
        // Memory from here is the cheapest to touch. A pipe has no length, and its bytes grow.
        let mut bytes = zeroed(file.metadata()?.len() as usize)?.into_vec();
        bytes.clear();
        bytes.extend(self.start);
        file.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn into_stream(self) -> BufReader<Box<dyn Read>> {
        let start = Cursor::new(self.start);
        BufReader::with_capacity(
            64 << 10,
            match self.rest {
                Some(file) => Box::new(start.chain(file)),
                None => Box::new(start),
            },
        )
    }

    /// What a pipe holds is first copied to a nameless file.
    pub fn into_tiff(self) -> Result<TiffFile> {
        let (Some(mut file), Some(path)) = (self.rest, &self.name.0) else {
            return TiffFile::in_memory(self.start);
        };
        if file.rewind().is_ok() {
            return TiffFile::new(file);
        }
        let mut copy = caper_files::scratch_for(path)?;
        io::copy(&mut self.start.chain(file), &mut copy)?;
        TiffFile::new(copy)
    }
}

fn unknown(start: &[u8]) -> Error {
    Error::format(match start {
        [] => "the file is empty",
        _ => "not a JPEG, PNG, TIFF, WebP, GIF, BMP or Netpbm file",
    })
}
