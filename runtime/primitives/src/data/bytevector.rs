//! Makes and copies bytevectors, and converts between them and strings.

use caper_kernel::error::{Error, Result};
use caper_kernel::primitive::argument;
use caper_kernel::value::{Bytevector, Str, Value};

use super::list;
use super::range::{destination, new_length, part, range};

primitives! {
    /// A bytevector of a length, with every byte the same.
    "%make-bytevector" => Impure fn make_bytevector(length: Value, fill: u8) -> Result<Bytevector> {
        Bytevector::filled(new_length(length)?, fill)
    }

    /// A bytevector of the bytes in a list.
    "%list->bytevector" => Impure fn list_to_bytevector(list: Value) -> Result<Bytevector> {
        let elements = list::elements(list)?;
        let mut bytevector = Bytevector::filled(elements.len(), 0)?;
        for (slot, element) in bytevector.bytes_mut().iter_mut().zip(elements) {
            *slot = argument(element)?;
        }
        Ok(bytevector)
    }

    /// A new bytevector of the bytes from start up to end.
    "%bytevector-copy" => Impure
    fn bytevector_copy(bytevector: Bytevector, start: Value, end: Value) -> Result<Bytevector> {
        Bytevector::concatenate(&[part(bytevector.bytes(), start, end)?])
    }

    /// Copies a part of one bytevector to a position in another, or in the same one.
    "%bytevector-copy!" => Impure
    fn bytevector_copy_into(
        to: Bytevector, at: Value, from: Bytevector, start: Value, end: Value
    ) -> Result<()> {
        let range = range(start, end, from.bytes().len())?;
        to.copy_from(destination(at, range.len(), to.bytes().len())?, from, range);
        Ok(())
    }

    /// A new bytevector of the bytes of a list of bytevectors.
    "%bytevector-concatenate" => Impure
    fn bytevector_concatenate(parts: Value) -> Result<Bytevector> {
        let parts = list::elements(parts)?.map(argument).collect::<Result<Vec<Bytevector>>>()?;
        Bytevector::concatenate(&parts.iter().map(Bytevector::bytes).collect::<Vec<_>>())
    }

    /// The string that a part of a bytevector encodes in UTF-8.
    "%utf8->string" => Impure
    fn utf8_to_string(bytevector: Bytevector, start: Value, end: Value) -> Result<Str> {
        let range = range(start, end, bytevector.bytes().len())?;
        let text = str::from_utf8(&bytevector.bytes()[range.clone()]).map_err(|error| {
            Error::general("invalid UTF-8 at index", &[(range.start + error.valid_up_to()).into()])
        })?;
        Str::new(text)
    }

    /// The UTF-8 encoding of a part of a string.
    "%string->utf8" => Impure
    fn string_to_utf8(string: Str, start: Value, end: Value) -> Result<Bytevector> {
        let text: String = part(string.chars(), start, end)?.iter().collect();
        Bytevector::concatenate(&[text.as_bytes()])
    }
}
