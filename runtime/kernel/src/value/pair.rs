//! Pairs.

use caper_abi::object::field;
use caper_abi::types::Types;
use caper_abi::word::{self, Word};

use super::{Value, object};
use crate::heap::{self, Heap};

handle!(Pair: PAIR, "a pair");

impl<'h> Pair<'h> {
    #[inline]
    pub fn new(heap: Heap<'h>, car: Value, cdr: Value) -> Self {
        let start = heap::allocate_small(heap, 2);
        // SAFETY: there is room for both words. A young object needs no write barrier.
        unsafe {
            *start.add(field::CAR) = car.word();
            *start.add(field::CDR) = cdr.word();
            Pair(Value::from_word(start as Word | word::PAIR_TAG))
        }
    }

    #[inline]
    pub fn car(self) -> Value<'h> {
        // SAFETY: a pair has this field.
        unsafe { object::load_value(self.0, field::CAR) }
    }

    #[inline]
    pub fn cdr(self) -> Value<'h> {
        // SAFETY: a pair has this field.
        unsafe { object::load_value(self.0, field::CDR) }
    }

    #[inline]
    pub fn set_car(self, value: Value) {
        // SAFETY: a pair has this field.
        unsafe { object::store(self.0, field::CAR, value) }
    }

    #[inline]
    pub fn set_cdr(self, value: Value) {
        // SAFETY: a pair has this field.
        unsafe { object::store(self.0, field::CDR, value) }
    }
}
