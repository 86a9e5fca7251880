//! Copies a value, with its sharing and its cycles, from a worker's heap to its parent's.
//!
//! Both run one executable, so most words mean the same in each, and objects are copied as they lie.
//! A *parcel* is the count of its objects, each object, and then the value. In a field, an object
//! is its number with a pair's tag. Symbols and record types that were made since the fork have no
//! number that the parent knows, so they count as objects and travel by name.

use std::collections::hash_map::Entry;
use std::slice;

use caper_abi::object::{self as layout, Kind, field};
use caper_abi::word::{self, WORD_BYTES, Word};
use rustc_hash::FxHashMap;

use super::{ForeignObject, Pair, Record, Value, View, object};
use crate::error::Result;
use crate::heap::{self, Heap};
use crate::machine::program;
use crate::record_type::{self, Census};
use crate::symbol::Symbol;

// How an object starts in a parcel, if not with its header. No header looks like a fixnum.
const PAIR: Word = word::fixnum(0);
const SYMBOL: Word = word::fixnum(1);
const UNINTERNED_SYMBOL: Word = word::fixnum(2);
const RECORD_TYPE: Word = word::fixnum(3);
const RECORD: Word = word::fixnum(4);
const FOREIGN: Word = word::fixnum(5);

/// Adds a foreign object to a parcel, or returns false if its class cannot travel.
pub type ForeignPacker = fn(ForeignObject, &mut Vec<u8>) -> bool;
pub type ForeignUnpacker = for<'h> fn(Heap<'h>, &[u8]) -> Result<Value<'h>>;

/// The worker's side. It must be made straight after the fork.
pub struct Packer {
    known_symbols: usize,
    known_types: Census,
    pack_foreign: ForeignPacker,
}

impl Packer {
    pub fn new(pack_foreign: ForeignPacker) -> Packer {
        Packer { known_symbols: Symbol::count(), known_types: Census::now(), pack_foreign }
    }

    /// Adds a parcel to `bytes`. The error is a part of the value that cannot travel.
    pub fn pack<'h>(
        &self,
        value: Value<'h>,
        bytes: &mut Vec<u8>,
    ) -> std::result::Result<(), Value<'h>> {
        let count_at = bytes.len();
        let mut packing =
            Packing { packer: self, bytes, objects: Vec::new(), numbers: FxHashMap::default() };
        packing.put(0);
        let root = packing.reference(value);
        let mut done = 0;
        while let Some(&next) = packing.objects.get(done) {
            packing.put_object(next)?;
            done += 1;
        }
        packing.put(root);
        bytes[count_at..][..WORD_BYTES].copy_from_slice(&done.to_ne_bytes());
        Ok(())
    }

    /// Whether the parent would take its word for the same value.
    fn is_known(&self, value: Value) -> bool {
        match value.view() {
            View::Symbol(symbol) => (symbol.index() as usize) < self.known_symbols,
            // Only these, so that compiled and interpreted programs can send the same.
            View::Procedure(it) => {
                program().literals().contains(&object::field_address(value, 0)) && it.is_built_in()
            }
            View::RecordType(_) => self.known_types.has(value.word()),
            _ => !word::is_pointer(value.word()),
        }
    }
}

struct Packing<'a, 'h> {
    packer: &'a Packer,
    bytes: &'a mut Vec<u8>,
    objects: Vec<Value<'h>>,
    numbers: FxHashMap<Value<'h>, usize>,
}

impl<'h> Packing<'_, 'h> {
    fn put(&mut self, word: Word) {
        self.bytes.extend(word.to_ne_bytes());
    }

    fn put_name(&mut self, name: Symbol) {
        self.put(name.name().len() as Word);
        self.bytes.extend(name.name().as_bytes());
    }

    fn reference(&mut self, value: Value<'h>) -> Word {
        if self.packer.is_known(value) {
            return value.word();
        }
        let number = match self.numbers.entry(value) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.objects.push(value);
                *entry.insert(self.objects.len() - 1)
            }
        };
        word::fixnum(number as i64) | word::PAIR_TAG
    }

    fn put_field(&mut self, value: Value<'h>) {
        let reference = self.reference(value);
        self.put(reference);
    }

    fn put_type(&mut self, of_type: Word) {
        self.put(of_type);
        let is_known = self.packer.known_types.has(of_type);
        let names = if is_known { Vec::new() } else { record_type::definition(of_type) };
        self.put(names.len() as Word);
        names.into_iter().for_each(|name| self.put_name(name));
    }

    fn put_object(&mut self, value: Value<'h>) -> std::result::Result<(), Value<'h>> {
        match value.view() {
            View::Procedure(_) | View::Internal => return Err(value),
            View::Pair(pair) => {
                self.put(PAIR);
                self.put_field(pair.car());
                self.put_field(pair.cdr());
            }
            View::Symbol(symbol) => {
                self.put(if symbol.is_interned() { SYMBOL } else { UNINTERNED_SYMBOL });
                self.put(value.word());
                self.put_name(symbol);
            }
            View::RecordType(_) => {
                self.put(RECORD_TYPE);
                self.put_type(value.word());
            }
            View::Record(record) => {
                self.put(RECORD);
                self.put_type(record.type_word());
                // SAFETY: they are only read, and arrive in a record of the same type.
                unsafe { record.fields() }.iter().for_each(|it| self.put_field(it));
            }
            View::Foreign(foreign) => {
                self.put(FOREIGN);
                self.put(0);
                let start = self.bytes.len();
                (self.packer.pack_foreign)(foreign, self.bytes).then_some(()).ok_or(value)?;
                let length = self.bytes.len() - start;
                self.bytes[start - WORD_BYTES..start].copy_from_slice(&length.to_ne_bytes());
            }
            // SAFETY: every other sort is an object with a header.
            _ => unsafe { self.put_plain_object(value) },
        }
        Ok(())
    }

    /// # Safety
    /// It must be an object with a header, which holds nothing but values or nothing but bytes.
    unsafe fn put_plain_object(&mut self, value: Value<'h>) {
        // SAFETY: the caller's promise, and the header says how much follows it.
        unsafe {
            let header = object::header(value);
            self.put(header);
            if holds_values(header) {
                let fields = field::FIRST..layout::size_in_words(header);
                fields.for_each(|index| self.put_field(object::load_value(value, index)));
            } else {
                let first = object::field_address(value, field::FIRST).cast::<u8>();
                self.bytes.extend(slice::from_raw_parts(first, content_bytes(header)));
            }
        }
    }
}

fn holds_values(header: Word) -> bool {
    matches!(
        Kind::of_header(header),
        Some(Kind::Vector | Kind::Values | Kind::Ratio | Kind::Complex)
    )
}

fn content_bytes(header: Word) -> usize {
    layout::length(header)
        * match Kind::of_header(header) {
            Some(Kind::Bytevector) => 1,
            Some(Kind::String) => size_of::<char>(),
            _ => WORD_BYTES,
        }
}

/// The parent's side, for one worker.
pub struct Unpacker {
    /// By the worker's word for each, so that one which comes twice is the same.
    uninterned: FxHashMap<Word, Symbol>,
    unpack_foreign: ForeignUnpacker,
}

pub struct Unpacked<'h> {
    pub value: Value<'h>,
    /// Its records, whose libraries may have to repair what depended on addresses.
    pub records: Vec<Record<'h>>,
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, count: usize) -> &'a [u8] {
        self.0.split_off(..count).expect("a parcel is whole")
    }

    fn word(&mut self) -> Word {
        let (word, rest) = self.0.split_first_chunk().expect("a parcel is whole");
        self.0 = rest;
        Word::from_ne_bytes(*word)
    }

    fn counted(&mut self) -> &'a [u8] {
        let count = self.word() as usize;
        self.bytes(count)
    }

    fn name(&mut self) -> &'a str {
        str::from_utf8(self.counted()).expect("a name is text")
    }

    fn record_type(&mut self) -> Result<Value<'static>> {
        let original = self.word();
        let names: Vec<Symbol> = (0..self.word()).map(|_| Symbol::intern(self.name())).collect();
        let word = if names.is_empty() { original } else { record_type::adopt(original, names)? };
        // SAFETY: a record type is not a pointer.
        Ok(unsafe { Value::from_word(word) })
    }
}

impl Unpacker {
    pub fn new(unpack_foreign: ForeignUnpacker) -> Unpacker {
        Unpacker { uninterned: FxHashMap::default(), unpack_foreign }
    }

    /// # Safety
    /// The parcel must be from a worker of this process.
    pub unsafe fn unpack<'h>(&mut self, heap: Heap<'h>, parcel: &[u8]) -> Result<Unpacked<'h>> {
        let mut reader = Reader(parcel);
        // Each object is made before any is filled, since a field may lead to a later one.
        // SAFETY: the caller's promise.
        let blanks = (0..reader.word()).map(|_| unsafe { self.blank(heap, &mut reader) });
        let objects: Vec<(Value, &[u8])> = blanks.collect::<Result<_>>()?;
        let value_of = |reference: Word| match reference & word::TAG_MASK {
            word::PAIR_TAG => objects[(reference >> word::TAG_BITS) as usize].0,
            // SAFETY: it is no pointer, or it points into the executable.
            _ => unsafe { Value::from_word(reference) },
        };
        for &(object, fields) in &objects {
            let first = if object.cast::<Pair>().is_some() { field::CAR } else { field::FIRST };
            for (index, &reference) in (first..).zip(fields.as_chunks().0) {
                // SAFETY: the object has as many fields as its original, and gets copies of those.
                unsafe { object::store(object, index, value_of(Word::from_ne_bytes(reference))) };
            }
        }
        let records = objects.iter().filter_map(|(object, _)| object.cast()).collect();
        Ok(Unpacked { value: value_of(reader.word()), records })
    }

    /// The next object, with false in each field, and the references that belong in those.
    ///
    /// # Safety
    /// As for [`Unpacker::unpack`].
    unsafe fn blank<'h, 'a>(
        &mut self,
        heap: Heap<'h>,
        reader: &mut Reader<'a>,
    ) -> Result<(Value<'h>, &'a [u8])> {
        let (value, field_count) = match reader.word() {
            PAIR => (Value::cons(heap, Value::FALSE, Value::FALSE), 2),
            start @ (SYMBOL | UNINTERNED_SYMBOL) => {
                let (original, name) = (reader.word(), reader.name());
                let symbol = match start {
                    SYMBOL => Symbol::intern(name),
                    _ => {
                        *self.uninterned.entry(original).or_insert_with(|| Symbol::uninterned(name))
                    }
                };
                (symbol.into(), 0)
            }
            RECORD_TYPE => (reader.record_type()?, 0),
            RECORD => {
                let of_type = reader.record_type()?;
                // SAFETY: the caller fills it as its original was, or else lets it die.
                let record = unsafe { Record::blank(heap, of_type)? };
                (record.into(), layout::length(record_type::header_for(of_type)?))
            }
            FOREIGN => ((self.unpack_foreign)(heap, reader.counted())?, 0),
            header => {
                let kind = Kind::of_header(header).expect("an object starts with its kind");
                let length = layout::length(header);
                let start = heap::allocate(heap, kind, length)?;
                let field_count = if holds_values(header) { length } else { 0 };
                let contents =
                    reader.bytes(if holds_values(header) { 0 } else { content_bytes(header) });
                // SAFETY: the object is new, and has room for either.
                unsafe {
                    let first = start.add(field::FIRST);
                    (0..field_count).for_each(|index| *first.add(index) = word::FALSE);
                    first.cast::<u8>().copy_from_nonoverlapping(contents.as_ptr(), contents.len());
                    (Value::from_word(start as Word | kind.pointer_tag()), field_count)
                }
            }
        };
        Ok((value, reader.bytes(field_count * WORD_BYTES)))
    }
}
