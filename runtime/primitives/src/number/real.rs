//! Parameters that accept any real number, exact or not, and take it as an `f64`.

use caper_abi::types::Types;
use caper_kernel::value::Value;
use caper_number::Number;

/// Any real number but NaN.
#[derive(Clone, Copy)]
pub struct Float(pub f64);

/// One that is not negative, such as a width or a length of time.
#[derive(Clone, Copy)]
pub struct Size(pub f64);

#[inline]
fn real(value: Value) -> Option<f64> {
    let common = value.as_fixnum().map(|integer| integer as f64).or_else(|| value.as_flonum());
    common.or_else(|| value.cast::<Number>()?.to_f64().ok()).filter(|real| !real.is_nan())
}

arguments! {
    Float: Types::REAL, "a real number", |value| real(value).map(Float);
    Size: Types::REAL, "a size of 0 or more", |value| real(value).filter(|&it| it >= 0.0).map(Size);
}
