//! Splits a row of units into brightness and colour, and fills it out to whole groups of blocks.

use crate::format::jpeg::dct::LANES;
use crate::limits::zeroed;
use crate::{Raster, Result};

pub struct Planes {
    /// How many pixels across and down share a colour.
    side: usize,
    /// The samples in a row of brightness.
    stride: usize,
    /// Y, Cb and Cr.
    samples: [Box<[u8]>; 3],
}

impl Planes {
    pub fn new(width: usize, side: usize) -> Result<Planes> {
        let stride = width.next_multiple_of(8 * side * LANES);
        let plane = || zeroed(8 * side * stride);
        Ok(Planes { side, stride, samples: [plane()?, plane()?, plane()?] })
    }

    /// Takes the rows from `top` on. Beyond the picture its edge is repeated, which codes cheaply.
    #[inline(always)]
    pub fn fill(&mut self, raster: Raster<u8>, top: usize) {
        let (stride, width) = (self.stride, raster.width);
        let flip = if raster.counts_ink { 255 } else { 0 };
        for row in 0..8 * self.side {
            let pixels = raster.row((top + row).min(raster.height - 1));
            let [y, cb, cr] = self.samples.each_mut().map(|it| &mut it[row * stride..][..stride]);
            if raster.channels == 1 {
                y.iter_mut().zip(pixels).for_each(|(y, level)| *y = level ^ flip);
            } else {
                let samples = y.iter_mut().zip(cb.iter_mut()).zip(cr.iter_mut());
                for (((y, cb), cr), &pixel) in samples.zip(pixels.as_chunks().0) {
                    [*y, *cb, *cr] = pixel;
                }
                // As a loop of its own, since the compiler finds worse vector code for both at once.
                for ((y, cb), cr) in y.iter_mut().zip(cb.iter_mut()).zip(cr.iter_mut()) {
                    [*y, *cb, *cr] = to_ycbcr([*y, *cb, *cr]);
                }
            }
            for samples in [y, cb, cr] {
                let edge = samples[width - 1];
                samples[width..].fill(edge);
            }
        }
        if self.side == 2 {
            for plane in &mut self.samples[1..] {
                halve(plane, stride);
            }
        }
    }

    /// The samples from a block on, and how far apart their rows are.
    #[inline(always)]
    pub fn blocks_from(&self, component: usize, row: usize, col: usize) -> (&[u8], usize) {
        let stride = if component == 0 { self.stride } else { self.stride * self.side };
        (&self.samples[component][8 * (row * stride + col)..], stride)
    }
}

/// Leaves the means of two by two samples at the start of every other row.
#[inline(always)]
fn halve(plane: &mut [u8], stride: usize) {
    const RUN: usize = 8 * LANES;
    for rows in plane.chunks_exact_mut(2 * stride) {
        for start in (0..stride).step_by(2 * RUN) {
            let pairs = |at: usize| &rows[at..].as_chunks::<2>().0[..RUN];
            let mut means = [0; RUN];
            let squares = pairs(start).iter().zip(pairs(stride + start));
            for (mean, (&above, &below)) in means.iter_mut().zip(squares) {
                let (above, below) = (u16::from_le_bytes(above), u16::from_le_bytes(below));
                let sum = (above & 255) + (above >> 8) + (below & 255) + (below >> 8);
                // Halves go to the even side, so that colours do not drift.
                *mean = ((sum + 1 + (sum >> 2 & 1)) >> 2) as u8;
            }
            rows[start / 2..][..RUN].copy_from_slice(&means);
        }
    }
}

/// It works in 16 bits, of which 8 are a fraction, so that a vector holds many pixels.
#[inline(always)]
fn to_ycbcr([red, green, blue]: [u8; 3]) -> [u8; 3] {
    const NO_COLOUR: u16 = (128 << 8) + 127;
    let times = |level: u8, weight: f32| {
        ((u32::from(u16::from(level) << 8) * (weight * 65536.0 + 0.5) as u32) >> 16) as u16
    };
    let y = times(red, 0.299) + times(green, 0.587) + times(blue, 0.114) + 129;
    let cb = NO_COLOUR + times(blue, 0.5) - times(red, 0.168_736) - times(green, 0.331_264);
    let cr = NO_COLOUR + times(red, 0.5) - times(green, 0.418_688) - times(blue, 0.081_312);
    [(y >> 8) as u8, (cb >> 8) as u8, (cr >> 8) as u8]
}
