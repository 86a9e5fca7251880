//! Exact numbers too large or too small for flonums, in operations whose result is inexact.
//!
//! Converting such an operand first would give an infinity or a zero, although the result may be
//! an ordinary flonum, as that of `(* 1e-300 (expt 10 400))` is.

use dashu_int::IBig;

use crate::complex_float::ComplexFloat;
use crate::division::divide;
use crate::float::{bit_length, nearest, scale};
use crate::{Error, Number, Rounding};

/// A number is extreme beyond about two to this power, or its reciprocal.
const ORDINARY_BITS: i64 = 1000;

/// The size of what stands in for a large part. Its square is a flonum too.
const LARGE: f64 = 1e150;

impl Number {
    /// About the binary logarithm of an exact rational's size, or `None` for zero and the rest.
    fn size_in_bits(&self) -> Option<i64> {
        let bits = |n: &IBig| bit_length(n) as i64;
        match self {
            Number::Small(n) => n.unsigned_abs().checked_ilog2().map(i64::from),
            Number::Big(n) => Some(bits(&n.0) - 1),
            Number::Ratio(r) => Some(bits(&r.numerator) - bits(&r.denominator)),
            Number::Real(_) | Number::Complex(_) => None,
        }
    }

    fn part_sizes(&self) -> impl Iterator<Item = i64> {
        [self.real_part(), self.imaginary_part()].into_iter().filter_map(Number::size_in_bits)
    }

    /// Whether this is exact, with a part that is near or past either end of the range of flonums.
    pub(crate) fn is_extreme(&self) -> bool {
        self.part_sizes().any(|size| size.abs() > ORDINARY_BITS)
    }

    /// Whether this is exact, with a part that is near or past the largest flonum.
    pub(crate) fn is_huge(&self) -> bool {
        self.part_sizes().any(|size| size > ORDINARY_BITS)
    }

    /// Flonums, and an even power of two by which to multiply them, which is 0 unless this is
    /// extreme.
    pub(crate) fn in_float_range(&self) -> (ComplexFloat, i64) {
        let Some(size) = self.part_sizes().max().filter(|_| self.is_extreme()) else {
            return (self.into(), 0);
        };
        let exponent = size & !1;
        let (up, down) = ((-exponent).max(0) as usize, exponent.max(0) as usize);
        let [x, y] = [self.real_part(), self.imaginary_part()].map(|part| {
            part.as_fraction().map_or(0.0, |(a, b)| nearest(&(&*a << up), &(&*b << down)))
        });
        (ComplexFloat { x, y }, exponent)
    }

    /// An inexact number whose parts have the same signs, and are finite, and are zero only where
    /// this one's are. Beside a zero, an infinity or a NaN, nothing else about it matters.
    pub(crate) fn stand_in(&self) -> Number {
        match self {
            Number::Complex(z) => Number::from_parts(z.real.stand_in(), z.imaginary.stand_in()),
            _ if self.is_extreme() => {
                let size = if self.is_huge() { LARGE } else { LARGE.recip() };
                Number::Real(if self.is_negative() { -size } else { size })
            }
            _ => self.inexact(),
        }
    }

    /// If one operand is extreme and the other inexact, does the operation exactly and rounds once.
    pub(crate) fn mixed_with_extreme(
        &self,
        other: &Number,
        operation: impl FnOnce(&Number, &Number) -> Result<Number, Error>,
    ) -> Option<Result<Number, Error>> {
        let inexact = match (self.is_exact(), other.is_exact()) {
            (false, true) if other.is_extreme() => self,
            (true, false) if self.is_extreme() => other,
            _ => return None,
        };
        if inexact.is_zero() || !inexact.is_finite() {
            return Some(operation(&self.stand_in(), &other.stand_in()));
        }
        let exactly = || operation(&self.exact()?, &other.exact()?);
        Some(exactly().map(|result| match self.is_real() && other.is_real() {
            true => result.inexact(),
            false => ComplexFloat::from(&result).into(),
        }))
    }

    /// A real number as an angle. A huge one first loses its whole turns.
    pub(crate) fn radians(&self) -> f64 {
        let Some((a, b)) = self.as_fraction().filter(|_| self.is_huge()) else {
            return self.real_f64();
        };
        // The error in a turn is multiplied by the number of turns.
        let precision = bit_length(&a) - bit_length(&b) + 192;
        let turn = (arctangent_of_reciprocal(5, precision) << 5)
            - (arctangent_of_reciprocal(239, precision) << 3);
        let rest = divide(&((&*a << precision) / &*b), &turn, Rounding::Nearest).1;
        scale(nearest(&(rest >> (precision - 160)), &IBig::ONE), -160)
    }
}

/// The arctangent of 1/n, times two to the `precision`. Machin's formula makes π of two of these.
fn arctangent_of_reciprocal(n: u32, precision: usize) -> IBig {
    let square = IBig::from(n * n);
    let (sum, odd, power) = sum_terms(0, precision / (n * n).ilog2() as usize + 1, &square);
    ((sum * n) << precision) / (odd * power)
}

/// Sums ±1/((2k + 1) square^(k - first + 1)) for k from `first` up to `end`, by halves so that the
/// products stay balanced. Gives the numerator and the two factors of the denominator.
fn sum_terms(first: usize, end: usize, square: &IBig) -> (IBig, IBig, IBig) {
    if end - first == 1 {
        let sign = if first.is_multiple_of(2) { IBig::ONE } else { IBig::NEG_ONE };
        return (sign, IBig::from(2 * first + 1), square.clone());
    }
    let middle = first.midpoint(end);
    let (early, early_odd, early_power) = sum_terms(first, middle, square);
    let (late, late_odd, late_power) = sum_terms(middle, end, square);
    let sum = early * &late_odd * &late_power + late * &early_odd;
    (sum, early_odd * late_odd, early_power * late_power)
}
