//! Conversions between the kinds of picture, and between the channels and depths of pixmaps.

use crate::format::samples::faded;
use crate::machine::{shuffles, threads, vectorized};
use crate::{Bitmap, Greymap, Metadata, PictureRef, Pixmap, Raster, Result, Sample};
use bytemuck::{cast_slice, cast_slice_mut};

/// The least level of a greymap that counts as black.
const HALF_BLACK: u8 = 128;

/// Pixels are converted this many at a time, so that what lies between two steps stays in the cache.
const RUN: usize = 512;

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
    let mut result = Greymap::unfilled(source.height, source.width, pixmap.metadata.clone())?;
    in_runs(source, result.levels_mut(), &|pixels, levels| ink(pixels, source.channels, levels));
    Ok(result)
}

/// Calls `convert` with each run of the source's pixels, and the same pixels of `target`.
fn in_runs<S: Sample, T: Sample>(
    source: Raster<S>,
    target: &mut [T],
    convert: &(dyn Fn(&[S], &mut [T]) + Sync),
) {
    let channels = target.len() / (source.height * source.width);
    threads::for_bands(target, channels, source.samples.len() + target.len(), |first, band| {
        let runs = source.samples[first * source.channels..].chunks(RUN * source.channels);
        for (target, run) in band.chunks_mut(RUN * channels).zip(runs) {
            convert(&run[..target.len() / channels * source.channels], target);
        }
    });
}

/// Sets a greymap's levels from a run of a pixmap's pixels.
fn ink<T: Sample>(pixels: &[T], channels: usize, levels: &mut [u8]) {
    if T::BITS > 8 {
        let bytes = &mut [0; 4 * RUN][..pixels.len()];
        bytes.iter_mut().zip(pixels).for_each(|(byte, &sample)| *byte = at_depth(sample));
        return ink::<u8>(bytes, channels, levels);
    }
    let pixels: &[u8] = cast_slice(pixels);
    if channels >= 3 {
        shuffles::levels_of_colours(pixels, channels, levels);
    }
    vectorized!(match channels {
        1 => levels.iter_mut().zip(pixels).for_each(|(level, grey)| *level = !grey),
        2 => {
            for (level, &[grey, alpha]) in levels.iter_mut().zip(pixels.as_chunks().0) {
                *level = faded(!grey, alpha);
            }
        }
        3 => {}
        _ => {
            for (level, &pixel) in levels.iter_mut().zip(pixels.as_chunks().0) {
                *level = faded(*level, (u32::from_le_bytes(pixel) >> 24) as u8);
            }
        }
    });
}

#[inline(always)]
fn at_depth<S: Sample, T: Sample>(sample: S) -> T {
    let level = sample.level();
    T::from_level(if S::BITS >= T::BITS { level >> (S::BITS - T::BITS) } else { level * 257 })
}

fn recast<S: Sample, T: Sample>(
    source: Raster<S>,
    channels: usize,
    metadata: Metadata,
) -> Result<Pixmap<T>> {
    let mut result = Pixmap::unfilled(source.height, source.width, channels, metadata)?;
    let inversion = if source.counts_ink { S::FULL } else { !S::FULL };
    let light = |samples: &[S], target: &mut [T]| {
        let samples = target.iter_mut().zip(samples);
        vectorized!(move || { samples.for_each(|(to, &from)| *to = at_depth(from ^ inversion)) })
    };
    in_runs(source, result.samples_mut(), &|pixels, target| {
        if channels == source.channels {
            light(pixels, target);
        } else if (channels, T::BITS) == (1, 8) {
            ink(pixels, source.channels, cast_slice_mut(target));
            target.iter_mut().for_each(|level| *level = !*level);
        } else {
            let samples = &mut [T::FULL; 4 * RUN][..pixels.len()];
            light(pixels, samples);
            change_channels(samples, source.channels, target, channels);
        }
    });
    Ok(result)
}

/// Goes by way of RGBA.
fn change_channels<T: Sample>(samples: &[T], from: usize, target: &mut [T], to: usize) {
    #[inline(always)]
    fn map<T: Copy, const M: usize, const N: usize>(
        from: &[T],
        to: &mut [T],
        new: impl Fn([T; M]) -> [T; N],
    ) {
        for (to, &from) in to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0) {
            *to = new(from);
        }
    }
    let grey = |[red, green, blue, _]: [T; 4]| {
        T::from_level((299 * red.level() + 587 * green.level() + 114 * blue.level() + 500) / 1000)
    };
    let full = T::FULL.level();
    let on_white =
        |level: T, alpha: T| !T::from_level(((!level).level() * alpha.level() + full / 2) / full);
    let rgba = &mut [T::FULL; 4 * RUN][..];
    vectorized!({
        match from {
            1 => map(samples, rgba, |[grey]| [grey, grey, grey, T::FULL]),
            2 => map(samples, rgba, |[grey, alpha]| [grey, grey, grey, alpha]),
            3 => map(samples, rgba, |[red, green, blue]| [red, green, blue, T::FULL]),
            _ => rgba[..samples.len()].copy_from_slice(samples),
        }
        match to {
            1 => map(rgba, target, |pixel| [on_white(grey(pixel), pixel[3])]),
            2 => map(rgba, target, |pixel| [grey(pixel), pixel[3]]),
            3 => map(rgba, target, |[red, green, blue, alpha]| {
                [on_white(red, alpha), on_white(green, alpha), on_white(blue, alpha)]
            }),
            _ => target.copy_from_slice(&rgba[..target.len()]),
        }
    });
}
