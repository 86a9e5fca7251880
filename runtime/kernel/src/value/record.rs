//! Records.
//!
//! A record belongs to the library that defined its type, and compiled code trusts it in two ways.
//! The library may use what the fields hold without checks, as a hash table does with its indexes.
//! And the compiler infers each field's types from the Scheme code that writes it. So from Rust,
//! only a record's type can be read safely.

use std::ptr;

use caper_abi::object::{Kind, field, length, record};
use caper_abi::types::Types;
use caper_abi::word::Word;

use super::{Elements, Value, Vector, object};
use crate::error::{Error, Result};
use crate::heap::Heap;
use crate::record_type;
use crate::symbol::Symbol;

handle!(Record: RECORD, "a record");

impl<'h> Record<'h> {
    /// # Safety
    /// The fields must hold what the type's library expects. The program must also reach a
    /// primitive that returns a `Record`, which makes the compiler infer nothing about any field.
    pub unsafe fn new(heap: Heap<'h>, of_type: Value, fields: &[Value]) -> Result<Self> {
        let header = record_type::header_for(of_type)?;
        if length(header) != fields.len() {
            return Err(Error::expected(
                "a value for each field",
                Vector::new(heap, fields)?.into(),
            ));
        }
        let words = |fields: &[Value]| ptr::from_ref(fields) as *const [Word];
        // SAFETY: the length counts values. No record is large, so it is young, and needs no
        // barrier.
        unsafe {
            let record = object::concatenate(heap, Kind::Record, &[fields], words)?;
            *object::field_address(record, field::HEADER) = header;
            Ok(Record(record))
        }
    }

    /// Every field is false.
    ///
    /// # Safety
    /// As for [`Record::new`], once the caller has set the fields.
    pub(crate) unsafe fn blank(heap: Heap<'h>, of_type: Value) -> Result<Self> {
        let header = record_type::header_for(of_type)?;
        // SAFETY: the length counts values, and all are filled.
        unsafe {
            let (record, room) = object::allocate(heap, Kind::Record, length(header))?;
            room.iter_mut().for_each(|slot| _ = slot.write(Value::FALSE));
            *object::field_address(record, field::HEADER) = header;
            Ok(Record(record))
        }
    }

    #[inline]
    fn header(self) -> Word {
        // SAFETY: a record has one.
        unsafe { object::header(self.0) }
    }

    #[inline]
    pub fn has_type(self, of_type: Value) -> bool {
        self.type_word() == of_type.word()
    }

    #[inline]
    pub(super) fn type_word(self) -> Word {
        self.header() ^ record::TYPE_TO_HEADER
    }

    /// The name of its type, followed by the names of its fields.
    pub fn names(self) -> Vec<Symbol> {
        record_type::definition(self.header())
    }

    /// # Safety
    /// What they lead to may be changed, or handed to the program, only as its library would.
    #[inline]
    pub unsafe fn fields(self) -> Elements<'h> {
        // SAFETY: a record holds only values.
        unsafe { Elements::of_record(self.0, length(self.header())) }
    }

    /// # Safety
    /// The record's type must be the standard library's, and the value what that expects there.
    /// The primitive must take a `Record`, which makes the compiler infer nothing about such types.
    #[inline]
    pub unsafe fn set(self, index: usize, value: Value) {
        assert!(index < length(self.header()));
        // SAFETY: the record has that field.
        unsafe { object::store(self.0, field::FIRST + index, value) }
    }
}
