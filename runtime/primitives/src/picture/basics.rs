//! Primitives that make, copy, crop and convert pictures.

use caper_imaging::{Pixmap, Region};
use caper_kernel::error::{Error, Result};
use caper_kernel::value::Value;

use super::{AnyPicture, NewPicture, produced};

/// Whether a pixmap of `depth` bits is the deeper sort.
pub(super) fn is_deep(depth: Value) -> Result<bool> {
    match depth.as_fixnum() {
        Some(8) => Ok(false),
        Some(16) => Ok(true),
        _ => Err(Error::expected("a depth of 8 or 16", depth)),
    }
}

primitives! {
    /// A white and opaque pixmap.
    "%pixmap-create" => Impure fn pixmap_create(
        height: usize, width: usize, channels: usize, depth: Value
    ) -> Result<NewPicture> {
        match is_deep(depth)? {
            false => produced(Pixmap::<u8>::new(height, width, channels)),
            true => produced(Pixmap::<u16>::new(height, width, channels)),
        }
    }

    /// A copy of a picture.
    "picture-copy" => Impure fn picture_copy(picture: AnyPicture) -> Result<NewPicture> {
        produced(picture.borrow().view().copy())
    }

    /// A copy of a region of a picture.
    "picture-crop" => Impure fn picture_crop(
        picture: AnyPicture, row: usize, col: usize, height: usize, width: usize
    ) -> Result<NewPicture> {
        produced(picture.borrow().view().crop(Region { row, col, height, width }))
    }

    /// Whether two pictures have the same kind, size and samples.
    "picture-equal?" => Impure
    fn pictures_are_equal(first: AnyPicture, second: AnyPicture) -> bool {
        first.borrow().view().same_pixels(second.borrow().view())
    }

    /// A picture as a new bitmap.
    "picture->bitmap" => Impure fn picture_to_bitmap(picture: AnyPicture) -> Result<NewPicture> {
        produced(picture.borrow().view().to_bitmap())
    }

    /// A picture as a new greymap.
    "picture->greymap" => Impure fn picture_to_greymap(picture: AnyPicture) -> Result<NewPicture> {
        produced(picture.borrow().view().to_greymap())
    }

    /// A picture as a new pixmap.
    "%picture->pixmap" => Impure
    fn picture_to_pixmap(picture: AnyPicture, channels: usize, depth: Value) -> Result<NewPicture> {
        match is_deep(depth)? {
            false => produced(picture.borrow().view().to_pixmap::<u8>(channels)),
            true => produced(picture.borrow().view().to_pixmap::<u16>(channels)),
        }
    }
}
