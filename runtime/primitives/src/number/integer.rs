//! Quick paths for exact integers, which read bignums where they lie and build results in place.
//!
//! Each gives `None` for operands that it does not handle.

use std::cmp::Ordering;

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::number::build_integer;
pub use caper_kernel::value::number::from_i128;
use caper_kernel::value::{Bignum, Value};
use caper_number::limbs::Limbs;
use caper_number::{MAX_BITS, Rounding};

/// A fixnum or a bignum, able to lend its magnitude.
enum Operand<'h> {
    Fixnum { negative: bool, magnitude: [u64; 1] },
    Bignum(Bignum<'h>),
}

impl<'h> Operand<'h> {
    #[inline]
    fn new(value: Value<'h>) -> Option<Self> {
        match value.as_fixnum() {
            Some(n) => Some(Operand::Fixnum { negative: n < 0, magnitude: [n.unsigned_abs()] }),
            None => value.cast().map(Operand::Bignum),
        }
    }

    #[inline]
    fn limbs(&self) -> Limbs<'_> {
        match self {
            Operand::Fixnum { negative, magnitude } => Limbs::new(*negative, magnitude),
            Operand::Bignum(n) => Limbs { negative: n.is_negative(), magnitude: n.limbs() },
        }
    }
}

#[inline]
pub fn to_i128(n: Value) -> Option<i128> {
    n.as_fixnum().map(i128::from).or_else(|| Operand::new(n)?.limbs().to_i128())
}

/// Results near the size limit are left to the general path, which enforces it.
#[inline]
pub fn build(
    heap: Heap,
    room: usize,
    compute: impl FnOnce(&mut [u64]) -> Limbs,
) -> Option<Result<Value>> {
    (room <= MAX_BITS / 64).then(|| build_integer(heap, room, compute))
}

pub fn add<'h>(heap: Heap<'h>, a: Value, b: Value, subtract: bool) -> Option<Result<Value<'h>>> {
    let (a, b) = (Operand::new(a)?, Operand::new(b)?);
    let (a, b) = (a.limbs(), if subtract { b.limbs().negate() } else { b.limbs() });
    build(heap, a.sum_length(b), |room| a.add(b, room))
}

pub fn multiply<'h>(heap: Heap<'h>, a: Value, b: Value) -> Option<Result<Value<'h>>> {
    let (a, b) = (Operand::new(a)?, Operand::new(b)?);
    let (a, b) = (a.limbs(), b.limbs());
    a.is_short_product(b).then(|| build(heap, a.product_length(b), |room| a.multiply(b, room)))?
}

pub fn compare(a: Value, b: Value) -> Option<Ordering> {
    Some(Operand::new(a)?.limbs().compare(Operand::new(b)?.limbs()))
}

pub fn is_odd(n: Value) -> Option<bool> {
    Some(Operand::new(n)?.limbs().magnitude.first().is_some_and(|lowest| lowest % 2 == 1))
}

/// The quotient and remainder of integers below 2^127, such as the product of two fixnums.
#[inline]
pub fn divide_short(n: Value, d: Value, rounding: Rounding) -> Option<(i128, i128)> {
    let quotient = match (n.as_fixnum(), d.as_fixnum()) {
        (Some(n), Some(d)) => n.checked_div(d)?.into(),
        _ => to_i128(n)?.checked_div(to_i128(d)?)?,
    };
    let (n, d) = (to_i128(n)?, to_i128(d)?);
    let remainder = n - quotient * d;
    match rounding {
        Rounding::Floor if remainder != 0 && (n < 0) != (d < 0) => {
            Some((quotient - 1, remainder + d))
        }
        Rounding::Floor | Rounding::Truncate => Some((quotient, remainder)),
        _ => None,
    }
}

/// The quotient of long integers of about the same length, found without reading them through.
pub fn short_quotient(n: Value, d: Value, rounding: Rounding) -> Option<i128> {
    let (n, d) = (Operand::new(n)?, Operand::new(d)?);
    let (n, d) = (n.limbs(), d.limbs());
    let truncates =
        rounding == Rounding::Truncate || (rounding == Rounding::Floor && n.negative == d.negative);
    n.short_quotient(d).filter(|_| truncates)
}
