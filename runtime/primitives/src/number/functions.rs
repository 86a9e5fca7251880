//! The primitives behind conversion, rounding, powers, transcendental functions and numbers' text.

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Complex, Ratio, Value, Values};
use caper_number::{Error as Fault, Number, Rounding};

use super::convert::{AnyNumber, Exact, Inexact, Integer, Real, binary, explain, to_value, unary};
use super::integer;

primitives! {
    /// The flonum nearest to a real number.
    "%real->flonum" => Impure fn real_to_flonum(x: Value) -> Result<f64> {
        x.as_fixnum().map_or_else(|| unary(x, Number::to_f64), |n| Ok(n as f64))
    }

    /// The exact number equal to a number.
    "%general-exact" => Impure fn general_exact<'h>(heap: Heap<'h>, z: Value) -> Result<Exact<'h>> {
        to_value(heap, &unary(z, Number::exact)?).map(Exact)
    }

    /// The inexact number nearest to a number.
    "%general-inexact" => Impure fn general_inexact(heap: Heap, z: Number) -> Result<Inexact> {
        to_value(heap, &z.inexact()).map(Inexact)
    }

    /// The greatest integer not above a real number.
    "%general-floor" => Impure
    fn general_floor<'h>(heap: Heap<'h>, x: Value) -> Result<Integer<'h>> {
        round(heap, x, Rounding::Floor)
    }

    /// The least integer not below a real number.
    "%general-ceiling" => Impure
    fn general_ceiling<'h>(heap: Heap<'h>, x: Value) -> Result<Integer<'h>> {
        round(heap, x, Rounding::Ceiling)
    }

    /// A real number without its fractional part.
    "%general-truncate" => Impure
    fn general_truncate<'h>(heap: Heap<'h>, x: Value) -> Result<Integer<'h>> {
        round(heap, x, Rounding::Truncate)
    }

    /// The integer nearest to a real number, or on a tie the even one.
    "%general-round" => Impure
    fn general_round<'h>(heap: Heap<'h>, x: Value) -> Result<Integer<'h>> {
        round(heap, x, Rounding::Nearest)
    }

    /// The numerator of a rational number in lowest terms.
    "%numerator" => Impure fn numerator<'h>(heap: Heap<'h>, q: Value<'h>) -> Result<Integer<'h>> {
        match q.cast::<Ratio>() {
            Some(ratio) => Ok(Integer(ratio.numerator())),
            None => to_value(heap, &unary(q, Number::numerator)?).map(Integer),
        }
    }

    /// The denominator of a rational number in lowest terms.
    "%denominator" => Impure
    fn denominator<'h>(heap: Heap<'h>, q: Value<'h>) -> Result<Integer<'h>> {
        match q.cast::<Ratio>() {
            Some(ratio) => Ok(Integer(ratio.denominator())),
            None => to_value(heap, &unary(q, Number::denominator)?).map(Integer),
        }
    }

    /// The simplest rational within a tolerance of a real number.
    "%rationalize" => Impure
    fn rationalize<'h>(heap: Heap<'h>, x: Value, tolerance: Value) -> Result<Real<'h>> {
        to_value(heap, &binary(x, tolerance, Number::rationalize)?).map(Real)
    }

    /// Two values: the integer square root of an exact integer, and what is left over.
    "%exact-integer-sqrt" => Impure
    fn exact_integer_sqrt<'h>(heap: Heap<'h>, n: Value) -> Result<Value<'h>> {
        if let Some(n @ 0..) = n.as_fixnum() {
            let root = n.isqrt();
            return Values::pack(
                heap,
                &[
                    integer::from_i128(heap, root.into())?,
                    integer::from_i128(heap, (n - root * root).into())?,
                ],
            );
        }
        let (root, rest) = unary(n, Number::exact_integer_sqrt)?;
        Values::pack(heap, &[to_value(heap, &root)?, to_value(heap, &rest)?])
    }

    /// The principal square root of a number.
    "%general-sqrt" => Impure fn general_sqrt(z: Value) -> Result<Number> {
        unary(z, Number::sqrt)
    }

    /// One number raised to the power of another.
    "%general-expt" => Impure fn general_expt(base: Value, power: Value) -> Result<Number> {
        binary(base, power, Number::expt)
    }

    /// The exponential of a number.
    "%general-exp" => Pure fn general_exp(z: Number) -> Number {
        z.exp()
    }

    /// The natural logarithm of a number.
    "%general-log" => Pure fn general_log(z: Number) -> Number {
        z.log()
    }

    /// The logarithm of a number to a base.
    "%log-base" => Impure fn log_base(z: Value, base: Value) -> Result<Number> {
        binary(z, base, Number::log_base)
    }

    /// The sine of a number.
    "%general-sin" => Pure fn general_sin(z: Number) -> Number {
        z.sin()
    }

    /// The cosine of a number.
    "%general-cos" => Pure fn general_cos(z: Number) -> Number {
        z.cos()
    }

    /// The tangent of a number.
    "%general-tan" => Pure fn general_tan(z: Number) -> Number {
        z.tan()
    }

    /// The arcsine of a number.
    "%general-asin" => Pure fn general_asin(z: Number) -> Number {
        z.asin()
    }

    /// The arccosine of a number.
    "%general-acos" => Pure fn general_acos(z: Number) -> Number {
        z.acos()
    }

    /// The arctangent of a number.
    "%general-atan" => Impure fn general_atan(z: Value) -> Result<Number> {
        unary(z, Number::atan)
    }

    /// The angle of the point with two real coordinates, the ordinate first.
    "%general-atan2" => Impure
    fn general_atan2<'h>(heap: Heap<'h>, y: Value, x: Value) -> Result<Real<'h>> {
        to_value(heap, &binary(y, x, Number::atan2)?).map(Real)
    }

    /// The number with a real and an imaginary part.
    "%make-rectangular" => Impure
    fn make_rectangular<'h>(heap: Heap<'h>, x: Value, y: Value) -> Result<AnyNumber<'h>> {
        if let (Some(x), Some(y)) = (x.as_flonum(), y.as_flonum()) {
            return Ok(AnyNumber(Complex::inexact(heap, x, y).into()));
        }
        to_value(heap, &binary(x, y, |x, y| Number::rectangular(x.clone(), y.clone()))?)
            .map(AnyNumber)
    }

    /// The number with a magnitude and an angle.
    "%make-polar" => Impure fn make_polar(length: Value, radians: Value) -> Result<Number> {
        binary(length, radians, Number::polar)
    }

    /// The distance of a number from zero.
    "%magnitude" => Impure fn magnitude<'h>(heap: Heap<'h>, z: Value) -> Result<Real<'h>> {
        match z.cast().and_then(Complex::as_flonums) {
            Some((x, y)) => Ok(Real(Value::flonum(heap, x.hypot(y)))),
            None => to_value(heap, &unary(z, Number::magnitude)?).map(Real),
        }
    }

    /// The angle of a number from the positive real axis.
    "%angle" => Pure fn angle(heap: Heap, z: Number) -> Result<Real> {
        to_value(heap, &z.angle()).map(Real)
    }

    /// A number's text in a radix.
    "%number->string" => Impure fn number_to_string(z: Number, radix: Value) -> Result<String> {
        z.to_text(checked_radix(radix)?).map_err(|fault| explain(fault, &[radix]))
    }

    /// The number that a string denotes in a default radix, or false.
    "%string->number" => Impure
    fn string_to_number(text: String, radix: Value) -> Result<Option<Number>> {
        Ok(Number::parse(&text, checked_radix(radix)?).ok())
    }
}

fn round<'h>(heap: Heap<'h>, x: Value, rounding: Rounding) -> Result<Integer<'h>> {
    let quick = x
        .cast::<Ratio>()
        .and_then(|q| integer::divide_short(q.numerator(), q.denominator(), rounding));
    match quick {
        Some((quotient, _)) => integer::from_i128(heap, quotient),
        None => to_value(heap, &unary(x, |x| x.round(rounding))?),
    }
    .map(Integer)
}

fn checked_radix(radix: Value) -> Result<u32> {
    match radix.as_fixnum() {
        Some(radix @ 2..=36) => Ok(radix as u32),
        _ => Err(explain(Fault::BadRadix, &[radix])),
    }
}
