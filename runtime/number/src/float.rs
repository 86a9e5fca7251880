//! Conversion between exact numbers and flonums: lossless one way, correctly rounded the other.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, Sign};

use crate::{Error, Number, ratio};

const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;
/// The exponent of the smallest subnormal flonum.
const LEAST_EXPONENT: i64 = -1074;

impl Number {
    /// The flonum nearest to a real number.
    pub fn to_f64(&self) -> Result<f64, Error> {
        if self.is_real() { Ok(self.real_f64()) } else { Err(Error::NotReal) }
    }

    /// The flonum nearest to the real part.
    pub(crate) fn real_f64(&self) -> f64 {
        match self {
            Number::Small(n) => *n as f64,
            Number::Big(n) => n.0.to_f64().value(),
            Number::Ratio(r) => nearest(&r.numerator, &r.denominator),
            Number::Real(x) => *x,
            Number::Complex(z) => z.real.real_f64(),
        }
    }

    pub fn inexact(&self) -> Number {
        match self {
            Number::Complex(z) => Number::from_floats(z.real.real_f64(), z.imaginary.real_f64()),
            _ => Number::Real(self.real_f64()),
        }
    }

    pub(crate) fn inexact_unless(self, exact: bool) -> Number {
        if exact { self } else { self.inexact() }
    }

    pub fn exact(&self) -> Result<Number, Error> {
        match self {
            Number::Real(x) => exact_value(*x),
            Number::Complex(z) => Ok(Number::from_parts(z.real.exact()?, z.imaginary.exact()?)),
            _ => Ok(self.clone()),
        }
    }
}

fn exact_value(x: f64) -> Result<Number, Error> {
    if !x.is_finite() {
        return Err(Error::NotFinite);
    }
    if x == 0.0 {
        return Ok(Number::Small(0));
    }
    let biased = ((x.to_bits() >> 52) & 0x7ff) as i64;
    let significand = (x.to_bits() & ((1 << 52) - 1)) | (u64::from(biased != 0) << 52);
    let zeros = significand.trailing_zeros();
    let exponent = biased.max(1) - 1 + LEAST_EXPONENT + i64::from(zeros);
    let odd = IBig::from(significand >> zeros) * Sign::from(x < 0.0);
    Ok(match usize::try_from(exponent) {
        Ok(shift) => (odd << shift).into(),
        Err(_) => ratio::from_coprime(odd, IBig::ONE << exponent.unsigned_abs() as usize),
    })
}

pub(crate) fn bit_length(n: &IBig) -> usize {
    let limbs = n.as_sign_words().1;
    limbs.last().map_or(0, |top| limbs.len() * 64 - top.leading_zeros() as usize)
}

/// The flonum nearest to a fraction with a positive denominator, a tie going to the even one.
pub(crate) fn nearest(numerator: &IBig, denominator: &IBig) -> f64 {
    let (above, below) = (bit_length(numerator) as i64, bit_length(denominator) as i64);
    if above <= PRECISION && below <= PRECISION {
        return numerator.to_f64().value() / denominator.to_f64().value();
    }
    // Scale so that the quotient has at least two bits more than the result keeps.
    let exponent = (above - below - PRECISION - 2).max(LEAST_EXPONENT - 2);
    let (quotient, remainder) = (numerator.unsigned_abs() << (-exponent).max(0) as usize)
        .div_rem(denominator.unsigned_abs() << exponent.max(0) as usize);
    let excess = (quotient.bit_len() as i64 - PRECISION).max(2);
    let bits = quotient.as_words().first().copied().unwrap_or(0);
    let (kept, dropped, half) = (bits >> excess, bits & ((1 << excess) - 1), 1 << (excess - 1));
    let round_up = dropped > half || (dropped == half && (!remainder.is_zero() || kept % 2 == 1));
    let magnitude = scale((kept + u64::from(round_up)) as f64, exponent + excess);
    if numerator.sign() == Sign::Negative { -magnitude } else { magnitude }
}

/// `x` times two to the `exponent`, which may lie outside the range of flonum exponents.
pub(crate) fn scale(x: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << 52);
    let exponent = exponent.clamp(-3000, 3000);
    let third = exponent / 3;
    x * power(third) * power(third) * power(exponent - 2 * third)
}
