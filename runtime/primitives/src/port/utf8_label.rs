//! Labels a text file as UTF-8, where its bytes alone might not say so.
//!
//! Text with nulls can be, byte for byte, other text in UTF-16. So a textual port that writes a
//! null early in a file gives the file an extended attribute. Its value is the file's start, which
//! makes it void once another program has rewritten the file.

use std::ffi::CStr;
use std::os::fd::RawFd;

use caper_files::attributes;

use crate::text::encoding::SAMPLE_BYTES;

const ATTRIBUTE: &CStr = c"user.caper.utf-8";

/// Holds the start of a new file, until it is clear whether that needs a label.
#[derive(Default)]
pub struct Labeller(Vec<u8>);

impl Labeller {
    /// Takes note of bytes on their way to the file. Returns whether it must see the next too.
    pub fn watch(&mut self, file: RawFd, bytes: &[u8]) -> bool {
        self.0.extend(bytes.iter().take(SAMPLE_BYTES - self.0.len()));
        if self.0.contains(&0) {
            attributes::set(file, ATTRIBUTE, &self.0);
            return false;
        }
        self.0.len() < SAMPLE_BYTES
    }
}

/// Whether the file, which starts with `start`, has a label that still holds.
pub fn is_labelled(file: RawFd, start: &[u8]) -> bool {
    let mut value = [0; SAMPLE_BYTES];
    attributes::get(file, ATTRIBUTE, &mut value).is_some_and(|it| start.starts_with(it))
}
