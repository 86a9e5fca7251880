//! Weighted sums of rows of bytes, in fixed point. Each has an AVX2 form that gives the same result.

use super::prefer_avx2;

/// For each of some rows of a result, which consecutive rows of a source make it, and their weights.
#[derive(Clone, Copy)]
pub struct Mixes<'a> {
    pub starts: &'a [u32],
    /// `taps` for each row, and a 0 more if that is odd. Each row's add up to 2^`shift`.
    pub weights: &'a [i16],
    pub taps: usize,
    pub shift: u32,
}

/// Sets the rows of `target`, of `length` bytes, from rows of `source` that lie `stride` bytes apart.
pub fn mix_rows(source: &[u8], stride: usize, mixes: Mixes, target: &mut [u8], length: usize) {
    prefer_avx2!(if length >= 32 => mix_rows(source, stride, mixes, target, length));
    let weights = mixes.weights.chunks_exact(mixes.taps.next_multiple_of(2));
    for ((target, &start), weights) in
        target.chunks_exact_mut(length).zip(mixes.starts).zip(weights)
    {
        let offsets = (start as usize..).map(|row| row * stride);
        let taps = offsets.zip(weights[..mixes.taps].iter().copied());
        add_up(source, taps, target, |sum| (sum + (1 << (mixes.shift - 1))) >> mixes.shift);
    }
}

#[inline(always)]
fn add_up(
    cells: &[u8],
    taps: impl Iterator<Item = (usize, i16)> + Clone,
    target: &mut [u8],
    scaled: impl Fn(i32) -> i32,
) {
    const BLOCK: usize = 128;
    for (index, block) in target.chunks_mut(BLOCK).enumerate() {
        let mut sums = [0; BLOCK];
        for (offset, weight) in taps.clone() {
            for (sum, &cell) in sums.iter_mut().zip(&cells[offset + index * BLOCK..][..block.len()])
            {
                *sum += i32::from(weight) * i32::from(cell);
            }
        }
        block.iter_mut().zip(sums).for_each(|(to, sum)| *to = scaled(sum).clamp(0, 255) as u8);
    }
}

/// Division as a multiplication and a shift, which is exact up to some dividend.
#[derive(Clone, Copy)]
pub(super) struct Reciprocal {
    pub factor: u32,
    pub shift: u32,
}

impl Reciprocal {
    /// One whose factor fits in `bits`, and whose shift is at least `least_shift`.
    fn new(
        divisor: u32,
        greatest_dividend: u64,
        bits: u32,
        least_shift: u32,
    ) -> Option<Reciprocal> {
        let shift = bits - 1 + divisor.next_power_of_two().ilog2();
        let factor = (1_u64 << shift).div_ceil(divisor.into());
        let excess = factor * u64::from(divisor) - (1 << shift);
        let is_usable = shift >= least_shift && factor >> bits == 0;
        (is_usable && excess * greatest_dividend < 1 << shift)
            .then_some(Reciprocal { factor: factor as u32, shift })
    }
}

/// Whole weights and a divisor, with which no sum of bytes overflows.
pub struct Quotient {
    /// There is an even number of them.
    pub(super) weights: Vec<i16>,
    pub(super) half: i32,
    pub(super) reciprocal: Reciprocal,
    /// If the sums fit in 16 bits, once this much is added to make them positive.
    pub(super) narrow: Option<(u16, Option<Reciprocal>)>,
}

impl Quotient {
    pub fn new(mut weights: Vec<i16>, divisor: u32) -> Option<Quotient> {
        weights.resize(weights.len().next_multiple_of(2), 0);
        let total =
            |sign: i64| weights.iter().map(|&it| 255 * (sign * i64::from(it)).max(0) as u64).sum();
        let (below, above): (u64, u64) = (total(-1), total(1) + u64::from(divisor / 2));
        if below.max(above) > i32::MAX as u64 || !(1..=1 << 30).contains(&divisor) {
            return None;
        }
        // The processor adds products of bytes in pairs, which must not reach 2^15.
        let fits =
            below + above < 1 << 16 && weights.iter().all(|weight| (-64..=64).contains(weight));
        let short = Reciprocal::new(divisor, above, 16, 16);
        Some(Quotient {
            half: (divisor / 2) as i32,
            reciprocal: Reciprocal::new(divisor, above, 32, 0)?,
            narrow: (fits && (short.is_some() || divisor == 1)).then_some((below as u16, short)),
            weights,
        })
    }
}

/// Sets each byte from the cells that lie at some offsets from it, one for each weight.
pub fn convolve(cells: &[u8], offsets: &[usize], quotient: &Quotient, target: &mut [u8]) {
    prefer_avx2!(if target.len() >= 64 => convolve(cells, offsets, quotient, target));
    let Reciprocal { factor, shift } = quotient.reciprocal;
    let taps = offsets.iter().copied().zip(quotient.weights.iter().copied());
    add_up(cells, taps, target, |sum| {
        (((sum + quotient.half).max(0) as u64 * u64::from(factor)) >> shift) as i32
    });
}
