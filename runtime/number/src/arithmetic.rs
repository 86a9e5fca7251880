//! The four operations, across the whole tower.

use dashu_int::IBig;

use crate::complex_float::ComplexFloat;
use crate::float::bit_length;
use crate::ratio::{from_coprime, gcd};
use crate::{Error, MAX_BITS, Number};

type Fraction<'a> = (&'a IBig, &'a IBig);

impl Number {
    pub fn add(&self, other: &Number) -> Result<Number, Error> {
        self.add_signed(other, false)
    }

    pub fn subtract(&self, other: &Number) -> Result<Number, Error> {
        self.add_signed(other, true)
    }

    fn add_signed(&self, other: &Number, subtract: bool) -> Result<Number, Error> {
        if let (Number::Small(a), Number::Small(b)) = (self, other) {
            let (a, b) = (i128::from(*a), i128::from(*b));
            return Ok(if subtract { a - b } else { a + b }.into());
        }
        if let (Some((a, b)), Some((c, d))) = (self.as_fraction(), other.as_fraction()) {
            return add_fractions((&a, &b), (&c, &d), subtract);
        }
        if self.is_real() && other.is_real() {
            // Here a zero is no special case, as it is for a product.
            let sum = |a: &Number, b: &Number| a.add_signed(b, subtract);
            if (self.is_zero() && other.is_extreme()) || (other.is_zero() && self.is_extreme()) {
                return Ok(sum(&self.exact()?, &other.exact()?)?.inexact());
            } else if let Some(result) = self.mixed_with_extreme(other, sum) {
                return result;
            }
            let (x, y) = (self.real_f64(), other.real_f64());
            return Ok(Number::Real(if subtract { x - y } else { x + y }));
        }
        // A real number has no imaginary part to add, and so cannot spoil the sign of a zero.
        let imaginary = match (self.imaginary_part(), other.imaginary_part()) {
            (y, Number::Small(0)) => y.clone(),
            (Number::Small(0), y) if subtract => y.negate(),
            (Number::Small(0), y) => y.clone(),
            (x, y) => x.add_signed(y, subtract)?,
        };
        Ok(Number::from_parts(self.real_part().add_signed(other.real_part(), subtract)?, imaginary))
    }

    pub fn multiply(&self, other: &Number) -> Result<Number, Error> {
        match (self, other) {
            (Number::Small(a), Number::Small(b)) => Ok((i128::from(*a) * i128::from(*b)).into()),
            (Number::Complex(z), Number::Complex(w)) => {
                self.mixed_with_extreme(other, Number::multiply).unwrap_or_else(|| {
                    Ok(Number::from_parts(
                        z.real.multiply(&w.real)?.subtract(&z.imaginary.multiply(&w.imaginary)?)?,
                        z.real.multiply(&w.imaginary)?.add(&z.imaginary.multiply(&w.real)?)?,
                    ))
                })
            }
            (Number::Complex(z), x) | (x, Number::Complex(z)) => {
                Ok(Number::from_parts(z.real.multiply(x)?, z.imaginary.multiply(x)?))
            }
            _ => match (self.as_fraction(), other.as_fraction()) {
                (Some((a, b)), Some((c, d))) => multiply_fractions((&a, &b), (&c, &d)),
                _ => (self.mixed_with_extreme(other, Number::multiply))
                    .unwrap_or_else(|| Ok(Number::Real(self.real_f64() * other.real_f64()))),
            },
        }
    }

    pub fn divide(&self, other: &Number) -> Result<Number, Error> {
        match (self, other) {
            (_, Number::Small(0)) => Err(Error::DivisionByZero),
            (_, Number::Complex(w)) if self.is_exact() && other.is_exact() => {
                let conjugate = Number::from_parts(w.real(), w.imaginary.negate());
                self.multiply(&conjugate)?.divide(&other.norm()?)
            }
            (_, Number::Complex(_)) => (self.mixed_with_extreme(other, Number::divide))
                .unwrap_or_else(|| Ok(ComplexFloat::from(self).divide(other.into()).into())),
            (Number::Complex(z), x) => {
                Ok(Number::from_parts(z.real.divide(x)?, z.imaginary.divide(x)?))
            }
            _ => match (self.as_fraction(), other.as_fraction()) {
                (Some((a, b)), Some((c, d))) => multiply_fractions((&a, &b), (&d, &c)),
                _ => (self.mixed_with_extreme(other, Number::divide))
                    .unwrap_or_else(|| Ok(Number::Real(self.real_f64() / other.real_f64()))),
            },
        }
    }

    pub fn negate(&self) -> Number {
        match self {
            Number::Small(n) => (-i128::from(*n)).into(),
            Number::Big(n) => (-&n.0).into(),
            Number::Ratio(r) => from_coprime(-&r.numerator, r.denominator.clone()),
            Number::Real(x) => Number::Real(-x),
            Number::Complex(z) => Number::from_parts(z.real.negate(), z.imaginary.negate()),
        }
    }

    pub fn abs(&self) -> Result<Number, Error> {
        match self {
            Number::Complex(_) => Err(Error::NotReal),
            Number::Real(x) => Ok(Number::Real(x.abs())),
            _ if self.is_negative() => Ok(self.negate()),
            _ => Ok(self.clone()),
        }
    }

    /// The square of the magnitude.
    pub(crate) fn norm(&self) -> Result<Number, Error> {
        let (x, y) = (self.real_part(), self.imaginary_part());
        x.multiply(x)?.add(&y.multiply(y)?)
    }
}

fn within_limit(n: IBig) -> Result<IBig, Error> {
    if bit_length(&n) > MAX_BITS { Err(Error::TooLarge) } else { Ok(n) }
}

fn product(a: &IBig, b: &IBig) -> Result<IBig, Error> {
    if bit_length(a) + bit_length(b) > MAX_BITS + 1 {
        return Err(Error::TooLarge);
    }
    within_limit(a * b)
}

/// Cancels before it multiplies, which keeps the operands of each gcd small (Knuth, 4.5.1).
fn add_fractions((a, b): Fraction, (c, d): Fraction, subtract: bool) -> Result<Number, Error> {
    let sum = |x: &IBig, y: &IBig| within_limit(if subtract { x - y } else { x + y });
    if b.is_one() && d.is_one() {
        return Ok(sum(a, c)?.into());
    }
    let shared = gcd(b, d);
    let b_only = b / &shared;
    let numerator = sum(&product(a, &(d / &shared))?, &product(c, &b_only)?)?;
    let common = gcd(&numerator, &shared);
    Ok(from_coprime(numerator / &common, product(&b_only, &(d / &common))?))
}

fn multiply_fractions((a, b): Fraction, (c, d): Fraction) -> Result<Number, Error> {
    if b.is_one() && d.is_one() {
        return Ok(product(a, c)?.into());
    }
    let (ad, cb) = (gcd(a, d), gcd(c, b));
    Ok(from_coprime(product(&(a / &ad), &(c / &cb))?, product(&(b / &cb), &(d / &ad))?))
}
