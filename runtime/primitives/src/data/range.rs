//! Checks the lengths, ranges and positions that procedures on sequences are given.

use std::convert::Infallible;
use std::ops::Range;

use caper_kernel::error::{Error, Result};
use caper_kernel::primitive::argument;
use caper_kernel::value::{Bignum, Elements, Value, Vector};

/// The length of a sequence that is about to be made.
#[inline]
pub fn new_length(length: Value) -> Result<usize> {
    match length.cast::<Bignum>() {
        Some(huge) if !huge.is_negative() => Err(Error::too_long(length)),
        _ => argument(length),
    }
}

#[inline]
fn at_most(limit: usize, given: Value, role: &str) -> Result<usize> {
    given.cast().filter(|&index| index <= limit).ok_or_else(|| beyond(limit, given, role))
}

#[cold]
fn beyond(limit: usize, given: Value, role: &str) -> Error {
    Error::expected(&format!("{role} from 0 to {limit}"), given)
}

/// The part of a sequence of `length` elements from `start` up to `end`.
#[inline]
pub fn range(start: Value, end: Value, length: usize) -> Result<Range<usize>> {
    let end = at_most(length, end, "an end")?;
    Ok(at_most(end, start, "a start")?..end)
}

#[inline]
pub fn part<'a, T>(elements: &'a [T], start: Value, end: Value) -> Result<&'a [T]> {
    Ok(&elements[range(start, end, elements.len())?])
}

#[inline]
pub fn vector_part<'h>(vector: Vector<'h>, start: Value, end: Value) -> Result<Elements<'h>> {
    Ok(vector.elements().slice(range(start, end, vector.elements().len())?))
}

/// Where `count` elements are to go in a sequence of `length`.
#[inline]
pub fn destination(at: Value, count: usize, length: usize) -> Result<usize> {
    match length.checked_sub(count) {
        Some(last) => at_most(last, at, "a destination"),
        None => Err(Error::expected(&format!("at most {length} elements to copy"), count.into())),
    }
}

primitives! {
    /// Raises the error that start and end do not mark a part of a sequence of a length.
    "%bad-range" => Impure
    fn bad_range(start: Value, end: Value, length: usize) -> Result<Infallible> {
        Err(beyond(at_most(length, end, "an end")?, start, "a start"))
    }
}
