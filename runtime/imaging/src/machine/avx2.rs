//! The AVX2 kernels that the compiler does not find for itself. They are called only once the
//! processor is known to have the instructions.

#![allow(unsafe_code)]

mod blocks;
mod sampling;
mod shuffles;
mod sums;
mod symmetric;

use super::sampling::{Cubic, Places};
use super::shuffles::Rows;
use super::sums::{Mixes, Quotient};
use crate::Raster;
use bytemuck::cast;
use std::arch::x86_64::*;
use std::sync::atomic::Ordering;

/// Proof that the processor has AVX2 and the bit instructions that came with it.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Avx2> {
        let usable = super::AVX2_ALLOWED.load(Ordering::Relaxed)
            && is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        usable.then_some(Avx2(()))
    }

    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` found each of these features.
        unsafe { enabled(work) }
    }
}

/// Makes each kernel a method, which is safe to call.
macro_rules! methods {
    ($($name:ident($($argument:ident: $type:ty),*) = $kernel:path;)*) => {
        impl Avx2 {
            $(#[inline]
            pub fn $name(self, $($argument: $type),*) {
                // SAFETY: a kernel needs only AVX2, which `detect` found.
                unsafe { $kernel($($argument),*) }
            })*
        }
    };
}

methods! {
    threshold(levels: &[[u8; 64]], threshold: u8, words: &mut [u64]) = threshold_blocks;
    expand(words: &[u64], levels: &mut [[u8; 64]]) = expand_blocks;
    running_totals(values: &[[u32; 8]], totals: &mut [[u32; 8]]) = total_blocks;

    bilinear(source: Raster<u8>, places: &Places, target: &mut [u8]) = sampling::bilinear;
    bicubic(source: Raster<u8>, places: &Places, cubic: &Cubic, target: &mut [u8])
        = sampling::bicubic;

    transpose_bytes(source: (&[u8], Rows), size: (usize, usize), target: (&mut [u8], Rows))
        = shuffles::transpose_bytes;
    transpose_colours(
        source: (&[u8], Rows), channels: usize, size: (usize, usize), target: (&mut [u8], Rows)
    ) = shuffles::transpose_colours;
    reverse_triples(source: &[u8], target: &mut [u8]) = shuffles::reverse_triples;
    look_up(table: &[u8; 256], source: &[u8], target: &mut [u8]) = shuffles::look_up;
    levels_of_colours(pixels: &[u8], channels: usize, levels: &mut [u8])
        = shuffles::levels_of_colours;

    mix_rows(source: &[u8], stride: usize, mixes: Mixes, target: &mut [u8], length: usize)
        = sums::mix_rows;
    convolve(cells: &[u8], offsets: &[usize], quotient: &Quotient, target: &mut [u8])
        = sums::convolve;

    blur_down(centre: &[u8], around: &[[&[u8]; 2]], weights: &[i16], fine: &mut [i16])
        = symmetric::blur_down;
    blur_across(
        fine: &[i16], channels: usize, weights: &[i16], sharpening: Option<(&[u8], i16)>,
        target: &mut [u8]
    ) = symmetric::blur_across;
}

#[target_feature(enable = "avx2")]
fn threshold_blocks(levels: &[[u8; 64]], threshold: u8, words: &mut [u64]) {
    let threshold = _mm256_set1_epi8(threshold as i8);
    let black = |half: __m256i| {
        let reached = _mm256_cmpeq_epi8(_mm256_max_epu8(half, threshold), half);
        u64::from(_mm256_movemask_epi8(reached) as u32)
    };
    for (word, &block) in words.iter_mut().zip(levels) {
        let [left, right]: [__m256i; 2] = cast(block);
        *word = black(left) | black(right) << 32;
    }
}

#[target_feature(enable = "avx2")]
fn expand_blocks(words: &[u64], levels: &mut [[u8; 64]]) {
    const EACH_BYTE: i64 = 0x0101_0101_0101_0101;
    let byte_of_pixel = _mm256_setr_epi64x(0, EACH_BYTE, 2 * EACH_BYTE, 3 * EACH_BYTE);
    let bit_of_pixel = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
    let expand = |half: u64| {
        let bytes = _mm256_shuffle_epi8(_mm256_set1_epi32(half as i32), byte_of_pixel);
        _mm256_cmpeq_epi8(_mm256_and_si256(bytes, bit_of_pixel), bit_of_pixel)
    };
    for (block, &word) in levels.iter_mut().zip(words) {
        *block = cast([expand(word), expand(word >> 32)]);
    }
}

#[target_feature(enable = "avx2")]
fn total_blocks(values: &[[u32; 8]], totals: &mut [[u32; 8]]) {
    let mut carried = _mm256_setzero_si256();
    for (total, &block) in totals.iter_mut().zip(values) {
        let mut sums: __m256i = cast(block);
        sums = _mm256_add_epi32(sums, _mm256_slli_si256::<4>(sums));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256::<8>(sums));
        // Those shifts stay within each half, so the upper half still lacks the lower one's total.
        let halves = _mm256_shuffle_epi32::<0xFF>(sums);
        sums = _mm256_add_epi32(sums, _mm256_permute2x128_si256::<0x08>(halves, halves));
        *total = cast(_mm256_add_epi32(sums, carried));
        carried =
            _mm256_add_epi32(carried, _mm256_permutevar8x32_epi32(sums, _mm256_set1_epi32(7)));
    }
}
