//! The fax codes of ITU-T T.4 and T.6, worked on rows of edges and never on single pixels.
//!
//! The names are the standard's: a0 is how far a row has been coded, a1 and a2 are its next edges,
//! and b1 and b2 are the next edges of the row above, where b1 turns to the same colour as a1.

mod bits;
mod codes;
mod decode;
mod encode;
mod salvage;

pub use decode::decode;
pub use encode::encode_group4;
pub use salvage::{Salvaged, salvage};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    /// Run lengths alone, with each row starting at a byte or at a 16-bit word.
    ModifiedHuffman {
        word_aligned: bool,
    },
    Group3 {
        two_dimensional: bool,
    },
    Group4,
}

/// The width follows a row's edges this many times, so that b1 and b2 always exist.
const END_MARKS: usize = 3;
