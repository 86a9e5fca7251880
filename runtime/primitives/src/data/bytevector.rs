//! Makes and copies bytevectors, and converts between them and strings.

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::value::{Bytevector, Str, Value};

use super::list;
use super::range::{destination, new_length, part, range};

primitives! {
    /// A bytevector of a length, with every byte the same.
    "%make-bytevector" => Impure
    fn make_bytevector<'h>(heap: Heap<'h>, length: Value, fill: u8) -> Result<Bytevector<'h>> {
        Bytevector::filled(heap, new_length(length)?, fill)
    }

    /// A bytevector of the bytes in a list.
    "%list->bytevector" => Impure
    fn list_to_bytevector<'h>(heap: Heap<'h>, list: Value) -> Result<Bytevector<'h>> {
        let elements = list::elements(list)?;
        Bytevector::build(heap, elements.len(), |bytes| {
            for (slot, element) in bytes.iter_mut().zip(elements) {
                *slot = argument(element)?;
            }
            Ok(())
        })
    }

    /// A new bytevector of the bytes from start up to end.
    "%bytevector-copy" => Impure fn bytevector_copy<'h>(
        heap: Heap<'h>, bytevector: Bytevector, start: Value, end: Value
    ) -> Result<Bytevector<'h>> {
        Bytevector::concatenate(heap, &[part(&bytevector.bytes(), start, end)?])
    }

    /// Copies a part of one bytevector to a position in another, or in the same one.
    "%bytevector-copy!" => Impure fn bytevector_copy_into(
        to: Bytevector, at: Value, from: Bytevector, start: Value, end: Value
    ) -> Result<()> {
        let range = range(start, end, from.len())?;
        to.copy_from(destination(at, range.len(), to.len())?, from, range);
        Ok(())
    }

    /// A new bytevector of the bytes of a list of bytevectors.
    "%bytevector-concatenate" => Impure
    fn bytevector_concatenate<'h>(heap: Heap<'h>, parts: Value) -> Result<Bytevector<'h>> {
        let parts = list::elements(parts)?.map(argument).collect::<Result<Vec<Bytevector>>>()?;
        let parts: Vec<_> = parts.into_iter().map(Bytevector::bytes).collect();
        Bytevector::concatenate(heap, &parts.iter().map(|part| &**part).collect::<Vec<_>>())
    }

    /// The string that a part of a bytevector encodes in UTF-8.
    "%utf8->string" => Impure fn utf8_to_string<'h>(
        heap: Heap<'h>, bytevector: Bytevector, start: Value, end: Value
    ) -> Result<Str<'h>> {
        let (range, bytes) = (range(start, end, bytevector.len())?, bytevector.bytes());
        let text = str::from_utf8(&bytes[range.clone()]).map_err(|error| {
            Error::general("invalid UTF-8 at index", &[(range.start + error.valid_up_to()).into()])
        })?;
        Str::new(heap, text)
    }

    /// The UTF-8 encoding of a part of a string.
    "%string->utf8" => Impure fn string_to_utf8<'h>(
        heap: Heap<'h>, string: Str, start: Value, end: Value
    ) -> Result<Bytevector<'h>> {
        let text: String = part(&string.chars(), start, end)?.iter().collect();
        Bytevector::concatenate(heap, &[text.as_bytes()])
    }
}
