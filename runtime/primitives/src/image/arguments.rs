//! The Scheme values that imaging primitives take and return.

use caper_abi::types::Types;
use caper_imaging::{Connectivity, Factor};
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Ratio, Value, Vector};
use caper_number::Number;

/// A finite real number, exact or not.
#[derive(Clone, Copy)]
pub struct Finite(pub f64);

pub struct Scale(pub Factor);

/// Which pixels count as touching.
pub struct Neighbours(pub Connectivity);

fn finite(value: Value) -> Option<f64> {
    value.cast::<Number>()?.to_f64().ok().filter(|real| real.is_finite())
}

/// A fraction stays one, so that scaling by it rounds exactly.
fn factor(value: Value) -> Option<Factor> {
    let quotient = finite(value).filter(|&real| real > 0.0)?;
    let fraction = value.cast::<Ratio>().and_then(|ratio| {
        Some(Factor::ratio(ratio.numerator().cast()?, ratio.denominator().cast()?))
    });
    Some(fraction.unwrap_or(quotient.into()))
}

fn connectivity(value: Value) -> Option<Connectivity> {
    match value.as_fixnum()? {
        4 => Some(Connectivity::Four),
        8 => Some(Connectivity::Eight),
        _ => None,
    }
}

arguments! {
    Finite: Types::REAL, "a finite real number", |value| finite(value).map(Finite);
    Scale: Types::REAL, "a positive scale factor", |value| factor(value).map(Scale);
    Neighbours: Types::FIXNUM, "a connectivity of 4 or 8", |it| connectivity(it).map(Neighbours);
}

pub fn vector_of_counts<'h>(heap: Heap<'h>, counts: &[usize]) -> Result<Vector<'h>> {
    Vector::collect(heap, counts.iter().copied().map(Value::from))
}
