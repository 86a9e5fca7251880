//! Primitives that read pictures.

use caper_abi::types::Types;
use caper_imaging::format::read::{self, Format, Options, Source};
use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::value::{Bytevector, Value};

use super::NewPicture;
use crate::image::warnings::reading;
use crate::system::text::FileName;

/// A file's name or its bytes, as `picture-source` gives them.
pub struct PictureSource(pub Source);

fn source(value: Value) -> Option<Source> {
    match value.cast::<Bytevector>() {
        Some(contents) => Some(Source::Bytes(contents.bytes().to_vec())),
        None => Some(Source::Path(value.cast::<FileName>()?.as_ref().to_owned())),
    }
}

arguments! {
    PictureSource: Types::STRING.or(Types::BYTEVECTOR),
        "a file name, a binary input port or a bytevector",
        |value| source(value).map(PictureSource);
}

/// Runs `read` and shows its warnings. Its failure is a file error, even if the file has no name.
pub fn from_file<T>(read: impl FnOnce() -> caper_imaging::Result<T>) -> Result<T> {
    reading(read).map_err(|fault| Error::new(ErrorKind::File, fault.to_string(), &[]))
}

primitives! {
    /// Whether these bytes start a picture file.
    "%picture-start?" => Impure fn is_picture_start(start: Bytevector) -> bool {
        Format::of(&start.bytes()).is_some()
    }

    /// A page of a picture file.
    "%picture-read" => Impure fn picture_read(
        file: PictureSource, page: usize, upright: bool, srgb: bool
    ) -> Result<NewPicture> {
        from_file(|| read::read(file.0, page, Options { upright, srgb })).map(NewPicture)
    }
}
