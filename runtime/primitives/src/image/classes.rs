//! Bitmaps and greymaps as foreign objects.
//!
//! Their slots are the height, the width, the address of the pixels, and the bytes from one row to
//! the next. `(caper image pixel)` reads and writes pixels through them, so no primitive may
//! replace the image that an object owns.

use std::ops::{Deref, DerefMut};

use caper_abi::object::FOREIGN_SLOT_COUNT;
use caper_imaging::{Bitmap, Greymap, Metadata};
use caper_kernel::value::{Foreign, ForeignClass};

/// A bitmap or a greymap that Scheme holds, or is about to be given.
pub struct Image<T>(pub T);

pub type BitmapHandle = Foreign<Image<Bitmap>>;
pub type GreymapHandle = Foreign<Image<Greymap>>;

impl<T> Deref for Image<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Image<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// What the allocator spends on an image besides its pixels, which is most of a glyph's cost.
const OVERHEAD_BYTES: usize = 128;

impl ForeignClass for Image<Bitmap> {
    const CLASS: u8 = 2;
    const DESCRIPTION: &str = "a bitmap";

    fn label(&self) -> String {
        let (Metadata { orow, ocol, .. }, [xres, yres]) = (&self.metadata, self.metadata.dpi());
        let (h, w, b) = (self.height(), self.width(), self.row_bytes());
        format!("bitmap orow:{orow} ocol:{ocol} xres:{xres} yres:{yres} h:{h} w:{w} b:{b}")
    }

    fn weight(&self) -> usize {
        self.height() * self.stride() * size_of::<u64>() + OVERHEAD_BYTES
    }

    fn slots(&mut self) -> [usize; FOREIGN_SLOT_COUNT] {
        let pixels = self.words_mut().as_mut_ptr().expose_provenance();
        [self.height(), self.width(), pixels, self.stride() * size_of::<u64>()]
    }
}

impl ForeignClass for Image<Greymap> {
    const CLASS: u8 = 3;
    const DESCRIPTION: &str = "a greymap";

    fn label(&self) -> String {
        let (Metadata { orow, ocol, .. }, [xres, yres]) = (&self.metadata, self.metadata.dpi());
        let (h, w) = (self.height(), self.width());
        format!("greymap row:{orow} col:{ocol} xres:{xres} yres:{yres} h:{h} w:{w}")
    }

    fn weight(&self) -> usize {
        self.levels().len() + OVERHEAD_BYTES
    }

    fn slots(&mut self) -> [usize; FOREIGN_SLOT_COUNT] {
        let pixels = self.levels_mut().as_mut_ptr().expose_provenance();
        [self.height(), self.width(), pixels, self.width()]
    }
}
