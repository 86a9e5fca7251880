//! Conversions between the kinds of picture, and between the channels and depths of pixmaps.

use crate::format::samples::{faded, level_of_rgb};
use crate::machine::threads;
use crate::{Bitmap, Greymap, Metadata, PictureRef, Pixmap, Raster, Result, Sample};

/// The least level of a greymap that counts as black.
const HALF_BLACK: u8 = 128;

impl PictureRef<'_> {
    /// What is transparent becomes white.
    pub fn to_greymap(self) -> Result<Greymap> {
        match self {
            PictureRef::Bitmap(bitmap) => Greymap::from_bitmap(bitmap),
            PictureRef::Greymap(greymap) => greymap.copy(),
            PictureRef::Pixmap(pixmap) => grey(pixmap),
            PictureRef::DeepPixmap(pixmap) => grey(pixmap),
        }
    }

    pub fn to_bitmap(self) -> Result<Bitmap> {
        match self {
            PictureRef::Bitmap(bitmap) => bitmap.copy(),
            PictureRef::Greymap(greymap) => greymap.threshold(HALF_BLACK),
            _ => self.to_greymap()?.threshold(HALF_BLACK),
        }
    }

    /// If alpha is dropped, what was transparent becomes white.
    pub fn to_pixmap<T: Sample>(self, channels: usize) -> Result<Pixmap<T>> {
        let metadata = self.metadata().clone();
        match self {
            PictureRef::Bitmap(it) => {
                recast(Greymap::from_bitmap(it)?.raster(), channels, metadata)
            }
            PictureRef::Greymap(greymap) => recast(greymap.raster(), channels, metadata),
            PictureRef::Pixmap(pixmap) => recast(pixmap.raster(), channels, metadata),
            PictureRef::DeepPixmap(pixmap) => recast(pixmap.raster(), channels, metadata),
        }
    }
}

fn grey<T: Sample>(pixmap: &Pixmap<T>) -> Result<Greymap> {
    let source = pixmap.raster();
    let mut result = Greymap::with_metadata(source.height, source.width, pixmap.metadata.clone())?;
    let byte = |sample: T| (sample.level() >> (T::BITS - 8)) as u8;
    threads::for_bands(result.levels_mut(), source.width, source.samples.len(), |first, band| {
        let pixels = source.samples[first * source.stride()..].chunks_exact(source.channels);
        for (level, pixel) in band.iter_mut().zip(pixels) {
            let opaque = match *pixel {
                [red, green, blue, ..] => level_of_rgb(byte(red), byte(green), byte(blue)),
                _ => !byte(pixel[0]),
            };
            let alpha = byte(pixel[source.channels - 1]);
            *level = if source.has_alpha() { faded(opaque, alpha) } else { opaque };
        }
    });
    Ok(result)
}

fn recast<S: Sample, T: Sample>(
    source: Raster<S>,
    channels: usize,
    metadata: Metadata,
) -> Result<Pixmap<T>> {
    let mut result = Pixmap::zeroed(source.height, source.width, channels, metadata)?;
    let full = T::FULL.level();
    let light = |sample: S| {
        let level =
            if source.counts_ink { S::FULL.level() - sample.level() } else { sample.level() };
        if S::BITS >= T::BITS { level >> (S::BITS - T::BITS) } else { level * 257 }
    };
    let work = 4 * source.samples.len();
    threads::for_bands(result.samples_mut(), source.width * channels, work, |first, band| {
        let pixels = source.samples[first * source.stride()..].chunks_exact(source.channels);
        for (target, pixel) in band.chunks_exact_mut(channels).zip(pixels) {
            let mut colour = match *pixel {
                [red, green, blue, ..] => [red, green, blue].map(light),
                _ => [light(pixel[0]); 3],
            };
            if channels < 3 {
                colour[0] = (299 * colour[0] + 587 * colour[1] + 114 * colour[2] + 500) / 1000;
            }
            let alpha = if source.has_alpha() { light(pixel[source.channels - 1]) } else { full };
            if !channels.is_multiple_of(2) && alpha != full {
                colour = colour.map(|level| full - ((full - level) * alpha + full / 2) / full);
            }
            for (sample, level) in target.iter_mut().zip(colour) {
                *sample = T::from_level(level);
            }
            if channels.is_multiple_of(2) {
                target[channels - 1] = T::from_level(alpha);
            }
        }
    });
    Ok(result)
}
