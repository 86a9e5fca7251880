//! The primitives behind the four operations, comparison and integer division.

use std::cmp::Ordering;

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Complex, Value, Values};
use caper_number::{Number, Rounding};

use super::convert::{AnyNumber, Integer, Real, binary, to_value, unary};
use super::{fraction, integer};

primitives! {
    /// The sum of two numbers.
    "%general-add" => Impure
    fn general_add<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<AnyNumber<'h>> {
        on_complex(heap, a, b, |(x, y), (u, v)| (x + u, y + v)).map_or_else(
            || operate(heap, a, b, |m, n| Some(m + n), |x, y| x + y, |a, b| add(heap, a, b, false)),
            Ok,
        )
    }

    /// The difference of two numbers.
    "%general-subtract" => Impure
    fn general_subtract<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<AnyNumber<'h>> {
        on_complex(heap, a, b, |(x, y), (u, v)| (x - u, y - v)).map_or_else(
            || operate(heap, a, b, |m, n| Some(m - n), |x, y| x - y, |a, b| add(heap, a, b, true)),
            Ok,
        )
    }

    /// The product of two numbers.
    "%general-multiply" => Impure
    fn general_multiply<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<AnyNumber<'h>> {
        on_complex(heap, a, b, |(x, y), (u, v)| (x * u - y * v, x * v + y * u)).map_or_else(
            || operate(heap, a, b, |m, n| Some(m * n), |x, y| x * y, |a, b| multiply(heap, a, b)),
            Ok,
        )
    }

    /// The quotient of two numbers.
    "%general-divide" => Impure
    fn general_divide<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<AnyNumber<'h>> {
        if b.as_fixnum() == Some(0) {
            return divide(heap, a, b).map(AnyNumber);
        }
        operate(heap, a, b, |_, _| None, |x, y| x / y, |a, b| divide(heap, a, b))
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
    "%general-max" => Impure
    fn general_max<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<Real<'h>> {
        to_value(heap, &binary(a, b, Number::max)?).map(Real)
    }

    /// The lesser of two real numbers, inexact if either is.
    "%general-min" => Impure
    fn general_min<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<Real<'h>> {
        to_value(heap, &binary(a, b, Number::min)?).map(Real)
    }

    /// The absolute value of a real number.
    "%general-abs" => Impure fn general_abs<'h>(heap: Heap<'h>, x: Value) -> Result<Real<'h>> {
        to_value(heap, &unary(x, Number::abs)?).map(Real)
    }

    /// The quotient of two integers, rounded down if `floor`, and otherwise towards zero.
    "%general-quotient" => Impure fn general_quotient<'h>(
        heap: Heap<'h>, n: Value, d: Value, floor: bool
    ) -> Result<Integer<'h>> {
        let quick = integer::divide_short(n, d, rounding(floor)).map(|(quotient, _)| quotient);
        match quick.or_else(|| integer::short_quotient(n, d, rounding(floor))) {
            Some(quotient) => integer::from_i128(heap, quotient),
            None => to_value(heap, &divide_integers(n, d, floor)?.0),
        }
        .map(Integer)
    }

    /// The remainder that `%general-quotient` leaves.
    "%general-remainder" => Impure fn general_remainder<'h>(
        heap: Heap<'h>, n: Value, d: Value, floor: bool
    ) -> Result<Integer<'h>> {
        match integer::divide_short(n, d, rounding(floor)) {
            Some((_, remainder)) => integer::from_i128(heap, remainder),
            None => to_value(heap, &divide_integers(n, d, floor)?.1),
        }
        .map(Integer)
    }

    /// Two values: the results of `%general-quotient` and `%general-remainder`.
    "%general-quotient-and-remainder" => Impure fn general_quotient_and_remainder<'h>(
        heap: Heap<'h>, n: Value, d: Value, floor: bool
    ) -> Result<Value<'h>> {
        let (quotient, remainder) = divide_integers(n, d, floor)?;
        Values::pack(heap, &[to_value(heap, &quotient)?, to_value(heap, &remainder)?])
    }

    /// Whether an integer is odd.
    "%general-odd?" => Impure fn general_is_odd(n: Value) -> Result<bool> {
        integer::is_odd(n).map_or_else(|| unary(n, Number::is_odd), Ok)
    }

    /// The greatest common divisor of two integers.
    "%gcd" => Impure
    fn greatest_common_divisor<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<Integer<'h>> {
        match (a.as_fixnum(), b.as_fixnum()) {
            (Some(m), Some(n)) => {
                integer::from_i128(heap, fraction::gcd(m.unsigned_abs(), n.unsigned_abs()).into())
            }
            _ => to_value(heap, &binary(a, b, Number::gcd)?),
        }
        .map(Integer)
    }

    /// The least common multiple of two integers.
    "%lcm" => Impure
    fn least_common_multiple<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<Integer<'h>> {
        match (a.as_fixnum().map(i64::unsigned_abs), b.as_fixnum().map(i64::unsigned_abs)) {
            (Some(m @ 1..), Some(n)) => {
                integer::from_i128(heap, i128::from(m / fraction::gcd(m, n)) * i128::from(n))
            }
            _ => to_value(heap, &binary(a, b, Number::lcm)?),
        }
        .map(Integer)
    }
}

/// Handles fixnums and flonums in any mixture, and passes everything else to `general`.
#[inline]
fn operate<'h>(
    heap: Heap<'h>,
    a: Value,
    b: Value,
    fixnums: impl FnOnce(i128, i128) -> Option<i128>,
    flonums: impl FnOnce(f64, f64) -> f64,
    general: impl FnOnce(Value, Value) -> Result<Value<'h>>,
) -> Result<AnyNumber<'h>> {
    let as_float = |x: Value| x.as_fixnum().map(|n| n as f64).or_else(|| x.as_flonum());
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum()) {
        fixnums(m.into(), n.into()).map_or_else(|| general(a, b), |n| integer::from_i128(heap, n))
    } else if let (Some(x), Some(y)) = (as_float(a), as_float(b)) {
        Ok(Value::flonum(heap, flonums(x, y)))
    } else {
        general(a, b)
    }
    .map(AnyNumber)
}

#[inline(never)]
fn add<'h>(heap: Heap<'h>, a: Value, b: Value, subtract: bool) -> Result<Value<'h>> {
    let general = if subtract { Number::subtract } else { Number::add };
    (integer::add(heap, a, b, subtract).or_else(|| fraction::add(heap, a, b, subtract)))
        .unwrap_or_else(|| to_value(heap, &binary(a, b, general)?))
}

#[inline(never)]
fn multiply<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<Value<'h>> {
    (integer::multiply(heap, a, b).or_else(|| fraction::multiply(heap, a, b)))
        .unwrap_or_else(|| to_value(heap, &binary(a, b, Number::multiply)?))
}

#[inline(never)]
fn divide<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<Value<'h>> {
    fraction::divide(heap, a, b).unwrap_or_else(|| to_value(heap, &binary(a, b, Number::divide)?))
}

type Parts = (f64, f64);

/// Applies `operation` if both operands are inexact complex numbers.
#[inline(always)]
fn on_complex<'h>(
    heap: Heap<'h>,
    a: Value,
    b: Value,
    operation: impl FnOnce(Parts, Parts) -> Parts,
) -> Option<AnyNumber<'h>> {
    let parts = |z: Value| z.cast().and_then(Complex::as_flonums);
    let (x, y) = operation(parts(a)?, parts(b)?);
    Some(AnyNumber(Complex::inexact(heap, x, y).into()))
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
