//! Primitives that compose pictures and change their levels.

use caper_graphics::text::{Align, Family, Font, Label};
use caper_imaging::edit::{self, Arithmetic, Dither, Perspective};
use caper_imaging::{Bitmap, Colour, Greymap, Picture, Pixmap};
use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::primitive::{Outcome, argument};
use caper_kernel::value::{Bytevector, Value, Vector};

use super::basics::is_deep;
use super::filters::FilterNumber;
use super::{AnyColour, AnyPicture, NewPicture, produced};
use crate::data::list::elements;
use crate::image::arguments::{Finite, vector_of_counts};
use crate::image::checked;

pub(super) fn list_of_pictures<'h>(
    heap: Heap<'h>,
    pictures: Vec<impl Into<Picture>>,
) -> Result<Value<'h>> {
    pictures.into_iter().try_rfold(Value::NULL, |list, picture| {
        Ok(Value::cons(heap, NewPicture(picture.into()).into_result(heap)?, list))
    })
}

/// The item whose number `choice`, in `(caper core options)`, gave.
fn chosen<T: Copy>(number: usize, items: &[T]) -> Result<T> {
    items.get(number).copied().ok_or_else(|| Error::index(number.into(), items.len()))
}

fn combined(first: AnyPicture, second: AnyPicture, arithmetic: Arithmetic) -> Result<NewPicture> {
    produced(first.borrow().view().combine(second.borrow().view(), arithmetic))
}

fn four_corners(list: Value) -> Option<[[f64; 2]; 4]> {
    let corner = |corner| {
        let numbers = elements(corner).ok()?.map(|it| Some(it.cast::<Finite>()?.0));
        numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
    };
    elements(list).ok()?.map(corner).collect::<Option<Vec<_>>>()?.try_into().ok()
}

primitives! {
    /// A picture's samples.
    "picture->bytevector" => Impure
    fn picture_to_bytevector<'h>(heap: Heap<'h>, picture: AnyPicture) -> Result<Bytevector<'h>> {
        Bytevector::concatenate(heap, &[&checked(picture.borrow().view().to_bytes())?])
    }

    /// A bitmap of packed rows.
    "bytevector->bitmap" => Impure
    fn bytevector_to_bitmap(bytes: Bytevector, height: usize, width: usize) -> Result<NewPicture> {
        produced(Bitmap::from_packed(height, width, &bytes.bytes()))
    }

    /// A greymap with these levels.
    "bytevector->greymap" => Impure
    fn bytevector_to_greymap(bytes: Bytevector, height: usize, width: usize) -> Result<NewPicture> {
        produced(Greymap::from_bytes(height, width, &bytes.bytes()))
    }

    /// A pixmap with these samples.
    "%bytevector->pixmap" => Impure fn bytevector_to_pixmap(
        bytes: Bytevector, height: usize, width: usize, channels: usize, depth: Value
    ) -> Result<NewPicture> {
        match is_deep(depth)? {
            false => produced(Pixmap::<u8>::from_bytes(height, width, channels, &bytes.bytes())),
            true => produced(Pixmap::<u16>::from_bytes(height, width, channels, &bytes.bytes())),
        }
    }

    /// A list of a picture's channels.
    "picture-split" => Impure
    fn picture_split<'h>(heap: Heap<'h>, picture: AnyPicture) -> Result<Value<'h>> {
        list_of_pictures(heap, checked(picture.borrow().view().split())?)
    }

    /// A pixmap made of a list of channels.
    "picture-merge" => Impure fn picture_merge(channels: Value) -> Result<NewPicture> {
        let lent = elements(channels)?.map(|it| argument(it).map(AnyPicture::borrow));
        let lent = lent.collect::<Result<Vec<_>>>()?;
        produced(edit::merge(&lent.iter().map(|it| it.view()).collect::<Vec<_>>()))
    }

    /// A picture with margins.
    "%picture-pad" => Impure fn picture_pad(
        picture: AnyPicture, top: usize, bottom: usize, left: usize, right: usize, colour: AnyColour
    ) -> Result<NewPicture> {
        produced(picture.borrow().view().pad([top, bottom, left, right], &colour.0))
    }

    /// A picture with another laid over it.
    "%picture-paste" => Impure fn picture_paste(
        picture: AnyPicture, overlay: AnyPicture, row: i64, col: i64, opacity: Finite
    ) -> Result<NewPicture> {
        produced(picture.borrow().view().paste(overlay.borrow().view(), row, col, opacity.0))
    }

    /// A quadrilateral of a picture, made to fill a new one.
    "%picture-warp" => Impure fn picture_warp(
        picture: AnyPicture, corners: Value, height: Option<usize>, width: Option<usize>,
        filter: FilterNumber, background: AnyColour
    ) -> Result<NewPicture> {
        let corners = four_corners(corners)
            .ok_or_else(|| Error::expected("a list of four lists of a row and a column", corners))?;
        let options =
            Perspective { corners, height, width, filter: filter.0, background: background.0 };
        produced(picture.borrow().view().perspective(&options))
    }

    /// The sums of two pictures' levels.
    "picture-add" => Impure fn picture_add(a: AnyPicture, b: AnyPicture) -> Result<NewPicture> {
        combined(a, b, Arithmetic::Add)
    }

    /// One picture's levels less another's.
    "picture-subtract" => Impure
    fn picture_subtract(a: AnyPicture, b: AnyPicture) -> Result<NewPicture> {
        combined(a, b, Arithmetic::Subtract)
    }

    /// How far apart two pictures' levels are.
    "picture-difference" => Impure
    fn picture_difference(a: AnyPicture, b: AnyPicture) -> Result<NewPicture> {
        combined(a, b, Arithmetic::Difference)
    }

    /// The products of two pictures' levels.
    "picture-multiply" => Impure
    fn picture_multiply(a: AnyPicture, b: AnyPicture) -> Result<NewPicture> {
        combined(a, b, Arithmetic::Multiply)
    }

    /// The lesser of two pictures' levels.
    "picture-min" => Impure fn picture_min(a: AnyPicture, b: AnyPicture) -> Result<NewPicture> {
        combined(a, b, Arithmetic::Min)
    }

    /// The greater of two pictures' levels.
    "picture-max" => Impure fn picture_max(a: AnyPicture, b: AnyPicture) -> Result<NewPicture> {
        combined(a, b, Arithmetic::Max)
    }

    /// A mixture of two pictures, with a share of the second.
    "picture-blend" => Impure
    fn picture_blend(a: AnyPicture, b: AnyPicture, share: Finite) -> Result<NewPicture> {
        combined(a, b, Arithmetic::Blend(share.0))
    }

    /// How many pixels have each level in a channel.
    "%picture-histogram" => Impure fn picture_histogram<'h>(
        heap: Heap<'h>, picture: AnyPicture, channel: usize
    ) -> Result<Vector<'h>> {
        vector_of_counts(heap, &checked(picture.borrow().view().histogram(channel))?)
    }

    /// A picture whose levels are stretched over the whole range.
    "%picture-auto-levels" => Impure
    fn picture_auto_levels(picture: AnyPicture, clip: Finite, balance: bool) -> Result<NewPicture> {
        produced(picture.borrow().view().auto_levels(clip.0, balance))
    }

    /// A picture of fewer levels.
    "%picture-dither" => Impure
    fn picture_dither(picture: AnyPicture, levels: usize, method: usize) -> Result<NewPicture> {
        let method = chosen(method, &[Dither::Diffusion, Dither::Ordered])?;
        produced(picture.borrow().view().dither(levels, method))
    }

    /// Lines of text as an RGBA pixmap. The style is a vector of the family's number, whether it is
    /// bold, whether it is italic, and the alignment's number.
    "%text->picture" => Impure fn text_to_picture(
        text: String, size: Finite, style: Vector, spacing: Finite, colour: AnyColour
    ) -> Result<NewPicture> {
        let item = |index| style.elements().get(index).unwrap_or(Value::FALSE);
        let family = chosen(argument(item(0))?, &[Family::Sans, Family::Serif, Family::Mono])?;
        let (bold, italic) = (argument(item(1))?, argument(item(2))?);
        let align = chosen(argument(item(3))?, &[Align::Left, Align::Centre, Align::Right])?;
        let font = Font { bold, italic, ..Font::plain(family, size.0) };
        // Text is there to be seen, so white is opaque.
        let colour = if colour.0 == Colour::Blank { Colour::Levels(vec![255]) } else { colour.0 };
        produced(Label { font, align, spacing: spacing.0, colour }.render(&text))
    }
}
