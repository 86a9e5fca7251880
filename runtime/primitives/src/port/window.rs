//! A port's *window*: the part of its buffer that Scheme code may use directly. Through it
//! `read-char` takes an ASCII character, or `write-u8` stores a byte, without calling the runtime.
//!
//! A port's first two foreign slots hold the addresses of its input and output windows. The runtime
//! closes a window before it touches the buffer, and opens it again when a transfer ends. Scheme
//! code that finds the window closed or used up calls a primitive.

use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use caper_abi::word::{self, Word};

use super::Form;

/// Three addresses, as fixnums, in the order that `(caper core window)` knows. The ends are zero
/// when it is closed.
#[derive(Default)]
#[repr(C)]
pub struct Window {
    /// For an output, it also marks how much a signal's handler may send.
    next: AtomicU64,
    text_end: Cell<Word>,
    byte_end: Cell<Word>,
}

/// Stands for the window of the direction that a port does not have.
static NEVER_OPEN: [Word; 3] = [0; 3];

impl Window {
    pub fn never_open() -> usize {
        NEVER_OPEN.as_ptr() as usize
    }

    pub fn address(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    /// `span` and `text_end` are offsets from `buffer`.
    #[inline]
    pub fn open(&self, form: Form, buffer: *const u8, span: Range<usize>, text_end: usize) {
        let address = |offset: usize| word::fixnum((buffer as usize + offset) as i64);
        self.mark(buffer, span.start);
        self.text_end.set(if form == Form::Bytes { 0 } else { address(text_end) });
        self.byte_end.set(if form == Form::Text { 0 } else { address(span.end) });
    }

    /// The offset from `buffer` that Scheme has reached, if the window was open.
    #[inline]
    pub fn close(&self, buffer: *const u8) -> Option<usize> {
        let was_open = self.text_end.take() | self.byte_end.take() != 0;
        was_open.then(|| self.marked(buffer))
    }

    /// Sets the next address, and opens nothing.
    #[inline]
    pub fn mark(&self, buffer: *const u8, offset: usize) {
        self.next.store(word::fixnum((buffer as usize + offset) as i64), Ordering::Release);
    }

    /// The offset from `buffer` of the next address.
    #[inline]
    pub fn marked(&self, buffer: *const u8) -> usize {
        (self.next.load(Ordering::Acquire) >> word::TAG_BITS) as usize - buffer as usize
    }
}
