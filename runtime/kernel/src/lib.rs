//! The lowest floor of the runtime: values, the heap, the stack, symbols, errors, and the machine
//! that compiled code runs on. Primitives are written on it, with [`primitives!`].
//!
//! It must not know of ports, the printer, `eval` or the expander. Where it needs an upper floor,
//! that floor hands it a function: see [`interpreter`] for backtraces, and [`exit`] for flushing
//! output.
//!
//! # What a primitive can rely on
//!
//! One thread runs Scheme. While a primitive runs, no garbage is collected and no Scheme is called.
//! A primitive that fills the nursery goes on allocating past its limit, and the collection comes
//! when it returns. So Rust code holds values in ordinary variables.
//!
//! # Why safe Rust cannot break it
//!
//! | The danger                                   | What prevents it                              |
//! |----------------------------------------------|-----------------------------------------------|
//! | A value is kept until its object has moved   | It has the lifetime of a [`heap::Heap`]       |
//! | Another thread touches the heap              | No value, handle or `Heap` is `Send`          |
//! | A string is written while it is being read   | [`value::Lent`] counts the readers            |
//! | An object is left unfilled, or malformed     | Each constructor fills it, and picks its form |
//! | A declaration misleads the compiler          | [`primitive`] tests arguments and results     |
//! | One foreign class passes for another         | A cast compares `TypeId`s                     |
//! | An image is replaced under Scheme's hands    | [`value::Foreign::change`] checks its slots   |
//!
//! `refusals.rs` and `tests.rs` try each of these.
//!
//! # What is `unsafe`
//!
//! These trust their caller, and each says for what:
//!
//! - Making a value or a `Heap` from nothing: `Value::from_word`, `Heap::assume`, `machine::run`.
//! - Reaching what compiled code keeps to itself, and so uses without checks: `Record::new`,
//!   `Record::fields`, `Record::set`, `Procedure::captures` and `Frame::values`.
//! - Trusting what another process has sent: `Unpacker::unpack`.
//! - Publishing an address for Scheme to use: `Inline::new`.
//! - Calling C, and running in a signal handler: `machine::c_call` and `termination::rescue_with`.
//! - The primitives that trust their Scheme caller. That is the standard library, or a program that
//!   imports `(caper primitives)` in spite of a warning. Here they are
//!   `%rest-arguments`, `%make-record`, `%vector->record`, `%set-failure-handler!`,
//!   `%watch-for-interrupts`, `%reset-stack-guard`, and those in `machine/assembly.rs` that transfer
//!   control. The upper floors have those of hash tables and of the C interface,
//!   `%start-evaluator` and `%interpreted-calls`.
//!
//! Library code that uses an unchecked operation, such as `%vector-ref`, is Scheme's own unsafe
//! code. If it takes the index from a primitive, it is trusting that primitive to be right.

#[macro_use]
pub mod primitive;

pub mod backtrace;
pub mod error;
pub mod exit;
mod failure;
pub mod frames;
pub mod heap;
pub mod interpreter;
pub mod interrupt;
pub mod limits;
pub mod machine;
pub mod record_type;
#[cfg(doctest)]
mod refusals;
pub mod symbol;
#[cfg(test)]
mod tests;
pub mod value;

use caper_abi::primitive::Primitive;

/// This crate's primitives, module by module.
pub const PRIMITIVES: &[&[Primitive]] = &[
    failure::PRIMITIVES,
    interrupt::PRIMITIVES,
    machine::CONTROL_PRIMITIVES,
    machine::arguments::PRIMITIVES,
    record_type::PRIMITIVES,
];
