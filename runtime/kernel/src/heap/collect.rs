//! When to collect, what the roots are, and how the heap grows and shrinks.

use std::mem;

use caper_abi::machine::ALLOCATION_SLACK;
use caper_abi::word::{self, WORD_BYTES, Word};

use super::copy::Copier;
use super::{Collector, could_hold, max_bytes, out_of_memory};
use crate::interrupt::{self, Cause};
use crate::limits;
use crate::machine::{program, stack, state};
use crate::value::all_roots;

/// The nursery starts small enough to stay in the cache. It doubles while much of it survives,
/// since that gives objects longer to die, and halves again while little does.
pub const SMALLEST_NURSERY: usize = 1 << 20;
const LARGEST_NURSERY: usize = 16 << 20;
const MUCH_SURVIVES: usize = 32;
const LITTLE_SURVIVES: usize = 512;

/// The old generation may grow by this much, or double, between full collections.
pub const SMALLEST_GROWTH: usize = 24 << 20;
/// Up to this size, it may treble if a collection has freed little.
const LARGEST_HASTY_GROWTH: usize = 128 << 20;

/// A large picture is live at the collection that its making brings on, and so becomes old at once.
/// To free such soon, a collection is a full one if new foreign objects own this many times as much
/// as it would have to look at.
const FOREIGN_MAJORITY: usize = 8;

/// Under stress, a full collection comes after one minor one for each this many old bytes.
const STRESS_BYTES_PER_COLLECTION: usize = 256;
/// What the stress mode overwrites dead objects with: a pair pointer to nowhere.
const POISON: Word = 0xDEAD_0000_0000_0000 | word::PAIR_TAG;

impl Collector {
    #[inline]
    pub(super) fn young_bytes(&self) -> usize {
        state().allocation_pointer.get() - self.young.start()
    }

    #[inline]
    pub(super) fn old_bytes(&self) -> usize {
        self.old_end - self.old.start() + self.large.bytes + self.owners.old_weight
    }

    pub(super) fn collect_if_due(&mut self, result: &mut Word) {
        if self.stress || self.requested || self.young_bytes() >= self.nursery_size {
            self.collect(result);
        }
        let nursery_end = self.young.start() + self.nursery_size;
        self.young.reserve_until(nursery_end + ALLOCATION_SLACK);
        state().set_allocation_limit(if self.stress { 0 } else { nursery_end });
    }

    fn collect(&mut self, result: &mut Word) {
        let young_bytes = self.young_bytes();
        let overdue = self.stress
            && self.minor_streak
                > (self.old_bytes() + stack::depth()) / STRESS_BYTES_PER_COLLECTION;
        let is_due = self.old_bytes() > self.full_threshold || self.is_mostly_foreign();
        if mem::take(&mut self.full_requested) || overdue || is_due {
            self.collect_everything(result);
        } else {
            self.collect_young(result);
        }
        self.collections += 1;
        self.requested = false;
        self.remembered.clear();
        stack::mark_scanned();

        let start = self.young.start();
        state().allocation_pointer.set(start);
        // SAFETY: everything live has left the young space.
        unsafe {
            if self.stress {
                std::slice::from_raw_parts_mut(start as *mut Word, young_bytes / WORD_BYTES)
                    .fill(POISON);
            }
            self.young.release_after(
                start + self.nursery_size.max(LARGEST_NURSERY) + 2 * ALLOCATION_SLACK,
            );
        }
    }

    fn is_mostly_foreign(&self) -> bool {
        let literals = program().literals();
        let scanned = self.old_bytes() - self.owners.old_weight
            + stack::depth()
            + (literals.end.addr() - literals.start.addr());
        self.owners.young_weight > limits::foreign_growth().max(FOREIGN_MAJORITY * scanned)
    }

    fn collect_young(&mut self, result: &mut Word) {
        self.old.reserve_until(self.old_end + self.young_bytes());
        // SAFETY: the room was just reserved, and the roots follow.
        let mut copier = unsafe { Copier::<false>::new(self.old_end, self.old.number()) };
        self.remembered.fields().for_each(|field| copier.visit(field));
        self.remembered.runs().iter().for_each(|run| copier.visit_all(run.clone()));
        let end = self.trace(&mut copier, result);
        let survived = end - mem::replace(&mut self.old_end, end);
        self.minor_streak += 1;

        if survived > self.nursery_size / MUCH_SURVIVES && self.nursery_size < LARGEST_NURSERY {
            self.nursery_size *= 2;
        } else if survived < self.nursery_size / LITTLE_SURVIVES {
            self.nursery_size = (self.nursery_size / 2).max(SMALLEST_NURSERY);
        }
    }

    fn collect_everything(&mut self, result: &mut Word) {
        let most = self.old_end - self.old.start() + self.young_bytes();
        self.spare.reserve_until(self.spare.start() + most);
        // SAFETY: the room was just reserved, and the roots follow.
        let mut copier = unsafe { Copier::<true>::new(self.spare.start(), self.old.number()) };
        // A program may store into its literals, and the barrier records only young pointers.
        copier.scan_all(program().literals());
        let (before, emptied_end) = (self.old_bytes(), self.old_end);
        self.old_end = self.trace(&mut copier, result);
        mem::swap(&mut self.old, &mut self.spare);
        // SAFETY: every live object has been moved or marked.
        unsafe {
            self.large.sweep();
            self.spare.release_after(if self.stress { self.spare.start() } else { emptied_end });
            self.old.release_after(self.old_end);
        }
        self.full_collections += 1;
        self.minor_streak = 0;

        let live = self.old_bytes();
        if !could_hold(live) && (interrupt::is_pending() || !interrupt::raise(Cause::HeapFull)) {
            out_of_memory();
        }
        let is_growing = live > before - before / 4 && live < LARGEST_HASTY_GROWTH;
        self.full_threshold = live + SMALLEST_GROWTH.max(if is_growing { 2 * live } else { live });
        if !could_hold(self.full_threshold) {
            self.full_threshold = max_bytes().max(live + live / 8);
        }
        // The emptied pages serve for growth first, and then for the next full collection.
        // SAFETY: the spare space is empty.
        unsafe {
            self.old.extend_from(&mut self.spare, self.old_end + self.full_threshold - live);
            self.spare.release_after(self.spare.start() + self.old_end - self.old.start());
        }
    }

    /// Moves what the roots lead to, and returns the end of the copies.
    fn trace<const FULL: bool>(&mut self, copier: &mut Copier<FULL>, result: &mut Word) -> usize {
        copier.visit(result);
        copier.visit(state().captured_frames.as_ptr());
        copier.visit(state().failure_handler.as_ptr());
        copier.visit(state().restart.as_ptr());
        copier.visit_all(all_roots());
        copier.visit_all(program().globals());
        for frame in stack::frames_to_scan(FULL) {
            frame.roots().for_each(|root| copier.visit(root));
        }
        let end = copier.finish();
        self.owners.sweep(FULL, |object| copier.survivor(object));
        self.identities.sweep(FULL, &|object| copier.survivor(object));
        end
    }
}
