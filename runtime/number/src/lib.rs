//! Scheme's numeric tower, as plain values that know nothing of any heap.
//!
//! Operations are methods of [`Number`]. None panics: a wrong kind of argument, a division by zero
//! and an exact result of more than [`MAX_BITS`] bits are each an [`Error`].
//!
//! Inexactness is contagious without exception. When a flonum meets any real number, the result is
//! a flonum, so `(* 0 1.5)` is `0.0`; only division by exact zero is an error. The compiler relies
//! on this to infer types. Comparison alone is exact, so that it is transitive.

mod arithmetic;
mod bitwise;
mod compare;
mod complex_float;
mod division;
mod error;
mod extreme;
mod float;
pub mod limbs;
mod number;
mod parse;
mod power;
mod print;
mod ratio;
mod rounding;
mod transcendental;

pub use division::Rounding;
pub use error::{Error, MAX_BITS, ParseError};
pub use number::{Big, Complex, Number};
pub use ratio::Ratio;
