//! Primitives that resample and filter pictures.

use caper_abi::types::Types;
use caper_imaging::filter::{Filter, Rotation};
use caper_kernel::error::{Error, Result};
use caper_kernel::value::{Value, Vector};
use caper_number::Number;

use super::{AnyColour, AnyPicture, NewPicture, produced};
use crate::image::arguments::Finite;

/// A filter, by the number that `filter-number` in `(caper picture filter)` gives.
pub struct FilterNumber(pub Filter);

const FILTERS: [Filter; 5] =
    [Filter::Nearest, Filter::Box, Filter::Bilinear, Filter::Bicubic, Filter::Lanczos];

arguments! {
    FilterNumber: Types::FIXNUM, "a filter", |value| {
        FILTERS.get(value.cast::<usize>()?).copied().map(FilterNumber)
    };
}

fn finite(value: Value) -> Result<f64> {
    let real = value.cast::<Finite>().ok_or_else(|| Error::expected("a finite real number", value));
    Ok(real?.0)
}

fn row_of_weights(row: Value) -> Result<Vec<f64>> {
    let row = row.cast::<Vector>().ok_or_else(|| Error::expected("a vector", row))?;
    row.elements().iter().map(finite).collect()
}

/// What a curve's procedure returned, rounded and clamped.
fn level(value: Value) -> Result<u16> {
    let real = value.cast::<Number>().and_then(|it| it.to_f64().ok()).filter(|it| !it.is_nan());
    let real = real.ok_or_else(|| Error::expected("a real number from the procedure", value))?;
    Ok(real.round() as u16)
}

primitives! {
    /// A mirror image.
    "%picture-flip" => Impure
    fn picture_flip(picture: AnyPicture, horizontal: bool) -> Result<NewPicture> {
        produced(picture.borrow().view().flip(horizontal))
    }

    /// A picture at another size.
    "%picture-resize" => Impure fn picture_resize(
        picture: AnyPicture, height: usize, width: usize, filter: FilterNumber
    ) -> Result<NewPicture> {
        produced(picture.borrow().view().resize(height, width, filter.0))
    }

    /// A picture turned anticlockwise.
    "%picture-rotate" => Impure fn picture_rotate(
        picture: AnyPicture, degrees: Finite, grow: bool, filter: FilterNumber, background: AnyColour
    ) -> Result<NewPicture> {
        let options = Rotation { grow, filter: filter.0, background: background.0 };
        produced(picture.borrow().view().rotate(degrees.0, &options))
    }

    /// A Gaussian blur.
    "picture-blur" => Impure
    fn picture_blur(picture: AnyPicture, sigma: Finite) -> Result<NewPicture> {
        produced(picture.borrow().view().blur(sigma.0))
    }

    /// A picture sharpened by an unsharp mask.
    "picture-sharpen" => Impure
    fn picture_sharpen(picture: AnyPicture, sigma: Finite, amount: Finite) -> Result<NewPicture> {
        produced(picture.borrow().view().sharpen(sigma.0, amount.0))
    }

    /// The median of a square around each pixel.
    "picture-median" => Impure
    fn picture_median(picture: AnyPicture, side: usize) -> Result<NewPicture> {
        produced(picture.borrow().view().median(side))
    }

    /// A convolution with a vector of vectors of weights. A divisor of `#f` is the default one.
    "%picture-convolve" => Impure
    fn picture_convolve(picture: AnyPicture, rows: Vector, divisor: Value) -> Result<NewPicture> {
        let rows = rows.elements().iter().map(row_of_weights).collect::<Result<Vec<_>>>()?;
        let divisor = (divisor != Value::FALSE).then(|| finite(divisor)).transpose()?;
        produced(picture.borrow().view().convolve(&rows, divisor))
    }

    /// A picture whose levels have gone through a vector of real numbers.
    "%picture-curve" => Impure
    fn picture_curve(picture: AnyPicture, table: Vector) -> Result<NewPicture> {
        let table = table.elements().iter().map(level).collect::<Result<Vec<_>>>()?;
        produced(picture.borrow().view().curve(&table))
    }
}
