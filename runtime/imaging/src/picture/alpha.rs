//! Looking at a picture's alpha, and copying it. A pixel with alpha has 2, 4 or 8 bytes, so both take
//! eight bytes at a time.

use crate::machine::{threads, vectorized};
use crate::{Raster, Sample};
use bytemuck::{cast_slice, cast_slice_mut};
use std::sync::atomic::{AtomicBool, Ordering};

impl<T: Sample> Raster<'_, T> {
    /// Whether any pixel is less than opaque.
    pub(crate) fn is_translucent(&self) -> bool {
        self.alpha_bits().is_some_and(|bits| lacks_any(cast_slice(self.samples), bits))
    }

    /// Gives each pixel of `target` the alpha of that in `row`, if there is alpha.
    pub(crate) fn restore_alpha(&self, row: &[T], target: &mut [T]) {
        if let Some(bits) = self.alpha_bits() {
            copy_bits(cast_slice(row), bits, cast_slice_mut(target));
        }
    }

    fn alpha_bits(&self) -> Option<u64> {
        let pixel_bits = self.channels as u32 * T::BITS;
        let alpha = u64::from(T::FULL.level()) << (pixel_bits - T::BITS);
        self.has_alpha().then(|| (0..64 / pixel_bits).map(|at| alpha << (at * pixel_bits)).sum())
    }
}

fn lacks_any(bytes: &[u8], bits: u64) -> bool {
    const PIECE: usize = 1 << 18;
    let found = AtomicBool::new(false);
    let pieces = bytes.chunks(PIECE).take_while(|_| !found.load(Ordering::Relaxed));
    threads::for_each(threads::worthwhile(bytes.len() / 2), pieces, |piece| {
        let (words, rest) = piece.as_chunks();
        let mut last = [u8::MAX; 8];
        last[..rest.len()].copy_from_slice(rest);
        let both = |common: u64, word: &[u8; 8]| common & u64::from_le_bytes(*word);
        if vectorized!(words.iter().fold(both(bits, &last), both)) != bits {
            found.store(true, Ordering::Relaxed);
        }
    });
    found.into_inner()
}

fn copy_bits(source: &[u8], bits: u64, target: &mut [u8]) {
    let ((words, rest), (old_words, old_rest)) = (target.as_chunks_mut(), source.as_chunks());
    vectorized!(move || {
        for (new, old) in words.iter_mut().zip(old_words) {
            *new =
                (u64::from_le_bytes(*new) & !bits | u64::from_le_bytes(*old) & bits).to_le_bytes();
        }
    });
    for ((new, old), bits) in rest.iter_mut().zip(old_rest).zip(bits.to_le_bytes()) {
        *new = *new & !bits | old & bits;
    }
}
