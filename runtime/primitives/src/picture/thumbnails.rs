//! Primitives that read small copies of pictures.

use caper_imaging::format::read::Options;
use caper_imaging::format::thumbnail::{self, Fit};
use caper_kernel::error::{Error, Result};
use caper_kernel::value::{Pair, Value};

use super::NewPicture;
use super::reading::{PictureSource, from_file};

fn side(value: Value) -> Result<usize> {
    let side = value.cast::<usize>().filter(|&side| side > 0);
    side.ok_or_else(|| Error::expected("a positive number of pixels", value))
}

primitives! {
    /// A page of a picture file, at a size that fits in a box. `sides` are its height and width.
    "%picture-thumbnail" => Impure fn picture_thumbnail(
        file: PictureSource, page: usize, sides: Pair, enlarge: bool, upright: bool, srgb: bool
    ) -> Result<NewPicture> {
        let fit = Fit { height: side(sides.car())?, width: side(sides.cdr())?, enlarge };
        from_file(|| thumbnail::read(file.0, page, fit, Options { upright, srgb })).map(NewPicture)
    }
}
