//! Writes files so that a failure loses nothing. It knows nothing of pixels or of Scheme.
//!
//! A regular file is never rewritten in place. Its new contents go to a temporary file in the same
//! directory, which is renamed over it once it is whole. [`replace`] does that for a user's data,
//! and [`install`] for what a build makes.
//!
//! A name may also lead to a *stream*: a device, a pipe, or an open descriptor such as
//! `/dev/stdout`. A stream is never renamed over. It gets the new bytes after those that it has had.
//!
//! Signals are left to the caller, which must hold them off while a temporary file exists if it is
//! never to leave one behind.

pub mod attributes;
pub mod descriptors;
mod destination;
mod locking;
mod replacing;
mod scratch;
mod sink;

use std::io;

pub use destination::{is_unheard_standard_output, open_stream};
pub use locking::take_turn;
pub use replacing::{install, make_durable, replace};
pub use scratch::{open_seekable, scratch_for, scratch_in};
pub use sink::{Eager, Sink};

/// The system's own words for an error, such as "Permission denied", without its number.
pub fn reason(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}
