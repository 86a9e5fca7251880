//! The first picture of a PNG, JPEG, GIF or BMP file, just as it is stored. This is what viewports
//! show, and it spares their programs the other decoders and the conversion of profiles.

use super::animation::{Animation, Film};
use super::gif::Gif;
use super::{Format, Input, Name, Pages, Source, bmp};
use crate::format::full_colour::mix_inks;
use crate::format::{jpeg, png};
use crate::{Cause, Picture, Result};
use std::path::Path;

/// A file that has been read but not decoded, so that a caller can refuse its size.
pub struct Plain {
    name: Name,
    contents: Contents,
}

enum Contents {
    Png(Vec<u8>),
    Jpeg(Vec<u8>),
    Gif(Box<Gif>),
    Bmp(Vec<u8>),
}

impl Plain {
    /// `None` for a file of any other kind.
    pub fn open(path: &Path) -> Result<Option<Plain>> {
        let input = match Input::open(Source::Path(path.to_owned())) {
            Err(error) if matches!(error.cause, Cause::Format(_)) => return Ok(None),
            opened => opened?,
        };
        let name = input.name.clone();
        let contents = match input.format {
            Format::Png => Contents::Png(input.into_bytes()?),
            Format::Jpeg => Contents::Jpeg(input.into_bytes()?),
            Format::Gif => Contents::Gif(Box::new(Gif::parse(input.into_bytes()?)?)),
            Format::Bmp => Contents::Bmp(input.into_bytes()?),
            _ => return Ok(None),
        };
        Ok(Some(Plain { name, contents }))
    }

    /// The height and width that it claims.
    pub fn size(&self) -> Result<(usize, usize)> {
        Ok(match &self.contents {
            Contents::Png(bytes) => png::read_header(bytes)?.size(),
            Contents::Jpeg(bytes) => jpeg::header(bytes).map(|it| (it.height, it.width))?,
            Contents::Gif(gif) => gif.header().size(),
            Contents::Bmp(bytes) => bmp::header(bytes)?.size(),
        })
    }

    pub fn decode(self) -> Result<Picture> {
        let stored = match self.contents {
            Contents::Png(bytes) => png::read_picture(&bytes)?,
            Contents::Jpeg(bytes) => jpeg::read(&bytes, 1)?,
            Contents::Gif(gif) => Animation::new(*gif).page(0)?.expect("it has a frame"),
            Contents::Bmp(bytes) => bmp::read(&bytes)?,
        };
        stored.flaw.inspect(|flaw| self.name.warn(flaw));
        if stored.is_cmyk { mix_inks(stored.picture) } else { Ok(stored.picture) }
    }
}
