//! Looks inside records and closures, which only their own libraries may change.

#![allow(unsafe_code)]

use caper_kernel::value::{Elements, Procedure, Record, Value};

pub(super) fn fields(record: Record) -> Elements {
    // SAFETY: the printer changes nothing, and gives the program only text.
    unsafe { record.fields() }
}

/// One of Alter's operations is a closure over its table of methods, which starts with its name.
pub(super) fn operation_name(procedure: Procedure) -> Option<Value> {
    let is_table = |it: &Record| it.names().get(1).is_some_and(|it| it.name() == "%operation-name");
    // SAFETY: as above.
    let table =
        unsafe { procedure.captures() }.iter().filter_map(|value| value.cast()).find(is_table)?;
    Some(fields(table).at(0))
}
