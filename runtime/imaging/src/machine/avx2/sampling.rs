//! The AVX2 forms of interpolation at scattered places. They take any pixel as four channels.

use super::blocks::{ZERO, load, pattern, prefetch, store};
use crate::Raster;
use crate::machine::covering;
use crate::machine::sampling::{CUBIC_BITS, Cubic, PLACE_BITS, Places, RUN};
use bytemuck::cast;
use std::arch::x86_64::*;

#[target_feature(enable = "avx2")]
pub fn bilinear(source: Raster<u8>, places: &Places, target: &mut [u8]) {
    match source.channels {
        1 => bilinear_of::<1>(source, places, target),
        2 => bilinear_of::<2>(source, places, target),
        3 => bilinear_of::<3>(source, places, target),
        _ => bilinear_of::<4>(source, places, target),
    }
}

/// Eight bytes from each of the first two starts, and from each of the fifth and sixth.
#[inline(always)]
fn pairs(rows: &[u8], starts: &[u32]) -> __m256i {
    let [a, b, c, d] =
        [starts[0] as usize, starts[1] as usize, starts[4] as usize, starts[5] as usize];
    cast::<[u64; 4], _>([load(rows, a), load(rows, b), load(rows, c), load(rows, d)])
}

#[target_feature(enable = "avx2")]
fn bilinear_of<const CHANNELS: usize>(source: Raster<u8>, places: &Places, target: &mut [u8]) {
    // Each half of a vector takes two pixels, and sets each sample beside its right-hand neighbour.
    let pairing =
        const { pattern!(|_half, at| at / 8 * 8 + at % 8 / 2 % CHANNELS + at % 2 * CHANNELS) };
    let gathering = const { pattern!(|_half, at| (at / CHANNELS * 4 + at % CHANNELS) % 16) };
    const fn pick(byte: usize) -> __m256i {
        pattern!(|_half, at| byte + at / 8 * 4 + at % 2)
    }
    let picks = const { [[pick(0), pick(2)], [pick(8), pick(10)]] };
    let lower_rows = &source.samples[source.stride()..];
    let upper_rows = &source.samples[..lower_rows.len()];
    // Weights are the unsigned side of the product, as they reach 128. So levels are made signed.
    let sign = _mm256_set1_epi8(i8::MIN);
    let mut pixels = [0; 4 * RUN + 16];
    for first in covering(target.len() / CHANNELS, 8) {
        let starts: [u32; 8] = load(&places.starts, first);
        prefetch(lower_rows, starts[0].wrapping_add(places.ahead) as usize);
        let fractions: __m256i = load(&places.fractions, first);
        // Each fraction f becomes the bytes 128 - f and f.
        let shares = _mm256_mullo_epi16(fractions, _mm256_set1_epi32(256 << 16 | 255));
        let shares = _mm256_add_epi16(shares, _mm256_set1_epi32(1 << PLACE_BITS));
        let mut fours = [_mm256_setzero_si256(); 2];
        for (part, four) in fours.iter_mut().enumerate() {
            let starts = &starts[2 * part..];
            let (across, down) = (
                _mm256_shuffle_epi8(shares, picks[part][0]),
                _mm256_shuffle_epi8(shares, picks[part][1]),
            );
            let upper =
                _mm256_xor_si256(_mm256_shuffle_epi8(pairs(upper_rows, starts), pairing), sign);
            let lower =
                _mm256_xor_si256(_mm256_shuffle_epi8(pairs(lower_rows, starts), pairing), sign);
            let (upper, lower) =
                (_mm256_maddubs_epi16(across, upper), _mm256_maddubs_epi16(across, lower));
            let fine =
                _mm256_add_epi16(upper, _mm256_mulhrs_epi16(_mm256_sub_epi16(lower, upper), down));
            *four = _mm256_mulhrs_epi16(fine, _mm256_set1_epi16(1 << (15 - PLACE_BITS)));
        }
        let levels = _mm256_packs_epi16(fours[0], fours[1]);
        let [left, right]: [__m128i; 2] =
            cast(_mm256_shuffle_epi8(_mm256_xor_si256(levels, sign), gathering));
        store(&mut pixels, first * CHANNELS, left);
        store(&mut pixels, (first + 4) * CHANNELS, right);
    }
    target.copy_from_slice(&pixels[..target.len()]);
}

#[target_feature(enable = "avx2")]
pub fn bicubic(source: Raster<u8>, places: &Places, cubic: &Cubic, target: &mut [u8]) {
    let (channels, stride) = (source.channels, source.stride());
    // Each half of a vector takes a row, and sets the samples of two of its pixels side by side.
    const fn pairing(first: usize, channels: usize) -> __m256i {
        pattern!(|_half, at| if at % 2 == 1 {
            ZERO
        } else {
            at / 4 + (first + at / 2 % 2) * channels
        })
    }
    const fn pairings(channels: usize) -> [__m256i; 2] {
        [pairing(0, channels), pairing(2, channels)]
    }
    let [left, right] =
        const { [pairings(1), pairings(2), pairings(3), pairings(4)] }[channels - 1];
    let (outer, inner) =
        (_mm256_setr_epi32(0, 0, 0, 0, 3, 3, 3, 3), _mm256_setr_epi32(1, 1, 1, 1, 2, 2, 2, 2));
    let mut pixels = [0; 4 * RUN];
    for index in 0..target.len() / channels {
        let (start, across, down) = places.get(index);
        prefetch(source.samples, (start as u32).wrapping_add(places.ahead) as usize + 3 * stride);
        let across: [i32; 2] = cast(cubic[across]);
        let down = _mm256_cvtepi16_epi32(_mm_cvtsi64_si128(cast(cubic[down])));
        let two_rows = |first: usize, second: usize, which: __m256i| {
            let row = |row: usize| load(source.samples, start + row * stride);
            let rows = _mm256_setr_m128i(row(first), row(second));
            let weigh = |pairing, weights| {
                _mm256_madd_epi16(_mm256_shuffle_epi8(rows, pairing), _mm256_set1_epi32(weights))
            };
            let sums = _mm256_add_epi32(weigh(left, across[0]), weigh(right, across[1]));
            _mm256_mullo_epi32(sums, _mm256_permutevar8x32_epi32(down, which))
        };
        let [upper, lower]: [__m128i; 2] =
            cast(_mm256_add_epi32(two_rows(0, 3, outer), two_rows(1, 2, inner)));
        let sums =
            _mm_add_epi32(_mm_add_epi32(upper, lower), _mm_set1_epi32(1 << (2 * CUBIC_BITS - 1)));
        let levels = _mm_srai_epi32::<{ 2 * CUBIC_BITS as i32 }>(sums);
        let levels = _mm_packs_epi32(levels, levels);
        store(&mut pixels, index * channels, _mm_cvtsi128_si32(_mm_packus_epi16(levels, levels)));
    }
    target.copy_from_slice(&pixels[..target.len()]);
}
