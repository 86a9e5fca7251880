//! Reads, writes and makes the words of heap objects, with no checks. The handles are built on it.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::{ptr, slice};

use caper_abi::object::{Kind, LENGTH_SHIFT, field};
use caper_abi::word::{self, Word};

use super::Value;
use crate::error::Result;
use crate::heap::{self, Heap};

/// The address of word `index` of the object that `value` points to.
#[inline]
pub fn field_address(value: Value, index: usize) -> *mut Word {
    ((value.word() & !word::TAG_MASK) as *mut Word).wrapping_add(index)
}

/// # Safety
/// `value` must point to an object that has such a word.
#[inline]
pub unsafe fn load(value: Value, index: usize) -> Word {
    // SAFETY: the caller's promise.
    unsafe { *field_address(value, index) }
}

/// # Safety
/// `value` must point to an object other than a pair.
#[inline]
pub unsafe fn header(value: Value) -> Word {
    // SAFETY: the caller's promise.
    unsafe { load(value, field::HEADER) }
}

/// # Safety
/// `object` must point to an object with a value in that word.
#[inline]
pub unsafe fn load_value(object: Value, index: usize) -> Value {
    // SAFETY: what a live object holds is live.
    unsafe { Value::from_word(load(object, index)) }
}

/// Stores a value, and tells the collector.
///
/// # Safety
/// As for [`load_value`].
#[inline]
pub unsafe fn store(object: Value, index: usize, content: Value) {
    let address = field_address(object, index);
    // SAFETY: the caller's promise. The only references to such words are to `Cell`s.
    unsafe {
        *address = content.word();
        heap::note_store(address, content.word());
    }
}

/// The elements that follow the header.
///
/// # Safety
/// `value` must point to an object whose length counts `T`s, and that is not a record.
#[inline]
pub unsafe fn elements<T>(value: Value) -> *mut [T] {
    // SAFETY: the caller's promise.
    let length = (unsafe { header(value) } >> LENGTH_SHIFT) as usize;
    ptr::slice_from_raw_parts_mut(field_address(value, field::FIRST).cast(), length)
}

/// The same, as cells, since any copy of a handle may write to them.
///
/// # Safety
/// As for [`elements`].
#[inline]
pub unsafe fn cells<'h, T>(value: Value<'h>) -> &'h [Cell<T>] {
    // SAFETY: the object cannot move during `'h`, and a `Cell<T>` is laid out as a `T`.
    unsafe { &*elements(value) }
}

/// Copies between runs of one length, which may overlap.
#[inline]
pub fn copy<T: Copy>(from: &[Cell<T>], to: &[Cell<T>]) {
    assert!(from.len() == to.len());
    // SAFETY: both runs are that long, and cells may be written through a shared reference.
    unsafe { ptr::copy(from.as_ptr(), to.as_ptr().cast_mut(), to.len()) }
}

/// Makes a small object from all of its words.
///
/// # Safety
/// They must be what an object of that kind holds.
#[inline]
pub unsafe fn build<const N: usize>(heap: Heap, kind: Kind, words: [Word; N]) -> Value {
    let start = heap::allocate_small(heap, 1 + N);
    // SAFETY: there is room for the header and the words. A young object needs no write barrier.
    unsafe {
        *start = kind.header(N);
        *start.add(field::FIRST).cast() = words;
        Value::from_word(start as Word | kind.pointer_tag())
    }
}

/// Makes an object of any size. The result is the object and its elements, which hold nothing yet.
///
/// # Safety
/// The length of that kind must count `T`s. The caller must fill them all, and let go of them,
/// before the object is used.
#[inline]
pub unsafe fn allocate<'h, T: 'h>(
    heap: Heap<'h>,
    kind: Kind,
    length: usize,
) -> Result<(Value<'h>, &'h mut [MaybeUninit<T>])> {
    let start = heap::allocate(heap, kind, length)?;
    // SAFETY: the object is new, and has room for that many elements.
    unsafe {
        let room = slice::from_raw_parts_mut(start.add(field::FIRST).cast(), length);
        Ok((Value::from_word(start as Word | kind.pointer_tag()), room))
    }
}

/// Makes an object of the elements of all the parts.
///
/// # Safety
/// The length of that kind must count `T`s, and `elements_of` must always give a part's live
/// elements. If they are values, the caller must tell the collector.
#[inline]
pub unsafe fn concatenate<'h, T: 'h, Part: Copy>(
    heap: Heap<'h>,
    kind: Kind,
    parts: &[Part],
    elements_of: impl Fn(Part) -> *const [T],
) -> Result<Value<'h>> {
    let lengths = parts.iter().map(|&part| elements_of(part).len());
    // SAFETY: the object is new, and as long as all the parts together.
    unsafe {
        let (value, room) = allocate::<T>(heap, kind, lengths.fold(0, usize::saturating_add))?;
        let mut next = room.as_mut_ptr();
        for part in parts.iter().map(|&part| elements_of(part)) {
            ptr::copy_nonoverlapping(part.cast(), next, part.len());
            next = next.add(part.len());
        }
        Ok(value)
    }
}
