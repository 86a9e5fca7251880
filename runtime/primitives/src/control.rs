//! Primitives behind multiple values, errors, backtraces and exit.

use std::convert::Infallible;

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::value::{Value, Values, Vector};
use caper_kernel::{backtrace, exit};

primitives! {
    /// The elements of a vector, as multiple values.
    "%vector->values" => Pure
    fn vector_to_values<'h>(heap: Heap<'h>, vector: Vector<'h>) -> Result<Value<'h>> {
        Values::pack_elements(heap, vector.elements())
    }

    /// Raises the error that a value is not what a noun phrase describes.
    "%expected" => Impure fn expected(description: String, given: Value) -> Result<Infallible> {
        Err(Error::expected(&description, given))
    }

    /// Raises an error with a message and one irritant, naming the procedure that the program
    /// called.
    "%fail" => Impure fn fail(message: String, irritant: Value) -> Result<Infallible> {
        Err(Error::general(message, &[irritant]))
    }

    /// The origin of the innermost call that the program's own code is making.
    "%current-origin" => Impure fn current_origin(heap: Heap) -> usize {
        backtrace::blame(heap).origin
    }

    /// An origin as "file:line:column", or false if it has no position.
    "%origin->string" => Impure fn origin_to_string(origin: usize) -> Option<String> {
        backtrace::position(origin)
    }

    /// Whether a text from `%origin->string` is that of the current origin.
    "%is-current-position?" => Impure fn is_current_position(heap: Heap, position: String) -> bool {
        Some(position) == backtrace::position(backtrace::blame(heap).origin)
    }

    /// The program's calls that are in progress, innermost first, a line each.
    "%backtrace" => Impure fn backtrace(heap: Heap) -> String {
        backtrace::render(heap)
    }

    /// Flushes all output, reports an error on standard error, and ends the process.
    "%exit-with-error" => Impure fn exit_with_error(report: String) -> Infallible {
        exit::fatal(report.trim_end())
    }

    /// Flushes all output, waits for the user to close any windows, and ends the process.
    "%end-program" => Impure fn end_program() -> Infallible {
        exit::end()
    }

    /// Flushes all output, and ends the process with a status.
    "%exit" => Impure fn exit_process(status: i64) -> Infallible {
        exit::exit(status as i32)
    }
}
