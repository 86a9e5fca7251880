//! Typed handles to heap objects: the only place where primitives' reads and writes touch memory.
//!
//! Handles are `Copy`, so two may name one object. Code that takes a mutable slice from one handle
//! must not hold a slice from another that could be the same; `copy_from` is there for that case.

#![allow(unsafe_code)]

use std::fmt::{self, Write};
use std::ops::Range;
use std::slice;

use caper_abi::object::{self, Kind, field, record};
use caper_abi::types::Types;
use caper_abi::word::{self, Word};

use super::{ForeignObject, Value, View};
use crate::error::Result;
use crate::heap;
use crate::interpreter::{self, InterpretedProcedure};
use crate::symbol::Symbol;

/// The address of word `index` of the object that `value` points to.
#[inline]
pub(super) fn field_address(value: Value, index: usize) -> *mut Word {
    ((value.word() & !word::TAG_MASK) as *mut Word).wrapping_add(index)
}

/// Callers have checked that `value` points to an object with such a word.
#[inline]
pub(super) fn load(value: Value, index: usize) -> Word {
    // SAFETY: a `Value` that is a pointer points to a live object, and the caller knows its layout.
    unsafe { *field_address(value, index) }
}

/// Stores a word that the collector need not hear of: in a new object, or not a pointer.
#[inline]
pub(super) fn initialise(value: Value, index: usize, content: Word) {
    // SAFETY: as for `load`.
    unsafe { *field_address(value, index) = content }
}

#[inline]
fn store(value: Value, index: usize, content: Value) {
    initialise(value, index, content.word());
    heap::note_store(field_address(value, index), content.word());
}

#[inline]
pub(super) fn header(value: Value) -> Word {
    load(value, field::HEADER)
}

#[inline]
fn length(value: Value) -> usize {
    object::length(header(value))
}

/// The elements that follow the header. `T` is the type that the object's length counts.
#[inline]
fn elements<'a, T>(value: Value) -> &'a mut [T] {
    // SAFETY: the object holds that many `T`s, and cannot move until the primitive returns.
    unsafe { slice::from_raw_parts_mut(field_address(value, field::FIRST).cast(), length(value)) }
}

/// Copies between objects of one kind, which may be the same object.
#[inline]
fn copy_elements<T>(target: Value, at: usize, source: Value, range: Range<usize>) {
    let count = range.len();
    let from = elements::<T>(source)[range].as_ptr();
    let to = elements::<T>(target)[at..at + count].as_mut_ptr();
    // SAFETY: indexing has checked both ranges, and `copy` allows them to overlap.
    unsafe { std::ptr::copy(from, to, count) }
}

/// Makes a small object from all of its words.
#[inline]
pub(super) fn build<const N: usize>(kind: Kind, words: [Word; N]) -> Value {
    let value = Value::from_word(heap::allocate_small(1 + N) as Word | kind.pointer_tag());
    initialise(value, field::HEADER, kind.header(N));
    for (index, word) in words.into_iter().enumerate() {
        initialise(value, field::FIRST + index, word);
    }
    value
}

/// Makes an object of any size, whose `length` elements the caller initialises at once.
#[inline]
fn build_sized(kind: Kind, length: usize) -> Result<Value> {
    Ok(Value::from_word(heap::allocate(kind, length)? as Word | kind.pointer_tag()))
}

pub(super) fn box_flonum(number: f64) -> Value {
    build(Kind::Flonum, [number.to_bits()])
}

#[inline]
pub(super) fn boxed_flonum(value: Value) -> Option<f64> {
    value.has_kind(Kind::Flonum).then(|| f64::from_bits(load(value, field::FIRST)))
}

#[inline]
pub(super) fn view(value: Value) -> View {
    if value.tag() == word::PAIR_TAG {
        return View::Pair(Pair(value));
    }
    match Kind::of_header(header(value)) {
        Some(Kind::Vector) => View::Vector(Vector(value)),
        Some(Kind::Closure) => View::Procedure(Procedure(value)),
        Some(Kind::Record) => View::Record(Record(value)),
        Some(Kind::Values) => View::Values(Values(value)),
        Some(Kind::Ratio) => View::Ratio(Ratio(value)),
        Some(Kind::Complex) => View::Complex(Complex(value)),
        Some(Kind::String) => View::String(Str(value)),
        Some(Kind::Bytevector) => View::Bytevector(Bytevector(value)),
        Some(Kind::Flonum) => View::Flonum(f64::from_bits(load(value, field::FIRST))),
        Some(Kind::PositiveBignum | Kind::NegativeBignum) => View::Bignum(Bignum(value)),
        Some(Kind::Foreign) => View::Foreign(ForeignObject(value)),
        Some(Kind::Cell | Kind::Frames) | None => View::Internal,
    }
}

macro_rules! handles {
    ($($name:ident: $types:ident, $description:literal, |$value:ident| $test:expr;)*) => {$(
        #[doc = concat!("A handle to ", $description, ".")]
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $name(Value);

        impl From<$name> for Value {
            #[inline]
            fn from(handle: $name) -> Value {
                handle.0
            }
        }

        arguments!($name: Types::$types, $description, |$value| $test.then_some($name($value)););
        outcomes!($name: Types::$types;);
    )*};
}

handles! {
    Pair: PAIR, "a pair", |value| value.tag() == word::PAIR_TAG;
    Vector: VECTOR, "a vector", |value| value.tag() == word::VECTOR_TAG;
    Procedure: PROCEDURE, "a procedure", |value| value.tag() == word::CLOSURE_TAG;
    Str: STRING, "a string", |value| value.has_kind(Kind::String);
    Bytevector: BYTEVECTOR, "a bytevector", |value| value.has_kind(Kind::Bytevector);
    Record: RECORD, "a record", |value| value.has_kind(Kind::Record);
    Values: VALUES, "multiple values", |value| value.has_kind(Kind::Values);
    Ratio: RATIO, "a ratio", |value| value.has_kind(Kind::Ratio);
    Complex: COMPLEX, "a complex number", |value| value.has_kind(Kind::Complex);
    Bignum: BIGNUM, "a bignum",
        |value| value.has_kind(Kind::PositiveBignum) || value.has_kind(Kind::NegativeBignum);
}

impl Pair {
    #[inline]
    pub fn new(car: Value, cdr: Value) -> Pair {
        let pair = Value::from_word(heap::allocate_small(2) as Word | word::PAIR_TAG);
        initialise(pair, field::CAR, car.word());
        initialise(pair, field::CDR, cdr.word());
        Pair(pair)
    }

    #[inline]
    pub fn car(self) -> Value {
        Value::from_word(load(self.0, field::CAR))
    }

    #[inline]
    pub fn cdr(self) -> Value {
        Value::from_word(load(self.0, field::CDR))
    }

    #[inline]
    pub fn set_car(self, value: Value) {
        store(self.0, field::CAR, value);
    }

    #[inline]
    pub fn set_cdr(self, value: Value) {
        store(self.0, field::CDR, value);
    }
}

impl Vector {
    #[inline]
    pub fn filled(length: usize, fill: Value) -> Result<Vector> {
        let vector = Vector(build_sized(Kind::Vector, length)?);
        vector.fill(0..length, fill);
        Ok(vector)
    }

    #[inline]
    pub fn new(contents: &[Value]) -> Result<Vector> {
        Vector::concatenate(&[contents])
    }

    #[inline]
    pub fn concatenate(parts: &[&[Value]]) -> Result<Vector> {
        let vector = Vector(concatenate(Kind::Vector, parts)?);
        vector.note_stores(0..length(vector.0));
        Ok(vector)
    }

    #[inline]
    pub fn collect(mut contents: impl ExactSizeIterator<Item = Value>) -> Result<Vector> {
        let vector = Vector(build_sized(Kind::Vector, contents.len())?);
        elements(vector.0).fill_with(|| contents.next().unwrap_or(Value::FALSE));
        vector.note_stores(0..length(vector.0));
        Ok(vector)
    }

    #[inline]
    pub fn elements(&self) -> &[Value] {
        elements(self.0)
    }

    #[inline]
    pub fn set(self, index: usize, value: Value) {
        assert!(index < length(self.0));
        store(self.0, field::FIRST + index, value);
    }

    #[inline]
    pub fn fill(self, range: Range<usize>, value: Value) {
        elements(self.0)[range.clone()].fill(value);
        if word::is_pointer(value.word()) {
            self.note_stores(range);
        }
    }

    #[inline]
    pub fn copy_from(self, at: usize, source: Vector, range: Range<usize>) {
        let written = at..at + range.len();
        copy_elements::<Value>(self.0, at, source.0, range);
        self.note_stores(written);
    }

    #[inline]
    fn note_stores(self, range: Range<usize>) {
        heap::note_stores(field_address(self.0, field::FIRST + range.start), range.len());
    }
}

impl Str {
    #[inline]
    pub fn new(text: &str) -> Result<Str> {
        if text.is_ascii() {
            Str::collect(text.len(), text.bytes().map(char::from))
        } else {
            Str::collect(text.chars().count(), text.chars())
        }
    }

    /// `chars` yields at least `length` characters.
    #[inline]
    fn collect(length: usize, chars: impl Iterator<Item = char>) -> Result<Str> {
        let string = build_sized(Kind::String, length)?;
        elements(string).iter_mut().zip(chars).for_each(|(slot, c)| *slot = u32::from(c));
        Ok(Str(string))
    }

    #[inline]
    pub fn filled(length: usize, fill: char) -> Result<Str> {
        let string = build_sized(Kind::String, length)?;
        elements(string).fill(u32::from(fill));
        Ok(Str(string))
    }

    #[inline]
    pub fn concatenate(parts: &[&[char]]) -> Result<Str> {
        concatenate(Kind::String, parts).map(Str)
    }

    #[inline]
    pub fn chars(&self) -> &[char] {
        elements(self.0)
    }

    #[inline]
    pub fn chars_mut(&mut self) -> &mut [char] {
        elements(self.0)
    }

    #[inline]
    pub fn copy_from(self, at: usize, source: Str, range: Range<usize>) {
        copy_elements::<char>(self.0, at, source.0, range);
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().iter().try_for_each(|&character| f.write_char(character))
    }
}

#[inline]
fn concatenate<T: Copy>(kind: Kind, parts: &[&[T]]) -> Result<Value> {
    let value = build_sized(kind, parts.iter().map(|part| part.len()).sum())?;
    let mut next = field_address(value, field::FIRST).cast::<T>();
    for part in parts {
        // SAFETY: the object is new, and as long as all the parts together.
        unsafe {
            std::ptr::copy_nonoverlapping(part.as_ptr(), next, part.len());
            next = next.add(part.len());
        }
    }
    Ok(value)
}

impl Bytevector {
    #[inline]
    pub fn filled(length: usize, fill: u8) -> Result<Bytevector> {
        let bytevector = build_sized(Kind::Bytevector, length)?;
        elements(bytevector).fill(fill);
        Ok(Bytevector(bytevector))
    }

    #[inline]
    pub fn concatenate(parts: &[&[u8]]) -> Result<Bytevector> {
        concatenate(Kind::Bytevector, parts).map(Bytevector)
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        elements(self.0)
    }

    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        elements(self.0)
    }

    #[inline]
    pub fn copy_from(self, at: usize, source: Bytevector, range: Range<usize>) {
        copy_elements::<u8>(self.0, at, source.0, range);
    }
}

impl Bignum {
    /// `limbs` is the magnitude, lowest first, with no zero at the top, and too large for a fixnum.
    #[inline]
    pub fn new(negative: bool, limbs: &[u64]) -> Result<Bignum> {
        let kind = if negative { Kind::NegativeBignum } else { Kind::PositiveBignum };
        concatenate(kind, &[limbs]).map(Bignum)
    }

    /// Has `fill` write at most `room` limbs, and say whether they are negative and how many count.
    #[inline]
    pub fn build(room: usize, fill: impl FnOnce(&mut [u64]) -> (bool, usize)) -> Result<Bignum> {
        let value = build_sized(Kind::PositiveBignum, room)?;
        let (negative, length) = fill(elements(value));
        let kind = if negative { Kind::NegativeBignum } else { Kind::PositiveBignum };
        // New objects are never walked in order, so the unused limbs need no filler.
        initialise(value, field::HEADER, kind.header(length.min(room)));
        Ok(Bignum(value))
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.0.has_kind(Kind::NegativeBignum)
    }

    #[inline]
    pub fn limbs(&self) -> &[u64] {
        elements(self.0)
    }
}

impl Ratio {
    /// The parts are exact integers in lowest terms, and the denominator is above 1.
    #[inline]
    pub fn new(numerator: Value, denominator: Value) -> Ratio {
        Ratio(build(Kind::Ratio, [numerator.word(), denominator.word()]))
    }

    #[inline]
    pub fn numerator(self) -> Value {
        elements(self.0)[0]
    }

    #[inline]
    pub fn denominator(self) -> Value {
        elements(self.0)[1]
    }
}

impl Complex {
    /// The parts are real, and the imaginary one is not an exact zero.
    #[inline]
    pub fn new(real: Value, imaginary: Value) -> Complex {
        Complex(build(Kind::Complex, [real.word(), imaginary.word()]))
    }

    #[inline]
    pub fn real(self) -> Value {
        elements(self.0)[0]
    }

    #[inline]
    pub fn imaginary(self) -> Value {
        elements(self.0)[1]
    }

    /// Both parts, if it is inexact.
    #[inline]
    pub fn as_flonums(self) -> Option<(f64, f64)> {
        self.real().as_flonum().zip(self.imaginary().as_flonum())
    }
}

impl Values {
    /// What `(values ...)` returns: a single value stands for itself.
    #[inline]
    pub fn pack(values: &[Value]) -> Result<Value> {
        if let [value] = values {
            return Ok(*value);
        }
        let packed = concatenate(Kind::Values, &[values])?;
        heap::note_stores(field_address(packed, field::FIRST), values.len());
        Ok(packed)
    }

    #[inline]
    pub fn elements(&self) -> &[Value] {
        elements(self.0)
    }
}

impl Record {
    /// `record_type` is a record type with as many fields as are given.
    #[inline]
    pub fn new(record_type: Word, fields: &[Value]) -> Result<Record> {
        let record = concatenate(Kind::Record, &[fields])?;
        initialise(record, field::HEADER, record_type ^ record::TYPE_TO_HEADER);
        Ok(Record(record))
    }

    /// Every field is false.
    #[inline]
    pub fn blank(record_type: Word) -> Result<Record> {
        let header = record_type ^ record::TYPE_TO_HEADER;
        let record = build_sized(Kind::Record, object::length(header))?;
        initialise(record, field::HEADER, header);
        elements(record).fill(Value::FALSE);
        Ok(Record(record))
    }

    #[inline]
    pub fn type_word(self) -> Word {
        header(self.0) ^ record::TYPE_TO_HEADER
    }

    /// The name of its type, followed by the names of its fields.
    pub fn names(self) -> Vec<Symbol> {
        crate::record::definition(header(self.0))
    }

    #[inline]
    pub fn fields(&self) -> &[Value] {
        elements(self.0)
    }

    #[inline]
    pub fn set(self, index: usize, value: Value) {
        assert!(index < length(self.0));
        store(self.0, field::FIRST + index, value);
    }
}

impl Procedure {
    pub fn name(self) -> Option<&'static str> {
        match self.as_interpreted() {
            Some(interpreted) => interpreted.name,
            None => crate::machine::program().procedure_name(self.code()),
        }
    }

    pub fn is_built_in(self) -> bool {
        match self.as_interpreted() {
            Some(interpreted) => interpreted.is_built_in,
            None => crate::machine::program()
                .procedure_at(self.code())
                .is_some_and(|it| it.built_in != 0),
        }
    }

    fn as_interpreted(self) -> Option<InterpretedProcedure> {
        interpreter::installed()?.describe(self)
    }

    #[inline]
    pub fn code(self) -> usize {
        load(self.0, field::CLOSURE_CODE) as usize
    }

    #[inline]
    pub fn captures(&self) -> &[Value] {
        &elements(self.0)[field::CLOSURE_CAPTURES - field::FIRST..]
    }
}
