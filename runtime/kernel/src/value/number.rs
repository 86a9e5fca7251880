//! Copies numbers between the heap and `caper_number`.

use caper_abi::types::Types;
use caper_number::Number;
use caper_number::limbs::Limbs;

use super::{Bignum, Complex, Ratio, Value, View};
use crate::error::Result;
use crate::primitive::Outcome;

arguments! {
    Number: Types::NUMBER, "a number", from_value;
}

impl Outcome for Number {
    const TYPES: Types = Types::NUMBER;

    fn into_result(self) -> Result<Value> {
        to_value(&self)
    }
}

fn from_value(value: Value) -> Option<Number> {
    match value.view() {
        View::Fixnum(n) => Some(Number::Small(n)),
        View::Flonum(x) => Some(Number::Real(x)),
        View::Bignum(n) => Some(Number::from_limbs(n.is_negative(), n.limbs())),
        View::Ratio(r) => {
            Number::from_lowest_terms(from_value(r.numerator())?, from_value(r.denominator())?)
        }
        View::Complex(z) => {
            Number::rectangular(from_value(z.real())?, from_value(z.imaginary())?).ok()
        }
        _ => None,
    }
}

pub fn to_value(number: &Number) -> Result<Value> {
    Ok(match number {
        Number::Small(n) => from_i128(i128::from(*n))?,
        Number::Real(x) => Value::from(*x),
        Number::Big(n) => Bignum::new(n.is_negative(), n.limbs())?.into(),
        Number::Ratio(r) => {
            let [numerator, denominator] = r.limbs().map(from_limbs);
            Ratio::new(numerator?, denominator?).into()
        }
        Number::Complex(_) => {
            Complex::new(to_value(number.real_part())?, to_value(number.imaginary_part())?).into()
        }
    })
}

#[inline]
pub fn as_fixnum(n: Limbs) -> Option<Value> {
    Value::fixnum(n.to_i128()?.try_into().ok()?)
}

pub fn from_limbs(n: Limbs) -> Result<Value> {
    as_fixnum(n).map_or_else(|| Bignum::new(n.negative, n.magnitude).map(Value::from), Ok)
}

#[inline]
pub fn from_i128(n: i128) -> Result<Value> {
    i64::try_from(n).ok().and_then(Value::fixnum).map_or_else(|| wide_from_i128(n), Ok)
}

fn wide_from_i128(n: i128) -> Result<Value> {
    let magnitude = n.unsigned_abs();
    from_limbs(Limbs::new(n < 0, &[magnitude as u64, (magnitude >> 64) as u64]))
}
