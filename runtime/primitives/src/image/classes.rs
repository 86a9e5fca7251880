//! Bitmaps, greymaps and pixmaps as foreign objects.
//!
//! Their slots are the height, the width, the address of the pixels, and the bytes from one row to
//! the next, or a pixmap's channels. `(caper image pixel)` and `(caper picture pixel)` read and write
//! pixels through them. So a primitive may change an image's pixels, but the kernel ends the run if
//! it replaces the image.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};

use caper_abi::foreign::InlineClass;
use caper_abi::object::FOREIGN_SLOT_COUNT;
use caper_imaging::{Bitmap, Greymap, Metadata, Pixmap, Sample};
use caper_kernel::value::{Foreign, ForeignClass, Inline};

/// A picture of one kind that Scheme holds, or is about to be given.
pub struct Image<T>(pub T);

pub type BitmapHandle<'h> = Foreign<'h, Image<Bitmap>>;
pub type GreymapHandle<'h> = Foreign<'h, Image<Greymap>>;
pub type PixmapHandle<'h, T> = Foreign<'h, Image<Pixmap<T>>>;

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

impl<T: Sample> ForeignClass for Image<Pixmap<T>> {
    const DESCRIPTION: &str = "a pixmap";
    const INLINE: Option<Inline<Self>> = {
        let class = match size_of::<T>() {
            1 => InlineClass::Pixmap,
            _ => InlineClass::DeepPixmap,
        };
        // SAFETY: the image owns that many pixels of that many samples at that address, and no
        // sample is narrower than the class says.
        Some(unsafe { Inline::new(class, pixmap_slots) })
    };

    fn label(&self) -> String {
        let (h, w, channels, [xres, yres]) =
            (self.height(), self.width(), self.channels(), self.metadata.dpi());
        format!("pixmap xres:{xres} yres:{yres} h:{h} w:{w} channels:{channels} depth:{}", T::BITS)
    }

    fn weight(&self) -> usize {
        size_of_val(self.samples()) + OVERHEAD_BYTES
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

fn pixmap_slots<T: Sample>(pixmap: &mut Image<Pixmap<T>>) -> [usize; FOREIGN_SLOT_COUNT] {
    let samples = pixmap.samples_mut().as_mut_ptr().expose_provenance();
    [pixmap.height(), pixmap.width(), samples, pixmap.channels()]
}
