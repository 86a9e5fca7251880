//! A picture is a bitmap, a greymap or a pixmap. This holds what is the same for each kind.

mod alpha;
mod arrange;
mod colour;
mod convert;
mod raster;

pub use colour::Colour;
pub use raster::Raster;
pub(crate) use raster::{Operation, with_pixel_size};

use crate::{Bitmap, Greymap, Metadata, Pixmap, Result, Sample};

#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    Bitmap(Bitmap),
    Greymap(Greymap),
    Pixmap(Pixmap<u8>),
    DeepPixmap(Pixmap<u16>),
}

/// A borrowed picture. Operations are its methods, since Scheme holds each kind by itself.
#[derive(Clone, Copy, Debug)]
pub enum PictureRef<'a> {
    Bitmap(&'a Bitmap),
    Greymap(&'a Greymap),
    Pixmap(&'a Pixmap<u8>),
    DeepPixmap(&'a Pixmap<u16>),
}

/// Evaluates one expression for whichever kind a `Picture` or a `PictureRef` holds.
macro_rules! each_kind {
    ($enum:ident, $picture:expr, $image:ident => $action:expr) => {
        match $picture {
            $enum::Bitmap($image) => $action,
            $enum::Greymap($image) => $action,
            $enum::Pixmap($image) => $action,
            $enum::DeepPixmap($image) => $action,
        }
    };
}

impl From<Bitmap> for Picture {
    fn from(bitmap: Bitmap) -> Picture {
        Picture::Bitmap(bitmap)
    }
}

impl From<Greymap> for Picture {
    fn from(greymap: Greymap) -> Picture {
        Picture::Greymap(greymap)
    }
}

impl<T: Sample> From<Pixmap<T>> for Picture {
    fn from(pixmap: Pixmap<T>) -> Picture {
        T::into_picture(pixmap)
    }
}

impl Picture {
    pub fn view(&self) -> PictureRef<'_> {
        match self {
            Picture::Bitmap(bitmap) => PictureRef::Bitmap(bitmap),
            Picture::Greymap(greymap) => PictureRef::Greymap(greymap),
            Picture::Pixmap(pixmap) => PictureRef::Pixmap(pixmap),
            Picture::DeepPixmap(pixmap) => PictureRef::DeepPixmap(pixmap),
        }
    }

    pub fn metadata_mut(&mut self) -> &mut Metadata {
        each_kind!(Picture, self, image => &mut image.metadata)
    }
}

impl<'a> PictureRef<'a> {
    pub fn height(self) -> usize {
        each_kind!(PictureRef, self, image => image.height())
    }

    pub fn width(self) -> usize {
        each_kind!(PictureRef, self, image => image.width())
    }

    pub fn metadata(self) -> &'a Metadata {
        each_kind!(PictureRef, self, image => &image.metadata)
    }

    pub fn channels(self) -> usize {
        match self {
            PictureRef::Bitmap(_) | PictureRef::Greymap(_) => 1,
            PictureRef::Pixmap(pixmap) => pixmap.channels(),
            PictureRef::DeepPixmap(pixmap) => pixmap.channels(),
        }
    }

    /// The bits in a sample.
    pub fn depth(self) -> u32 {
        match self {
            PictureRef::Bitmap(_) => 1,
            PictureRef::Greymap(_) | PictureRef::Pixmap(_) => 8,
            PictureRef::DeepPixmap(_) => 16,
        }
    }

    pub fn copy(self) -> Result<Picture> {
        each_kind!(PictureRef, self, image => image.copy().map(Picture::from))
    }

    /// Whether the kinds, sizes and samples are equal, whatever the metadata.
    pub fn same_pixels(self, other: PictureRef) -> bool {
        use PictureRef::{Bitmap, DeepPixmap, Greymap, Pixmap};
        (self.width(), self.channels()) == (other.width(), other.channels())
            && match (self, other) {
                (Bitmap(first), Bitmap(second)) => first.rows().eq(second.rows()),
                (Greymap(first), Greymap(second)) => first.same_pixels(second),
                (Pixmap(first), Pixmap(second)) => first.samples() == second.samples(),
                (DeepPixmap(first), DeepPixmap(second)) => first.samples() == second.samples(),
                _ => false,
            }
    }
}
