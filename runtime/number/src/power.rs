//! Powers and roots, which are exact whenever the arguments and the true result are.

use std::f64::consts::TAU;

use dashu_int::IBig;
use dashu_int::ops::{EstimatedLog2, SquareRootRem, UnsignedAbs};

use crate::complex_float::ComplexFloat;
use crate::float::{bit_length, nearest, scale};
use crate::{Error, MAX_BITS, Number, Ratio, Rounding, ratio};

/// Every integer up to this one is also a flonum.
const EXACT_IN_FLONUM: i64 = 1 << f64::MANTISSA_DIGITS;

impl Number {
    /// The greatest integer whose square is at most this one, and what is left over.
    pub fn exact_integer_sqrt(&self) -> Result<(Number, Number), Error> {
        let (root, rest) = self.as_integer()?.as_ubig().ok_or(Error::Negative)?.sqrt_rem();
        Ok((IBig::from(root).into(), IBig::from(rest).into()))
    }

    pub fn sqrt(&self) -> Result<Number, Error> {
        if let Number::Small(n @ 0..EXACT_IN_FLONUM) = *self {
            let root = (n as f64).sqrt();
            return Ok(if (root as i64).pow(2) == n { (root as i64).into() } else { root.into() });
        }
        if self.is_negative() {
            return Ok(Number::from_parts(Number::Small(0), self.negate().sqrt()?));
        }
        if let Some((numerator, denominator)) = self.as_fraction() {
            return Ok(fraction_sqrt(&numerator, &denominator));
        }
        if let Number::Real(x) = self {
            return Ok(Number::Real(x.sqrt()));
        }
        if self.is_exact() {
            let x = self.magnitude()?.add(self.real_part())?.divide(&Number::Small(2))?.sqrt()?;
            if x.is_exact() {
                let y = self.imaginary_part().divide(&x.add(&x)?)?;
                return Ok(Number::from_parts(x, y));
            }
        }
        if self.is_extreme() {
            return self.extreme_sqrt();
        }
        let z = ComplexFloat::from(self);
        // The report puts every root on the imaginary axis in its upper half, even that of -1-0.0i.
        let root = ComplexFloat { y: if z.x < 0.0 && z.y == 0.0 { 0.0 } else { z.y }, ..z }.sqrt();
        Ok(root.into())
    }

    /// The inexact root of an extreme complex number. Its smaller part may be lost in scaling, so
    /// that comes from twice the product of the parts being this number's imaginary part.
    fn extreme_sqrt(&self) -> Result<Number, Error> {
        let (z, exponent) = self.in_float_range();
        let root = z.sqrt();
        let larger = Number::Real(if z.x >= 0.0 { root.x } else { root.y }).exact()?;
        let larger = larger.multiply(&Number::Small(2).expt(&Number::Small(exponent / 2))?)?;
        let smaller = self.imaginary_part().divide(&larger.add(&larger)?)?;
        let (x, y) = if z.x >= 0.0 { (larger, smaller) } else { (smaller, larger) };
        Ok(Number::from_floats(x.real_f64(), y.real_f64()))
    }

    pub fn expt(&self, power: &Number) -> Result<Number, Error> {
        if let (Number::Small(base), Number::Small(count @ 0..64)) = (self, power)
            && let Some(result) = base.checked_pow(*count as u32)
        {
            return Ok(Number::Small(result));
        }
        if power.is_exact_integer() {
            return self.integer_power(power);
        }
        if let Number::Ratio(fraction) = power
            && let Some(root) = self.exact_root(fraction)?
        {
            return root.integer_power(&fraction.numerator());
        }
        let real = self.is_real() && power.is_real();
        if real && (!self.is_negative() || power.is_integer() || !power.is_finite()) {
            return Ok(Number::Real(self.real_power(power.stand_in().real_f64())));
        }
        if self.is_zero() {
            return match power.stand_in().real_f64() {
                _ if power.is_zero() => Ok(Number::Real(1.0)),
                x if x > 0.0 => {
                    Ok(Number::Small(0).inexact_unless(self.is_exact() && power.is_exact()))
                }
                _ if self.is_exact() => Err(Error::Undefined),
                _ => Ok(Number::from_floats(f64::NAN, f64::NAN)),
            };
        }
        if real && power.is_huge() {
            // The base is negative, and each two of the power are a whole turn.
            let turns = power.divide(&Number::Small(2))?;
            let rest = turns.subtract(&turns.round(Rounding::Nearest)?)?;
            let length = self.negate().real_power(power.stand_in().real_f64());
            return Number::polar(&length.into(), &(rest.real_f64() * TAU).into());
        }
        Ok(power.multiply(&self.log())?.exp().inexact_unless(power.is_exact()))
    }

    /// The principal root of the degree that `power`'s denominator gives, if that root is exact.
    fn exact_root(&self, power: &Ratio) -> Result<Option<Number>, Error> {
        let degree = usize::try_from(&power.denominator).unwrap_or(usize::MAX);
        if degree == 2 && self.is_exact() {
            return Ok(Some(self.sqrt()?).filter(Number::is_exact));
        }
        let root = |n: &IBig| {
            let n = n.as_ubig()?;
            let root = n.nth_root(degree);
            let exact =
                if root.is_zero() || root.is_one() { root == *n } else { root.pow(degree) == *n };
            exact.then(|| IBig::from(root))
        };
        Ok(self.as_fraction().and_then(|(a, b)| Some(ratio::from_coprime(root(&a)?, root(&b)?))))
    }

    /// A power of a real number, which may itself lie beyond the range of flonums.
    fn real_power(&self, power: f64) -> f64 {
        let (ComplexFloat { x, .. }, exponent) = self.in_float_range();
        let binary = exponent as f64 * power;
        if exponent == 0 || !binary.is_finite() || power.abs() > 2.0 {
            return self.real_f64().powf(power);
        }
        let fraction = (exponent as f64).mul_add(power, -binary.floor());
        scale(x.powf(power) * fraction.exp2(), binary.floor() as i64)
    }

    fn integer_power(&self, power: &Number) -> Result<Number, Error> {
        if let Number::Real(x) = self {
            // A large exponent loses its parity when it becomes a flonum.
            let size = x.abs().powf(power.real_f64());
            return Ok(Number::Real(if power.is_odd()? { size.copysign(*x) } else { size }));
        }
        if power.is_negative() {
            return Number::Small(1).divide(&self.integer_power(&power.negate())?);
        }
        let count = usize::try_from(&*power.as_integer()?).ok();
        if !self.is_exact() {
            return match count {
                Some(count) => Ok(self.repeated_product(count)?.inexact()),
                None => Ok(power.multiply(&self.log())?.exp()),
            };
        }
        let growth = self.bits_per_factor()?;
        if growth == 0.0 && !power.is_exact_zero() {
            // The powers of 0, 1, -1, +i and -i repeat with a period that divides 4.
            return self.repeated_product(4 + usize::from(&*power.as_integer()? & 3_u8));
        }
        let count = count.filter(|&count| count as f64 * growth < MAX_BITS as f64);
        let count = count.ok_or(Error::TooLarge)?;
        match self.as_fraction() {
            Some((a, b)) => Ok(ratio::from_coprime(a.pow(count), b.pow(count))),
            None => self.repeated_product(count),
        }
    }

    /// About how many bits the longest integer within a power of this exact number gains with
    /// each further factor.
    fn bits_per_factor(&self) -> Result<f64, Error> {
        let bits = |n: &IBig| match n.unsigned_abs() {
            n if n.is_zero() || n.is_one() => 0.0,
            n => f64::from(n.log2_bounds().0),
        };
        if let Some((numerator, denominator)) = self.as_fraction() {
            return Ok(bits(&numerator).max(bits(&denominator)));
        }
        let common = self.real_part().denominator()?.lcm(&self.imaginary_part().denominator()?)?;
        let above = self.multiply(&common)?.norm()?.bits_per_factor()? / 2.0;
        Ok(above.max(common.bits_per_factor()?))
    }

    fn repeated_product(&self, count: usize) -> Result<Number, Error> {
        let Some(top) = count.checked_ilog2() else { return Ok(Number::Small(1)) };
        (0..top).rev().try_fold(self.clone(), |product, bit| {
            let square = product.multiply(&product)?;
            if count >> bit & 1 == 1 { square.multiply(self) } else { Ok(square) }
        })
    }
}

/// The exact root of a non-negative fraction in lowest terms, or else the nearest flonum.
fn fraction_sqrt(numerator: &IBig, denominator: &IBig) -> Number {
    let exact_root = |n: &IBig| {
        let (root, rest) = n.as_ubig()?.sqrt_rem();
        rest.is_zero().then(|| IBig::from(root))
    };
    if let Some((above, below)) =
        exact_root(numerator).and_then(|a| Some((a, exact_root(denominator)?)))
    {
        return ratio::from_coprime(above, below);
    }
    // Take at least 64 bits of the root. It is irrational, so a 1 after them rounds as the rest do.
    let shift = (bit_length(denominator) + 130).saturating_sub(bit_length(numerator)) / 2;
    let root = ((numerator << (2 * shift)) / denominator).unsigned_abs().sqrt_rem().0;
    Number::Real(nearest(&((IBig::from(root) << 1) + 1), &(IBig::ONE << (shift + 1))))
}
