//! The argument buffer, which carries the arguments that do not fit in registers.
//!
//! A callee empties it before anything can collect, so the collector never looks at it.

use std::cell::RefCell;

use caper_abi::machine::REGISTER_ARGUMENTS;
use caper_abi::word::Word;

use super::state;
use crate::value::{Pair, Value, Values};

thread_local! {
    static BUFFER: RefCell<Vec<Word>> = const { RefCell::new(Vec::new()) };
}

pub fn reserve(count: usize) {
    BUFFER.with_borrow_mut(|buffer| {
        if count >= buffer.len() {
            buffer.resize((count + REGISTER_ARGUMENTS).next_power_of_two(), 0);
            state().set_argument_buffer(buffer.as_mut_ptr() as usize);
        }
    });
}

/// `index` is below the argument count of the call in progress.
#[inline]
pub fn get(index: usize) -> Value {
    // SAFETY: the buffer was made large enough before the call.
    Value::from_word(unsafe { *(state().argument_buffer() as *const Word).add(index) })
}

fn set(index: usize, value: Value) {
    // SAFETY: callers reserve the room first.
    unsafe { *(state().argument_buffer() as *mut Word).add(index) = value.word() }
}

/// Each of these fills the buffer, and returns the argument count.
pub fn fill(values: &[Value]) -> usize {
    reserve(values.len());
    values.iter().enumerate().for_each(|(index, &value)| set(index, value));
    values.len()
}

pub(super) extern "C" fn spread_values(result: Value) -> usize {
    result.cast::<Values>().map_or_else(|| fill(&[result]), |values| fill(values.elements()))
}

/// The library has checked that `list` is a proper list.
pub(super) extern "C" fn spread_list(list: Value) -> usize {
    let pairs = || std::iter::successors(list.cast::<Pair>(), |pair| pair.cdr().cast());
    let count = pairs().count();
    reserve(count);
    pairs().enumerate().for_each(|(index, pair)| set(index, pair.car()));
    count
}

primitives! {
    /// The list of the arguments from `start` up to `end` in the argument buffer.
    "%rest-arguments" => Impure fn rest_arguments(start: usize, end: usize) -> Value {
        Value::list((start..end).map(get))
    }
}
