//! Vectors and multiple values, and the view through which any run of values in the heap is read.

use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::{ptr, slice};

use caper_abi::object::{Kind, field};
use caper_abi::types::Types;
use caper_abi::word::{self, Word};

use super::{Value, object};
use crate::error::Result;
use crate::heap::{self, Heap};

/// Values that lie in a row in an object. They are read by copying, one at a time, and never lent
/// as a slice. So the object may be changed while it is being read.
#[derive(Clone, Copy)]
pub struct Elements<'h>(&'h [Cell<Word>]);

impl<'h> Elements<'h> {
    /// The words of an object from index `first` on.
    ///
    /// # Safety
    /// It must not be a record. Its length must count words, and those words must be values.
    #[inline]
    pub(super) unsafe fn of(object: Value<'h>, first: usize) -> Self {
        // SAFETY: the caller's promise.
        Elements(&unsafe { object::cells(object) }[first - field::FIRST..])
    }

    /// # Safety
    /// `record` must be a record with that many fields.
    #[inline]
    pub(super) unsafe fn of_record(record: Value<'h>, count: usize) -> Self {
        let first = object::field_address(record, field::FIRST);
        // SAFETY: the caller's promise.
        Elements(unsafe { slice::from_raw_parts(first.cast(), count) })
    }

    #[inline]
    fn read(cell: &Cell<Word>) -> Value<'h> {
        // SAFETY: what a live object holds is live.
        unsafe { Value::from_word(cell.get()) }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<Value<'h>> {
        self.0.get(index).map(Self::read)
    }

    /// Panics if there is no such element.
    #[inline]
    pub fn at(self, index: usize) -> Value<'h> {
        Self::read(&self.0[index])
    }

    /// Panics if the range reaches past the end.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Self {
        Elements(&self.0[range])
    }

    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = Value<'h>> + DoubleEndedIterator + Clone {
        self.0.iter().map(Self::read)
    }

    pub fn to_vec(self) -> Vec<Value<'h>> {
        self.iter().collect()
    }

    /// Tells the collector that all of them have been written.
    #[inline]
    fn note_stores(self) {
        // SAFETY: they are fields of a live object, and hold values.
        unsafe { heap::note_stores(self.0.as_ptr().cast_mut().cast(), self.len()) }
    }
}

handle!(Vector: VECTOR, "a vector");

impl<'h> Vector<'h> {
    #[inline]
    pub fn filled(heap: Heap<'h>, length: usize, fill: Value) -> Result<Self> {
        // SAFETY: a vector's length counts values, and all are filled.
        let (vector, room) = unsafe { object::allocate(heap, Kind::Vector, length)? };
        room.fill(MaybeUninit::new(fill.word()));
        if word::is_pointer(fill.word()) {
            Vector(vector).elements().note_stores();
        }
        Ok(Vector(vector))
    }

    #[inline]
    pub fn new(heap: Heap<'h>, contents: &[Value]) -> Result<Self> {
        Vector::collect(heap, contents.iter().copied())
    }

    /// If `contents` ends before it said that it would, the remaining elements are false.
    #[inline]
    pub fn collect<'a>(
        heap: Heap<'h>,
        mut contents: impl ExactSizeIterator<Item = Value<'a>>,
    ) -> Result<Self> {
        // SAFETY: a vector's length counts values, and all are filled.
        let (vector, room) = unsafe { object::allocate(heap, Kind::Vector, contents.len())? };
        room.fill_with(|| MaybeUninit::new(contents.next().unwrap_or(Value::FALSE).word()));
        Vector(vector).elements().note_stores();
        Ok(Vector(vector))
    }

    #[inline]
    pub fn concatenate(heap: Heap<'h>, parts: &[Elements]) -> Result<Self> {
        let words = |part: Elements| ptr::from_ref(part.0);
        // SAFETY: a vector's length counts values, and the collector is told next.
        let vector = Vector(unsafe { object::concatenate(heap, Kind::Vector, parts, words)? });
        vector.elements().note_stores();
        Ok(vector)
    }

    #[inline]
    pub fn elements(self) -> Elements<'h> {
        // SAFETY: a vector holds only values.
        unsafe { Elements::of(self.0, field::FIRST) }
    }

    #[inline]
    pub fn set(self, index: usize, value: Value) {
        assert!(index < self.elements().len());
        // SAFETY: the vector has that element.
        unsafe { object::store(self.0, field::FIRST + index, value) }
    }

    #[inline]
    pub fn fill(self, range: Range<usize>, value: Value) {
        let part = self.elements().slice(range);
        part.0.iter().for_each(|cell| cell.set(value.word()));
        if word::is_pointer(value.word()) {
            part.note_stores();
        }
    }

    /// `source` may be a part of this vector.
    #[inline]
    pub fn copy_from(self, at: usize, source: Elements) {
        let part = self.elements().slice(at..at + source.len());
        object::copy(source.0, part.0);
        part.note_stores();
    }
}

handle!(Values: VALUES, "multiple values");

impl<'h> Values<'h> {
    /// What `(values ...)` returns: a single value stands for itself.
    #[inline]
    pub fn pack(heap: Heap<'h>, values: &[Value<'h>]) -> Result<Value<'h>> {
        if let [value] = values {
            return Ok(*value);
        }
        // SAFETY: the length counts values, and the collector is told next.
        let packed = unsafe { object::concatenate(heap, Kind::Values, &[values], ptr::from_ref)? };
        Values(packed).elements().note_stores();
        Ok(packed)
    }

    /// The same, for values that lie in the heap.
    #[inline]
    pub fn pack_elements(heap: Heap<'h>, values: Elements<'h>) -> Result<Value<'h>> {
        // SAFETY: they are values, and `pack` writes only to a new object.
        Values::pack(heap, unsafe { &*(ptr::from_ref(values.0) as *const [Value]) })
    }

    #[inline]
    pub fn elements(self) -> Elements<'h> {
        // SAFETY: it holds only values.
        unsafe { Elements::of(self.0, field::FIRST) }
    }
}
