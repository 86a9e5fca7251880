//! For one axis, which pixels of a source make each pixel of a result, and in what shares.

use super::Filter;
use crate::Result;
use crate::limits::zeroed;
use crate::machine::sums::Mixes;
use std::ops::Range;

/// More than the error in a position. A pixel on the border between two boxes goes to the earlier.
const SLACK: f64 = 1e-8;

/// Each pixel of the result is made from `taps` consecutive ones.
pub struct Weights {
    pub taps: usize,
    /// The first of them, for each pixel of the result.
    pub starts: Box<[u32]>,
    /// Their shares, which add up to 1 for each pixel of the result.
    shares: Box<[f32]>,
}

/// Where the pixels of a result lie, if those of the source lie at 0, 1, 2 and so on.
#[derive(Clone, Copy)]
pub struct Grid {
    pub first: f64,
    pub step: f64,
    pub count: usize,
}

impl Weights {
    /// Shrinking widens the filter in proportion. What it covers beyond the edges has no share.
    pub fn resizing(length: usize, count: usize, filter: Filter) -> Result<Weights> {
        let filter = if length == count { Filter::Box } else { filter };
        let step = length as f64 / count as f64;
        let widening = if filter == Filter::Nearest { 1.0 } else { step.max(1.0) };
        let grid = Grid { first: step / 2.0 - 0.5, step, count };
        let narrowing = 1.0 / widening;
        let weight = |distance: f64| filter.weight((distance * narrowing) as f32);
        Weights::new(length, grid, filter.reach() * widening, weight, |_| 0.0)
    }

    /// A Gaussian that ends at `reach`, over a source whose edge pixels repeat.
    pub fn gaussian(length: usize, grid: Grid, sigma: f64, reach: f64) -> Result<Weights> {
        let exponent = -0.5 / (sigma * sigma);
        let weight = |distance: f64| ((distance * distance * exponent) as f32).exp();
        // In a wide curve, one pixel can stand for a run of them.
        let run = (sigma / 512.0).ceil();
        let beyond = |edge: f64| {
            let first = edge + 1.0 + (-reach - edge).floor().max(0.0) + (run - 1.0) / 2.0;
            let distances = (0..).map(|index| first + f64::from(index) * run);
            distances.take_while(|&it| it <= reach).map(weight).sum::<f32>() * run as f32
        };
        Weights::new(length, grid, reach, weight, beyond)
    }

    /// `beyond` gives the weight of all that lies further out than an edge pixel at some distance.
    pub fn new(
        length: usize,
        grid: Grid,
        reach: f64,
        weight: impl Fn(f64) -> f32,
        beyond: impl Fn(f64) -> f32,
    ) -> Result<Weights> {
        let taps = ((2.0 * reach).ceil() as usize).min(length);
        let (mut starts, mut all_shares) = (zeroed(grid.count)?, zeroed(grid.count * taps)?);
        for (index, shares) in all_shares.chunks_exact_mut(taps).enumerate() {
            let centre = grid.first + index as f64 * grid.step;
            let first = ((centre - reach + 1.0 + SLACK) as usize).min(length - 1);
            let last =
                ((centre + reach + SLACK) as usize).clamp(first, (first + taps).min(length) - 1);
            let start = first.min(length - taps);
            for pixel in first..=last {
                let distance = pixel as f64 - centre;
                shares[pixel - start] =
                    if distance.abs() < reach + 2.0 * SLACK { weight(distance) } else { 0.0 };
            }
            if first == 0 {
                shares[0] += beyond(centre);
            }
            if last == length - 1 {
                shares[taps - 1] += beyond(last as f64 - centre);
            }
            let scale = (1.0 / shares.iter().map(|&share| f64::from(share)).sum::<f64>()) as f32;
            shares.iter_mut().for_each(|share| *share *= scale);
            starts[index] = start as u32;
        }
        Ok(Weights { taps, starts, shares: all_shares })
    }

    /// The pixels in the result.
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The first source pixel of one in the result, and the shares from there on.
    #[inline(always)]
    pub fn of(&self, pixel: usize) -> (usize, &[f32]) {
        (self.starts[pixel] as usize, &self.shares[pixel * self.taps..][..self.taps])
    }
}

/// The same weights in fixed point.
pub struct Fixed<'a> {
    real: &'a Weights,
    weights: Box<[i16]>,
    shift: u32,
}

impl Fixed<'_> {
    pub fn new(real: &Weights) -> Result<Fixed<'_>> {
        /// A sum of bytes still fits in 31 bits.
        const GREATEST_SHIFT: u32 = 21;
        let greatest = real.shares.iter().fold(0.0, |most: f32, share| most.max(share.abs()));
        let shift = ((32700.0 / greatest) as u32).ilog2().min(GREATEST_SHIFT);
        let (length, scale) = (real.taps.next_multiple_of(2), f64::from(1 << shift));
        let mut all = zeroed::<i16>(real.count() * length)?;
        for (weights, shares) in
            all.chunks_exact_mut(length).zip(real.shares.chunks_exact(real.taps))
        {
            // Rounding the running total keeps errors from adding up. A total is always above -1.
            let (mut total, mut given) = (scale + 0.5, 1 << shift);
            for (weight, &share) in weights.iter_mut().zip(shares) {
                total += f64::from(share) * scale;
                (*weight, given) = ((total as i32 - given) as i16, total as i32);
            }
            weights[real.taps - 1] += ((2 << shift) - given) as i16;
        }
        Ok(Fixed { real, weights: all, shift })
    }

    /// Those for some pixels of the result.
    pub fn mixes(&self, pixels: Range<usize>) -> Mixes<'_> {
        let taps = self.real.taps;
        let weights = &self.weights[pixels.start * taps.next_multiple_of(2)..];
        Mixes { starts: &self.real.starts[pixels], weights, taps, shift: self.shift }
    }
}
