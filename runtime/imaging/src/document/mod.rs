//! Cleaning scanned and photographed pages, and finding their text, as methods of
//! [`crate::PictureRef`].
//!
//! Files often state a wrong resolution, so sizes here are measured against the page or against its
//! letters. A *part* is a connected component of black pixels that records its position.

mod background;
mod content;
mod edges;
mod grid;
mod layout;
mod paper;
mod parts;
mod sheet;
mod skew;
mod specks;

pub use layout::Layout;
pub use skew::Skew;
