//! The top floor of the runtime: the evaluator's half in Rust. The other half is Scheme, in
//! `stdlib/caper/eval/`. Neither of the floors below may know of it, and it must not know of the
//! compiler.
//!
//! To evaluate `(+ x 1)`, the Scheme half calls a primitive in `requests`. That hands the form to
//! the expander, which runs in a `session`. Then `lower` turns the expander's tree into a list such
//! as `(call site #t (constant +) (global cell site) (constant 1))`, from which the Scheme half
//! builds a closure. `datum` converts between values and the expander's constants, and `store`
//! keeps the values that are needed from one request to the next.
//!
//! `calls` and `procedure` tell the kernel about interpreted calls and procedures, for backtraces
//! and for the printer. [`launch`] is how the `caper` command says what to interpret.

#[macro_use]
extern crate caper_kernel;

mod calls;
mod coroutine;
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
