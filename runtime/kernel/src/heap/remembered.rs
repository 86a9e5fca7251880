//! The remembered set: the fields outside the young space that may hold young pointers.
//!
//! A minor collection does not look through old objects. So when `set-car!` stores a new pair in an
//! old one, the *write barrier* adds that field's address here, and the collection treats it as a
//! root.

use std::ops::Range;

use caper_abi::word::{WORD_BYTES, Word};

use super::is_young_pointer;
use crate::machine::state;

const INITIAL_FIELDS: usize = 1 << 14;
/// Past this many entries, a collection is a cheaper way to empty the set than letting it grow.
const CROWDED_FIELDS: usize = 1 << 18;
const CROWDED_WORDS: usize = 1 << 22;

pub struct Remembered {
    /// The write barrier appends to this buffer through the machine state. It always has room.
    buffer: Vec<usize>,
    /// Runs of fields that were written in bulk, and their total size.
    runs: Vec<Range<*mut Word>>,
    run_words: usize,
}

impl Remembered {
    pub const fn new() -> Remembered {
        Remembered { buffer: Vec::new(), runs: Vec::new(), run_words: 0 }
    }

    pub fn clear(&mut self) {
        if self.buffer.is_empty() {
            self.buffer = vec![0; INITIAL_FIELDS];
        }
        self.runs.clear();
        self.run_words = 0;
        self.continue_after(0);
    }

    fn continue_after(&mut self, used: usize) {
        let buffer = self.buffer.as_mut_ptr_range();
        state().remembered_next.set(buffer.start as usize + used * WORD_BYTES);
        state().remembered_end.set(buffer.end as usize);
    }

    fn used(&self) -> usize {
        (state().remembered_next.get() - self.buffer.as_ptr() as usize) / WORD_BYTES
    }

    pub fn fields(&self) -> impl Iterator<Item = *mut Word> {
        self.buffer[..self.used()].iter().map(|&address| address as *mut Word)
    }

    pub fn runs(&self) -> &[Range<*mut Word>] {
        &self.runs
    }

    pub fn add(&mut self, field: *mut Word) {
        let used = self.used();
        self.buffer[used] = field as usize;
        self.continue_after(used + 1);
        if used + 1 == self.buffer.len() {
            self.make_room();
        }
    }

    pub fn add_run(&mut self, first: *mut Word, count: usize) {
        self.runs.push(first..first.wrapping_add(count));
        self.run_words += count;
    }

    pub fn is_crowded(&self) -> bool {
        self.used() >= CROWDED_FIELDS || self.run_words > CROWDED_WORDS
    }

    /// Called when the buffer is full. A loop that never allocates never collects, so if asking for
    /// a collection has not helped, the buffer is rid of stale and repeated entries.
    pub fn make_room(&mut self) {
        let size = self.buffer.len();
        if size > CROWDED_FIELDS {
            // SAFETY: nothing has moved since these fields were written.
            self.buffer.retain(|&field| is_young_pointer(unsafe { *(field as *const Word) }));
            self.buffer.sort_unstable();
            self.buffer.dedup();
        }
        let used = self.buffer.len();
        self.buffer.resize(size.max(2 * used), 0);
        self.continue_after(used);
    }
}
