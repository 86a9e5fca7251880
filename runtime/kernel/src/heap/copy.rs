//! The copying loop (Cheney, "A Nonrecursive List Compacting Algorithm").
//!
//! It uses no stack, whatever the shape of the data. A moved object leaves its new pointer where
//! its header was. A moved pair has no header, so it leaves `MOVED` in its car and the pointer in
//! its cdr.

use std::ops::Range;

use caper_abi::machine::YOUNG_SPACE;
use caper_abi::object::{self, Kind, field};
use caper_abi::word::{self, Word};

use super::large::LargeObjects;
use super::space::space_of;
use crate::machine::program;
use crate::machine::stack::Segment;

/// Objects up to this many words are copied in a loop, which beats a call.
const SHORT_OBJECT: usize = 12;

/// One collection. A minor one moves young objects; a `FULL` one moves those in `old_space` too.
pub struct Copier<const FULL: bool> {
    /// The objects between these two have been copied, but still hold their old pointers.
    scanned: *mut Word,
    free: *mut Word,
    old_space: u64,
    literals: Range<*mut Word>,
    unscanned_large: Vec<*mut Word>,
}

fn address(pointer: Word) -> *mut Word {
    (pointer & !word::TAG_MASK) as *mut Word
}

impl<const FULL: bool> Copier<FULL> {
    /// # Safety
    /// There must be room at `destination` for everything in the spaces being emptied. Every address
    /// given to the copier must hold a value, and all of the roots must be given before it finishes.
    pub unsafe fn new(destination: usize, old_space: u64) -> Self {
        let free = destination as *mut Word;
        let literals = program().literals();
        Copier { scanned: free, free, old_space, literals, unscanned_large: Vec::new() }
    }

    #[inline(always)]
    fn is_moving(&self, pointer: Word) -> bool {
        space_of(pointer) == YOUNG_SPACE || (FULL && space_of(pointer) == self.old_space)
    }

    /// Makes the value at `place` survive, and updates it.
    #[inline(always)]
    pub fn visit(&mut self, place: *mut Word) {
        // SAFETY: `place` holds a value, so if that is a pointer, it is to an object.
        unsafe {
            let value = *place;
            if !word::is_pointer(value) {
            } else if self.is_moving(value) {
                let is_pair = value & word::TAG_MASK == word::PAIR_TAG;
                *place = if is_pair { self.move_list(value) } else { self.move_object(value) };
            } else if FULL
                && space_of(value) != space_of(self.free as Word)
                && !self.literals.contains(&address(value))
                && LargeObjects::mark(address(value))
            {
                self.unscanned_large.push(address(value));
            }
        }
    }

    pub fn visit_all(&mut self, places: Range<*mut Word>) {
        let mut place = places.start;
        while place < places.end {
            self.visit(place);
            place = place.wrapping_add(1);
        }
    }

    /// Moves a pair and the pairs that follow it, which keeps a list in order in memory.
    #[inline(always)]
    unsafe fn move_list(&mut self, pair: Word) -> Word {
        // SAFETY: each `from` is a pair in a space being emptied, and `free` has room for it.
        unsafe {
            let mut from = address(pair);
            if *from.add(field::CAR) == word::MOVED {
                return *from.add(field::CDR);
            }
            let mut to = self.free;
            let moved = to as Word | word::PAIR_TAG;
            loop {
                let (car, cdr) = (*from.add(field::CAR), *from.add(field::CDR));
                *from.add(field::CAR) = word::MOVED;
                *from.add(field::CDR) = to as Word | word::PAIR_TAG;
                *to.add(field::CAR) = car;
                from = address(cdr);
                if cdr & word::TAG_MASK != word::PAIR_TAG
                    || !self.is_moving(cdr)
                    || *from.add(field::CAR) == word::MOVED
                {
                    *to.add(field::CDR) = cdr;
                    self.free = to.add(2);
                    return moved;
                }
                *to.add(field::CDR) = to.add(2) as Word | word::PAIR_TAG;
                to = to.add(2);
            }
        }
    }

    #[inline(always)]
    unsafe fn move_object(&mut self, pointer: Word) -> Word {
        // SAFETY: `from` is an object in a space being emptied, and `free` has room for it.
        unsafe {
            let from = address(pointer);
            let header = *from;
            if word::is_pointer(header) {
                return header;
            }
            let (to, words) = (self.free, object::size_in_words(header));
            if words <= SHORT_OBJECT {
                // Volatile keeps the optimiser from turning the loop back into a call.
                (0..words).for_each(|index| to.add(index).write_volatile(*from.add(index)));
            } else {
                std::ptr::copy_nonoverlapping(from, to, words);
            }
            self.free = to.add(words);
            *from = to as Word | (pointer & word::TAG_MASK);
            *from
        }
    }

    /// Visits the word at `place`, or what an object that starts there needs beyond having its
    /// following words scanned in turn. Returns the next word to scan.
    #[inline(always)]
    fn scan(&mut self, place: *mut Word) -> *mut Word {
        // SAFETY: callers step through whole objects, so `place` holds a header or a value.
        let word = unsafe { *place };
        if word::is_pointer(word) {
            self.visit(place);
            return place.wrapping_add(1);
        }
        place.wrapping_add(match Kind::of_header(word) {
            None
            | Some(Kind::Vector | Kind::Record | Kind::Cell)
            | Some(Kind::Values | Kind::Ratio | Kind::Complex) => 1,
            Some(Kind::Closure) => field::CLOSURE_CAPTURES,
            Some(Kind::Frames) => {
                self.visit_segment(place);
                object::size_in_words(word)
            }
            Some(_) => object::size_in_words(word),
        })
    }

    #[inline(never)]
    fn visit_segment(&mut self, segment: *mut Word) {
        self.visit(segment.wrapping_add(field::FRAMES_NEXT));
        // SAFETY: the caller has found the header of a segment there.
        for frame in unsafe { Segment::at(segment) }.frames() {
            frame.roots().for_each(|root| self.visit(root));
        }
    }

    /// Visits every field of a run of objects that do not move.
    pub fn scan_all(&mut self, objects: Range<*mut Word>) {
        let mut place = objects.start;
        while place < objects.end {
            place = self.scan(place);
        }
    }

    /// Moves everything that the roots lead to, and returns the end of the copies.
    pub fn finish(&mut self) -> usize {
        loop {
            let mut place = self.scanned;
            while place < self.free {
                place = self.scan(place);
            }
            self.scanned = place;
            let Some(large) = self.unscanned_large.pop() else { return self.free as usize };
            // SAFETY: a large object starts with its header.
            let words = object::size_in_words(unsafe { *large });
            self.scan_all(large..large.wrapping_add(words));
        }
    }

    /// After `finish`, where an object now is, or `None` if it has died.
    pub fn survivor(&self, pointer: Word) -> Option<Word> {
        if !self.is_moving(pointer) {
            return Some(pointer);
        }
        // SAFETY: the emptied spaces are kept until the collection is over.
        let field = |index: usize| unsafe { *address(pointer).add(index) };
        if pointer & word::TAG_MASK == word::PAIR_TAG {
            return (field(field::CAR) == word::MOVED).then(|| field(field::CDR));
        }
        Some(field(field::HEADER)).filter(|&header| word::is_pointer(header))
    }
}
