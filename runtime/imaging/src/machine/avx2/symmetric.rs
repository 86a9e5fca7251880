//! The AVX2 forms of the two passes of a blur, which take 64 samples at a time.

use super::blocks::{load, store};
use crate::machine::covering;
use crate::machine::symmetric::{AMOUNT_BITS, FINE_BITS};
use std::arch::x86_64::*;

type Fine = [__m256i; 4];

#[inline]
#[target_feature(enable = "avx2")]
fn add_terms(sums: &mut Fine, both_sides: Fine, twice_centre: &Fine, weight: i16) {
    for part in 0..4 {
        let difference = _mm256_sub_epi16(both_sides[part], twice_centre[part]);
        let term = _mm256_mulhrs_epi16(difference, _mm256_set1_epi16(weight));
        sums[part] = _mm256_add_epi16(sums[part], term);
    }
}

/// The fine sums of two rows' bytes, with the middle quarters of each 32 swapped.
#[inline]
#[target_feature(enable = "avx2")]
fn added([a, b]: [__m256i; 2], [c, d]: [__m256i; 2]) -> Fine {
    let add = |pairs| _mm256_maddubs_epi16(pairs, _mm256_set1_epi8(1 << FINE_BITS));
    let (low, high) =
        (|a, b| add(_mm256_unpacklo_epi8(a, b)), |a, b| add(_mm256_unpackhi_epi8(a, b)));
    [low(a, c), high(a, c), low(b, d), high(b, d)]
}

#[target_feature(enable = "avx2")]
pub fn blur_down(centre: &[u8], around: &[[&[u8]; 2]], weights: &[i16], fine: &mut [i16]) {
    for at in covering(fine.len(), 64) {
        let levels = load(centre, at);
        let twice = added(levels, levels);
        let mut sums = added(levels, [_mm256_setzero_si256(); 2]);
        for (&[above, below], &weight) in around.iter().zip(weights) {
            add_terms(&mut sums, added(load(above, at), load(below, at)), &twice, weight);
        }
        let in_order = |a, b| {
            [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)]
        };
        store(fine, at, [in_order(sums[0], sums[1]), in_order(sums[2], sums[3])]);
    }
}

#[target_feature(enable = "avx2")]
pub fn blur_across(
    fine: &[i16],
    channels: usize,
    weights: &[i16],
    sharpening: Option<(&[u8], i16)>,
    target: &mut [u8],
) {
    let add = |a: Fine, b: Fine| {
        let part = |at: usize| _mm256_add_epi16(a[at], b[at]);
        [part(0), part(1), part(2), part(3)]
    };
    let rounded =
        |numbers, bits: i32| _mm256_mulhrs_epi16(numbers, _mm256_set1_epi16(1 << (15 - bits)));
    for at in covering(target.len(), 64) {
        let middle = at + weights.len() * channels;
        let (mut sums, mut distance) = (load(fine, middle), 0);
        let twice = add(sums, sums);
        for &weight in weights {
            distance += channels;
            let both_sides = add(load(fine, middle - distance), load(fine, middle + distance));
            add_terms(&mut sums, both_sides, &twice, weight);
        }
        let level = |part: usize| {
            let Some((row, amount)) = sharpening else { return rounded(sums[part], FINE_BITS) };
            let levels = _mm256_cvtepu8_epi16(load(row, at + 16 * part));
            let detail = _mm256_sub_epi16(_mm256_slli_epi16::<FINE_BITS>(levels), sums[part]);
            let change = _mm256_mulhi_epi16(detail, _mm256_set1_epi16(amount));
            _mm256_add_epi16(levels, rounded(change, FINE_BITS + AMOUNT_BITS - 16))
        };
        let pack = |a, b| _mm256_permute4x64_epi64::<0xD8>(_mm256_packus_epi16(a, b));
        store(target, at, [pack(level(0), level(1)), pack(level(2), level(3))]);
    }
}
