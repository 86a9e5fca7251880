//! Primitives behind variadic procedures, multiple values, errors and exit.

use std::convert::Infallible;

use crate::error::{Error, Result};
use crate::machine::arguments;
use crate::value::{Procedure, Value, Values, Vector};
use crate::{exit, failure, trace};

primitives! {
    /// The list of the arguments from `start` up to `end` in the argument buffer.
    "%rest-arguments" => Impure fn rest_arguments(start: usize, end: usize) -> Value {
        Value::list((start..end).map(arguments::get))
    }

    /// The elements of a vector, as multiple values.
    "%vector->values" => Pure fn vector_to_values(vector: Vector) -> Result<Value> {
        Values::pack(vector.elements())
    }

    /// Names the procedure that raises the errors of checks and primitives. It takes a kind, a
    /// message, a list of irritants and an origin, and never returns.
    "%set-failure-handler!" => Impure fn set_failure_handler(handler: Procedure) -> () {
        failure::set_handler(handler);
    }

    /// Raises the error that a value is not what a noun phrase describes.
    "%expected" => Impure fn expected(description: String, given: Value) -> Result<Infallible> {
        Err(Error::expected(&description, given))
    }

    /// Raises an error with a message and one irritant, naming the procedure that the program called.
    "%fail" => Impure fn fail(message: String, irritant: Value) -> Result<Infallible> {
        Err(Error::general(message, &[irritant]))
    }

    /// The origin of the innermost call that the program's own code is making.
    "%current-origin" => Impure fn current_origin() -> usize {
        trace::blame().origin
    }

    /// An origin as "file:line:column", or false if it has no position.
    "%origin->string" => Impure fn origin_to_string(origin: usize) -> Option<String> {
        trace::position(origin)
    }

    /// Whether an origin has the same position as the current one.
    "%is-current-origin?" => Impure fn is_current_origin(origin: usize) -> bool {
        trace::position(origin) == trace::position(trace::blame().origin)
    }

    /// The program's calls that are in progress, innermost first, a line each.
    "%backtrace" => Impure fn backtrace() -> String {
        trace::backtrace()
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
