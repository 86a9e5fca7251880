//! Primitives that tell of Caper itself: its procedures and its reference.

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Bytevector, Procedure, Str, Value};
use caper_syntax::documentation;

primitives! {
    /// The name of a procedure, as a symbol, or false.
    "%procedure-name" => Impure fn procedure_name(procedure: Procedure) -> Option<Value<'static>> {
        procedure.name().map(|name| Symbol::intern(name).into())
    }

    /// Whether a built-in library defines a procedure.
    "%built-in-procedure?" => Impure fn is_built_in_procedure(procedure: Procedure) -> bool {
        procedure.is_built_in()
    }

    /// Looks a name up in what `(%documentation)` gives. The result is false, or a list of the
    /// library's subject, the name's first usage and its description.
    "%find-documentation" => Impure fn find_documentation<'h>(
        heap: Heap<'h>, digest: Bytevector, name: String
    ) -> Result<Option<Value<'h>>> {
        let digest = digest.bytes();
        let text = String::from_utf8_lossy(&digest);
        let Some((subject, entry)) = documentation::find_in_digest(&text, &name) else {
            return Ok(None);
        };
        let parts = [subject, entry.usages[0], &entry.description].map(|part| Str::new(heap, part));
        let parts = parts.into_iter().map(|part| part.map(Value::from));
        Ok(Some(Value::list(heap, parts.collect::<Result<Vec<_>>>()?)))
    }
}
