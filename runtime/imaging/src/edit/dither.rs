//! Dithering: fewer levels, in a pattern that keeps the mean of each area.

use crate::limits::zeroed;
use crate::machine::threads;
use crate::picture::Operation;
use crate::{Error, Picture, PictureRef, Raster, Result, Sample};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dither {
    /// Floyd and Steinberg's: each pixel's error passes to its neighbours.
    Diffusion,
    /// Bayer's pattern of 16 by 16 thresholds.
    Ordered,
}

impl PictureRef<'_> {
    /// Each channel but alpha gets `levels` evenly spaced levels.
    pub fn dither(self, levels: usize, method: Dither) -> Result<Picture> {
        if !(2..=256).contains(&levels) {
            return Err(Error::argument(format!("there must be 2 to 256 levels, not {levels}")));
        }
        self.apply(&Dithering { steps: levels as u32 - 1, method })
    }
}

struct Dithering {
    steps: u32,
    method: Dither,
}

impl Operation for Dithering {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let level_of = |step| T::from_level((step * T::FULL.level() + self.steps / 2) / self.steps);
        let palette: Vec<T> = (0..=self.steps).map(level_of).collect();
        target.copy_from_slice(source.samples);
        let colours = source.channels - usize::from(source.has_alpha());
        match self.method {
            Dither::Diffusion => {
                (0..colours).try_for_each(|it| diffuse(source, it, &palette, target))
            }
            Dither::Ordered => {
                order(source, colours, &palette, target);
                Ok(())
            }
        }
    }
}

fn diffuse<T: Sample>(
    source: Raster<T>,
    channel: usize,
    palette: &[T],
    target: &mut [T],
) -> Result<()> {
    // Levels and errors have this many bits of fraction.
    const FRACTION: u32 = 8;
    let (full, steps) = (i64::from(T::FULL.level()) << FRACTION, palette.len() as i64 - 1);
    // In sixteenths. Entry c + 1 is for column c: of this row from the pixel in hand onwards, and of
    // the next row before it.
    let mut errors = zeroed::<i64>(source.width + 1)?;
    for row in target.chunks_exact_mut(source.stride()) {
        let (mut last, mut below) = (0, 0);
        for (col, pixel) in row.chunks_exact_mut(source.channels).enumerate() {
            let level = i64::from(pixel[channel].level()) << FRACTION;
            let wanted = level + ((errors[col + 1] + 7 * last + 8) >> 4);
            pixel[channel] =
                palette[((wanted.clamp(0, full) * steps + full / 2) as u64 / full as u64) as usize];
            let error = wanted - (i64::from(pixel[channel].level()) << FRACTION);
            errors[col] = below + 3 * error;
            (below, last) = (last + 5 * error, error);
        }
        errors[source.width] = below;
    }
    Ok(())
}

fn order<T: Sample>(source: Raster<T>, colours: usize, palette: &[T], target: &mut [T]) {
    let (full, steps) = (T::FULL.level(), palette.len() as u32 - 1);
    threads::for_bands(target, source.stride(), 4 * source.samples.len(), |first, band| {
        for (row, samples) in (first..).zip(band.chunks_exact_mut(source.stride())) {
            let lifts: [u32; 16] =
                std::array::from_fn(|col| (2 * bayer(row, col) + 1) * full / 512);
            for (col, pixel) in samples.chunks_exact_mut(source.channels).enumerate() {
                for sample in &mut pixel[..colours] {
                    *sample = palette[((sample.level() * steps + lifts[col % 16]) / full) as usize];
                }
            }
        }
    });
}

/// From 0 to 255.
fn bayer(row: usize, col: usize) -> u32 {
    (0..4).fold(0, |rank, bit| rank << 2 | ((row ^ col) >> bit & 1) << 1 | row >> bit & 1) as u32
}
