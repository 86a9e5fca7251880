//! Primitives that make, change and measure bitmaps.

use caper_imaging::{Bitmap, Region};
use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::value::{Pair, Str, Value, Vector};

use super::arguments::{Finite, Scale, vector_of_counts};
use super::classes::{BitmapHandle, Image};
use super::{Attempt, checked, made};

fn changed(bitmap: BitmapHandle, change: impl FnOnce(&mut Bitmap)) -> BitmapHandle {
    bitmap.change(|bitmap| change(bitmap));
    bitmap
}

fn implanted<'h>(
    part: BitmapHandle,
    whole: BitmapHandle<'h>,
    implant: fn(&mut Bitmap, &Bitmap) -> Attempt<()>,
) -> Result<BitmapHandle<'h>> {
    if Value::from(part) == Value::from(whole) {
        let copy = checked(part.borrow().copy())?;
        checked(whole.change(|whole| implant(whole, &copy)))?;
    } else {
        checked(whole.change(|whole| implant(whole, &part.borrow())))?;
    }
    Ok(whole)
}

fn position(heap: Heap, pixel: Option<(usize, usize)>) -> Pair {
    match pixel {
        Some((row, col)) => Pair::new(heap, row.into(), col.into()),
        None => Pair::new(heap, (-1).into(), (-1).into()),
    }
}

primitives! {
    /// A white bitmap.
    "bitmap-create" => Impure
    fn bitmap_create(height: usize, width: usize) -> Result<Image<Bitmap>> {
        made(Bitmap::new(height, width))
    }

    /// A copy of a bitmap.
    "bitmap-copy" => Impure fn bitmap_copy(bitmap: BitmapHandle) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().copy())
    }

    /// A bitmap's packed rows, a character for each byte.
    "bitmap->string" => Impure
    fn bitmap_to_string<'h>(heap: Heap<'h>, bitmap: BitmapHandle) -> Result<Str<'h>> {
        Str::from_latin_1(heap, &checked(bitmap.borrow().to_packed())?)
    }

    /// The bitmap whose packed rows a string holds.
    "string->bitmap" => Impure
    fn string_to_bitmap(string: Str, height: usize, width: usize) -> Result<Image<Bitmap>> {
        let byte = |&character: &char| {
            u8::try_from(character)
                .map_err(|_| Error::expected("a character below 256", character.into()))
        };
        let bytes: Vec<u8> = string.chars().iter().map(byte).collect::<Result<_>>()?;
        made(Bitmap::from_packed(height, width, &bytes))
    }

    /// A copy of a region of a bitmap.
    "bitmap-crop" => Impure fn bitmap_crop(
        bitmap: BitmapHandle, row: usize, col: usize, height: usize, width: usize
    ) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().crop(Region { row, col, height, width }))
    }

    /// One bitmap above another.
    "bitmap-vglue" => Impure
    fn bitmap_vglue(upper: BitmapHandle, lower: BitmapHandle) -> Result<Image<Bitmap>> {
        made(upper.borrow().glue_above(&lower.borrow()))
    }

    /// Draws a part's black pixels in a bitmap.
    "bitmap-implant!" => Impure
    fn bitmap_implant<'h>(part: BitmapHandle, whole: BitmapHandle<'h>) -> Result<BitmapHandle<'h>> {
        implanted(part, whole, Bitmap::implant)
    }

    /// Inverts a bitmap under a part's black pixels.
    "bitmap-implantxor!" => Impure fn bitmap_implant_xor<'h>(
        part: BitmapHandle, whole: BitmapHandle<'h>
    ) -> Result<BitmapHandle<'h>> {
        implanted(part, whole, Bitmap::implant_xor)
    }

    /// Inverts a bitmap in place.
    "bitmap-invert!" => Impure fn bitmap_invert(bitmap: BitmapHandle) -> BitmapHandle {
        changed(bitmap, Bitmap::invert)
    }

    /// Whitens every other pixel of a bitmap.
    "bitmap-grey!" => Impure fn bitmap_grey(bitmap: BitmapHandle) -> BitmapHandle {
        changed(bitmap, Bitmap::chequer)
    }

    /// Whitens a bitmap's even rows.
    "bitmap-hstripe!" => Impure fn bitmap_hstripe(bitmap: BitmapHandle) -> BitmapHandle {
        changed(bitmap, Bitmap::whiten_even_rows)
    }

    /// Whitens a bitmap's even columns.
    "bitmap-vstripe!" => Impure fn bitmap_vstripe(bitmap: BitmapHandle) -> BitmapHandle {
        changed(bitmap, Bitmap::whiten_even_columns)
    }

    /// Draws a line in a bitmap.
    "bitmap-drawline!" => Impure fn bitmap_draw_line(
        bitmap: BitmapHandle, x1: usize, y1: usize, x2: usize, y2: usize
    ) -> Result<BitmapHandle> {
        checked(bitmap.change(|bitmap| bitmap.draw_line((y1, x1), (y2, x2)))).map(|()| bitmap)
    }

    /// A bitmap's even rows and columns.
    "bitmap-half" => Impure fn bitmap_half(bitmap: BitmapHandle) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().half())
    }

    /// A bitmap of half the size that keeps thin lines.
    "bitmap-half4" => Impure fn bitmap_half4(bitmap: BitmapHandle) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().half4())
    }

    /// A bitmap of twice the size.
    "bitmap-double" => Impure fn bitmap_double(bitmap: BitmapHandle) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().double())
    }

    /// A bitmap scaled by two factors.
    "bitmap-scale" => Impure fn bitmap_scale(
        bitmap: BitmapHandle, row_factor: Scale, col_factor: Scale
    ) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().scale(row_factor.0, col_factor.0))
    }

    /// A bitmap scaled to a size.
    "bitmap-scale-absolute" => Impure fn bitmap_scale_absolute(
        bitmap: BitmapHandle, height: usize, width: usize
    ) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().scale_to(height, width))
    }

    /// A bitmap turned a quarter anticlockwise.
    "bitmap-rotate-left" => Impure
    fn bitmap_rotate_left(bitmap: BitmapHandle) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().rotate_left())
    }

    /// A bitmap turned a quarter clockwise.
    "bitmap-rotate-right" => Impure
    fn bitmap_rotate_right(bitmap: BitmapHandle) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().rotate_right())
    }

    /// A bitmap turned anticlockwise by any angle.
    "bitmap-rotate" => Impure
    fn bitmap_rotate(bitmap: BitmapHandle, degrees: Finite) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().rotate(degrees.0))
    }

    /// The angle of a page's lines of text.
    "bitmap-skew" => Impure fn bitmap_skew(bitmap: BitmapHandle) -> Result<f64> {
        checked(bitmap.borrow().skew())
    }

    /// A bitmap dilated by a rectangle.
    "%bitmap-dilate" => Impure
    fn bitmap_dilate(bitmap: BitmapHandle, height: usize, width: usize) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().dilate(height, width))
    }

    /// A bitmap eroded by a rectangle.
    "%bitmap-erode" => Impure
    fn bitmap_erode(bitmap: BitmapHandle, height: usize, width: usize) -> Result<Image<Bitmap>> {
        made(bitmap.borrow().erode(height, width))
    }

    /// The position of the next black pixel, going down.
    "bitmap-nextblack" => Impure fn bitmap_next_black<'h>(
        heap: Heap<'h>, bitmap: BitmapHandle, row: usize, col: usize
    ) -> Result<Pair<'h>> {
        checked(bitmap.borrow().next_black(row, col).map(|pixel| position(heap, pixel)))
    }

    /// The position of the next black pixel, going up.
    "bitmap-nextblackup" => Impure fn bitmap_next_black_up<'h>(
        heap: Heap<'h>, bitmap: BitmapHandle, row: usize, col: usize
    ) -> Result<Pair<'h>> {
        checked(bitmap.borrow().next_black_up(row, col).map(|pixel| position(heap, pixel)))
    }

    /// How many pixels of two bitmaps are equal, and out of how many.
    "bitmap-compare" => Impure
    fn bitmap_compare<'h>(heap: Heap<'h>, first: BitmapHandle, second: BitmapHandle) -> Pair<'h> {
        let (equal, total) = first.borrow().compare(&second.borrow());
        Pair::new(heap, equal.into(), total.into())
    }

    /// The share of two bitmaps' pixels that are equal.
    "bitmap-equality" => Impure
    fn bitmap_equality(first: BitmapHandle, second: BitmapHandle) -> f64 {
        let (equal, total) = first.borrow().compare(&second.borrow());
        equal as f64 / total as f64
    }

    /// A hash of a bitmap, below a table's size.
    "bitmap-hash" => Impure fn bitmap_hash(bitmap: BitmapHandle, size: usize) -> Result<usize> {
        (bitmap.borrow().content_hash() as usize)
            .checked_rem(size)
            .ok_or_else(|| Error::expected("a positive size", size.into()))
    }

    /// How many of a bitmap's pixels are black.
    "bitmap-black-count" => Impure fn bitmap_black_count(bitmap: BitmapHandle) -> usize {
        bitmap.borrow().black_count()
    }

    /// How many pixels are black in each row.
    "bitmap-row-counts" => Impure
    fn bitmap_row_counts<'h>(heap: Heap<'h>, bitmap: BitmapHandle) -> Result<Vector<'h>> {
        vector_of_counts(heap, &bitmap.borrow().row_counts())
    }

    /// How many pixels are black in each column.
    "bitmap-column-counts" => Impure
    fn bitmap_column_counts<'h>(heap: Heap<'h>, bitmap: BitmapHandle) -> Result<Vector<'h>> {
        vector_of_counts(heap, &bitmap.borrow().column_counts())
    }
}
