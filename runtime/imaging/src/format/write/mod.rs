//! Writing a picture of any kind in any format. A picture that the format cannot hold as it is, is
//! converted to the nearest thing that it can.

mod deflate;
pub(crate) mod draft;
mod jpeg;
mod netpbm;
mod options;
mod pages;
mod pdf;
mod png;
mod rows;
mod tiff;
mod webp;

pub use draft::Draft;
pub use options::{Compression, Options};
pub use pages::Pages;

use super::file;
use crate::{Error, PictureRef, Result};
use caper_files::Eager;
use std::io::{self, Write};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Jpeg,
    Png,
    Tiff,
    Webp,
    Pdf,
    Pbm,
    Pgm,
    Ppm,
    Pam,
    /// PBM, PGM or PPM, whichever suits the picture.
    Pnm,
}

/// The extensions.
const NAMES: [(&str, Format); 14] = [
    ("jpeg", Format::Jpeg),
    ("jpg", Format::Jpeg),
    ("jpe", Format::Jpeg),
    ("jfif", Format::Jpeg),
    ("png", Format::Png),
    ("tiff", Format::Tiff),
    ("tif", Format::Tiff),
    ("webp", Format::Webp),
    ("pdf", Format::Pdf),
    ("pbm", Format::Pbm),
    ("pgm", Format::Pgm),
    ("ppm", Format::Ppm),
    ("pam", Format::Pam),
    ("pnm", Format::Pnm),
];

impl Format {
    /// By its name or an extension, in any case.
    pub fn named(name: &str) -> Option<Format> {
        NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, format)| format)
    }

    pub fn of_file(path: &Path) -> Option<Format> {
        Format::named(path.extension()?.to_str()?)
    }

    pub fn has_pages(self) -> bool {
        matches!(self, Format::Tiff | Format::Pdf)
    }

    /// The names of the formats that `is_wanted`, as in "tiff, tif or pdf".
    pub fn list(is_wanted: impl Fn(Format) -> bool) -> String {
        let mut names: Vec<_> = NAMES.iter().filter(|it| is_wanted(it.1)).map(|it| it.0).collect();
        let last = names.pop().unwrap_or_default();
        format!("{} or {last}", names.join(", "))
    }
}

/// Replaces a file, all at once or not at all.
pub fn write(picture: PictureRef, format: Format, options: &Options, path: &Path) -> Result<()> {
    file::replace(path, |out| write_to(&mut Eager::new(out), picture, format, options))
}

/// The bytes of a file.
pub fn encode(picture: PictureRef, format: Format, options: &Options) -> Result<Vec<u8>> {
    let mut memory = Memory(Vec::new());
    write_to(&mut memory, picture, format, options)?;
    Ok(memory.0)
}

fn write_to(
    out: &mut dyn Write,
    picture: PictureRef,
    format: Format,
    options: &Options,
) -> Result<()> {
    match format {
        Format::Jpeg => jpeg::write(out, picture, options),
        Format::Png => png::write(out, picture, options),
        Format::Tiff => tiff::write(out, picture, options),
        Format::Webp => webp::write(out, picture, options),
        Format::Pdf => pdf::write(out, picture, options),
        _ => netpbm::write(out, picture, format),
    }
}

/// Refuses a picture with a side of more than `most` pixels.
fn check_size(picture: PictureRef, format: &str, most: usize) -> Result<()> {
    match (picture.height(), picture.width()) {
        (height, width) if height.max(width) <= most => Ok(()),
        (height, width) => Err(Error::argument(format!(
            "{format} cannot hold a picture of {height} by {width}: the limit is {most} pixels each way"
        ))),
    }
}

/// Like a `Vec`, but running out of memory is an error.
struct Memory(Vec<u8>);

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
