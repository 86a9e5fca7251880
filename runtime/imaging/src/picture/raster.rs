//! Lets one piece of code serve every kind of picture, by showing each as rows of samples.

use crate::machine::{threads, vectorized};
use crate::{Greymap, Metadata, Picture, PictureRef, Pixmap, Result, Sample};
use std::slice::ChunksExact;
use std::sync::atomic::{AtomicBool, Ordering};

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

    /// Whether any pixel is less than opaque.
    pub(crate) fn is_translucent(&self) -> bool {
        /// A whole number of pixels.
        const PIECE: usize = 1 << 16;
        if !self.has_alpha() {
            return false;
        }
        let (found, colour) = (AtomicBool::new(false), self.colour_mask());
        let pieces = self.samples.chunks(PIECE).take_while(|_| !found.load(Ordering::Relaxed));
        threads::for_each(threads::worthwhile(self.samples.len() / 2), pieces, |piece| {
            let (blocks, rest) = piece.as_chunks::<MASK_LENGTH>();
            let mut common = [T::FULL; MASK_LENGTH];
            vectorized!(for block in blocks {
                common = std::array::from_fn(|at| common[at] & block[at]);
            });
            let is_short = |(&sample, &colour): (&T, &T)| sample | colour != T::FULL;
            if common.iter().zip(&colour).chain(rest.iter().zip(&colour)).any(is_short) {
                found.store(true, Ordering::Relaxed);
            }
        });
        found.into_inner()
    }

    /// Gives each pixel of `target` the alpha of that in `row`, if there is alpha.
    pub(crate) fn restore_alpha(&self, row: &[T], target: &mut [T]) {
        if !self.has_alpha() {
            return;
        }
        let colour = self.colour_mask();
        let merged = |new: T, old: T, colour: T| new & colour | old & !colour;
        let ((blocks, rest), (old_blocks, old_rest)) =
            (target.as_chunks_mut::<MASK_LENGTH>(), row.as_chunks::<MASK_LENGTH>());
        vectorized!(for (new, old) in blocks.iter_mut().zip(old_blocks) {
            *new = std::array::from_fn(|at| merged(new[at], old[at], colour[at]));
        });
        for (at, (new, &old)) in rest.iter_mut().zip(old_rest).enumerate() {
            *new = merged(*new, old, colour[at]);
        }
    }

    /// For some pixels that have alpha: every bit of their colour, and none of their alpha.
    fn colour_mask(&self) -> [T; MASK_LENGTH] {
        let is_alpha = |at: usize| (at + 1) & (self.channels - 1) == 0;
        std::array::from_fn(|at| if is_alpha(at) { !T::FULL } else { T::FULL })
    }
}

const MASK_LENGTH: usize = 32;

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
