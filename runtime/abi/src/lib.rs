//! What compiled code and the runtime agree on: how values and objects are laid out, the state
//! they share, the tables that describe a program, and how a primitive is declared.

pub mod arity;
pub mod blame;
pub mod c;
pub mod machine;
pub mod object;
pub mod primitive;
pub mod program;
pub mod types;
pub mod word;
