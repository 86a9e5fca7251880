//! Applying one set of weights down a picture and another across it.

use super::real::{self, Coding};
use super::weights::Weights;
use super::window::Window;
use crate::limits::zeroed;
use crate::machine::{threads, vectorized};
use crate::{Raster, Result, Sample};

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
        let work = 2 * (source.samples.len() + target.len());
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
        let mut window = Window::new(self.down.taps, stride)?;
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

/// `row` has a spare number at its end, so that three channels can be taken as four.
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
    for (col, sum) in sums.as_chunks_mut::<CHANNELS>().0.iter_mut().enumerate() {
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
        sum.copy_from_slice(&total[..CHANNELS]);
    }
}
