//! Moving blocks of memory to and from vectors, and what else the kernels need `unsafe` for.

use crate::machine::shuffles::Rows;
use bytemuck::Pod;
use std::arch::asm;
use std::arch::x86_64::*;

/// Panics unless a `V` fits at an item. In a loop this is one comparison, where slicing takes two,
/// and the kernels have no time to spare for the other.
#[inline(always)]
fn check<V, T>(items: &[T], at: usize) {
    assert!(at < items.len().saturating_sub(size_of::<V>().div_ceil(size_of::<T>()) - 1));
}

/// The vector, or the array of them, that starts at an item.
#[inline(always)]
pub fn load<V: Pod, T: Pod>(items: &[T], at: usize) -> V {
    check::<V, T>(items, at);
    // SAFETY: the bytes lie within `items`, and any bytes are a `V`.
    unsafe { items.as_ptr().add(at).cast::<V>().read_unaligned() }
}

#[inline(always)]
pub fn store<V: Pod, T: Pod>(items: &mut [T], at: usize, vector: V) {
    check::<V, T>(items, at);
    // SAFETY: the bytes lie within `items`, and any bytes are `T`s.
    unsafe { items.as_mut_ptr().add(at).cast::<V>().write_unaligned(vector) }
}

/// Panics unless a `V` fits at the start of each of `count` rows.
#[inline(always)]
fn check_rows<V>(bytes: &[u8], rows: Rows, count: usize) {
    let span = rows.step.checked_mul(count as isize - 1);
    check::<V, u8>(bytes, rows.first);
    check::<V, u8>(
        bytes,
        span.and_then(|it| rows.first.checked_add_signed(it)).unwrap_or(usize::MAX),
    );
}

/// The vectors that start some rows.
#[inline(always)]
pub fn load_rows<V: Pod, const COUNT: usize>(bytes: &[u8], rows: Rows) -> [V; COUNT] {
    check_rows::<V>(bytes, rows, COUNT);
    let mut vectors = [V::zeroed(); COUNT];
    for (row, vector) in vectors.iter_mut().enumerate() {
        // SAFETY: the first row and the last lie within `bytes`, and so do those between.
        *vector = unsafe { bytes.as_ptr().add(rows.start(row)).cast::<V>().read_unaligned() };
    }
    vectors
}

#[inline(always)]
pub fn store_rows<V: Pod, const COUNT: usize>(bytes: &mut [u8], rows: Rows, vectors: [V; COUNT]) {
    check_rows::<V>(bytes, rows, COUNT);
    for (row, &vector) in vectors.iter().enumerate() {
        // SAFETY: the first row and the last lie within `bytes`, and so do those between.
        unsafe { bytes.as_mut_ptr().add(rows.start(row)).cast::<V>().write_unaligned(vector) };
    }
}

/// Starts to bring a byte into the cache. It need not be there.
#[inline]
#[target_feature(enable = "avx2")]
pub fn prefetch(bytes: &[u8], at: usize) {
    _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(at).cast());
}

/// `_mm256_mulhi_epu16`, which the compiler makes eight instructions if a loop does not change `factor`.
#[inline]
#[target_feature(enable = "avx2")]
pub fn multiply_high(mut numbers: __m256i, factor: __m256i) -> __m256i {
    // SAFETY: this is one AVX2 instruction, on registers alone.
    unsafe {
        asm!(
            "vpmulhuw {0}, {0}, {1}",
            inout(ymm_reg) numbers,
            in(ymm_reg) factor,
            options(pure, nomem, nostack),
        );
    }
    numbers
}

/// In a shuffle's pattern, this gives a byte of 0.
pub const ZERO: usize = 0x80;

/// A shuffle's pattern, from the source of each byte of each half. It can be a constant.
macro_rules! pattern {
    (|$half:ident, $at:ident| $source:expr) => {{
        let (mut bytes, mut index) = ([0_u8; 32], 0);
        while index < 32 {
            let ($half, $at) = (index / 16, index % 16);
            bytes[index] = $source as u8;
            index += 1;
        }
        bytemuck::must_cast::<[u8; 32], std::arch::x86_64::__m256i>(bytes)
    }};
}
pub(super) use pattern;
