//! Record types that are made while the program runs, and the names of every record type.

use std::cell::{Cell, RefCell};

use caper_abi::object::{self, record};
use caper_abi::word::{self, Word};

use crate::error::{Error, Result};
use crate::machine::program;
use crate::primitive::argument;
use crate::symbol::Symbol;
use crate::value::{Record, Value, Vector};

thread_local! {
    /// The definitions that follow the compiled ones.
    static ADDED: RefCell<Vec<Vec<Symbol>>> = const { RefCell::new(Vec::new()) };
    static LAST_SERIAL: Cell<u64> = const { Cell::new(0) };
}

fn compiled_definitions() -> Vector {
    program().record_definitions().cast().expect("the compiler emits a vector")
}

fn symbols(names: Vector) -> Result<Vec<Symbol>> {
    names.elements().iter().map(|&name| argument(name)).collect()
}

/// The name and field names of a type, given the type or a record's header.
pub fn definition(type_word: Word) -> Vec<Symbol> {
    let index = record::definition(type_word);
    let compiled = compiled_definitions();
    match compiled.elements().get(index) {
        Some(names) => argument(*names).and_then(symbols).unwrap_or_default(),
        None => ADDED.with_borrow(|added| added[index - compiled.elements().len()].clone()),
    }
}

fn type_word(value: Value) -> Result<Word> {
    (value.payload(word::RECORD_TYPE_BYTE).map(|_| value.word()))
        .ok_or_else(|| Error::expected("a record type", value))
}

primitives! {
    /// Registers a record type's definition, given a vector of its name and its fields' names.
    "%define-record-type" => Impure fn define_record_type(names: Vector) -> Result<Value> {
        let names = symbols(names)?;
        let index = compiled_definitions().elements().len() + ADDED.with_borrow(Vec::len);
        if index >= record::MAX_DEFINITIONS || !(1..=record::MAX_FIELDS + 1).contains(&names.len()) {
            return Err(Error::general("too many record types or fields", &[]));
        }
        let record_type = Value::from_word(record::type_word(index, names.len() - 1));
        ADDED.with_borrow_mut(|added| added.push(names));
        Ok(record_type)
    }

    /// A new record type with the same definition as the given one.
    "%fresh-record-type" => Impure fn fresh_record_type(template: Value) -> Result<Value> {
        LAST_SERIAL.set(LAST_SERIAL.get() + 1);
        Ok(Value::from_word(record::with_serial(type_word(template)?, LAST_SERIAL.get())))
    }

    /// A record of the given type. The values go in the fields whose indexes are given.
    "%make-record" => Impure
    fn make_record(of_type: Value, values: Vector, fields: Vector) -> Result<Record> {
        let record = Record::blank(type_word(of_type)?)?;
        for (&field, &value) in fields.elements().iter().zip(values.elements()) {
            record.set(argument(field)?, value);
        }
        Ok(record)
    }

    /// A record of the given type, with the elements of a vector as its fields.
    "%vector->record" => Impure fn vector_to_record(of_type: Value, fields: Vector) -> Result<Record> {
        let record_type = type_word(of_type)?;
        if object::length(record_type ^ record::TYPE_TO_HEADER) != fields.elements().len() {
            return Err(Error::expected("a value for each field", fields.into()));
        }
        Record::new(record_type, fields.elements())
    }
}
