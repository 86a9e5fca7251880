//! Exponentials, logarithms, trigonometry and polar form, with the branch cuts of R7RS 6.2.6.
//!
//! Where an exact argument has an exact result, as in `(cos 0)`, the result is exact.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use crate::complex_float::ComplexFloat;
use crate::float::scale;
use crate::{Error, Number};

impl Number {
    pub fn exp(&self) -> Number {
        match self {
            Number::Small(0) => Number::Small(1),
            Number::Complex(z) => {
                ComplexFloat { x: z.real.real_f64(), y: z.imaginary.radians() }.exp().into()
            }
            _ => Number::Real(self.real_f64().exp()),
        }
    }

    pub fn sin(&self) -> Number {
        self.periodic(0, f64::sin, ComplexFloat::sin)
    }

    pub fn cos(&self) -> Number {
        self.periodic(1, f64::cos, ComplexFloat::cos)
    }

    pub fn tan(&self) -> Number {
        self.periodic(0, f64::tan, ComplexFloat::tan)
    }

    /// Applies a function of an angle.
    fn periodic(
        &self,
        at_zero: i64,
        real: fn(f64) -> f64,
        complex: fn(ComplexFloat) -> ComplexFloat,
    ) -> Number {
        match self {
            Number::Small(0) => Number::Small(at_zero),
            Number::Complex(z) => {
                complex(ComplexFloat { x: z.real.radians(), y: z.imaginary.real_f64() }).into()
            }
            _ => Number::Real(real(self.radians())),
        }
    }

    pub fn log(&self) -> Number {
        if let Number::Small(1) = self {
            return Number::Small(0);
        }
        let (z, exponent) = self.in_float_range();
        let offset = exponent as f64 * LN_2;
        // A negative zero lies on the cut, with the negative numbers.
        if self.is_real() && (z.x.is_sign_positive() || z.x.is_nan()) {
            return Number::Real(z.x.ln() + offset);
        }
        let log = z.log();
        Number::from_floats(log.x + offset, log.y)
    }

    pub fn log_base(&self, base: &Number) -> Result<Number, Error> {
        // The library's own functions are exact at the powers of these two bases.
        match (self.to_f64(), base.to_f64()) {
            (Ok(x), Ok(2.0)) if x.is_normal() && x > 0.0 && x != 1.0 => Ok(x.log2().into()),
            (Ok(x), Ok(10.0)) if x.is_normal() && x > 0.0 && x != 1.0 => Ok(x.log10().into()),
            _ => self.log().divide(&base.log()),
        }
    }

    pub fn asin(&self) -> Number {
        match self {
            Number::Small(0) => Number::Small(0),
            _ => self.arc(f64::asin, ComplexFloat::asin),
        }
    }

    pub fn acos(&self) -> Number {
        match self {
            Number::Small(1) => Number::Small(0),
            _ => self.arc(f64::acos, ComplexFloat::acos),
        }
    }

    fn arc(&self, real: fn(f64) -> f64, complex: fn(ComplexFloat) -> ComplexFloat) -> Number {
        let (mut z, mut growth) = (ComplexFloat::from(self), 0.0);
        if self.is_huge() {
            // Far from zero, doubling the argument only adds ln 2 to the imaginary part's size.
            const FAR: i64 = 128;
            let (near, exponent) = self.in_float_range();
            z = ComplexFloat { x: scale(near.x, FAR), y: scale(near.y, FAR) };
            growth = (exponent - FAR) as f64 * LN_2;
        }
        if self.is_real() {
            if z.x.abs() <= 1.0 || z.x.is_nan() {
                return Number::Real(real(z.x));
            }
            // The report's formulas reach the cut from below on the right, from above on the left.
            z.y = 0.0_f64.copysign(-z.x);
        }
        let ComplexFloat { x, y } = complex(z);
        Number::from_floats(x, y + growth.copysign(y))
    }

    pub fn atan(&self) -> Result<Number, Error> {
        match (self.real_part(), self.imaginary_part()) {
            (Number::Small(0), Number::Small(1 | -1)) => Err(Error::Undefined),
            (Number::Small(0), y) if y.is_negative() => {
                // The report's formula reaches the lower cut from the left.
                Ok(ComplexFloat { x: -0.0, y: y.real_f64() }.atan().into())
            }
            (Number::Small(0), Number::Small(0)) => Ok(Number::Small(0)),
            (x, Number::Small(0)) => Ok(Number::Real(x.real_f64().atan())),
            _ => Ok(ComplexFloat::from(self).atan().into()),
        }
    }

    /// The angle of the point whose ordinate is this number.
    pub fn atan2(&self, x: &Number) -> Result<Number, Error> {
        if self.is_exact_zero() && x.is_exact_zero() {
            return Err(Error::Undefined);
        }
        if self.is_exact() && x.is_exact() {
            return Ok(Number::rectangular(x.clone(), self.clone())?.angle());
        }
        let (rise, run) = (self.to_f64()?, x.to_f64()?);
        if self.is_zero() && x.is_exact_zero() {
            // The report's table takes a signed zero to lie just above or below an exact one.
            return Ok(Number::Real(FRAC_PI_2.copysign(rise)));
        }
        self.mixed_with_extreme(x, Number::atan2).unwrap_or(Ok(Number::Real(rise.atan2(run))))
    }

    pub fn angle(&self) -> Number {
        match self {
            Number::Complex(_) | Number::Real(_) => {
                let z = self.in_float_range().0;
                Number::Real(z.y.atan2(z.x))
            }
            _ if self.is_negative() => Number::Real(PI),
            _ => Number::Small(0),
        }
    }

    pub fn magnitude(&self) -> Result<Number, Error> {
        match self {
            Number::Complex(_) if self.is_exact() => self.norm()?.sqrt(),
            Number::Complex(z) => Ok(z.real.real_f64().hypot(z.imaginary.real_f64()).into()),
            _ => self.abs(),
        }
    }
}
