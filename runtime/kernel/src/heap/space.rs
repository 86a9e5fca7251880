//! A space: a range of addresses at a fixed place, which is reserved as far as it is needed.

use caper_abi::machine::SPACE_SHIFT;
use caper_abi::word::Word;

use super::out_of_memory;
use crate::machine::os;

const GRANULE: usize = 2 << 20;

pub struct Space {
    number: u64,
    reserved_end: usize,
}

/// The number of the space that an address or a pointer lies in.
#[inline]
pub fn space_of(word: Word) -> u64 {
    word >> SPACE_SHIFT
}

impl Space {
    pub const fn new(number: u64) -> Space {
        Space { number, reserved_end: (number << SPACE_SHIFT) as usize }
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    pub fn start(&self) -> usize {
        (self.number << SPACE_SHIFT) as usize
    }

    #[inline]
    pub fn reserve_until(&mut self, end: usize) {
        if end > self.reserved_end {
            self.grow(end.next_multiple_of(GRANULE));
        }
    }

    #[cold]
    fn grow(&mut self, end: usize) {
        if space_of(end as Word) != self.number || !os::reserve_at(self.reserved_end..end) {
            out_of_memory();
        }
        // The first granule stays on small pages, so that a short run touches little memory.
        os::prefer_huge_pages(self.reserved_end.max(self.start() + GRANULE)..end);
        self.reserved_end = end;
    }

    /// Extends this space towards `end` with memory from the end of `donor`. That is far quicker
    /// than having the system clear new pages.
    ///
    /// # Safety
    /// No live object may lie in `donor`.
    pub unsafe fn extend_from(&mut self, donor: &mut Space, end: usize) {
        let is_inside = |space: &Space| space.reserved_end > space.start();
        while is_inside(self)
            && self.reserved_end < end
            && donor.reserved_end > donor.start() + GRANULE
        {
            let granule = donor.reserved_end - GRANULE..donor.reserved_end;
            let fits = space_of(end as Word) == self.number;
            // SAFETY: the caller's promise, and nothing lies past a space's reservation.
            if !(fits && unsafe { os::relocate(granule, self.reserved_end) }) {
                return;
            }
            donor.reserved_end -= GRANULE;
            self.reserved_end += GRANULE;
        }
    }

    /// Gives the memory past `end` back to the system.
    ///
    /// # Safety
    /// No live object may lie past `end`.
    pub unsafe fn release_after(&mut self, end: usize) {
        let end = end.next_multiple_of(GRANULE);
        if end < self.reserved_end {
            // SAFETY: the caller's promise.
            unsafe { os::release(end..self.reserved_end) };
            self.reserved_end = end;
        }
    }
}
