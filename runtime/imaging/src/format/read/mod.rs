//! Reading a picture of any format.
//!
//! A `source` shows its format. That format's decoder gives each page as it is `Stored`, which is then
//! turned upright and converted to sRGB. `info` reads the same files as far as their headers.

mod animation;
mod bmp;
mod gif;
mod info;
mod netpbm;
mod plain;
mod source;
mod webp;

pub use super::kind::Kind;
pub use info::{Info, info};
pub use plain::Plain;
pub use source::{Format, Source};
pub(crate) use source::{Input, Name};

use self::animation::Animation;
use super::stored::Stored;
use super::{jpeg, png, tiff};
use crate::{Error, Picture, Result};

#[derive(Clone, Copy)]
pub struct Options {
    /// Whether to turn the picture as its orientation says.
    pub upright: bool,
    /// Whether to convert its colours to sRGB by its profile.
    pub srgb: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { upright: true, srgb: true }
    }
}

/// The decoder of one file.
pub(crate) trait Pages {
    /// `None` if there is no such page. Each call must ask for a later page than the last.
    fn page(&mut self, number: usize) -> Result<Option<Stored>>;

    /// For when `page` has found none.
    fn count(&mut self) -> Result<usize>;
}

/// A file of a format that has no pages.
struct Single(Vec<u8>, fn(&[u8]) -> Result<Stored>);

impl Pages for Single {
    fn page(&mut self, number: usize) -> Result<Option<Stored>> {
        (number == 0).then(|| self.1(&self.0)).transpose()
    }

    fn count(&mut self) -> Result<usize> {
        Ok(1)
    }
}

/// Gives the pages of a file in order.
pub struct Reader {
    format: Format,
    name: Name,
    options: Options,
    pub(crate) pages: Box<dyn Pages>,
    next: usize,
}

impl Reader {
    pub fn open(source: Source, options: Options) -> Result<Reader> {
        Reader::of(Input::open(source)?, options)
    }

    pub(crate) fn of(input: Input, options: Options) -> Result<Reader> {
        let (format, name) = (input.format, input.name.clone());
        let pages = name.concerning(|| -> Result<Box<dyn Pages>> {
            Ok(match format {
                Format::Jpeg => Box::new(Single(input.into_bytes()?, |it| jpeg::read(it, 1))),
                Format::Png => Box::new(Single(input.into_bytes()?, png::read_picture)),
                Format::Bmp => Box::new(Single(input.into_bytes()?, bmp::read)),
                Format::Tiff => Box::new(tiff::Pictures::open(input)?),
                Format::Gif => Box::new(Animation::new(gif::Gif::parse(input.into_bytes()?)?)),
                Format::WebP => Box::new(Animation::new(webp::WebP::parse(input.into_bytes()?)?)),
                Format::Pbm | Format::Pgm | Format::Ppm | Format::Pam => {
                    Box::new(netpbm::Images::new(input.into_stream()))
                }
            })
        })?;
        Ok(Reader { format, name, options, pages, next: 0 })
    }

    /// `None` after the last.
    pub fn next_page(&mut self) -> Result<Option<Picture>> {
        let page = self.page(self.next)?;
        self.next += 1;
        if page.is_none() {
            // Counting tells of any flaw in how the pages end.
            self.name.concerning(|| self.pages.count())?;
        }
        Ok(page)
    }

    fn page(&mut self, number: usize) -> Result<Option<Picture>> {
        self.name.concerning(|| {
            let Some(stored) = self.pages.page(number)? else { return Ok(None) };
            let warn = |flaw: &str| match (self.format, number) {
                (Format::Tiff, _) | (_, 1..) => {
                    self.name.warn(format_args!("page {number}: {flaw}"))
                }
                _ => self.name.warn(flaw),
            };
            stored.finish(self.options, &warn).map(Some)
        })
    }
}

/// Pages count from 0.
pub fn read(source: Source, page: usize, options: Options) -> Result<Picture> {
    read_input(Input::open(source)?, page, options)
}

/// The same, for a caller that has looked at the format.
pub(crate) fn read_input(input: Input, page: usize, options: Options) -> Result<Picture> {
    let mut reader = Reader::of(input, options)?;
    match reader.page(page)? {
        Some(picture) => Ok(picture),
        None => reader.name.concerning(|| Err(no_such_page(page, reader.pages.count()?))),
    }
}

pub(crate) fn no_such_page(page: usize, count: usize) -> Error {
    Error::format(match count {
        ..=1 => format!("there is no page {page}: the only page is 0"),
        _ => format!("there is no page {page}: the pages are 0 to {}", count - 1),
    })
}

/// The number in a field that has its low byte first.
fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}
