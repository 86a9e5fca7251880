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
}

impl Greymap {
    pub fn raster(&self) -> Raster<'_, u8> {
        let (height, width) = (self.height(), self.width());
        Raster { height, width, channels: 1, samples: self.levels(), counts_ink: true }
    }
}

/// Something that makes one picture from another of the same kind.
pub(crate) trait Operation {
    /// Sets every sample of `target`, which has the source's channels and rows of `width` pixels.
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()>;
}

impl PictureRef<'_> {
    /// A picture of the same kind that `operation` has filled. A bitmap goes by way of a greymap.
    pub(crate) fn produce(
        self,
        (height, width): (usize, usize),
        metadata: Metadata,
        operation: &impl Operation,
    ) -> Result<Picture> {
        fn from_pixmap<T: Sample>(
            source: &Pixmap<T>,
            (height, width): (usize, usize),
            metadata: Metadata,
            operation: &impl Operation,
        ) -> Result<Picture> {
            let mut result = Pixmap::zeroed(height, width, source.channels(), metadata)?;
            operation.run(source.raster(), result.samples_mut(), width)?;
            Ok(result.into())
        }
        let from_greymap = |source: &Greymap, metadata| -> Result<Greymap> {
            let mut result = Greymap::with_metadata(height, width, metadata)?;
            operation.run(source.raster(), result.levels_mut(), width)?;
            Ok(result)
        };
        match self {
            PictureRef::Bitmap(bitmap) => {
                let grey = from_greymap(&Greymap::from_bitmap(bitmap)?, metadata)?;
                PictureRef::Greymap(&grey).to_bitmap().map(Picture::from)
            }
            PictureRef::Greymap(greymap) => from_greymap(greymap, metadata).map(Picture::from),
            PictureRef::Pixmap(pixmap) => from_pixmap(pixmap, (height, width), metadata, operation),
            PictureRef::DeepPixmap(deep) => from_pixmap(deep, (height, width), metadata, operation),
        }
    }

    /// The same, for an operation that keeps the size and the metadata.
    pub(crate) fn apply(self, operation: &impl Operation) -> Result<Picture> {
        self.produce((self.height(), self.width()), self.metadata().clone(), operation)
    }
}
