//! The numeric primitives: what compiled code calls when its inline fixnum and flonum paths do not
//! apply.
//!
//! `caper_number` defines every result. The quick paths here only spare common operands the copy
//! out of the heap and back.

pub mod arithmetic;
mod bit_field;
pub mod bitwise;
mod convert;
mod fraction;
pub mod functions;
mod integer;
pub mod real;

pub use convert::to_value;
