//! The evaluator's half in Rust. The other half is `stdlib/caper/eval/`.
//!
//! The expander runs in a [`session`], and [`lower`] turns its core trees into lists, from which the
//! library builds closures. [`calls`] finds interpreted calls on the stack, for backtraces and the
//! error prompt. [`launch`] is how the `caper` command says what to interpret.

#[macro_use]
extern crate caper_kernel;

mod calls;
mod datum;
mod help;
mod interrupts;
pub mod launch;
mod lower;
mod position;
mod procedure;
mod requests;
mod session;
pub mod stacks;
mod store;

use caper_abi::primitive::Primitive;

/// This crate's primitives, module by module.
pub const PRIMITIVES: &[&[Primitive]] = &[
    calls::PRIMITIVES,
    help::PRIMITIVES,
    interrupts::PRIMITIVES,
    launch::PRIMITIVES,
    procedure::PRIMITIVES,
    requests::PRIMITIVES,
    session::PRIMITIVES,
];
