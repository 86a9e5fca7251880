//! Bitmaps and greymaps as foreign objects.
//!
//! Their slots are the height, the width, the address of the pixels, and the bytes from one row to
//! the next. `(caper image pixel)` reads and writes pixels through them. So a primitive may change
//! an image's pixels, but the kernel ends the run if it replaces the image.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};

use caper_abi::foreign::InlineClass;
use caper_abi::object::FOREIGN_SLOT_COUNT;
use caper_imaging::{Bitmap, Greymap, Metadata};
use caper_kernel::value::{Foreign, ForeignClass, Inline};

/// A bitmap or a greymap that Scheme holds, or is about to be given.
pub struct Image<T>(pub T);

pub type BitmapHandle<'h> = Foreign<'h, Image<Bitmap>>;
pub type GreymapHandle<'h> = Foreign<'h, Image<Greymap>>;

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
    const DESCRIPTION: &str = "a bitmap";
    // SAFETY: the image owns that many rows of that length at that address.
    const INLINE: Option<Inline<Self>> =
        Some(unsafe { Inline::new(InlineClass::Bitmap, bitmap_slots) });

    fn label(&self) -> String {
        let (Metadata { orow, ocol, .. }, [xres, yres]) = (&self.metadata, self.metadata.dpi());
        let (h, w, b) = (self.height(), self.width(), self.row_bytes());
        format!("bitmap orow:{orow} ocol:{ocol} xres:{xres} yres:{yres} h:{h} w:{w} b:{b}")
    }

    fn weight(&self) -> usize {
        self.height() * self.stride() * size_of::<u64>() + OVERHEAD_BYTES
    }
}

impl ForeignClass for Image<Greymap> {
    const DESCRIPTION: &str = "a greymap";
    // SAFETY: the image owns that many rows of that length at that address.
    const INLINE: Option<Inline<Self>> =
        Some(unsafe { Inline::new(InlineClass::Greymap, greymap_slots) });

    fn label(&self) -> String {
        let (Metadata { orow, ocol, .. }, [xres, yres]) = (&self.metadata, self.metadata.dpi());
        let (h, w) = (self.height(), self.width());
        format!("greymap row:{orow} col:{ocol} xres:{xres} yres:{yres} h:{h} w:{w}")
    }

    fn weight(&self) -> usize {
        self.levels().len() + OVERHEAD_BYTES
    }
}

fn bitmap_slots(bitmap: &mut Image<Bitmap>) -> [usize; FOREIGN_SLOT_COUNT] {
    let pixels = bitmap.words_mut().as_mut_ptr().expose_provenance();
    [bitmap.height(), bitmap.width(), pixels, bitmap.stride() * size_of::<u64>()]
}

fn greymap_slots(greymap: &mut Image<Greymap>) -> [usize; FOREIGN_SLOT_COUNT] {
    let pixels = greymap.levels_mut().as_mut_ptr().expose_provenance();
    [greymap.height(), greymap.width(), pixels, greymap.width()]
}
