//! The `Number` type: its representations, their invariants, and the predicates that classify it.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use dashu_int::{IBig, Sign};

use crate::{Error, Ratio};

/// A number, always in the simplest representation that holds it.
///
/// `==` is Scheme's `eqv?`: `1` differs from `1.0` and `0.0` from `-0.0`, and NaN equals NaN.
#[derive(Clone, Debug)]
pub enum Number {
    Small(i64),
    Big(Big),
    Ratio(Box<Ratio>),
    Real(f64),
    Complex(Box<Complex>),
}

/// An exact integer outside the range of `i64`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Big(pub(crate) IBig);

impl Big {
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    /// The magnitude, least significant limb first. The last limb is not zero.
    pub fn limbs(&self) -> &[u64] {
        self.0.as_sign_words().1
    }
}

/// A number that is not real. Either both parts are flonums, or both are exact and the imaginary
/// part is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Complex {
    pub(crate) real: Number,
    pub(crate) imaginary: Number,
}

impl Complex {
    pub fn real(&self) -> Number {
        self.real.clone()
    }

    pub fn imaginary(&self) -> Number {
        self.imaginary.clone()
    }
}

impl Number {
    /// The exact integer with this sign and little-endian magnitude.
    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Number {
        IBig::from_sign_words(Sign::from(negative), limbs).into()
    }

    /// `make-rectangular`.
    pub fn rectangular(real: Number, imaginary: Number) -> Result<Number, Error> {
        if real.is_real() && imaginary.is_real() {
            Ok(Number::from_parts(real, imaginary))
        } else {
            Err(Error::NotReal)
        }
    }

    /// `make-polar`.
    pub fn polar(magnitude: &Number, angle: &Number) -> Result<Number, Error> {
        if !(magnitude.is_real() && angle.is_real()) {
            return Err(Error::NotReal);
        }
        let is_trivial = magnitude.is_exact_zero() || angle.is_exact_zero();
        if is_trivial || !(magnitude.is_extreme() || angle.is_extreme()) {
            return Ok(Number::plain_polar(magnitude, angle));
        }
        let radians = angle.radians();
        // A tiny angle is its own sine, and loses nothing by staying exact.
        let is_tiny = angle.is_extreme() && !angle.is_huge();
        let sine = if is_tiny { angle.clone() } else { radians.sin().into() };
        Ok(Number::from_parts(
            magnitude.multiply(&radians.cos().into())?,
            magnitude.multiply(&sine)?,
        ))
    }

    /// `polar` of real numbers, in flonums. The reader uses this, since every executable has the
    /// reader of numbers, and would otherwise carry exact arithmetic too.
    pub(crate) fn plain_polar(magnitude: &Number, angle: &Number) -> Number {
        if magnitude.is_exact_zero() || angle.is_exact_zero() {
            return magnitude.clone();
        }
        let (length, radians) = (magnitude.real_f64(), angle.real_f64());
        Number::from_floats(length * radians.cos(), length * radians.sin())
    }

    /// Joins two real numbers.
    pub(crate) fn from_parts(real: Number, imaginary: Number) -> Number {
        if imaginary.is_exact_zero() {
            real
        } else if real.is_exact() && imaginary.is_exact() {
            Number::Complex(Box::new(Complex { real, imaginary }))
        } else {
            Number::from_floats(real.real_f64(), imaginary.real_f64())
        }
    }

    pub(crate) fn from_floats(real: f64, imaginary: f64) -> Number {
        let (real, imaginary) = (Number::Real(real), Number::Real(imaginary));
        Number::Complex(Box::new(Complex { real, imaginary }))
    }

    pub fn real_part(&self) -> &Number {
        match self {
            Number::Complex(z) => &z.real,
            _ => self,
        }
    }

    pub fn imaginary_part(&self) -> &Number {
        match self {
            Number::Complex(z) => &z.imaginary,
            _ => &Number::Small(0),
        }
    }

    /// The numerator and the positive denominator of an exact rational.
    pub(crate) fn as_fraction(&self) -> Option<(Cow<'_, IBig>, Cow<'_, IBig>)> {
        match self {
            Number::Ratio(r) => Some((Cow::Borrowed(&r.numerator), Cow::Borrowed(&r.denominator))),
            _ => Some((self.as_integer().ok()?, Cow::Owned(IBig::ONE))),
        }
    }

    pub(crate) fn as_integer(&self) -> Result<Cow<'_, IBig>, Error> {
        match self {
            Number::Small(n) => Ok(Cow::Owned(IBig::from(*n))),
            Number::Big(n) => Ok(Cow::Borrowed(&n.0)),
            _ => Err(Error::NotExactInteger),
        }
    }

    pub fn is_real(&self) -> bool {
        !matches!(self, Number::Complex(_))
    }

    pub fn is_rational(&self) -> bool {
        self.is_real() && self.is_finite()
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Number::Real(x) => x.fract() == 0.0,
            _ => self.is_exact_integer(),
        }
    }

    pub fn is_exact_integer(&self) -> bool {
        matches!(self, Number::Small(_) | Number::Big(_))
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self.real_part(), Number::Real(_))
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Number::Small(0))
    }

    pub fn is_zero(&self) -> bool {
        let zero = |part: &Number| matches!(part, Number::Small(0) | Number::Real(0.0));
        zero(self.real_part()) && zero(self.imaginary_part())
    }

    pub fn is_finite(&self) -> bool {
        !self.has_float(|x| !x.is_finite())
    }

    pub fn is_infinite(&self) -> bool {
        self.has_float(f64::is_infinite)
    }

    pub fn is_nan(&self) -> bool {
        self.has_float(f64::is_nan)
    }

    /// Whether this is a real number below zero.
    pub fn is_negative(&self) -> bool {
        match self {
            Number::Small(n) => *n < 0,
            Number::Big(n) => n.is_negative(),
            Number::Ratio(r) => r.numerator.sign() == Sign::Negative,
            Number::Real(x) => *x < 0.0,
            Number::Complex(_) => false,
        }
    }

    fn has_float(&self, test: impl Fn(f64) -> bool) -> bool {
        let passes = |part: &Number| matches!(part, Number::Real(x) if test(*x));
        passes(self.real_part()) || passes(self.imaginary_part())
    }
}

impl From<i64> for Number {
    fn from(n: i64) -> Number {
        Number::Small(n)
    }
}

impl From<i128> for Number {
    fn from(n: i128) -> Number {
        i64::try_from(n).map_or_else(|_| Number::Big(Big(n.into())), Number::Small)
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Number {
        Number::Real(x)
    }
}

impl From<IBig> for Number {
    fn from(n: IBig) -> Number {
        i64::try_from(&n).map_or_else(|_| Number::Big(Big(n)), Number::Small)
    }
}

/// The bits of a flonum, with every NaN made the same.
fn identity(x: f64) -> u64 {
    if x.is_nan() { f64::NAN.to_bits() } else { x.to_bits() }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        match (self, other) {
            (Number::Small(a), Number::Small(b)) => a == b,
            (Number::Big(a), Number::Big(b)) => a == b,
            (Number::Ratio(a), Number::Ratio(b)) => a == b,
            (Number::Real(a), Number::Real(b)) => identity(*a) == identity(*b),
            (Number::Complex(a), Number::Complex(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Number::Small(n) => n.hash(state),
            Number::Big(n) => n.hash(state),
            Number::Ratio(r) => r.hash(state),
            Number::Real(x) => identity(*x).hash(state),
            Number::Complex(z) => z.hash(state),
        }
    }
}
