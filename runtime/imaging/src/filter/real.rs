//! Rows of samples as floating-point numbers, in which colour can be weighted by alpha without loss.

use crate::Sample;
use crate::machine::vectorized;
use std::ops::{Add, Mul};

/// Less alpha than this is taken for none, and leaves no colour.
const LEAST_ALPHA: f32 = 1e-6;

/// The nearest level, of two the even one.
#[inline(always)]
pub fn nearest<T: Sample>(level: f32) -> T {
    // From 2^23 on, the low bits of a float count in ones. Unlike a cast, this vectorizes.
    const WHOLE: f32 = (1 << 23) as f32;
    let full: f32 = T::FULL.into();
    let level = if level > 0.0 { level } else { 0.0 };
    let level = if level < full { level } else { full };
    T::from_level((level + WHOLE).to_bits() & T::FULL.level())
}

/// What undoes the weighting of colour by `alpha`.
#[inline(always)]
fn unweighting(alpha: f32) -> f32 {
    if alpha > LEAST_ALPHA { 1.0 / alpha } else { 0.0 }
}

/// How samples become numbers, and numbers samples.
#[derive(Clone, Copy)]
pub enum Coding {
    Plain,
    /// Pixels have this many channels, and their colour is multiplied by their alpha.
    Weighted(usize),
}

impl Coding {
    pub fn new(channels: usize, weighted: bool) -> Coding {
        if weighted { Coding::Weighted(channels) } else { Coding::Plain }
    }

    pub fn load<T: Sample>(self, samples: &[T], numbers: &mut [f32]) {
        vectorized!(match self {
            Coding::Plain => {
                numbers.iter_mut().zip(samples).for_each(|(to, &from)| *to = from.into());
            }
            Coding::Weighted(2) => load_weighted::<T, 2>(samples, numbers),
            Coding::Weighted(_) => load_weighted::<T, 4>(samples, numbers),
        })
    }

    pub fn store<T: Sample>(self, numbers: &[f32], samples: &mut [T]) {
        vectorized!(match self {
            Coding::Plain => {
                samples.iter_mut().zip(numbers).for_each(|(to, &from)| *to = nearest(from));
            }
            Coding::Weighted(2) => store_weighted::<T, 2>(numbers, samples),
            Coding::Weighted(_) => store_weighted::<T, 4>(numbers, samples),
        })
    }
}

#[inline(always)]
fn load_weighted<T: Sample, const N: usize>(samples: &[T], numbers: &mut [f32]) {
    let pixels = samples.as_chunks::<N>().0;
    for (to, from) in numbers.as_chunks_mut::<N>().0.iter_mut().zip(pixels) {
        let alpha: f32 = from[N - 1].into();
        for channel in 0..N - 1 {
            to[channel] = alpha * Into::<f32>::into(from[channel]);
        }
        to[N - 1] = alpha;
    }
}

#[inline(always)]
fn store_weighted<T: Sample, const N: usize>(numbers: &[f32], samples: &mut [T]) {
    let pixels = numbers.as_chunks::<N>().0;
    for (to, from) in samples.as_chunks_mut::<N>().0.iter_mut().zip(pixels) {
        let factor = unweighting(from[N - 1]);
        for channel in 0..N - 1 {
            to[channel] = nearest(from[channel] * factor);
        }
        to[N - 1] = nearest(from[N - 1]);
    }
}

/// Sets each sum from the cells that lie at each tap's offset from it, times the tap's weight.
pub fn weigh<F>(cells: &[f32], taps: &[(usize, F)], sums: &mut [F])
where
    F: Copy + From<f32> + Add<Output = F> + Mul<Output = F>,
{
    /// As many sums as stay in registers.
    const BLOCK: usize = 32;
    let (blocks, rest) = sums.as_chunks_mut::<BLOCK>();
    vectorized!(for (index, block) in blocks.iter_mut().enumerate() {
        let mut totals = [F::from(0.0); BLOCK];
        for &(offset, weight) in taps {
            let cells = &cells[offset + index * BLOCK..][..BLOCK];
            for lane in 0..BLOCK {
                totals[lane] = totals[lane] + weight * F::from(cells[lane]);
            }
        }
        *block = totals;
    });
    for (sum, at) in rest.iter_mut().zip(blocks.len() * BLOCK..) {
        let terms = taps.iter().map(|&(offset, weight)| weight * F::from(cells[offset + at]));
        *sum = terms.fold(F::from(0.0), F::add);
    }
}
