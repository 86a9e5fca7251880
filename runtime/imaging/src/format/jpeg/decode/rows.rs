//! Makes a row of pixels from each component's samples: enlarges those that are subsampled, converts
//! their colours, and interleaves them.

use super::layout::{Axis, Layout};
use crate::machine::vectorized;
use std::array;

/// What the components become.
#[derive(Clone, Copy)]
pub struct Conversion {
    /// How many of them are used.
    pub channels: usize,
    /// Whether to turn the first three from YCbCr to RGB.
    pub from_ycbcr: bool,
    /// Which channels are then inverted.
    pub inverted: [bool; 4],
}

/// The row of a component's samples that is nearest to a row of pixels, and the next nearest.
pub type Nearest<'a> = [&'a [u8]; 2];

impl Axis {
    /// Only such a component is interpolated, as in libjpeg. In others a sample is repeated.
    pub fn is_halved(&self) -> bool {
        self.unit_pixels == 2 * self.unit_samples()
    }

    fn is_whole(&self) -> bool {
        self.unit_pixels == self.unit_samples()
    }

    /// The sample that is nearest to a pixel, and the next nearest, of the first `count`.
    pub fn nearest(&self, pixel: usize, count: usize) -> [usize; 2] {
        let near = pixel * self.unit_samples() / self.unit_pixels;
        let far = match (self.is_halved(), pixel % 2) {
            (false, _) => near,
            (true, 0) => near.saturating_sub(1),
            (true, _) => near + 1,
        };
        [near, far].map(|sample| sample.min(count - 1))
    }
}

pub struct RowMaker<'a> {
    layouts: &'a [Layout],
    conversion: Conversion,
    /// A row of each component at the picture's width.
    enlarged: Vec<Vec<u8>>,
    /// Three times the nearest row plus the next, with the ends repeated.
    blended: Vec<u16>,
}

impl<'a> RowMaker<'a> {
    pub fn new(layouts: &'a [Layout], conversion: Conversion, width: usize) -> RowMaker<'a> {
        let enlarged = vec![vec![0; width + 1]; conversion.channels];
        RowMaker { layouts, conversion, enlarged, blended: vec![0; width + 2] }
    }

    /// `source` gives the samples of each component, by its number.
    pub fn make<'s>(&mut self, source: &dyn Fn(usize) -> Nearest<'s>, pixels: &mut [u8]) {
        let mut rows: [&[u8]; 4] = [&[]; 4];
        for (index, (enlarged, layout)) in self.enlarged.iter_mut().zip(self.layouts).enumerate() {
            let [near, far] = source(index).map(|row| &row[..layout.across.samples]);
            rows[index] = if layout.across.is_whole() && !layout.down.is_halved() {
                near
            } else {
                vectorized!(enlarge(layout, [near, far], &mut self.blended, enlarged));
                enlarged
            };
        }
        let flips = self.conversion.inverted.map(|inverted| if inverted { 255 } else { 0 });
        vectorized!(match (self.conversion.channels, self.conversion.from_ycbcr) {
            (1, _) => interleave::<1, false>(rows, flips, pixels),
            (2, _) => interleave::<2, false>(rows, flips, pixels),
            (3, false) => interleave::<3, false>(rows, flips, pixels),
            (3, true) => interleave::<3, true>(rows, flips, pixels),
            (_, false) => interleave::<4, false>(rows, flips, pixels),
            (_, true) => interleave::<4, true>(rows, flips, pixels),
        });
    }
}

#[inline(always)]
fn enlarge(layout: &Layout, [near, far]: Nearest, blended: &mut [u16], enlarged: &mut [u8]) {
    let count = near.len();
    for ((sum, &near), &far) in blended[1..].iter_mut().zip(near).zip(far) {
        *sum = 3 * u16::from(near) + u16::from(far);
    }
    (blended[0], blended[count + 1]) = (blended[1], blended[count]);
    let sums = &blended[1..=count];
    if layout.across.is_halved() {
        // Halves are rounded up and down by turns, in the places where libjpeg does so.
        let [left_half, right_half] = if layout.down.is_halved() { [8, 7] } else { [4, 8] };
        let triples = blended.iter().zip(sums).zip(&blended[2..]);
        for (pair, ((&left, &own), &right)) in enlarged.as_chunks_mut().0.iter_mut().zip(triples) {
            let (left, right) = (3 * own + left + left_half, 3 * own + right + right_half);
            *pair = (left >> 4 | right >> 4 << 8).to_le_bytes();
        }
    } else if layout.across.is_whole() {
        enlarged.iter_mut().zip(sums).for_each(|(sample, sum)| *sample = ((sum + 2) >> 2) as u8);
    } else {
        for (pixel, sample) in enlarged.iter_mut().enumerate() {
            *sample = ((sums[layout.across.nearest(pixel, count)[0]] + 2) >> 2) as u8;
        }
    }
}

#[inline(always)]
fn interleave<const N: usize, const FROM_YCBCR: bool>(
    rows: [&[u8]; 4],
    flips: [u8; 4],
    pixels: &mut [u8],
) {
    let pixels = pixels.as_chunks_mut::<N>().0;
    let width = pixels.len();
    let rows: [&[u8]; 4] = array::from_fn(|index| &rows[index % N][..width]);
    for at in 0..width {
        let mut samples = [rows[0][at], rows[1][at], rows[2][at], rows[3][at]];
        if FROM_YCBCR {
            [samples[0], samples[1], samples[2]] = to_rgb(samples[0], samples[1], samples[2]);
        }
        for channel in 0..N {
            pixels[at][channel] = samples[channel] ^ flips[channel];
        }
    }
}

/// It works in 16 bits, of which 6 are a fraction, so that a vector holds many pixels.
#[inline(always)]
fn to_rgb(y: u8, cb: u8, cr: u8) -> [u8; 3] {
    let times = |difference: u8, weight: f32| {
        let signed = i16::from((difference ^ 128) as i8) << 8;
        ((i32::from(signed) * (weight * 16384.0) as i32) >> 16) as i16
    };
    let level = |change: i16| (((i16::from(y) << 6) + 32 + change) >> 6).clamp(0, 255) as u8;
    let green = -times(cb, 0.344_136) - times(cr, 0.714_136);
    [level(times(cr, 1.402)), level(green), level(times(cb, 1.772))]
}
