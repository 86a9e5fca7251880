//! Looks inside records and closures, which only their own libraries may change.

#![allow(unsafe_code)]

use std::cell::RefCell;

use caper_kernel::value::{Elements, Procedure, Record, Root, Value};

pub(super) fn fields(record: Record) -> Elements {
    // SAFETY: the printer changes nothing, and gives the program only text.
    unsafe { record.fields() }
}

thread_local! {
    /// The record type of the tables of Alter's operations, once one has been made.
    static OPERATION_TABLE: RefCell<Option<Root>> = const { RefCell::new(None) };
}

pub(super) fn note_operation_table(record_type: Value) {
    OPERATION_TABLE.set(Some(Root::new(record_type)));
}

/// One of Alter's operations is a closure over its table of methods, which starts with its name.
pub(super) fn operation_name(procedure: Procedure) -> Option<Value> {
    let table_type = OPERATION_TABLE.with_borrow(|it| Some(it.as_ref()?.get(procedure.heap())))?;
    // SAFETY: as above.
    let mut records = unsafe { procedure.captures() }.iter().filter_map(Value::cast::<Record>);
    fields(records.find(|record| record.has_type(table_type))?).get(0)
}
