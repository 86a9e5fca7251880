//! The AVX2 forms of the weighted sums. Each takes two rows at a time, as one instruction multiplies
//! neighbouring lanes and adds them.

use super::blocks::{load, multiply_high, store};
use crate::machine::covering;
use crate::machine::sums::{Mixes, Quotient, Reciprocal};
use bytemuck::{Pod, cast};
use std::arch::x86_64::*;

/// The sums for 32 bytes, in the order that packing undoes.
type Sums = [__m256i; 4];

#[inline]
#[target_feature(enable = "avx2")]
fn add_pairs<const N: usize>(
    sums: &mut [Sums; N],
    first: [__m256i; N],
    second: [__m256i; N],
    weights: [i16; 2],
) {
    let (weights, zero) = (_mm256_set1_epi32(cast(weights)), _mm256_setzero_si256());
    let add = |sum, pairs| _mm256_add_epi32(sum, _mm256_madd_epi16(pairs, weights));
    for (block, [a, b, c, d]) in sums.iter_mut().enumerate() {
        let low = _mm256_unpacklo_epi8(first[block], second[block]);
        let high = _mm256_unpackhi_epi8(first[block], second[block]);
        (*a, *b) =
            (add(*a, _mm256_unpacklo_epi8(low, zero)), add(*b, _mm256_unpackhi_epi8(low, zero)));
        (*c, *d) =
            (add(*c, _mm256_unpacklo_epi8(high, zero)), add(*d, _mm256_unpackhi_epi8(high, zero)));
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn clamped([a, b, c, d]: Sums, scaled: impl Fn(__m256i) -> __m256i) -> __m256i {
    let pack = |low, high| _mm256_packs_epi32(scaled(low), scaled(high));
    _mm256_packus_epi16(pack(a, b), pack(c, d))
}

#[target_feature(enable = "avx2")]
pub fn mix_rows(source: &[u8], stride: usize, mixes: Mixes, target: &mut [u8], length: usize) {
    match length {
        96 => mix_blocks::<3>(source, stride, mixes, target, length),
        64.. => mix_blocks::<2>(source, stride, mixes, target, length),
        _ => mix_blocks::<1>(source, stride, mixes, target, length),
    }
}

/// Takes `N` vectors of each row at a time.
#[target_feature(enable = "avx2")]
fn mix_blocks<const N: usize>(
    source: &[u8],
    stride: usize,
    mixes: Mixes,
    target: &mut [u8],
    length: usize,
) where
    [__m256i; N]: Pod,
{
    let half = _mm256_set1_epi32(1 << (mixes.shift - 1));
    let shift = _mm256_set1_epi32(mixes.shift as i32);
    let weights = mixes.weights.as_chunks::<2>().0.chunks_exact(mixes.taps.div_ceil(2));
    for ((target, &start), weights) in
        target.chunks_exact_mut(length).zip(mixes.starts).zip(weights)
    {
        let (pairs, odd) = weights.split_at(mixes.taps / 2);
        for at in covering(length, 32 * N) {
            let (mut sums, mut offset) = ([[half; 4]; N], start as usize * stride + at);
            for &pair in pairs {
                add_pairs(&mut sums, load(source, offset), load(source, offset + stride), pair);
                offset += 2 * stride;
            }
            if let [pair] = *odd {
                add_pairs(&mut sums, load(source, offset), [_mm256_setzero_si256(); N], pair);
            }
            for (block, sums) in sums.into_iter().enumerate() {
                store(target, at + 32 * block, clamped(sums, |sum| _mm256_srav_epi32(sum, shift)));
            }
        }
    }
}

#[target_feature(enable = "avx2")]
pub fn convolve(cells: &[u8], offsets: &[usize], quotient: &Quotient, target: &mut [u8]) {
    let taps = offsets.chunks(2).zip(quotient.weights.as_chunks::<2>().0);
    let taps: Vec<_> =
        taps.map(|(pair, &weights)| (pair[0], pair[pair.len() - 1], weights)).collect();
    if let Some((bias, reciprocal)) = quotient.narrow {
        return convolve_narrow(cells, &taps, (bias, quotient.half as u16), reciprocal, target);
    }
    let factor = _mm256_set1_epi32(quotient.reciprocal.factor as i32);
    let shift = _mm256_set1_epi64x(quotient.reciprocal.shift.into());
    let divided = |sums| {
        let sums = _mm256_max_epi32(sums, _mm256_setzero_si256());
        let even = |lanes| _mm256_srlv_epi64(_mm256_mul_epu32(lanes, factor), shift);
        _mm256_or_si256(even(sums), _mm256_slli_epi64::<32>(even(_mm256_srli_epi64::<32>(sums))))
    };
    for at in covering(target.len(), 64) {
        let mut sums = [[_mm256_set1_epi32(quotient.half); 4]; 2];
        for &(first, second, weights) in &taps {
            add_pairs(&mut sums, load(cells, first + at), load(cells, second + at), weights);
        }
        store(target, at, [clamped(sums[0], divided), clamped(sums[1], divided)]);
    }
}

/// With sums of 16 bits, which is over twice as fast.
#[target_feature(enable = "avx2")]
fn convolve_narrow(
    cells: &[u8],
    taps: &[(usize, usize, [i16; 2])],
    (bias, half): (u16, u16),
    reciprocal: Option<Reciprocal>,
    target: &mut [u8],
) {
    let in_bytes =
        |[first, second]: [i16; 2]| cast([first, second, first, second].map(|it| it as i8));
    let taps: Vec<(_, _, i32)> = taps.iter().map(|tap| (tap.0, tap.1, in_bytes(tap.2))).collect();
    let division = reciprocal.map(|Reciprocal { factor, shift }| {
        (_mm256_set1_epi16(factor as i16), _mm_cvtsi32_si128(shift as i32 - 16))
    });
    let level = |sums| {
        let mut sums = _mm256_subs_epu16(sums, _mm256_set1_epi16(bias as i16));
        if let Some((factor, shift)) = division {
            sums = _mm256_srl_epi16(multiply_high(sums, factor), shift);
        }
        _mm256_min_epu16(sums, _mm256_set1_epi16(255))
    };
    for at in covering(target.len(), 64) {
        let mut sums = [[_mm256_set1_epi16((bias + half) as i16); 2]; 2];
        for &(first, second, weights) in &taps {
            let [first, second]: [[__m256i; 2]; 2] =
                [load(cells, first + at), load(cells, second + at)];
            let add = |sum, pairs| {
                _mm256_add_epi16(sum, _mm256_maddubs_epi16(pairs, _mm256_set1_epi32(weights)))
            };
            for (half, [low, high]) in sums.iter_mut().enumerate() {
                *low = add(*low, _mm256_unpacklo_epi8(first[half], second[half]));
                *high = add(*high, _mm256_unpackhi_epi8(first[half], second[half]));
            }
        }
        for (half, [low, high]) in sums.into_iter().enumerate() {
            store(target, at + 32 * half, _mm256_packus_epi16(level(low), level(high)));
        }
    }
}
