//! The primitives behind bit operations on integers of any size.

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::Value;
use caper_number::{MAX_BITS, Number};

use super::bit_field::{self, Bits};
use super::convert::{ExactInteger, binary, to_value, unary};
use super::integer;
use crate::data::list;

/// `short` serves for operands below 2^127, such as the 64-bit words of hashes and ciphers.
#[inline]
fn combine<'h>(
    heap: Heap<'h>,
    a: Value,
    b: Value,
    short: impl FnOnce(i128, i128) -> Option<i128>,
    operation: fn(&Number, &Number) -> std::result::Result<Number, caper_number::Error>,
) -> Result<ExactInteger<'h>> {
    match integer::to_i128(a).zip(integer::to_i128(b)).and_then(|(m, n)| short(m, n)) {
        Some(result) => integer::from_i128(heap, result),
        None => to_value(heap, &binary(a, b, operation)?),
    }
    .map(ExactInteger)
}

fn shift_short(n: i128, count: i128) -> Option<i128> {
    let distance = u32::try_from(count.unsigned_abs()).ok()?;
    if count < 0 {
        n.checked_shr(distance)
    } else {
        n.checked_shl(distance).filter(|shifted| shifted >> distance == n)
    }
}

primitives! {
    /// The bits that two exact integers both have.
    "%general-and" => Impure
    fn general_and<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<ExactInteger<'h>> {
        match (a.as_fixnum(), b.as_fixnum()) {
            (Some(mask @ 0..), _) => masked(heap, b, mask),
            (_, Some(mask @ 0..)) => masked(heap, a, mask),
            _ => combine(heap, a, b, |m, n| Some(m & n), Number::bitwise_and),
        }
    }

    /// The bits that either of two exact integers has.
    "%general-or" => Impure
    fn general_or<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<ExactInteger<'h>> {
        combine(heap, a, b, |m, n| Some(m | n), Number::bitwise_or)
    }

    /// The bits in which two exact integers differ.
    "%general-xor" => Impure
    fn general_xor<'h>(heap: Heap<'h>, a: Value, b: Value) -> Result<ExactInteger<'h>> {
        combine(heap, a, b, |m, n| Some(m ^ n), Number::bitwise_xor)
    }

    /// An exact integer shifted left, or right if the count is negative.
    "%general-shift" => Impure
    fn general_shift<'h>(heap: Heap<'h>, n: Value, count: Value) -> Result<ExactInteger<'h>> {
        match (Bits::new(n)?, count.as_fixnum()) {
            (bits @ Bits::Positive(_), Some(count @ ..0)) => {
                bits.field(heap, count.unsigned_abs() as usize, MAX_BITS).map(ExactInteger)
            }
            _ => combine(heap, n, count, shift_short, Number::shift),
        }
    }

    /// A number of the bits of an exact integer, from one on, moved down to the bottom.
    "%bit-field" => Impure fn bit_field<'h>(
        heap: Heap<'h>, n: Value, start: usize, width: usize
    ) -> Result<ExactInteger<'h>> {
        Bits::new(n)?.field(heap, start, width).map(ExactInteger)
    }

    /// A number of the lowest bits of a non-negative exact integer that has no more, in reverse.
    "%reverse-bits" => Impure
    fn reverse_bits<'h>(heap: Heap<'h>, n: Value, width: usize) -> Result<ExactInteger<'h>> {
        let bits = Bits::new(n)?;
        let limb = |index: usize| match width - 64 * index {
            end @ 64.. => bits.word_at(end - 64).reverse_bits(),
            end => bits.word_at(0).reverse_bits().unbounded_shr(64 - end as u32),
        };
        bit_field::from_fn(heap, if bits.length() == 0 { 0 } else { width }, limb).map(ExactInteger)
    }

    /// The integer that has a one for each true element of a list, lowest first.
    "%list->bits" => Impure
    fn list_to_bits<'h>(heap: Heap<'h>, booleans: Value) -> Result<ExactInteger<'h>> {
        let mut ones = list::elements(booleans)?.map(|element| u64::from(element != Value::FALSE));
        let width = ones.len();
        let limb = |_| (0..64).zip(&mut ones).map(|(place, one)| one << place).sum();
        bit_field::from_fn(heap, width, limb).map(ExactInteger)
    }

    /// How many bits of an exact integer differ from its sign bit.
    "%bit-count" => Impure fn bit_count(n: Value) -> Result<usize> {
        let small = n.as_fixnum().map(|n| without_sign(n).count_ones() as usize);
        small.map_or_else(|| unary(n, Number::bit_count), Ok)
    }

    /// The index of an exact integer's lowest one, or -1 if it has none.
    "%first-set-bit" => Impure fn first_set_bit(n: Value) -> Result<i32> {
        Ok(Bits::new(n)?.lowest_one().map_or(-1, |index| index as i32))
    }

    /// How many bits an exact integer needs besides its sign bit.
    "%integer-length" => Impure fn integer_length(n: Value) -> Result<usize> {
        Ok(Bits::new(n)?.length())
    }
}

fn masked<'h>(heap: Heap<'h>, n: Value, mask: i64) -> Result<ExactInteger<'h>> {
    integer::from_i128(heap, (Bits::new(n)?.word_at(0) & mask as u64).into()).map(ExactInteger)
}

fn without_sign(n: i64) -> i64 {
    if n < 0 { !n } else { n }
}
