//! What can be known of values before the program runs.
//!
//! A [`Fact`] is what is known of one value, such as "a fixnum from 0 to 255". [`transfer`] says what
//! each operation and test makes of facts, and [`infer()`] follows them across the whole program.

mod fact;
mod infer;
pub mod transfer;

pub use fact::Fact;
pub use infer::{Summary, infer};
