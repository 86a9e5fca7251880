//! Interpolating a run of a warp's pixels in floating point, which serves any depth, alpha and edge.
//!
//! Each step is done for the whole run before the next, so that all but the fetching of pixels can
//! take a vector of them at a time.

use super::real::Coding;
use super::{Filter, Warp};
use crate::machine::sampling::RUN;
use crate::machine::vectorized;
use crate::{Raster, Sample};

const MOST_TAPS: usize = 6;

/// For one axis, the source's pixels around each of a run's, where the edges repeat.
struct Taps {
    /// How far within the nearer edge each of the run's pixels lies.
    depths: [f32; RUN],
    offsets: [[usize; RUN]; MOST_TAPS],
    shares: [[f32; RUN]; MOST_TAPS],
}

impl Taps {
    const NONE: Taps = Taps {
        depths: [0.0; RUN],
        offsets: [[0; RUN]; MOST_TAPS],
        shares: [[0.0; RUN]; MOST_TAPS],
    };

    /// The axis has `length` pixels, which lie `step` samples apart.
    fn find(&mut self, positions: &[f64], filter: Filter, length: usize, step: usize) {
        // Adding this leaves a whole number in the low bits. Unlike a cast, it vectorizes.
        const WHOLE: f64 = (3_u64 << 51) as f64;
        let (count, taps) = (positions.len().min(RUN), filter.taps());
        vectorized!(move || {
            let (mut pixels, mut fractions) = ([0; RUN], [0.0; RUN]);
            for at in 0..count {
                // This takes NaN for outside.
                let position = positions[at].max(-1.0).min(length as f64 + 1.0);
                let before = (position - 0.5).floor();
                self.depths[at] = position.min(length as f64 - position) as f32;
                pixels[at] = (before + WHOLE).to_bits() as i32;
                fractions[at] = (position - 0.5 - before) as f32;
            }
            let distances = 1 - taps as i32 / 2..=taps as i32 / 2;
            for ((offsets, shares), distance) in
                self.offsets.iter_mut().zip(&mut self.shares).zip(distances)
            {
                for (offset, pixel) in offsets[..count].iter_mut().zip(&pixels) {
                    *offset = (pixel + distance).min(length as i32 - 1).max(0) as usize * step;
                }
                let shares = shares[..count].iter_mut().zip(&fractions);
                let weight =
                    |filter: Filter, fraction: f32| filter.weight(distance as f32 - fraction);
                // A loop vectorizes only if it knows its filter.
                match filter {
                    Filter::Bilinear => {
                        shares.for_each(|(to, &at)| *to = weight(Filter::Bilinear, at))
                    }
                    Filter::Bicubic => {
                        shares.for_each(|(to, &at)| *to = weight(Filter::Bicubic, at))
                    }
                    _ => shares.for_each(|(to, &at)| *to = weight(filter, at)),
                }
            }
            // Only this filter's weights do not add up to 1 of themselves.
            for at in (0..count).filter(|_| filter == Filter::Lanczos) {
                let scale = 1.0 / self.shares.iter().map(|shares| shares[at]).sum::<f32>();
                self.shares.iter_mut().for_each(|shares| shares[at] *= scale);
            }
        })
    }
}

/// The room to work in.
pub struct Batch {
    positions: [[f64; RUN]; 2],
    across: Taps,
    down: Taps,
    /// The first four bytes from each of one tap's pixels, and the next four.
    words: [[u32; RUN]; 2],
    weights: [f32; RUN],
    /// For each channel, with colour weighted by alpha.
    sums: [[f32; RUN]; 4],
    interleaved: [f32; 4 * RUN],
}

impl Batch {
    pub fn new() -> Batch {
        Batch {
            positions: [[0.0; RUN]; 2],
            across: Taps::NONE,
            down: Taps::NONE,
            words: [[0; RUN]; 2],
            weights: [0.0; RUN],
            sums: [[0.0; RUN]; 4],
            interleaved: [0.0; 4 * RUN],
        }
    }

    /// Fills a run of a row of the result, from `col` on.
    pub fn fill<T: Sample>(
        &mut self,
        source: Raster<T>,
        (warp, background): (&Warp, &[T]),
        (row, col): (usize, usize),
        target: &mut [T],
    ) {
        let (channels, count) = (source.channels, target.len() / source.channels);
        self.locate(warp, row, col, count);
        self.across.find(&self.positions[0][..count], warp.filter, source.width, channels);
        self.down.find(&self.positions[1][..count], warp.filter, source.height, source.stride());
        self.sums.iter_mut().for_each(|sums| sums[..count].fill(0.0));
        for down in 0..warp.filter.taps() {
            for across in 0..warp.filter.taps() {
                self.fetch(source, down, across, count);
                self.add::<T>(channels, down, across, count);
            }
        }
        let coding = Coding::new(channels, source.has_alpha());
        let mut behind = [0.0; 4];
        coding.load(background, &mut behind);
        for (at, pixel) in self.interleaved.chunks_exact_mut(channels).take(count).enumerate() {
            pixel.iter_mut().zip(&self.sums).for_each(|(level, sums)| *level = sums[at]);
            if self.across.depths[at].min(self.down.depths[at]) < 0.5 {
                let covered = warp.coverage(row, col + at, (source.height, source.width));
                for (level, behind) in pixel.iter_mut().zip(behind) {
                    *level = covered * *level + (1.0 - covered) * behind;
                }
            }
        }
        coding.store(&self.interleaved, target);
        // What is wholly clear has lost its colour to the weighting.
        for (at, pixel) in
            target.chunks_exact_mut(channels).enumerate().filter(|_| source.has_alpha())
        {
            if self.across.depths[at].min(self.down.depths[at]) <= -0.5 {
                pixel.copy_from_slice(background);
            }
        }
    }

    fn locate(&mut self, warp: &Warp, row: usize, col: usize, count: usize) {
        let [xs, ys] = &mut self.positions;
        vectorized!(move || {
            for (at, (x, y)) in xs[..count].iter_mut().zip(ys).enumerate() {
                [*x, *y, _] = warp.locate(row, col + at);
            }
        })
    }

    fn fetch<T: Sample>(&mut self, source: Raster<T>, down: usize, across: usize, count: usize) {
        let bytes = source.bytes().samples;
        for at in 0..count.min(RUN) {
            let start =
                (self.down.offsets[down][at] + self.across.offsets[across][at]) * size_of::<T>();
            let word = match bytes.get(start..start + 8) {
                Some(eight) => bytemuck::pod_read_unaligned(eight),
                None => {
                    bytes[start..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
                }
            };
            (self.words[0][at], self.words[1][at]) = (word as u32, (word >> 32) as u32);
        }
    }

    fn add<T: Sample>(&mut self, channels: usize, down: usize, across: usize, count: usize) {
        let count = count.min(RUN);
        vectorized!(move || {
            let words = &self.words;
            let levels = |channel: usize| {
                let bit = channel * T::BITS as usize;
                words[bit / 32]
                    .iter()
                    .map(move |word| (word >> (bit % 32) & T::FULL.level()) as f32)
            };
            for at in 0..count {
                self.weights[at] = self.down.shares[down][at] * self.across.shares[across][at];
            }
            let (weights, colours) = (&mut self.weights[..count], if channels < 3 { 1 } else { 3 });
            if channels > colours {
                for ((weight, sum), alpha) in
                    weights.iter_mut().zip(&mut self.sums[colours]).zip(levels(colours))
                {
                    *weight *= alpha;
                    *sum += *weight;
                }
            }
            for (channel, sums) in self.sums[..colours].iter_mut().enumerate() {
                for ((weight, sum), level) in weights.iter().zip(sums).zip(levels(channel)) {
                    *sum += weight * level;
                }
            }
        })
    }
}
