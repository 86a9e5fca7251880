//! The numbers that are heap objects, and conversion between values and `caper_number`.
//!
//! Compiled code relies on each number having one form: an integer that fits a fixnum is one, and
//! the parts of a complex number are real. So objects are made only by the functions here, which
//! choose the form.

use std::mem::MaybeUninit;
use std::ptr;

use caper_abi::object::{Kind, field};
use caper_abi::types::Types;
use caper_number::Number;
use caper_number::limbs::Limbs;

use super::{Value, View, object};
use crate::error::Result;
use crate::heap::Heap;
use crate::primitive::{Outcome, Voucher};

pub(super) fn box_flonum(heap: Heap, number: f64) -> Value {
    // SAFETY: a flonum holds its bits.
    unsafe { object::build(heap, Kind::Flonum, [number.to_bits()]) }
}

#[inline]
pub(super) fn boxed_flonum(value: Value) -> Option<f64> {
    // SAFETY: a flonum holds its bits.
    let bits = || unsafe { object::load(value, field::FIRST) };
    value.has_kind(Kind::Flonum).then(|| f64::from_bits(bits()))
}

handle!(Bignum: BIGNUM, "a bignum");

impl<'h> Bignum<'h> {
    #[inline]
    pub fn is_negative(self) -> bool {
        self.0.has_kind(Kind::NegativeBignum)
    }

    /// Its magnitude, lowest first, with no zero at the top.
    #[inline]
    pub fn limbs(self) -> &'h [u64] {
        // SAFETY: a bignum's length counts limbs, which never change.
        unsafe { &*object::elements(self.0) }
    }
}

#[inline]
fn bignum_kind(n: Limbs) -> Kind {
    if n.negative { Kind::NegativeBignum } else { Kind::PositiveBignum }
}

#[inline]
fn as_fixnum(n: Limbs) -> Option<Value<'static>> {
    Value::fixnum(n.to_i128()?.try_into().ok()?)
}

#[inline]
pub fn from_limbs<'h>(heap: Heap<'h>, n: Limbs) -> Result<Value<'h>> {
    let n = Limbs::new(n.negative, n.magnitude);
    match as_fixnum(n) {
        Some(fixnum) => Ok(fixnum),
        // SAFETY: a bignum's length counts limbs.
        None => unsafe { object::concatenate(heap, bignum_kind(n), &[n.magnitude], ptr::from_ref) },
    }
}

#[inline]
pub fn from_i128(heap: Heap, n: i128) -> Result<Value> {
    i64::try_from(n).ok().and_then(Value::fixnum).map_or_else(|| wide_from_i128(heap, n), Ok)
}

fn wide_from_i128(heap: Heap, n: i128) -> Result<Value> {
    let magnitude = n.unsigned_abs();
    from_limbs(heap, Limbs::new(n < 0, &[magnitude as u64, (magnitude >> 64) as u64]))
}

/// Makes an integer in place. `compute` gets `room` limbs, which hold any numbers at all, and gives
/// back as many of the first of them as it has used.
#[inline]
pub fn build_integer<'h>(
    heap: Heap<'h>,
    room: usize,
    compute: impl FnOnce(&mut [u64]) -> Limbs,
) -> Result<Value<'h>> {
    // SAFETY: a bignum's length counts limbs.
    let (bignum, limbs) = unsafe { object::allocate(heap, Kind::PositiveBignum, room)? };
    if !bignum.is_young() {
        limbs.fill(MaybeUninit::new(0));
    }
    // SAFETY: the young space holds the system's zeros or dead objects, and any bits make a limb.
    let limbs: &mut [u64] = unsafe { limbs.assume_init_mut() };
    let Limbs { negative, magnitude } = compute(limbs);
    let used = magnitude.len();
    let n = Limbs::new(negative, &limbs[..used]);
    let header = bignum_kind(n).header(n.magnitude.len());
    // SAFETY: the object only shrinks. New ones are never walked in order, so the rest needs no
    // filler.
    unsafe { *object::field_address(bignum, field::HEADER) = header };
    Ok(as_fixnum(n).unwrap_or(bignum))
}

handle!(Ratio: RATIO, "a ratio");

impl<'h> Ratio<'h> {
    /// The denominator must be above 1. Putting the parts in lowest terms is the caller's job.
    #[inline]
    pub fn new(heap: Heap<'h>, numerator: i128, denominator: i128) -> Result<Self> {
        assert!(denominator > 1, "a ratio's denominator is above 1");
        let parts = [from_i128(heap, numerator)?, from_i128(heap, denominator)?];
        // SAFETY: both are exact integers.
        Ok(Ratio(unsafe { object::build(heap, Kind::Ratio, parts.map(Value::word)) }))
    }

    #[inline]
    pub fn numerator(self) -> Value<'h> {
        // SAFETY: a ratio holds two values.
        unsafe { object::load_value(self.0, field::FIRST) }
    }

    #[inline]
    pub fn denominator(self) -> Value<'h> {
        // SAFETY: a ratio holds two values.
        unsafe { object::load_value(self.0, field::FIRST + 1) }
    }
}

handle!(Complex: COMPLEX, "a complex number");

impl<'h> Complex<'h> {
    #[inline(always)]
    pub fn inexact(heap: Heap<'h>, real: f64, imaginary: f64) -> Self {
        let parts = [Value::flonum(heap, real).word(), Value::flonum(heap, imaginary).word()];
        // SAFETY: both are real.
        Complex(unsafe { object::build(heap, Kind::Complex, parts) })
    }

    #[inline]
    pub fn real(self) -> Value<'h> {
        // SAFETY: a complex number holds two values.
        unsafe { object::load_value(self.0, field::FIRST) }
    }

    #[inline]
    pub fn imaginary(self) -> Value<'h> {
        // SAFETY: a complex number holds two values.
        unsafe { object::load_value(self.0, field::FIRST + 1) }
    }

    /// Both parts, if it is inexact.
    #[inline]
    pub fn as_flonums(self) -> Option<(f64, f64)> {
        self.real().as_flonum().zip(self.imaginary().as_flonum())
    }
}

arguments! {
    Number: Types::NUMBER, "a number", from_value;
}

impl<'h> Outcome<'h> for Number {
    const TYPES: Types = Types::NUMBER;
    const VOUCHER: Option<Voucher<Self>> = Voucher::given_if(true);

    #[inline]
    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        to_value(heap, &self)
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

pub fn to_value<'h>(heap: Heap<'h>, number: &Number) -> Result<Value<'h>> {
    Ok(match number {
        Number::Small(n) => from_i128(heap, i128::from(*n))?,
        Number::Real(x) => Value::flonum(heap, *x),
        Number::Big(n) => from_limbs(heap, Limbs::new(n.is_negative(), n.limbs()))?,
        Number::Ratio(r) => {
            let [numerator, denominator] = r.limbs().map(|part| from_limbs(heap, part));
            // SAFETY: both are exact integers.
            unsafe { object::build(heap, Kind::Ratio, [numerator?.word(), denominator?.word()]) }
        }
        Number::Complex(_) => {
            let parts =
                [to_value(heap, number.real_part())?, to_value(heap, number.imaginary_part())?];
            assert!(parts.iter().all(|part| part.is(Types::REAL)));
            // SAFETY: both are real.
            unsafe { object::build(heap, Kind::Complex, parts.map(Value::word)) }
        }
    })
}
