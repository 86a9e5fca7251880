//! Interpolating pixels of bytes at scattered places, in fixed point. Each way has an AVX2 form that
//! gives the same result.

use super::prefer_avx2;
use crate::Raster;

/// A place between two pixels counts in 128ths.
pub const PLACE_BITS: u32 = 7;
/// The weights of a cubic count in 2^-11.
pub const CUBIC_BITS: u32 = 11;
/// The most places in one call.
pub const RUN: usize = 128;
/// The samples must go on for this many bytes from the first pixel of each row of each square.
pub const OVERRUN: usize = 16;

/// Squares of pixels in a source, and a point within the middle of each.
pub struct Places {
    /// Where each square's first sample is.
    pub starts: [u32; RUN],
    /// How far across the point is from the pixel before it, and 2^16 times how far down.
    pub fractions: [u32; RUN],
    /// About what to add to a start, wrapping, for one that will soon be wanted.
    pub ahead: u32,
}

/// The four weights for each place between two pixels.
pub type Cubic = [[i16; 4]; 1 << PLACE_BITS];

impl Places {
    pub const NONE: Places = Places { starts: [0; RUN], fractions: [0; RUN], ahead: 0 };

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> (usize, usize, usize) {
        let fraction = |shift: u32| (self.fractions[index] >> shift) as usize % (1 << PLACE_BITS);
        (self.starts[index] as usize, fraction(0), fraction(16))
    }
}

/// Sets each pixel of `target` from a square of 2 by 2.
pub fn bilinear(source: Raster<u8>, places: &Places, target: &mut [u8]) {
    prefer_avx2!(if target.len() >= 8 * source.channels => bilinear(source, places, target));
    let Raster { channels, samples, .. } = source;
    for (index, pixel) in target.chunks_exact_mut(channels).enumerate() {
        let (start, across, down) = places.get(index);
        let between = |at: usize| {
            let (left, right) = (i32::from(samples[at]), i32::from(samples[at + channels]));
            (left << PLACE_BITS) + (right - left) * across as i32
        };
        let rounded = |number: i32| (number + (1 << (PLACE_BITS - 1))) >> PLACE_BITS;
        for (at, sample) in (start..).zip(pixel) {
            let (upper, lower) = (between(at), between(at + source.stride()));
            *sample = rounded(upper + rounded((lower - upper) * down as i32)) as u8;
        }
    }
}

/// Sets each pixel of `target` from a square of 4 by 4.
pub fn bicubic(source: Raster<u8>, places: &Places, cubic: &Cubic, target: &mut [u8]) {
    prefer_avx2!(if true => bicubic(source, places, cubic, target));
    let Raster { channels, samples, .. } = source;
    for (index, pixel) in target.chunks_exact_mut(channels).enumerate() {
        let (start, across, down) = places.get(index);
        for (at, sample) in (start..).zip(pixel) {
            let mut sum = 1 << (2 * CUBIC_BITS - 1);
            for (row, down) in cubic[down].into_iter().enumerate() {
                let row = &samples[at + row * source.stride()..];
                let term =
                    |col: usize| i32::from(cubic[across][col]) * i32::from(row[col * channels]);
                sum += i32::from(down) * (0..4).map(term).sum::<i32>();
            }
            *sample = (sum >> (2 * CUBIC_BITS)).clamp(0, 255) as u8;
        }
    }
}
