//! Primitives that make, change and measure greymaps, and convert between them and bitmaps.

use caper_imaging::{Bitmap, Greymap, Region};
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::Vector;

use super::arguments::{Finite, Scale, vector_of_counts};
use super::classes::{BitmapHandle, GreymapHandle, Image};
use super::made;

primitives! {
    /// A white greymap.
    "greymap-create" => Impure
    fn greymap_create(height: usize, width: usize) -> Result<Image<Greymap>> {
        made(Greymap::new(height, width))
    }

    /// A copy of a greymap.
    "greymap-copy" => Impure fn greymap_copy(greymap: GreymapHandle) -> Result<Image<Greymap>> {
        made(greymap.borrow().copy())
    }

    /// A copy of a region of a greymap.
    "greymap-crop" => Impure fn greymap_crop(
        greymap: GreymapHandle, row: usize, col: usize, height: usize, width: usize
    ) -> Result<Image<Greymap>> {
        made(greymap.borrow().crop(Region { row, col, height, width }))
    }

    /// Whether two greymaps have the same size and levels.
    "greymap-equal?" => Impure
    fn greymaps_are_equal(first: GreymapHandle, second: GreymapHandle) -> bool {
        first.borrow().same_pixels(&second.borrow())
    }

    /// Inverts a greymap in place.
    "greymap-invert!" => Impure fn greymap_invert(greymap: GreymapHandle) -> GreymapHandle {
        greymap.change(|greymap| greymap.invert());
        greymap
    }

    /// A greymap scaled by two factors.
    "greymap-scale" => Impure fn greymap_scale(
        greymap: GreymapHandle, row_factor: Scale, col_factor: Scale
    ) -> Result<Image<Greymap>> {
        made(greymap.borrow().scale(row_factor.0, col_factor.0))
    }

    /// A greymap of the means of squares.
    "greymap-smooth/v" => Impure
    fn greymap_smooth(greymap: GreymapHandle, size: usize) -> Result<Image<Greymap>> {
        made(greymap.borrow().smooth(size))
    }

    /// A region of the smoothed greymap.
    "greymap-smooth-region" => Impure fn greymap_smooth_region(
        greymap: GreymapHandle, row: usize, col: usize, height: usize, width: usize, size: usize
    ) -> Result<Image<Greymap>> {
        made(greymap.borrow().smooth_region(Region { row, col, height, width }, size))
    }

    /// How many pixels have each level.
    "greymap-histogram" => Impure
    fn greymap_histogram<'h>(heap: Heap<'h>, greymap: GreymapHandle) -> Result<Vector<'h>> {
        vector_of_counts(heap, &greymap.borrow().histogram())
    }

    /// The level that best parts a greymap's light pixels from its dark ones.
    "greymap-otsu-threshold" => Impure fn greymap_otsu_threshold(greymap: GreymapHandle) -> u8 {
        greymap.borrow().otsu_threshold()
    }

    /// A bitmap as a greymap.
    "bitmap->greymap" => Impure
    fn bitmap_to_greymap(bitmap: BitmapHandle) -> Result<Image<Greymap>> {
        made(Greymap::from_bitmap(&bitmap.borrow()))
    }

    /// A bitmap that is black where a greymap reaches a level.
    "greymap->bitmap/t" => Impure
    fn greymap_threshold(greymap: GreymapHandle, level: u8) -> Result<Image<Bitmap>> {
        made(greymap.borrow().threshold(level))
    }

    /// A bitmap that is black where a greymap is darker than its surroundings.
    "%greymap-sauvola" => Impure
    fn greymap_sauvola(greymap: GreymapHandle, size: usize, k: Finite) -> Result<Image<Bitmap>> {
        made(greymap.borrow().sauvola(size, k.0))
    }
}
