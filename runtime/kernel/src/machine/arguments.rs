//! The argument buffer, which carries the arguments that do not fit in registers, such as the last
//! two of `(f 1 2 3 4 5 6)`.
//!
//! A callee empties it before anything can collect, so the collector never looks at it.

use std::cell::RefCell;
use std::iter;

use caper_abi::machine::REGISTER_ARGUMENTS;
use caper_abi::word::Word;

use super::state;
use crate::heap::Heap;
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

/// Puts `values` in the buffer, and returns how many there are.
pub fn fill<'a>(_: Heap, values: impl Iterator<Item = Value<'a>> + Clone) -> usize {
    let count = values.clone().count();
    reserve(count);
    let buffer = state().argument_buffer() as *mut Word;
    // SAFETY: the room was just reserved.
    (0..count).zip(values).for_each(|(index, value)| unsafe { *buffer.add(index) = value.word() });
    count
}

/// # Safety
/// Only the assembly code may call it.
pub(super) unsafe extern "C" fn spread_values(result: Value) -> usize {
    // SAFETY: Scheme is waiting.
    let heap = unsafe { Heap::assume() };
    match result.cast::<Values>() {
        Some(values) => fill(heap, values.elements().iter()),
        None => fill(heap, iter::once(result)),
    }
}

/// # Safety
/// Only the assembly code may call it. The library has checked that `list` is a proper list.
pub(super) unsafe extern "C" fn spread_list(list: Value) -> usize {
    let pairs = iter::successors(list.cast::<Pair>(), |pair| pair.cdr().cast());
    // SAFETY: Scheme is waiting.
    fill(unsafe { Heap::assume() }, pairs.map(Pair::car))
}

primitives! {
    /// The list of the arguments from `start` up to `end` in the argument buffer.
    "%rest-arguments" => Impure unsafe("The call in progress must have just put them there.")
    fn rest_arguments(heap: Heap, start: usize, end: usize) -> Value {
        let buffer = state().argument_buffer() as *const Word;
        // SAFETY: the caller's promise.
        Value::list(heap, (start..end).map(|index| unsafe { Value::from_word(*buffer.add(index)) }))
    }
}
