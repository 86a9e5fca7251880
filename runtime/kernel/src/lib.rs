//! The lowest floor of the runtime: values, the heap, the stack, symbols, errors, and the machine
//! that compiled code runs on. It knows no port, printer, `eval` or expander.
//!
//! One thread runs Scheme. A primitive never collects garbage and never calls Scheme, so Rust code
//! needs no rooting: a [`value::Value`] stays good until the primitive that holds it returns.

#[macro_use]
pub mod primitive;

pub mod backtrace;
pub mod error;
pub mod exit;
pub mod failure;
pub mod heap;
pub mod interpreter;
pub mod interrupt;
pub mod limits;
pub mod machine;
pub mod record;
pub mod symbol;
pub mod value;

use caper_abi::primitive::Primitive;

/// This crate's primitives, module by module.
pub const PRIMITIVES: &[&[Primitive]] = &[
    failure::PRIMITIVES,
    interrupt::PRIMITIVES,
    machine::CONTROL_PRIMITIVES,
    machine::arguments::PRIMITIVES,
    record::PRIMITIVES,
];
