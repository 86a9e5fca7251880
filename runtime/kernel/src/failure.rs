//! Turns an error into a call of the standard library's *failure handler*, which raises it.
//!
//! Errors come from two places. A check in compiled code fails, as in `(car 5)`, and the table of
//! call sites says what was being checked. Or a primitive returns an [`Error`]. Either way the
//! handler is called as if the failing code had called it, once no Rust frame is left on the stack.

#![allow(unsafe_code)]

use std::cell::Cell;

use caper_abi::arity::Arity;
use caper_abi::program::Failure;

use crate::error::{Error, Result};
use crate::exit::fatal;
use crate::heap::Heap;
use crate::machine::{self, arguments, program};
use crate::primitive::argument;
use crate::value::{Procedure, Str, Value, Values};
use crate::{backtrace, heap};

thread_local! {
    static DEFERRED: Cell<Option<Error>> = const { Cell::new(None) };
}

primitives! {
    /// Names the procedure that raises the errors of checks and primitives. It takes a kind, a
    /// message, a list of irritants and an origin, and never returns.
    "%set-failure-handler!" => Impure unsafe("The handler must never return.")
    fn set_failure_handler(handler: Procedure) -> () {
        machine::state().failure_handler.set(Value::from(handler).word());
    }
}

/// Keeps a primitive's error until it has returned. Its entry code then finds the heap limit
/// lowered, and comes here again. That way one comparison covers both errors and collections.
#[cold]
pub fn defer(_: Heap, error: Error) -> Value<'static> {
    DEFERRED.set(Some(error));
    heap::request_attention();
    Value::UNSPECIFIED
}

pub fn take_deferred() -> Option<Error> {
    DEFERRED.take()
}

/// The error that the check which returns to `return_address` stands for.
pub fn of_check(return_address: usize, first: Value, second: Value) -> Error {
    let site = program().site(return_address).expect("every call is in the site table");
    let detail = program().text(site.detail).unwrap_or_default();
    let describe = || -> Result<Error> {
        Ok(match Failure::from_code(site.failure).expect("a failing site says why") {
            Failure::Expected => Error::expected(detail, first),
            Failure::Index => Error::index(first, argument(second)?),
            Failure::ArgumentCount => Error::expected(detail, first),
            Failure::ValueCount => {
                let given = first.cast::<Values>().map_or(1, |values| values.elements().len());
                let wanted = Arity::describe(&[Arity::exactly(argument(second)?)]);
                Error::expected(&wanted, given.into())
            }
            Failure::Unbound => Error::general("unbound variable:", &[name(detail)]),
            Failure::Uninitialised => {
                Error::general("variable used before its definition:", &[name(detail)])
            }
        })
    };
    describe().unwrap_or_else(|error| error)
}

fn name(text: &str) -> Value<'static> {
    crate::symbol::Symbol::intern(text).into()
}

/// Puts the handler's four arguments in the argument buffer, and returns the handler.
pub fn prepare_handler_call(heap: Heap, error: Error) -> Value {
    let blame = backtrace::blame(heap);
    let details = error.0;
    let message = match blame.culprit {
        Some(culprit) => format!("{culprit}: {}", details.message),
        None => details.message,
    };
    // SAFETY: the collector keeps this root up to date.
    let handler = unsafe { Value::from_word(machine::state().failure_handler.get()) };
    let (Ok(text), Some(_)) = (Str::new(heap, &message), handler.cast::<Procedure>()) else {
        fatal(&message)
    };
    arguments::fill(
        heap,
        [
            Value::from(details.kind as u8),
            text.into(),
            Value::list(heap, details.irritants.iter().map(|irritant| irritant.get(heap))),
            Value::from(blame.origin),
        ]
        .into_iter(),
    );
    handler
}
