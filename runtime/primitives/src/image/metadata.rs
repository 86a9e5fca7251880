//! Primitives for what every picture records, a position and a resolution, and for its bounds.

use std::convert::Infallible;

use caper_imaging::Metadata;
use caper_kernel::error::{Error, Result};
use caper_kernel::value::Value;

use super::any::AnyPicture;
use super::arguments::Finite;

fn origin(metadata: &mut Metadata, across: bool) -> &mut i64 {
    if across { &mut metadata.ocol } else { &mut metadata.orow }
}

/// The error for the first of a row, a column and perhaps a channel that lies outside a picture.
fn outside(picture: AnyPicture, indices: &[Value]) -> Error {
    let picture = picture.borrow();
    let view = picture.view();
    let axes = [("row", view.height()), ("column", view.width()), ("channel", view.channels())];
    let is_inside = |at: usize| indices[at].cast::<usize>().is_some_and(|it| it < axes[at].1);
    let at = (0..indices.len() - 1).take_while(|&at| is_inside(at)).count();
    Error::expected(&format!("a {} from 0 to {}", axes[at].0, axes[at].1 - 1), indices[at])
}

primitives! {
    /// An image's original column if `across` is true, or else its original row.
    "%image-origin" => Impure
    fn image_origin<'h>(image: AnyPicture<'h>, across: bool) -> Option<Value<'h>> {
        image.change_metadata(|metadata| Value::fixnum(*origin(metadata, across)))
    }

    /// Changes what `%image-origin` gives.
    "%image-origin-set!" => Impure
    fn set_image_origin(image: AnyPicture, across: bool, position: i64) -> () {
        image.change_metadata(|metadata| *origin(metadata, across) = position)
    }

    /// An image's horizontal resolution if `across` is true, or else its vertical one.
    "%image-resolution" => Impure fn image_resolution(image: AnyPicture, across: bool) -> f64 {
        image.borrow().view().metadata().dpi()[usize::from(!across)]
    }

    /// Changes what `%image-resolution` gives.
    "%image-resolution-set!" => Impure
    fn set_image_resolution(image: AnyPicture, across: bool, dpi: Finite) -> () {
        image.change_metadata(|metadata| {
            let mut both = metadata.dpi();
            both[usize::from(!across)] = dpi.0;
            metadata.set_dpi(both);
        })
    }

    /// Raises the error for a row and a column that name no pixel of an image.
    "%no-such-pixel" => Impure
    fn no_such_pixel(image: AnyPicture, row: Value, col: Value) -> Result<Infallible> {
        Err(outside(image, &[row, col]))
    }

    /// The same, with a channel.
    "%no-such-sample" => Impure
    fn no_such_sample(image: AnyPicture, row: Value, col: Value, channel: Value) -> Result<Infallible> {
        Err(outside(image, &[row, col, channel]))
    }
}
