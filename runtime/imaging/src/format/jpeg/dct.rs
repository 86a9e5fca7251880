//! The discrete cosine transform and its inverse, on `LANES` blocks that lie side by side.
//!
//! Each coefficient of those blocks is stored together, and each block is one lane of the vector
//! instructions, so nothing is ever transposed. The factorisation is Arai, Agui and Nakajima's. It
//! leaves each coefficient to be multiplied by a `scale`, which goes with the step of quantization.
//!
//! An inverse of 4, 2 or 1 points, of as many of the lowest frequencies, gives a block shrunk.

use std::f32::consts::SQRT_2;

pub const LANES: usize = 16;

/// One coefficient of each block.
pub type Lanes = [i16; LANES];

/// The blocks between the pass down their columns and that along their rows.
pub type Halfway = [[[f32; LANES]; 8]; 8];
pub const BLANK: Halfway = [[[0.0; LANES]; 8]; 8];

/// cos(nπ/16), but for the first, which is the weight of the mean.
const COSINES: [f32; 8] = [
    SQRT_2 / 2.0,
    0.980_785_25,
    0.923_879_5,
    0.831_469_6,
    SQRT_2 / 2.0,
    0.555_570_24,
    0.382_683_43,
    0.195_090_32,
];
const TURN: f32 = 2.0 * COSINES[2];
const TURN_LESS: f32 = 2.0 * (COSINES[2] - COSINES[6]);
const TURN_MORE: f32 = 2.0 * (COSINES[2] + COSINES[6]);

/// A small number plus this is rounded to a whole one, which the sum's low bits then hold.
const ROUNDER: f32 = (3 << 22) as f32;

/// A flat block often lies just between two levels. With this it gets the upper, as in libjpeg.
const NUDGE: f32 = 1.0 / 1024.0;

/// For the coefficient at `row` and `col` of a block of so many `rows` and `cols`.
pub fn scale((row, col): (usize, usize), (rows, cols): (usize, usize)) -> f32 {
    COSINES[row * 8 / rows] * COSINES[col * 8 / cols] / 4.0
}

/// Turns blocks of `rows` by `cols` coefficients into samples, whose rows are `stride` apart.
#[inline(always)]
pub fn inverse(
    (rows, cols): (usize, usize),
    coefficients: &[Lanes],
    scales: &[f32; 64],
    halfway: &mut Halfway,
    samples: &mut [u8],
    stride: usize,
) {
    for col in 0..cols {
        let (coefficients, scales) = (&coefficients[col * rows..], &scales[col * rows..]);
        match rows {
            1 => inverse_down::<1>(coefficients, scales, &mut halfway[col]),
            2 => inverse_down::<2>(coefficients, scales, &mut halfway[col]),
            4 => inverse_down::<4>(coefficients, scales, &mut halfway[col]),
            _ => inverse_down::<8>(coefficients, scales, &mut halfway[col]),
        }
    }
    for row in 0..rows.min(8) {
        let samples = &mut samples[row * stride..];
        match cols {
            1 => inverse_along::<1>(halfway, row, samples),
            2 => inverse_along::<2>(halfway, row, samples),
            4 => inverse_along::<4>(halfway, row, samples),
            _ => inverse_along::<8>(halfway, row, samples),
        }
    }
}

#[inline(always)]
fn inverse_down<const N: usize>(
    coefficients: &[Lanes],
    scales: &[f32],
    column: &mut [[f32; LANES]; 8],
) {
    let (coefficients, scales) = (&coefficients[..N], &scales[..N]);
    for lane in 0..LANES {
        let values = inverse_of::<N>(|row| f32::from(coefficients[row][lane]) * scales[row]);
        for row in 0..N {
            column[row][lane] = values[row];
        }
    }
}

#[inline(always)]
fn inverse_along<const N: usize>(halfway: &Halfway, row: usize, samples: &mut [u8]) {
    let blocks = &mut samples.as_chunks_mut::<N>().0[..LANES];
    for lane in 0..LANES {
        let values = inverse_of::<N>(|col| match col {
            0 => halfway[0][row][lane] + NUDGE,
            _ => halfway[col][row][lane],
        });
        // Four samples are packed in a word as wide as a float, which keeps them in their lane.
        let mut words = [0u32; 2];
        for col in 0..N {
            let value = if values[col] > -128.0 { values[col] } else { -128.0 };
            let value = if value < 127.0 { value } else { 127.0 };
            words[col / 4] |= ((value + (ROUNDER + 128.0)).to_bits() & 255) << (col % 4 * 8);
        }
        for (four, word) in blocks[lane].chunks_mut(4).zip(words) {
            four.copy_from_slice(&word.to_le_bytes()[..four.len()]);
        }
    }
}

/// The first `N` values of the result count.
#[inline(always)]
fn inverse_of<const N: usize>(at: impl Fn(usize) -> f32) -> [f32; 8] {
    match N {
        1 => [at(0); 8],
        2 => [at(0) + at(1), at(0) - at(1), 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        4 => {
            let [a, b, c, d] = inverse_of_four([at(0), at(1), at(2), at(3)]);
            [a, b, c, d, 0.0, 0.0, 0.0, 0.0]
        }
        _ => {
            let [a, b, c, d] = inverse_of_four([at(0), at(2), at(4), at(6)]);
            let (outer_sum, outer_gap) = (at(1) + at(7), at(1) - at(7));
            let (inner_sum, inner_gap) = (at(5) + at(3), at(5) - at(3));
            let turned = (inner_gap + outer_gap) * TURN;
            let first = outer_sum + inner_sum;
            let second = turned - inner_gap * TURN_MORE - first;
            let third = (outer_sum - inner_sum) * SQRT_2 - second;
            let last = turned - outer_gap * TURN_LESS - third;
            [a + first, b + second, c + third, d + last, d - last, c - third, b - second, a - first]
        }
    }
}

#[inline(always)]
fn inverse_of_four([a, b, c, d]: [f32; 4]) -> [f32; 4] {
    let (outer, inner) = (b + d, (b - d) * SQRT_2 - (b + d));
    [a + c + outer, a - c + inner, a - c - inner, a + c - outer]
}

/// Turns blocks of 8 by 8 samples, whose rows are `stride` apart, into coefficients. Those, like
/// their scales, lie column after column.
#[inline(always)]
pub fn forward(
    samples: &[u8],
    stride: usize,
    scales: &[f32; 64],
    halfway: &mut Halfway,
    coefficients: &mut [Lanes; 64],
) {
    for row in 0..8 {
        let words = &samples[row * stride..].as_chunks::<4>().0[..2 * LANES];
        for lane in 0..LANES {
            let values = forward_of(|col| {
                let word = i32::from_le_bytes(words[2 * lane + col / 4]);
                ((word >> (col % 4 * 8) & 255) - 128) as f32
            });
            for (column, value) in halfway.iter_mut().zip(values) {
                column[row][lane] = value;
            }
        }
    }
    let columns = coefficients.as_chunks_mut::<8>().0.iter_mut().zip(scales.as_chunks::<8>().0);
    for ((coefficients, scales), column) in columns.zip(halfway) {
        for lane in 0..LANES {
            let values = forward_of(|row| column[row][lane]);
            for row in 0..8 {
                coefficients[row][lane] = (values[row] * scales[row] + ROUNDER).to_bits() as i16;
            }
        }
    }
}

/// The steps of the inverse, run backwards.
#[inline(always)]
fn forward_of(at: impl Fn(usize) -> f32) -> [f32; 8] {
    let sums = [at(0) + at(7), at(1) + at(6), at(2) + at(5), at(3) + at(4)];
    let (outer, inner) = (sums[0] + sums[3], sums[1] + sums[2]);
    let slope = (sums[0] - sums[3]) - (sums[1] - sums[2]);
    let bend = (sums[1] - sums[2]) * SQRT_2;
    let last = at(3) - at(4);
    let third = at(2) - at(5) - last;
    let second = at(1) - at(6) - third;
    let first = at(0) - at(7) - second;
    let turned = (second + last) * TURN;
    let (outer_sum, outer_gap) = (first + third * SQRT_2, turned - last * TURN_LESS);
    let (inner_sum, inner_gap) = (first - third * SQRT_2, turned - second * TURN_MORE);
    [
        outer + inner,
        outer_sum + outer_gap,
        slope + bend,
        inner_sum - inner_gap,
        outer - inner,
        inner_sum + inner_gap,
        slope - bend,
        outer_sum - outer_gap,
    ]
}
