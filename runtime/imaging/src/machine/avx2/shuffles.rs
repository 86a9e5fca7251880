//! The AVX2 forms of moving and looking up bytes. A shuffle works within each half of a vector.

use super::blocks::{load, load_rows, pattern, store, store_rows};
use crate::machine::covering;
use crate::machine::shuffles::Rows;
use bytemuck::cast;
use std::arch::x86_64::*;
use std::array::from_fn;

#[target_feature(enable = "avx2")]
pub fn transpose_bytes(
    (source, from): (&[u8], Rows),
    (height, width): (usize, usize),
    (target, to): (&mut [u8], Rows),
) {
    // Four perfect shuffles of 16 rows make them the columns.
    let shuffled = |rows: [__m256i; 16]| {
        let mut result = rows;
        for at in 0..8 {
            result[2 * at] = _mm256_unpacklo_epi8(rows[at], rows[at + 8]);
            result[2 * at + 1] = _mm256_unpackhi_epi8(rows[at], rows[at + 8]);
        }
        result
    };
    for row in covering(height, 32) {
        for col in covering(width, 16) {
            let halves: [__m128i; 32] = load_rows(source, from.at(row, col));
            let mut rows = [_mm256_setzero_si256(); 16];
            for (down, both) in rows.iter_mut().enumerate() {
                *both = _mm256_setr_m128i(halves[down], halves[down + 16]);
            }
            store_rows(target, to.at(col, row), shuffled(shuffled(shuffled(shuffled(rows)))));
        }
    }
}

/// Eight pixels of 3 or 4 bytes, as one in each lane of 32 bits.
struct Octets {
    size: usize,
    spreading: __m256i,
}

impl Octets {
    const RGB: Octets = Octets::new(3);
    const RGBA: Octets = Octets::new(4);

    const fn new(size: usize) -> Octets {
        // The upper half is loaded so as to end with the last pixel.
        let spreading = pattern!(|half, at| half * (16 - 4 * size) + at / 4 * size + at % 4 % size);
        Octets { size, spreading }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn load(&self, bytes: &[u8], at: usize) -> __m256i {
        let halves = _mm256_setr_m128i(load(bytes, at), load(bytes, at + 8 * self.size - 16));
        _mm256_shuffle_epi8(halves, self.spreading)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn store(&self, bytes: &mut [u8], at: usize, pixels: __m256i) {
        if self.size == 4 {
            return store(bytes, at, pixels);
        }
        let halves =
            _mm256_shuffle_epi8(pixels, const { pattern!(|_half, at| (at / 3 * 4 + at % 3) % 16) });
        let packed = _mm256_permutevar8x32_epi32(halves, _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0));
        store(bytes, at, _mm256_castsi256_si128(packed));
        store(bytes, at + 16, _mm256_extract_epi64::<2>(packed));
    }
}

#[target_feature(enable = "avx2")]
pub fn transpose_colours(
    (source, from): (&[u8], Rows),
    size: usize,
    (height, width): (usize, usize),
    (target, to): (&mut [u8], Rows),
) {
    let octets = if size == 3 { Octets::RGB } else { Octets::RGBA };
    let shuffled = |[a, b, c, d]: [__m256i; 4]| {
        let (low, high) = (|a, b| _mm256_unpacklo_epi32(a, b), |a, b| _mm256_unpackhi_epi32(a, b));
        [low(a, c), high(a, c), low(b, d), high(b, d)]
    };
    for col in covering(width, 8) {
        for row in covering(height, 8) {
            let line = |down: usize| octets.load(source, from.start(row + down) + col * size);
            let upper = shuffled(shuffled([line(0), line(1), line(2), line(3)]));
            let lower = shuffled(shuffled([line(4), line(5), line(6), line(7)]));
            for across in 0..4 {
                let left = _mm256_permute2x128_si256::<0x20>(upper[across], lower[across]);
                let right = _mm256_permute2x128_si256::<0x31>(upper[across], lower[across]);
                octets.store(target, to.start(col + across) + row * size, left);
                octets.store(target, to.start(col + across + 4) + row * size, right);
            }
        }
    }
}

#[target_feature(enable = "avx2")]
pub fn reverse_triples(source: &[u8], target: &mut [u8]) {
    let (octets, backwards) = (Octets::RGB, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0));
    for at in covering(source.len(), 24) {
        let pixels = octets.load(source, source.len() - 24 - at);
        octets.store(target, at, _mm256_permutevar8x32_epi32(pixels, backwards));
    }
}

/// A shuffle looks up a byte's low four bits, or gives 0 if the byte is negative. So a byte of the
/// lower 128, less 16 at each step, picks from one sixteenth of the table after another up to its
/// own. Each is held as its difference from the one before, so that those cancel. The upper 128 are
/// looked up alike, and the top bit chooses.
#[target_feature(enable = "avx2")]
pub fn look_up(table: &[u8; 256], source: &[u8], target: &mut [u8]) {
    let differences: [[__m256i; 2]; 8] = from_fn(|step| {
        [0, 128].map(|base| {
            let part = |step: usize| load::<u128, u8>(table, base + 16 * step);
            cast([part(step) ^ step.checked_sub(1).map_or(0, part); 2])
        })
    });
    for at in covering(source.len(), 64) {
        let bytes: [__m256i; 2] = load(source, at);
        let mut indexes = [0, 1].map(|part| _mm256_and_si256(bytes[part], _mm256_set1_epi8(127)));
        let mut found = [[_mm256_setzero_si256(); 2]; 2];
        for tables in &differences {
            for (found, index) in found.iter_mut().zip(&mut indexes) {
                found[0] = _mm256_xor_si256(found[0], _mm256_shuffle_epi8(tables[0], *index));
                found[1] = _mm256_xor_si256(found[1], _mm256_shuffle_epi8(tables[1], *index));
                *index = _mm256_sub_epi8(*index, _mm256_set1_epi8(16));
            }
        }
        for (part, [lower, upper]) in found.into_iter().enumerate() {
            store(target, at + 32 * part, _mm256_blendv_epi8(lower, upper, bytes[part]));
        }
    }
}

#[target_feature(enable = "avx2")]
pub fn levels_of_colours(pixels: &[u8], channels: usize, levels: &mut [u8]) {
    let octets = if channels == 3 { Octets::RGB } else { Octets::RGBA };
    // An eighth of 299 R + 587 G + 114 B + 500, which fits in 15 bits.
    let eighths = |at: usize| {
        let pixels = octets.load(pixels, at * channels);
        let red_blue = _mm256_and_si256(pixels, _mm256_set1_epi16(255));
        let red_blue = _mm256_madd_epi16(red_blue, _mm256_set1_epi32(114 << 16 | 299));
        let green = _mm256_madd_epi16(_mm256_srli_epi16::<8>(pixels), _mm256_set1_epi32(587));
        let sum = _mm256_add_epi32(_mm256_add_epi32(red_blue, green), _mm256_set1_epi32(500));
        _mm256_srli_epi32::<3>(sum)
    };
    // For those, 33555 / 2^22 is as good as 1 / 125.
    let light = |at: usize| {
        let eighths = _mm256_packs_epi32(eighths(at), eighths(at + 8));
        _mm256_srli_epi16::<6>(_mm256_mulhi_epu16(eighths, _mm256_set1_epi16(33555_u16 as i16)))
    };
    let in_order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
    for at in covering(levels.len(), 32) {
        let light =
            _mm256_permutevar8x32_epi32(_mm256_packus_epi16(light(at), light(at + 16)), in_order);
        store(levels, at, _mm256_xor_si256(light, _mm256_set1_epi8(-1)));
    }
}
