//! The two passes of a blur of bytes, whose weights are the same on both sides of a pixel.
//!
//! Each adds to a level the weighted differences of its neighbours from it, so that a flat area stays
//! exactly as it is. Between the passes a level is *fine*: it counts in 64ths. Weights count in 2^-15,
//! and start with the nearest neighbours'. Each pass has an AVX2 form that gives the same result.

use super::prefer_avx2;

pub(super) const FINE_BITS: i32 = 6;
/// An amount of sharpening counts in 2^-11.
pub const AMOUNT_BITS: i32 = 11;

#[inline(always)]
fn term(both_sides: i16, centre: i16, weight: i16) -> i16 {
    ((i32::from(both_sides - 2 * centre) * i32::from(weight) + (1 << 14)) >> 15) as i16
}

/// `around` has the rows above and below `centre`, for each weight.
pub fn blur_down(centre: &[u8], around: &[[&[u8]; 2]], weights: &[i16], fine: &mut [i16]) {
    prefer_avx2!(if fine.len() >= 64 => blur_down(centre, around, weights, fine));
    let widened = |level: u8| i16::from(level) << FINE_BITS;
    fine.iter_mut().zip(centre).for_each(|(sum, &level)| *sum = widened(level));
    for (&[above, below], &weight) in around.iter().zip(weights) {
        for ((sum, &level), (&above, &below)) in
            fine.iter_mut().zip(centre).zip(above.iter().zip(below))
        {
            *sum += term(widened(above) + widened(below), widened(level), weight);
        }
    }
}

/// `fine` has a margin of a pixel for each weight on both sides. With the original row and an
/// amount, the result is that row sharpened.
pub fn blur_across(
    fine: &[i16],
    channels: usize,
    weights: &[i16],
    sharpening: Option<(&[u8], i16)>,
    target: &mut [u8],
) {
    prefer_avx2!(if target.len() >= 64 => blur_across(fine, channels, weights, sharpening, target));
    let margin = weights.len() * channels;
    let centre = &fine[margin..][..target.len()];
    let mut sums = centre.to_vec();
    for (distance, &weight) in (channels..).step_by(channels).zip(weights) {
        let sides = fine[margin - distance..].iter().zip(&fine[margin + distance..]);
        for ((sum, &level), (left, right)) in sums.iter_mut().zip(centre).zip(sides) {
            *sum += term(left + right, level, weight);
        }
    }
    let rounded = |number: i32, bits: i32| (number + (1 << (bits - 1))) >> bits;
    for (at, (level, sum)) in target.iter_mut().zip(sums).enumerate() {
        let unclamped = match sharpening {
            None => rounded(sum.into(), FINE_BITS),
            Some((row, amount)) => {
                let detail = (i32::from(row[at]) << FINE_BITS) - i32::from(sum);
                i32::from(row[at]) + rounded(detail * i32::from(amount), FINE_BITS + AMOUNT_BITS)
            }
        };
        *level = unclamped.clamp(0, 255) as u8;
    }
}
