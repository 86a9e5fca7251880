//! Keeps a value from one primitive to the next, in a place that the collector knows and updates.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ops::Range;

use caper_abi::types::Types;
use caper_abi::word::{self, Word};

use super::Value;
use crate::error::Result;
use crate::heap::Heap;
use crate::primitive::Outcome;

struct Table {
    /// A slot that is free holds the index of the next, as a fixnum, which the collector passes by.
    slots: Vec<Word>,
    /// The length of `slots`, if none is free.
    first_free: usize,
}

thread_local! {
    /// Never dropped, since roots in other thread-locals may outlast it.
    static TABLE: RefCell<ManuallyDrop<Table>> =
        const { RefCell::new(ManuallyDrop::new(Table { slots: Vec::new(), first_free: 0 })) };
}

/// A value that survives collections until this is dropped. It stays on the thread that made it.
///
/// A foreign object may own one. But if the value leads back to that object, neither ever dies.
pub struct Root(usize, PhantomData<*const ()>);

impl Root {
    pub fn new(value: Value) -> Root {
        TABLE.with_borrow_mut(|table| {
            let index = table.first_free;
            if index == table.slots.len() {
                table.slots.push(word::fixnum(index as i64 + 1));
            }
            let next = mem::replace(&mut table.slots[index], value.word());
            table.first_free = (next >> word::TAG_BITS) as usize;
            Root(index, PhantomData)
        })
    }

    #[inline]
    pub fn get<'h>(&self, _: Heap<'h>) -> Value<'h> {
        // SAFETY: every collection has kept the value alive, and the slot up to date.
        unsafe { Value::from_word(TABLE.with_borrow(|table| table.slots[self.0])) }
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        TABLE.with_borrow_mut(|table| {
            let next = mem::replace(&mut table.first_free, self.0);
            table.slots[self.0] = word::fixnum(next as i64);
        });
    }
}

impl<'h> Outcome<'h> for Root {
    const TYPES: Types = Types::ANY;

    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        Ok(self.get(heap))
    }
}

/// The slots, for the collector to visit before any root is made or dropped.
pub fn all_roots() -> Range<*mut Word> {
    TABLE.with_borrow_mut(|table| table.slots.as_mut_ptr_range())
}
