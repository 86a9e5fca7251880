//! Primitives for what bitmaps and greymaps both record: a position and a resolution.

use std::convert::Infallible;

use caper_imaging::Metadata;
use caper_kernel::error::{Error, Result};
use caper_kernel::primitive::argument;
use caper_kernel::value::Value;

use super::arguments::Finite;
use super::classes::{BitmapHandle, GreymapHandle};

pub(super) fn with_metadata<T>(image: Value, access: impl FnOnce(&mut Metadata) -> T) -> Result<T> {
    Ok(match image.cast::<BitmapHandle>() {
        Some(bitmap) => bitmap.change(|bitmap| access(&mut bitmap.metadata)),
        None => argument::<GreymapHandle>(image)?.change(|greymap| access(&mut greymap.metadata)),
    })
}

fn origin(metadata: &mut Metadata, across: bool) -> &mut i64 {
    if across { &mut metadata.ocol } else { &mut metadata.orow }
}

primitives! {
    /// An image's original column if `across` is true, or else its original row.
    "%image-origin" => Impure fn image_origin(image: Value, across: bool) -> Result<Option<Value>> {
        with_metadata(image, |metadata| Value::fixnum(*origin(metadata, across)))
    }

    /// Changes what `%image-origin` gives.
    "%image-origin-set!" => Impure
    fn set_image_origin(image: Value, across: bool, position: i64) -> Result<()> {
        with_metadata(image, |metadata| *origin(metadata, across) = position)
    }

    /// An image's horizontal resolution if `across` is true, or else its vertical one.
    "%image-resolution" => Impure fn image_resolution(image: Value, across: bool) -> Result<f64> {
        with_metadata(image, |metadata| metadata.dpi()[usize::from(!across)])
    }

    /// Changes what `%image-resolution` gives.
    "%image-resolution-set!" => Impure
    fn set_image_resolution(image: Value, across: bool, dpi: Finite) -> Result<()> {
        with_metadata(image, |metadata| {
            let mut both = metadata.dpi();
            both[usize::from(!across)] = dpi.0;
            metadata.set_dpi(both);
        })
    }

    /// Raises the error for a row and a column that name no pixel of an image.
    "%no-such-pixel" => Impure
    fn no_such_pixel(image: Value, row: Value, col: Value) -> Result<Infallible> {
        let (height, width) = match image.cast::<BitmapHandle>() {
            Some(bitmap) => (bitmap.borrow().height(), bitmap.borrow().width()),
            None => {
                let greymap: GreymapHandle = argument(image)?;
                (greymap.borrow().height(), greymap.borrow().width())
            }
        };
        Err(match row.cast::<usize>().is_some_and(|row| row < height) {
            true => Error::expected(&format!("a column from 0 to {}", width - 1), col),
            false => Error::expected(&format!("a row from 0 to {}", height - 1), row),
        })
    }
}
