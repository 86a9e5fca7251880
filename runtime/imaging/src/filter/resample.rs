//! Applying one set of weights down a picture and another across it.

use super::real::{self, Coding};
use super::weights::{Fixed, Weights};
use super::window::Window;
use crate::limits::zeroed;
use crate::machine::shuffles::{self, Rows};
use crate::machine::{sums, threads, vectorized};
use crate::{Raster, Result, Sample};
use bytemuck::cast_slice_mut;

pub struct Resampling {
    pub down: Weights,
    pub across: Weights,
}

impl Resampling {
    /// Colour is weighted by alpha if the source is `translucent`.
    pub fn run<T: Sample>(
        &self,
        source: Raster<T>,
        translucent: bool,
        target: &mut [T],
    ) -> Result<()> {
        let stride = self.across.count() * source.channels;
        let work = 4 * (source.samples.len() + target.len());
        // Going down first is ruinous if that makes many rows which then become short.
        let is_balanced = self.down.count() * source.stride() <= work;
        if T::BITS == 8 && !translucent && is_balanced {
            let (down, across) = (Fixed::new(&self.down)?, Fixed::new(&self.across)?);
            let (source, target) = (source.bytes(), cast_slice_mut(target));
            return threads::try_for_bands(target, stride, work, &|first, band| {
                in_fixed_point(source, (&down, &across), first, band, stride)
            });
        }
        let coding = Coding::new(source.channels, translucent);
        threads::try_for_bands(target, stride, work, &|first, band| {
            self.in_floating_point(source, coding, first, band)
        })
    }

    fn in_floating_point<T: Sample>(
        &self,
        source: Raster<T>,
        coding: Coding,
        first: usize,
        band: &mut [T],
    ) -> Result<()> {
        let stride = self.across.count() * source.channels;
        let mut window = Window::new(self.down.taps, stride + 1)?;
        let (mut loaded, mut sums) = (zeroed(source.stride() + 1)?, zeroed(stride)?);
        let mut taps = Vec::new();
        for (row, target) in (first..).zip(band.chunks_exact_mut(stride)) {
            let (start, shares) = self.down.of(row);
            taps.clear();
            taps.extend((start..).zip(shares).map(|(row, &share)| {
                let offset = window.place(row, |cells| {
                    coding.load(source.row(row), &mut loaded);
                    weigh_across(&self.across, source.channels, &loaded, cells);
                });
                (offset, share)
            }));
            real::weigh(window.cells(), &taps, &mut sums);
            coding.store(&sums, target);
        }
        Ok(())
    }
}

/// Mixing rows is fast whatever the channels, as a vector of bytes shares each weight. So this mixes
/// a strip of the result's rows, turns that on its side to mix its columns, and turns those back.
fn in_fixed_point(
    source: Raster<u8>,
    (down, across): (&Fixed, &Fixed),
    first: usize,
    band: &mut [u8],
    stride: usize,
) -> Result<()> {
    /// The bytes in a vector.
    const STRIP: usize = 32;
    /// About how many bytes of each row are mixed before they are turned, while still in the cache.
    const PIECE: usize = 1024;
    let column = STRIP * source.channels;
    let (mut mixed, mut columns) = (zeroed(STRIP * PIECE)?, zeroed(source.width * column)?);
    for (top, strip) in (first..).step_by(STRIP).zip(band.chunks_mut(STRIP * stride)) {
        let height = strip.len() / stride;
        for start in (0..source.stride()).step_by(PIECE) {
            let length = PIECE.min(source.stride() - start);
            let mixes = down.mixes(top..top + height);
            sums::mix_rows(&source.samples[start..], source.stride(), mixes, &mut mixed, length);
            let turned = (&mut columns[start * STRIP..], Rows::every(STRIP));
            shuffles::transpose::<1>((&mixed, Rows::every(length)), (STRIP, length), turned);
        }
        let (width, step) = (stride / source.channels, PIECE / 16 / source.channels * 16);
        for left in (0..width).step_by(step) {
            let cols = left..width.min(left + step);
            let size = (cols.len() * source.channels, height);
            sums::mix_rows(&columns, column, across.mixes(cols), &mut mixed, column);
            let turned = (&mut strip[left * source.channels..], Rows::every(stride));
            shuffles::transpose::<1>((&mixed, Rows::every(STRIP)), size, turned);
        }
    }
    Ok(())
}

/// `row` and `sums` have a spare number at the end, so that three channels can be taken as four.
fn weigh_across(weights: &Weights, channels: usize, row: &[f32], sums: &mut [f32]) {
    vectorized!(match channels {
        1 => weigh_pixels::<1, 1, 8>(weights, row, sums),
        2 => weigh_pixels::<2, 2, 4>(weights, row, sums),
        3 => weigh_pixels::<3, 4, 2>(weights, row, sums),
        _ => weigh_pixels::<4, 4, 2>(weights, row, sums),
    })
}

/// Keeps `WAYS` totals of `LANES` numbers each, so that an addition need not wait for the last.
#[inline(always)]
fn weigh_pixels<const CHANNELS: usize, const LANES: usize, const WAYS: usize>(
    weights: &Weights,
    row: &[f32],
    sums: &mut [f32],
) {
    for col in 0..weights.count() {
        let (start, shares) = weights.of(col);
        let (groups, rest) = shares.as_chunks::<WAYS>();
        let mut totals = [[0.0; LANES]; WAYS];
        let mut row = &row[start * CHANNELS..];
        for group in groups {
            let pixels = &row[..(WAYS - 1) * CHANNELS + LANES];
            for way in 0..WAYS {
                for lane in 0..LANES {
                    totals[way][lane] += group[way] * pixels[way * CHANNELS + lane];
                }
            }
            row = &row[WAYS * CHANNELS..];
        }
        let mut total = [0.0; LANES];
        for (way, share) in rest.iter().enumerate() {
            let pixel = &row[way * CHANNELS..][..LANES];
            (0..LANES).for_each(|lane| total[lane] += share * pixel[lane]);
        }
        for part in totals {
            (0..LANES).for_each(|lane| total[lane] += part[lane]);
        }
        sums[col * CHANNELS..][..LANES].copy_from_slice(&total);
    }
}
