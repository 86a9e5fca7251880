//! The primitives behind `(caper picture)`, which take a bitmap, a greymap or a pixmap alike.

pub mod basics;
mod colour;
pub mod documents;
pub mod edits;
pub mod filters;
pub mod reading;
pub mod thumbnails;
pub mod writing;

use crate::image::any::{AnyPicture, NewPicture, produced};
pub use colour::AnyColour;
