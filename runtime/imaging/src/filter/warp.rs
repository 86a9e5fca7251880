//! Filling a picture by asking where in another each of its pixels comes from.

use super::Filter;
use super::real::{nearest, unweighting};
use crate::machine::{threads, vectorized};
use crate::picture::Operation;
use crate::{Colour, Metadata, Picture, PictureRef, Raster, Result, Sample};
use std::array::from_fn;

/// A projective mapping, of which turning and shearing are cases. It does not smooth what it shrinks.
pub struct Warp {
    /// Takes a point (x, y, 1) of the result to (X, Y, W), which is (X / W, Y / W) in the source. In
    /// both, x runs across from the left edge and y down from the top, so the first pixel's centre is
    /// (0.5, 0.5). Where W is not positive there is only background.
    pub to_source: [[f64; 3]; 3],
    pub filter: Filter,
    pub background: Colour,
}

impl PictureRef<'_> {
    /// A picture of a height and width, with `metadata`.
    pub fn warp(self, size: (usize, usize), metadata: Metadata, warp: &Warp) -> Result<Picture> {
        self.produce(size, metadata, warp)
    }
}

/// The result is filled in tiles, whose part of the source stays in the cache at any angle.
const TILE_HEIGHT: usize = 32;
const TILE_WIDTH: usize = 64;

impl Operation for Warp {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        let sampler = Sampler { source, warp: self, background: self.background.pixel(source)? };
        let (channels, stride) = (source.channels, width * source.channels);
        threads::for_bands(target, stride, 16 * target.len() / channels, |first, band| {
            let strips = band.chunks_mut(TILE_HEIGHT * stride);
            for (top, strip) in (first..).step_by(TILE_HEIGHT).zip(strips) {
                for col in (0..width).step_by(TILE_WIDTH) {
                    let samples = col * channels..width.min(col + TILE_WIDTH) * channels;
                    for (row, target) in (top..).zip(strip.chunks_exact_mut(stride)) {
                        sampler.fill(row, col, &mut target[samples.clone()]);
                    }
                }
            }
        });
        Ok(())
    }
}

impl Warp {
    /// Where the centre of a pixel of the result lies in the source, as x, y and 1 / W.
    #[inline(always)]
    fn locate(&self, row: usize, col: usize) -> [f64; 3] {
        let (x, y) = (f64::from(col as i32) + 0.5, f64::from(row as i32) + 0.5);
        let [x, y, w] = self.to_source.map(|it| it[0] * x + (it[1] * y + it[2]));
        let scale = if w > 0.0 { 1.0 / w } else { f64::NAN };
        [x * scale, y * scale, scale]
    }

    /// How much of a pixel of the result lies between the source's two edges on an axis. Its centre
    /// is at `position` on that axis.
    fn coverage(&self, axis: usize, position: f64, scale: f64, length: usize) -> f32 {
        let slope =
            |by: usize| (self.to_source[axis][by] - position * self.to_source[2][by]) * scale;
        let extent = (slope(0).powi(2) + slope(1).powi(2)).sqrt().clamp(1e-9, 1.0);
        let inside = position.min(length as f64 - position);
        (inside / extent + 0.5).clamp(0.0, 1.0) as f32
    }
}

struct Sampler<'a, T> {
    source: Raster<'a, T>,
    warp: &'a Warp,
    background: [T; 4],
}

impl<T: Sample> Sampler<'_, T> {
    /// Fills part of a row of the result, from `col` on.
    fn fill(&self, row: usize, col: usize, target: &mut [T]) {
        let channels = self.source.channels;
        vectorized!(for (col, target) in (col..).zip(target.chunks_exact_mut(channels)) {
            let place = self.warp.locate(row, col);
            let pixel = match self.warp.filter {
                Filter::Nearest | Filter::Box => self.nearest(place),
                Filter::Bilinear => self.interpolate::<2>(place, Filter::Bilinear),
                Filter::Bicubic => self.interpolate::<4>(place, Filter::Bicubic),
                Filter::Lanczos => self.interpolate::<6>(place, Filter::Lanczos),
            };
            for channel in 0..4 {
                if let Some(sample) = target.get_mut(channel) {
                    *sample = pixel[channel];
                }
            }
        })
    }

    /// A pixel's samples, and then any others, to make four.
    #[inline(always)]
    fn pixel(&self, start: usize) -> [T; 4] {
        let samples = &self.source.samples[start..];
        samples.first_chunk().copied().unwrap_or_else(|| from_fn(|at| samples[at % samples.len()]))
    }

    #[inline(always)]
    fn nearest(&self, [x, y, _]: [f64; 3]) -> [T; 4] {
        let Raster { height, width, channels, .. } = self.source;
        if (0.0..width as f64).contains(&x) && (0.0..height as f64).contains(&y) {
            self.pixel((y as i32 as usize * width + x as i32 as usize) * channels)
        } else {
            self.background
        }
    }

    /// Mixes a square of `TAPS` pixels each way, and the background where an edge crosses the pixel.
    #[inline(always)]
    fn interpolate<const TAPS: usize>(&self, [x, y, scale]: [f64; 3], filter: Filter) -> [T; 4] {
        let Raster { height, width, channels, .. } = self.source;
        let inside = x.min(width as f64 - x).min(y.min(height as f64 - y));
        if x.is_nan() || y.is_nan() || inside <= -0.5 {
            return self.background;
        }
        let (cols, across) = taps::<TAPS>(x, width, filter);
        let (rows, down) = taps::<TAPS>(y, height, filter);
        let (mut sums, mut total) = ([0.0; 4], 0.0);
        let has_alpha = self.source.has_alpha();
        let weighted = |pixel: [T; 4], share: f32| {
            let alpha = if channels == 2 { pixel[1] } else { pixel[3] };
            let share = if has_alpha { share * Into::<f32>::into(alpha) } else { share };
            (pixel.map(|sample| share * Into::<f32>::into(sample)), share)
        };
        let add = |sums: [f32; 4], terms: [f32; 4], share: f32| -> [f32; 4] {
            from_fn(|lane| sums[lane] + share * terms[lane])
        };
        let covered = match inside < 0.5 {
            true => {
                self.warp.coverage(0, x, scale, width) * self.warp.coverage(1, y, scale, height)
            }
            false => 1.0,
        };
        for (row, row_share) in rows.into_iter().zip(down) {
            let (mut row_sums, mut row_total) = ([0.0; 4], 0.0);
            for (col, share) in cols.into_iter().zip(across) {
                let (terms, share) = weighted(self.pixel((row * width + col) * channels), share);
                (row_sums, row_total) = (add(row_sums, terms, 1.0), row_total + share);
            }
            (sums, total) = (add(sums, row_sums, row_share), total + row_share * row_total);
        }
        if covered < 1.0 {
            let (terms, share) = weighted(self.background, 1.0 - covered);
            (sums, total) = (add(terms, sums, covered), share + covered * total);
        }
        if !has_alpha {
            return sums.map(nearest);
        }
        let factor = unweighting(total);
        match nearest::<T>(total) {
            alpha if alpha.level() == 0 && covered < 1.0 => self.background,
            alpha => {
                from_fn(|at| if at == channels - 1 { alpha } else { nearest(sums[at] * factor) })
            }
        }
    }
}

/// The pixels around a position on an axis whose edges repeat, and their shares.
#[inline(always)]
fn taps<const TAPS: usize>(
    position: f64,
    length: usize,
    filter: Filter,
) -> ([usize; TAPS], [f32; TAPS]) {
    let before = (position - 0.5).floor();
    let (first, fraction) = (before as i32 + 1 - TAPS as i32 / 2, (position - 0.5 - before) as f32);
    let mut shares =
        from_fn(|tap| filter.weight((tap as i32 + 1 - TAPS as i32 / 2) as f32 - fraction));
    if filter == Filter::Lanczos {
        // Only this filter's weights do not add up to 1 of themselves.
        let scale = 1.0 / shares.iter().sum::<f32>();
        shares = shares.map(|share| share * scale);
    }
    (from_fn(|tap| (first + tap as i32).max(0).min(length as i32 - 1) as usize), shares)
}
