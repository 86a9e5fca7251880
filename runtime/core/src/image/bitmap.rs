//! Primitives that make, change and measure bitmaps.

use caper_imaging::{Bitmap, Factor, Region};

use super::Attempt;
use super::arguments::{Finite, vector_of_counts};
use crate::error::{Error, Result};
use crate::value::{Foreign, Pair, Str, Value, Vector};

type Handle = Foreign<Bitmap>;

fn changed(bitmap: Handle, change: impl FnOnce(&mut Bitmap)) -> Handle {
    change(&mut bitmap.borrow_mut());
    bitmap
}

fn implanted(
    part: Handle,
    whole: Handle,
    implant: fn(&mut Bitmap, &Bitmap) -> Attempt<()>,
) -> Attempt<Handle> {
    if Value::from(part) == Value::from(whole) {
        let copy = part.borrow().copy()?;
        implant(&mut whole.borrow_mut(), &copy)?;
    } else {
        implant(&mut whole.borrow_mut(), &part.borrow())?;
    }
    Ok(whole)
}

fn position(found: Option<(usize, usize)>) -> Pair {
    match found {
        Some((row, col)) => Pair::new(row.into(), col.into()),
        None => Pair::new((-1).into(), (-1).into()),
    }
}

primitives! {
    /// A white bitmap.
    "bitmap-create" => Impure fn bitmap_create(height: usize, width: usize) -> Attempt<Bitmap> {
        Bitmap::new(height, width)
    }

    /// A copy of a bitmap.
    "bitmap-copy" => Impure fn bitmap_copy(bitmap: Handle) -> Attempt<Bitmap> {
        bitmap.borrow().copy()
    }

    /// A bitmap's packed rows, a character for each byte.
    "bitmap->string" => Impure fn bitmap_to_string(bitmap: Handle) -> Result<Str> {
        let bytes = bitmap.borrow().to_packed()?;
        let mut string = Str::filled(bytes.len(), '\0')?;
        string.chars_mut().iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = byte.into());
        Ok(string)
    }

    /// The bitmap whose packed rows a string holds.
    "string->bitmap" => Impure fn string_to_bitmap(
        string: Str, height: usize, width: usize
    ) -> Result<Bitmap> {
        let byte = |&character: &char| {
            u8::try_from(character)
                .map_err(|_| Error::expected("a character below 256", character.into()))
        };
        let bytes: Vec<u8> = string.chars().iter().map(byte).collect::<Result<_>>()?;
        Ok(Bitmap::from_packed(height, width, &bytes)?)
    }

    /// A copy of a region of a bitmap.
    "bitmap-crop" => Impure fn bitmap_crop(
        bitmap: Handle, row: usize, col: usize, height: usize, width: usize
    ) -> Attempt<Bitmap> {
        bitmap.borrow().crop(Region { row, col, height, width })
    }

    /// One bitmap above another.
    "bitmap-vglue" => Impure fn bitmap_vglue(upper: Handle, lower: Handle) -> Attempt<Bitmap> {
        upper.borrow().glue_above(&lower.borrow())
    }

    /// Draws a part's black pixels in a bitmap.
    "bitmap-implant!" => Impure fn bitmap_implant(part: Handle, whole: Handle) -> Attempt<Handle> {
        implanted(part, whole, Bitmap::implant)
    }

    /// Inverts a bitmap under a part's black pixels.
    "bitmap-implantxor!" => Impure fn bitmap_implant_xor(
        part: Handle, whole: Handle
    ) -> Attempt<Handle> {
        implanted(part, whole, Bitmap::implant_xor)
    }

    /// Inverts a bitmap in place.
    "bitmap-invert!" => Impure fn bitmap_invert(bitmap: Handle) -> Handle {
        changed(bitmap, Bitmap::invert)
    }

    /// Whitens every other pixel of a bitmap.
    "bitmap-grey!" => Impure fn bitmap_grey(bitmap: Handle) -> Handle {
        changed(bitmap, Bitmap::chequer)
    }

    /// Whitens a bitmap's even rows.
    "bitmap-hstripe!" => Impure fn bitmap_hstripe(bitmap: Handle) -> Handle {
        changed(bitmap, Bitmap::whiten_even_rows)
    }

    /// Whitens a bitmap's even columns.
    "bitmap-vstripe!" => Impure fn bitmap_vstripe(bitmap: Handle) -> Handle {
        changed(bitmap, Bitmap::whiten_even_columns)
    }

    /// Draws a line in a bitmap.
    "bitmap-drawline!" => Impure fn bitmap_draw_line(
        bitmap: Handle, x1: usize, y1: usize, x2: usize, y2: usize
    ) -> Attempt<Handle> {
        bitmap.borrow_mut().draw_line((y1, x1), (y2, x2)).map(|()| bitmap)
    }

    /// A bitmap's even rows and columns.
    "bitmap-half" => Impure fn bitmap_half(bitmap: Handle) -> Attempt<Bitmap> {
        bitmap.borrow().half()
    }

    /// A bitmap of half the size that keeps thin lines.
    "bitmap-half4" => Impure fn bitmap_half4(bitmap: Handle) -> Attempt<Bitmap> {
        bitmap.borrow().half4()
    }

    /// A bitmap of twice the size.
    "bitmap-double" => Impure fn bitmap_double(bitmap: Handle) -> Attempt<Bitmap> {
        bitmap.borrow().double()
    }

    /// A bitmap scaled by two factors.
    "bitmap-scale" => Impure fn bitmap_scale(
        bitmap: Handle, row_factor: Factor, col_factor: Factor
    ) -> Attempt<Bitmap> {
        bitmap.borrow().scale(row_factor, col_factor)
    }

    /// A bitmap scaled to a size.
    "bitmap-scale-absolute" => Impure fn bitmap_scale_absolute(
        bitmap: Handle, height: usize, width: usize
    ) -> Attempt<Bitmap> {
        bitmap.borrow().scale_to(height, width)
    }

    /// A bitmap turned a quarter anticlockwise.
    "bitmap-rotate-left" => Impure fn bitmap_rotate_left(bitmap: Handle) -> Attempt<Bitmap> {
        bitmap.borrow().rotate_left()
    }

    /// A bitmap turned a quarter clockwise.
    "bitmap-rotate-right" => Impure fn bitmap_rotate_right(bitmap: Handle) -> Attempt<Bitmap> {
        bitmap.borrow().rotate_right()
    }

    /// A bitmap turned anticlockwise by any angle.
    "bitmap-rotate" => Impure fn bitmap_rotate(bitmap: Handle, degrees: Finite) -> Attempt<Bitmap> {
        bitmap.borrow().rotate(degrees.0)
    }

    /// The angle of a page's lines of text.
    "bitmap-skew" => Impure fn bitmap_skew(bitmap: Handle) -> Attempt<f64> {
        bitmap.borrow().skew()
    }

    /// A bitmap dilated by a rectangle.
    "%bitmap-dilate" => Impure fn bitmap_dilate(
        bitmap: Handle, height: usize, width: usize
    ) -> Attempt<Bitmap> {
        bitmap.borrow().dilate(height, width)
    }

    /// A bitmap eroded by a rectangle.
    "%bitmap-erode" => Impure fn bitmap_erode(
        bitmap: Handle, height: usize, width: usize
    ) -> Attempt<Bitmap> {
        bitmap.borrow().erode(height, width)
    }

    /// The position of the next black pixel, going down.
    "bitmap-nextblack" => Impure fn bitmap_next_black(
        bitmap: Handle, row: usize, col: usize
    ) -> Attempt<Pair> {
        bitmap.borrow().next_black(row, col).map(position)
    }

    /// The position of the next black pixel, going up.
    "bitmap-nextblackup" => Impure fn bitmap_next_black_up(
        bitmap: Handle, row: usize, col: usize
    ) -> Attempt<Pair> {
        bitmap.borrow().next_black_up(row, col).map(position)
    }

    /// How many pixels of two bitmaps are equal, and out of how many.
    "bitmap-compare" => Impure fn bitmap_compare(first: Handle, second: Handle) -> Pair {
        let (equal, total) = first.borrow().compare(&second.borrow());
        Pair::new(equal.into(), total.into())
    }

    /// The share of two bitmaps' pixels that are equal.
    "bitmap-equality" => Impure fn bitmap_equality(first: Handle, second: Handle) -> f64 {
        let (equal, total) = first.borrow().compare(&second.borrow());
        equal as f64 / total as f64
    }

    /// A hash of a bitmap, below a table's size.
    "bitmap-hash" => Impure fn bitmap_hash(bitmap: Handle, size: usize) -> Result<usize> {
        (bitmap.borrow().content_hash() as usize)
            .checked_rem(size)
            .ok_or_else(|| Error::expected("a positive size", size.into()))
    }

    /// How many of a bitmap's pixels are black.
    "bitmap-black-count" => Impure fn bitmap_black_count(bitmap: Handle) -> usize {
        bitmap.borrow().black_count()
    }

    /// How many pixels are black in each row.
    "bitmap-row-counts" => Impure fn bitmap_row_counts(bitmap: Handle) -> Result<Vector> {
        vector_of_counts(&bitmap.borrow().row_counts())
    }

    /// How many pixels are black in each column.
    "bitmap-column-counts" => Impure fn bitmap_column_counts(bitmap: Handle) -> Result<Vector> {
        vector_of_counts(&bitmap.borrow().column_counts())
    }
}
