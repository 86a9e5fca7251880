//! Lets one piece of code serve every kind of picture, by showing each as rows of samples.

use crate::{Greymap, Metadata, Picture, PictureRef, Pixmap, Result, Sample};
use std::slice::ChunksExact;

/// The samples of a greymap or a pixmap.
#[derive(Clone, Copy, Debug)]
pub struct Raster<'a, T> {
    pub height: usize,
    pub width: usize,
    pub channels: usize,
    pub samples: &'a [T],
    /// Whether 0 is white, as in a greymap.
    pub counts_ink: bool,
}

impl<'a, T: Sample> Raster<'a, T> {
    /// The samples in a row.
    #[inline]
    pub fn stride(&self) -> usize {
        self.width * self.channels
    }

    #[inline]
    pub fn row(&self, row: usize) -> &'a [T] {
        &self.samples[row * self.stride()..][..self.stride()]
    }

    pub fn rows(&self) -> ChunksExact<'a, T> {
        self.samples.chunks_exact(self.stride())
    }

    /// Whether the last channel is alpha.
    #[inline]
    pub fn has_alpha(&self) -> bool {
        self.channels.is_multiple_of(2)
    }

    /// The same pixels, with each byte as a channel.
    pub(crate) fn bytes(&self) -> Raster<'a, u8> {
        let Raster { height, width, counts_ink, .. } = *self;
        let (channels, samples) =
            (self.channels * size_of::<T>(), bytemuck::cast_slice(self.samples));
        Raster { height, width, channels, samples, counts_ink }
    }
}

/// Evaluates an expression in which the bytes in a pixel are a constant.
macro_rules! with_pixel_size {
    ($bytes:expr, $size:ident => $action:expr) => {
        with_pixel_size!($bytes, $size => $action, 1 2 3 4 6 8)
    };
    ($bytes:expr, $size:ident => $action:expr, $($each:literal)*) => {
        match $bytes {
            $($each => {
                const $size: usize = $each;
                $action
            })*
            _ => unreachable!("a pixel has 1 to 4 samples of 1 or 2 bytes"),
        }
    };
}
pub(crate) use with_pixel_size;

impl Greymap {
    pub fn raster(&self) -> Raster<'_, u8> {
        let (height, width) = (self.height(), self.width());
        Raster { height, width, channels: 1, samples: self.levels(), counts_ink: true }
    }

    /// A greymap that `operation` has filled.
    pub(super) fn produce(
        &self,
        (height, width): (usize, usize),
        metadata: Metadata,
        operation: &impl Operation,
    ) -> Result<Greymap> {
        let mut result = Greymap::unfilled(height, width, metadata)?;
        operation.run(self.raster(), result.levels_mut(), width)?;
        Ok(result)
    }
}

/// Something that makes one picture from another of the same kind.
pub(crate) trait Operation {
    /// Sets every sample of `target`, which may hold anything. It has the source's channels, and rows
    /// of `width` pixels.
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()>;
}

impl PictureRef<'_> {
    /// A picture of the same kind that `operation` has filled. A bitmap goes by way of a greymap.
    pub(crate) fn produce(
        self,
        size: (usize, usize),
        metadata: Metadata,
        operation: &impl Operation,
    ) -> Result<Picture> {
        fn from_pixmap<T: Sample>(
            source: &Pixmap<T>,
            (height, width): (usize, usize),
            metadata: Metadata,
            operation: &impl Operation,
        ) -> Result<Picture> {
            let mut result = Pixmap::unfilled(height, width, source.channels(), metadata)?;
            operation.run(source.raster(), result.samples_mut(), width)?;
            Ok(result.into())
        }
        match self {
            PictureRef::Bitmap(bitmap) => {
                let grey = Greymap::from_bitmap(bitmap)?.produce(size, metadata, operation)?;
                PictureRef::Greymap(&grey).to_bitmap().map(Picture::from)
            }
            PictureRef::Greymap(greymap) => {
                greymap.produce(size, metadata, operation).map(Picture::from)
            }
            PictureRef::Pixmap(pixmap) => from_pixmap(pixmap, size, metadata, operation),
            PictureRef::DeepPixmap(deep) => from_pixmap(deep, size, metadata, operation),
        }
    }

    /// The same, for an operation that keeps the size and the metadata.
    pub(crate) fn apply(self, operation: &impl Operation) -> Result<Picture> {
        self.produce((self.height(), self.width()), self.metadata().clone(), operation)
    }
}
