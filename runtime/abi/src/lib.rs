//! What compiled code and the runtime agree on: how values and objects are laid out, the state they
//! share, the tables that describe a program, and how a primitive is declared.
//!
//! The compiler and the runtime both depend on it, so it must know of neither. It holds only
//! numbers, layouts and pure functions, and has no state.

pub mod arity;
pub mod blame;
pub mod c;
pub mod foreign;
pub mod machine;
pub mod object;
pub mod primitive;
pub mod program;
pub mod types;
pub mod word;
