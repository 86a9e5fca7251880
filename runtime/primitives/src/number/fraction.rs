//! Quick paths for fractions whose parts are fixnums.

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Ratio, Value};

use super::integer;

/// A numerator and a positive denominator.
type Fraction = (i64, i64);

#[inline]
pub fn parts(q: Value) -> Option<Fraction> {
    let Some(ratio) = q.cast::<Ratio>() else { return Some((q.as_fixnum()?, 1)) };
    ratio.numerator().as_fixnum().zip(ratio.denominator().as_fixnum())
}

#[inline]
fn from_lowest_terms(heap: Heap, numerator: i128, denominator: i128) -> Result<Value> {
    match denominator {
        1 => integer::from_i128(heap, numerator),
        _ => Ratio::new(heap, numerator, denominator).map(Value::from),
    }
}

/// Both without their common factor, and that factor. `b` is not zero.
#[inline]
fn cancel(a: i64, b: i64) -> (i64, i64, i64) {
    let common = if b == 1 { 1 } else { gcd(a.unsigned_abs(), b.unsigned_abs()) as i64 };
    if common == 1 { (a, b, 1) } else { (a / common, b / common, common) }
}

/// Only a factor that the denominators share can divide the sum (Knuth, 4.5.1).
#[inline]
pub fn add<'h>(heap: Heap<'h>, a: Value, b: Value, subtract: bool) -> Option<Result<Value<'h>>> {
    let ((p, q), (r, s)) = (parts(a)?, parts(b)?);
    let (q_only, s_only, shared) = cancel(q, s);
    let sum =
        p.checked_mul(s_only)?.checked_add(q_only.checked_mul(if subtract { -r } else { r })?)?;
    let (sum, shared, _) = cancel(sum, shared);
    Some(from_lowest_terms(heap, sum.into(), i128::from(q_only) * i128::from(s_only * shared)))
}

#[inline]
fn product(heap: Heap, (p, q): Fraction, (r, s): Fraction) -> Result<Value> {
    let ((p, s, _), (r, q, _)) = (cancel(p, s), cancel(r, q));
    from_lowest_terms(heap, i128::from(p) * i128::from(r), i128::from(q) * i128::from(s))
}

#[inline]
pub fn multiply<'h>(heap: Heap<'h>, a: Value, b: Value) -> Option<Result<Value<'h>>> {
    Some(product(heap, parts(a)?, parts(b)?))
}

#[inline]
pub fn divide<'h>(heap: Heap<'h>, a: Value, b: Value) -> Option<Result<Value<'h>>> {
    let (r, s) = parts(b).filter(|&(r, _)| r != 0)?;
    Some(product(heap, parts(a)?, (s * r.signum(), r.abs())))
}

/// Stein's binary method, after one division that brings the two to the same size.
pub fn gcd(a: u64, b: u64) -> u64 {
    let (larger, mut a) = (a.max(b), a.min(b));
    let Some(mut b) = larger.checked_rem(a) else { return larger };
    if b <= 1 {
        return if b == 0 { a } else { 1 };
    }
    let shared_twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        // Counting the zeros need not wait for the difference's sign, which shortens each round.
        let twos = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b) >> twos);
    }
    a << shared_twos
}
