//! Walks lists that may be improper or circular, and builds long ones.

use std::convert::Infallible;

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::{self, Heap};
use caper_kernel::value::{Pair, Value};

use super::range::new_length;

/// The number of pairs in a chain and what ends it, or `None` if it is circular.
#[inline]
fn measure(list: Value) -> Option<(usize, Value)> {
    // Brent's method: the mark moves up at each power of two, until a cycle brings the walk to it.
    let (mut rest, mut mark, mut count) = (list, list, 0_usize);
    while let Some(pair) = rest.cast::<Pair>() {
        rest = pair.cdr();
        count += 1;
        if rest == mark {
            return None;
        }
        if count & (count - 1) == 0 {
            mark = rest;
        }
    }
    Some((count, rest))
}

/// The elements of a proper list.
#[inline]
pub fn elements<'h>(list: Value<'h>) -> Result<impl ExactSizeIterator<Item = Value<'h>> + Clone> {
    let mut rest = list;
    Ok((0..list_length(list)?).map(move |_| {
        let pair: Pair = rest.cast().expect("the list was just measured");
        rest = pair.cdr();
        pair.car()
    }))
}

primitives! {
    /// The length of a proper list.
    "%length" => Impure fn list_length(list: Value) -> Result<usize> {
        match measure(list) {
            Some((length, Value::NULL)) => Ok(length),
            _ => Err(Error::expected("a list", list)),
        }
    }

    /// Whether following cdrs from a value never ends.
    "%circular?" => Pure fn is_circular(list: Value) -> bool {
        measure(list).is_none()
    }

    /// A copy of a list that ends in the given tail.
    "%append" => Impure
    fn append_list<'h>(heap: Heap<'h>, list: Value, tail: Value) -> Result<Value<'h>> {
        let head = Pair::new(heap, Value::FALSE, tail);
        elements(list)?.fold(head, |last, element| {
            let next = Pair::new(heap, element, tail);
            last.set_cdr(next.into());
            next
        });
        Ok(head.cdr())
    }

    /// Raises the error that a list has fewer elements than a count.
    "%too-short" => Impure fn too_short(list: Value, count: usize) -> Result<Infallible> {
        let plural = if count == 1 { "" } else { "s" };
        Err(Error::expected(&format!("a list of at least {count} element{plural}"), list))
    }

    /// Raises the error that a list has no element at an index.
    "%no-element" => Impure fn no_element(list: Value, index: usize) -> Result<Infallible> {
        too_short(list, index + 1)
    }

    /// Raises an error unless a value is the length of a list that could fit in memory.
    "%check-list-length" => Impure fn check_list_length(length: Value) -> Result<usize> {
        let count = new_length(length)?;
        let fits = heap::could_hold(count.saturating_mul(2 * size_of::<Value>()));
        if fits { Ok(count) } else { Err(Error::too_long(length)) }
    }
}
