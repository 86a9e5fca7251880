//! Text as it is outside the program: in files, in the system's names, and in its error messages.

pub mod encoding;
pub mod stray_bytes;

use std::io;

/// The system's words for an error, fit to follow a colon.
pub fn reason(error: &io::Error) -> String {
    let mut text = caper_files::reason(error);
    text.get_mut(..1).map(str::make_ascii_lowercase);
    text
}
