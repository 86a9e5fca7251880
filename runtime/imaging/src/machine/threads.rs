//! How many threads an operation is worth, and sharing its rows among them.

use crate::Result;
pub use caper_threads::for_each;
use std::sync::OnceLock;

/// Memory bandwidth runs out before more threads than this help.
const MOST_THREADS: usize = 8;

/// Starting a thread and warming its cache costs about as much as this many simple operations on
/// a byte, so no thread gets less.
const LEAST_WORK: usize = 1 << 22;

pub fn available() -> usize {
    caper_threads::limit().min(MOST_THREADS)
}

/// How many threads pay for `work` simple operations on a byte.
pub fn worthwhile(work: usize) -> usize {
    if work < 2 * LEAST_WORK { 1 } else { available().min(work / LEAST_WORK) }
}

/// Calls `fill` with bands of whole rows of `pixels`, and the number of each band's first row.
pub fn for_bands<T: Send>(
    pixels: &mut [T],
    stride: usize,
    work: usize,
    fill: impl Fn(usize, &mut [T]) + Sync,
) {
    let threads = worthwhile(work);
    let rows = (pixels.len() / stride).div_ceil(threads);
    let bands = pixels.chunks_mut(rows * stride).enumerate();
    for_each(threads, bands, |(index, band)| fill(index * rows, band));
}

/// The same, for bands that may fail, as when they need memory to work in.
pub fn try_for_bands<T: Send>(
    pixels: &mut [T],
    stride: usize,
    work: usize,
    fill: &(dyn Fn(usize, &mut [T]) -> Result<()> + Sync),
) -> Result<()> {
    let failure = OnceLock::new();
    for_bands(pixels, stride, work, |first, band| {
        if let Err(error) = fill(first, band) {
            failure.get_or_init(|| error);
        }
    });
    failure.into_inner().map_or(Ok(()), Err)
}
