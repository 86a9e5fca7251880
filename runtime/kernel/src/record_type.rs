//! The names and fields of every record type, and the primitives that make types and records while
//! the program runs, as interpreted code and a `define-record-type` inside a procedure do.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};

use caper_abi::object::record;
use caper_abi::word::{self, Word};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::heap::Heap;
use crate::machine::program;
use crate::primitive::argument;
use crate::symbol::Symbol;
use crate::value::{Record, Value, Vector};

thread_local! {
    /// The definitions that follow the compiled ones.
    static ADDED: RefCell<Vec<Vec<Symbol>>> = const { RefCell::new(Vec::new()) };
    static LAST_SERIAL: Cell<u64> = const { Cell::new(0) };
    /// What [`adopt`] has given for each definition's index and names.
    static ADOPTED: RefCell<FxHashMap<(usize, Vec<Symbol>), Word>> = RefCell::default();
}

fn symbols(names: Vector) -> Result<Vec<Symbol>> {
    names.elements().iter().map(argument).collect()
}

/// The name and field names of a type, given the type or a record's header.
pub(crate) fn definition(type_word: Word) -> Vec<Symbol> {
    let index = record::definition(type_word);
    let compiled = program().record_definitions().elements();
    match compiled.get(index) {
        Some(names) => argument(names).and_then(symbols).unwrap_or_default(),
        None => ADDED.with_borrow(|added| added[index - compiled.len()].clone()),
    }
}

fn type_word(value: Value) -> Result<Word> {
    (value.payload(word::RECORD_TYPE_BYTE).map(|_| value.word()))
        .ok_or_else(|| Error::expected("a record type", value))
}

/// The header of the records of a type.
pub(crate) fn header_for(record_type: Value) -> Result<Word> {
    Ok(type_word(record_type)? ^ record::TYPE_TO_HEADER)
}

fn definition_count() -> usize {
    program().record_definitions().elements().len() + ADDED.with_borrow(Vec::len)
}

fn define(names: Vec<Symbol>) -> Result<Word> {
    let index = definition_count();
    if index >= record::MAX_DEFINITIONS || !(1..=record::MAX_FIELDS + 1).contains(&names.len()) {
        return Err(Error::general("too many record types or fields", &[]));
    }
    let record_type = record::type_word(index, names.len() - 1);
    ADDED.with_borrow_mut(|added| added.push(names));
    Ok(record_type)
}

fn fresh(template: Word) -> Word {
    LAST_SERIAL.set(LAST_SERIAL.get() + 1);
    record::with_serial(template, LAST_SERIAL.get())
}

/// Which types there were at some moment.
pub(crate) struct Census {
    definitions: usize,
    last_serial: u64,
}

impl Census {
    pub fn now() -> Census {
        Census { definitions: definition_count(), last_serial: LAST_SERIAL.get() }
    }

    pub fn has(&self, type_word: Word) -> bool {
        record::definition(type_word) < self.definitions
            && record::serial(type_word) <= self.last_serial
    }
}

/// The type that stands for one that a worker has made. Those of one definition are one type here.
pub(crate) fn adopt(original: Word, names: Vec<Symbol>) -> Result<Word> {
    let key = (record::definition(original), names);
    if let Some(adopted) = ADOPTED.with_borrow(|adopted| adopted.get(&key).copied()) {
        return Ok(adopted);
    }
    // Compiled code may know a record's definition without knowing its type, so that must stay.
    let template = match key.0 < definition_count() && definition(original) == key.1 {
        true => record::type_word(key.0, key.1.len() - 1),
        false => define(key.1.clone())?,
    };
    Ok(ADOPTED.with_borrow_mut(|adopted| *adopted.entry(key).or_insert(fresh(template))))
}

primitives! {
    /// Registers a record type's definition, given a vector of its name and its fields' names.
    "%define-record-type" => Impure fn define_record_type(names: Vector) -> Result<Value<'static>> {
        let record_type = define(symbols(names)?)?;
        // SAFETY: a record type is not a pointer.
        Ok(unsafe { Value::from_word(record_type) })
    }

    /// A new record type with the same definition as the given one.
    "%fresh-record-type" => Impure fn fresh_record_type(template: Value) -> Result<Value<'static>> {
        let record_type = fresh(type_word(template)?);
        // SAFETY: a record type is not a pointer.
        Ok(unsafe { Value::from_word(record_type) })
    }

    /// A record of the given type. The values go in the fields whose indexes are given.
    "%make-record" => Impure unsafe("The caller must be a constructor of that type.")
    fn make_record<'h>(
        heap: Heap<'h>, of_type: Value, values: Vector, fields: Vector
    ) -> Result<Record<'h>> {
        // SAFETY: the caller's promise, and this primitive returns a `Record`.
        unsafe {
            let record = Record::blank(heap, of_type)?;
            for (field, value) in fields.elements().iter().zip(values.elements().iter()) {
                record.set(argument(field)?, value);
            }
            Ok(record)
        }
    }

    /// A record of the given type, with the elements of a vector as its fields.
    "%vector->record" => Impure unsafe("The caller must be a constructor of that type.")
    fn vector_to_record<'h>(heap: Heap<'h>, of_type: Value, fields: Vector) -> Result<Record<'h>> {
        // SAFETY: the caller's promise, and this primitive returns a `Record`.
        unsafe { Record::new(heap, of_type, &fields.elements().to_vec()) }
    }
}
