//! The primitives behind the four operations, comparison and integer division.

use std::cmp::Ordering;

use caper_kernel::error::Result;
use caper_kernel::value::{Complex, Value, Values};
use caper_number::{Number, Rounding};

use super::convert::{AnyNumber, Integer, Real, binary, to_value, unary};
use super::{fraction, integer};

primitives! {
    /// The sum of two numbers.
    "%general-add" => Impure fn general_add(a: Value, b: Value) -> Result<AnyNumber> {
        on_complex(a, b, |(x, y), (u, v)| (x + u, y + v)).map_or_else(
            || operate(a, b, |m, n| Some(m + n), |x, y| x + y, |a, b| add(a, b, false)),
            Ok,
        )
    }

    /// The difference of two numbers.
    "%general-subtract" => Impure fn general_subtract(a: Value, b: Value) -> Result<AnyNumber> {
        on_complex(a, b, |(x, y), (u, v)| (x - u, y - v)).map_or_else(
            || operate(a, b, |m, n| Some(m - n), |x, y| x - y, |a, b| add(a, b, true)),
            Ok,
        )
    }

    /// The product of two numbers.
    "%general-multiply" => Impure fn general_multiply(a: Value, b: Value) -> Result<AnyNumber> {
        on_complex(a, b, |(x, y), (u, v)| (x * u - y * v, x * v + y * u))
            .map_or_else(|| operate(a, b, |m, n| Some(m * n), |x, y| x * y, multiply), Ok)
    }

    /// The quotient of two numbers.
    "%general-divide" => Impure fn general_divide(a: Value, b: Value) -> Result<AnyNumber> {
        if b.as_fixnum() == Some(0) {
            return divide(a, b).map(AnyNumber);
        }
        operate(a, b, |_, _| None, |x, y| x / y, divide)
    }

    /// Whether two numbers are equal.
    "%general-=" => Impure fn general_equal(a: Value, b: Value) -> Result<bool> {
        match quick_order(a, b) {
            Some(order) => Ok(order == Some(Ordering::Equal)),
            None => binary(a, b, |a, b| Ok(a.equals(b))),
        }
    }

    /// Whether one real number is less than another.
    "%general-<" => Impure fn general_less(a: Value, b: Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_lt))
    }

    /// Whether one real number is greater than another.
    "%general->" => Impure fn general_greater(a: Value, b: Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_gt))
    }

    /// Whether one real number is at most another.
    "%general-<=" => Impure fn general_at_most(a: Value, b: Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_le))
    }

    /// Whether one real number is at least another.
    "%general->=" => Impure fn general_at_least(a: Value, b: Value) -> Result<bool> {
        Ok(order(a, b)?.is_some_and(Ordering::is_ge))
    }

    /// The greater of two real numbers, inexact if either is.
    "%general-max" => Impure fn general_max(a: Value, b: Value) -> Result<Real> {
        to_value(&binary(a, b, Number::max)?).map(Real)
    }

    /// The lesser of two real numbers, inexact if either is.
    "%general-min" => Impure fn general_min(a: Value, b: Value) -> Result<Real> {
        to_value(&binary(a, b, Number::min)?).map(Real)
    }

    /// The absolute value of a real number.
    "%general-abs" => Impure fn general_abs(x: Value) -> Result<Real> {
        to_value(&unary(x, Number::abs)?).map(Real)
    }

    /// The quotient of two integers, rounded down if `floor`, and otherwise towards zero.
    "%general-quotient" => Impure
    fn general_quotient(n: Value, d: Value, floor: bool) -> Result<Integer> {
        let quick = integer::divide_short(n, d, rounding(floor)).map(|(quotient, _)| quotient);
        match quick.or_else(|| integer::short_quotient(n, d, rounding(floor))) {
            Some(quotient) => integer::from_i128(quotient),
            None => to_value(&divide_integers(n, d, floor)?.0),
        }
        .map(Integer)
    }

    /// The remainder that `%general-quotient` leaves.
    "%general-remainder" => Impure
    fn general_remainder(n: Value, d: Value, floor: bool) -> Result<Integer> {
        match integer::divide_short(n, d, rounding(floor)) {
            Some((_, remainder)) => integer::from_i128(remainder),
            None => to_value(&divide_integers(n, d, floor)?.1),
        }
        .map(Integer)
    }

    /// Two values: the results of `%general-quotient` and `%general-remainder`.
    "%general-quotient-and-remainder" => Impure
    fn general_quotient_and_remainder(n: Value, d: Value, floor: bool) -> Result<Value> {
        let (quotient, remainder) = divide_integers(n, d, floor)?;
        Values::pack(&[to_value(&quotient)?, to_value(&remainder)?])
    }

    /// Whether an integer is odd.
    "%general-odd?" => Impure fn general_is_odd(n: Value) -> Result<bool> {
        integer::is_odd(n).map_or_else(|| unary(n, Number::is_odd), Ok)
    }

    /// The greatest common divisor of two integers.
    "%gcd" => Impure fn greatest_common_divisor(a: Value, b: Value) -> Result<Integer> {
        match (a.as_fixnum(), b.as_fixnum()) {
            (Some(m), Some(n)) => {
                integer::from_i128(fraction::gcd(m.unsigned_abs(), n.unsigned_abs()).into())
            }
            _ => to_value(&binary(a, b, Number::gcd)?),
        }
        .map(Integer)
    }

    /// The least common multiple of two integers.
    "%lcm" => Impure fn least_common_multiple(a: Value, b: Value) -> Result<Integer> {
        match (a.as_fixnum().map(i64::unsigned_abs), b.as_fixnum().map(i64::unsigned_abs)) {
            (Some(m @ 1..), Some(n)) => {
                integer::from_i128(i128::from(m / fraction::gcd(m, n)) * i128::from(n))
            }
            _ => to_value(&binary(a, b, Number::lcm)?),
        }
        .map(Integer)
    }
}

/// Handles fixnums and flonums in any mixture, and passes everything else to `general`.
#[inline]
fn operate(
    a: Value,
    b: Value,
    fixnums: impl FnOnce(i128, i128) -> Option<i128>,
    flonums: impl FnOnce(f64, f64) -> f64,
    general: impl FnOnce(Value, Value) -> Result<Value>,
) -> Result<AnyNumber> {
    let as_float = |x: Value| x.as_fixnum().map(|n| n as f64).or_else(|| x.as_flonum());
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum()) {
        fixnums(m.into(), n.into()).map_or_else(|| general(a, b), integer::from_i128)
    } else if let (Some(x), Some(y)) = (as_float(a), as_float(b)) {
        Ok(flonums(x, y).into())
    } else {
        general(a, b)
    }
    .map(AnyNumber)
}

#[inline(never)]
fn add(a: Value, b: Value, subtract: bool) -> Result<Value> {
    let general = if subtract { Number::subtract } else { Number::add };
    (integer::add(a, b, subtract).or_else(|| fraction::add(a, b, subtract)))
        .unwrap_or_else(|| to_value(&binary(a, b, general)?))
}

#[inline(never)]
fn multiply(a: Value, b: Value) -> Result<Value> {
    (integer::multiply(a, b).or_else(|| fraction::multiply(a, b)))
        .unwrap_or_else(|| to_value(&binary(a, b, Number::multiply)?))
}

#[inline(never)]
fn divide(a: Value, b: Value) -> Result<Value> {
    fraction::divide(a, b).unwrap_or_else(|| to_value(&binary(a, b, Number::divide)?))
}

type Parts = (f64, f64);

/// Applies `operation` if both operands are inexact complex numbers.
#[inline(always)]
fn on_complex(
    a: Value,
    b: Value,
    operation: impl FnOnce(Parts, Parts) -> Parts,
) -> Option<AnyNumber> {
    let parts = |z: Value| z.cast().and_then(Complex::as_flonums);
    let (x, y) = operation(parts(a)?, parts(b)?);
    Some(AnyNumber(Complex::new(x.into(), y.into()).into()))
}

/// The order of common operands, which is itself `None` if one is NaN.
#[inline]
fn quick_order(a: Value, b: Value) -> Option<Option<Ordering>> {
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum()) {
        return Some(Some(m.cmp(&n)));
    }
    let as_float = |x: Value| match x.as_fixnum() {
        Some(n) => (n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(n as f64),
        None => x.as_flonum(),
    };
    match (as_float(a), as_float(b)) {
        (Some(x), Some(y)) => Some(x.partial_cmp(&y)),
        _ => integer::compare(a, b).map(Some),
    }
}

#[inline]
fn order(a: Value, b: Value) -> Result<Option<Ordering>> {
    quick_order(a, b).map_or_else(|| general_order(a, b), Ok)
}

#[inline(never)]
fn general_order(a: Value, b: Value) -> Result<Option<Ordering>> {
    match (fraction::parts(a), fraction::parts(b)) {
        (Some((p, q)), Some((r, s))) => {
            Ok(Some((i128::from(p) * i128::from(s)).cmp(&(i128::from(r) * i128::from(q)))))
        }
        _ => binary(a, b, Number::compare),
    }
}

fn rounding(floor: bool) -> Rounding {
    if floor { Rounding::Floor } else { Rounding::Truncate }
}

fn divide_integers(n: Value, d: Value, floor: bool) -> Result<(Number, Number)> {
    binary(n, d, |n, d| n.divide_integers(d, rounding(floor)))
}
