//! Reading a picture of any format.

mod source;

pub use source::{Format, Source};
pub(crate) use source::{Input, Name};

use super::jpeg;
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

/// Pages count from 0.
pub fn read(source: Source, page: usize, options: Options) -> Result<Picture> {
    read_input(Input::open(source)?, page, options)
}

/// The same, for a caller that has looked at the format.
pub(crate) fn read_input(input: Input, page: usize, options: Options) -> Result<Picture> {
    let name: Name = input.name.clone();
    name.concerning(|| match (input.format, page) {
        (Format::Jpeg, 0) => {
            jpeg::read(&input.into_bytes()?, 1)?.finish(options, &|flaw| name.warn(flaw))
        }
        _ => Err(Error::format("it cannot be read")),
    })
}
