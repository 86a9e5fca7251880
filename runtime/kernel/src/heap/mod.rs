//! The heap: precise, generational and copying.
//!
//! Objects are born in the young space, by bumping a pointer, and move to the old space if they
//! survive one collection. A full collection copies both into the spare space, which becomes the
//! old one. Allocating from Rust never collects: it runs on past the limit, and the collection
//! comes when the primitive returns.

#![allow(unsafe_code)]

mod collect;
mod copy;
mod identities;
mod large;
mod owners;
mod remembered;
mod space;

use std::cell::{OnceCell, UnsafeCell};

use caper_abi::machine::{ALLOCATION_SLACK, YOUNG_SPACE};
use caper_abi::object::{self, Kind};
use caper_abi::word::{self, WORD_BYTES, Word};

use self::identities::Identities;
use self::large::LargeObjects;
use self::owners::Owners;
use self::remembered::Remembered;
use self::space::{Space, space_of};
use crate::error::{Error, Result};
use crate::exit::fatal;
use crate::limits;
use crate::machine::state;
use crate::value::Owner;

/// Objects of this size are not worth copying.
const LARGE_WORDS: usize = (512 << 10) / WORD_BYTES;
/// No heap is limited to less, which spares small programs the cost of finding the limit.
const SMALLEST_LIMIT: usize = 8 << 20;

struct Heap {
    young: Space,
    nursery_size: usize,
    old: Space,
    old_end: usize,
    spare: Space,
    large: LargeObjects,
    owners: Owners,
    identities: Identities,
    remembered: Remembered,
    /// The size of the old generation at which the next collection is a full one.
    full_threshold: usize,
    max_bytes: OnceCell<usize>,
    requested: bool,
    full_requested: bool,
    /// Whether to collect at every opportunity, in order to flush out missing roots.
    stress: bool,
    collections: usize,
    full_collections: usize,
    minor_streak: usize,
}

struct Shared(UnsafeCell<Heap>);

// SAFETY: only the thread that runs Scheme touches the heap.
unsafe impl Sync for Shared {}

static HEAP: Shared = Shared(UnsafeCell::new(Heap {
    young: Space::new(YOUNG_SPACE),
    nursery_size: collect::SMALLEST_NURSERY,
    old: Space::new(YOUNG_SPACE + 1),
    old_end: 0,
    spare: Space::new(YOUNG_SPACE + 2),
    large: LargeObjects::new(),
    owners: Owners::new(),
    identities: Identities::new(),
    remembered: Remembered::new(),
    full_threshold: collect::SMALLEST_GROWTH,
    max_bytes: OnceCell::new(),
    requested: false,
    full_requested: false,
    stress: false,
    collections: 0,
    full_collections: 0,
    minor_streak: 0,
}));

#[inline]
fn with_heap<T>(action: impl FnOnce(&mut Heap) -> T) -> T {
    // SAFETY: no action in this module calls back into `with_heap`.
    action(unsafe { &mut *HEAP.0.get() })
}

impl Heap {
    fn max_bytes(&self) -> usize {
        *self.max_bytes.get_or_init(limits::max_heap)
    }

    fn allows(&self, bytes: usize) -> bool {
        bytes <= SMALLEST_LIMIT || bytes <= self.max_bytes()
    }

    fn request_collection(&mut self) {
        self.requested = true;
        request_attention();
    }
}

pub(crate) fn start() {
    with_heap(|heap| {
        heap.old_end = heap.old.start();
        heap.remembered.clear();
        if let Some(size) = limits::size_setting("SCHEME_HEAPSIZE") {
            heap.nursery_size = size.min(heap.max_bytes() / 2).max(heap.nursery_size);
            heap.full_threshold = heap.full_threshold.max(heap.nursery_size);
        }
        state().allocation_pointer.set(heap.young.start());
        heap.collect_if_due(&mut 0);
        if std::env::var_os("CAPER_GC_STRESS").is_some_and(|value| value != "0") {
            heap.stress = true;
            request_attention();
        }
    });
}

#[cold]
pub(crate) fn out_of_memory() -> ! {
    fatal(&format!(
        "out of memory\n  the heap is limited to {}; CAPER_MAX_HEAP sets the limit",
        limits::describe_size(limits::max_heap())
    ))
}

/// Makes the next check of the allocation limit enter the runtime.
pub(crate) fn request_attention() {
    state().set_allocation_limit(0);
}

/// Has a full collection run when the current primitive returns.
pub fn request_full_collection() {
    with_heap(|heap| {
        heap.full_requested = true;
        heap.request_collection();
    });
}

/// Collects if it is time to, with `result` as one more root, and sets the limit afresh.
pub(crate) fn collect_if_due(result: &mut Word) {
    with_heap(|heap| heap.collect_if_due(result));
}

#[inline]
pub(crate) fn allocate_small(words: usize) -> *mut Word {
    let start = state().allocation_pointer.get();
    let end = start + words * WORD_BYTES;
    state().allocation_pointer.set(end);
    if end > state().allocation_limit() {
        overrun_nursery(end);
    }
    start as *mut Word
}

#[inline(never)]
fn overrun_nursery(end: usize) {
    with_heap(|heap| {
        if !heap.allows(heap.young_bytes().saturating_sub(heap.nursery_size)) {
            out_of_memory();
        }
        heap.young.reserve_until(end + ALLOCATION_SLACK);
    });
}

/// Allocates an object and writes its header. One that could never fit is an error to catch.
#[inline]
pub(crate) fn allocate(kind: Kind, length: usize) -> Result<*mut Word> {
    let header = kind.header(length.min(usize::MAX >> 12));
    let words = object::size_in_words(header);
    let object =
        if words < LARGE_WORDS { allocate_small(words) } else { allocate_large(words, length)? };
    // SAFETY: the object was just allocated.
    unsafe { *object = header };
    Ok(object)
}

fn allocate_large(words: usize, length: usize) -> Result<*mut Word> {
    with_heap(|heap| {
        let object = heap.allows(words * WORD_BYTES).then(|| heap.large.allocate(words)).flatten();
        if heap.old_bytes() > heap.full_threshold {
            heap.request_collection();
        }
        object.ok_or_else(|| Error::too_long(length.into()))
    })
}

/// Whether that much data is within the heap's limit.
pub fn could_hold(bytes: usize) -> bool {
    with_heap(|heap| heap.allows(bytes))
}

/// As many of `bytes` as one foreign object may own, which leaves a quarter of the limit for the rest.
pub fn share_for_one_owner(bytes: usize) -> usize {
    let limit = |heap: &mut Heap| heap.max_bytes().max(SMALLEST_LIMIT);
    if could_hold(bytes + bytes / 3) { bytes } else { with_heap(limit) / 4 * 3 }
}

#[inline]
pub fn is_young_pointer(value: Word) -> bool {
    space_of(value) == YOUNG_SPACE && word::is_pointer(value)
}

/// The write barrier: `value` has been stored at `field`.
#[inline]
pub(crate) fn note_store(field: *mut Word, value: Word) {
    if space_of(field as Word) != YOUNG_SPACE && is_young_pointer(value) {
        remembering(|remembered| remembered.add(field));
    }
}

/// The write barrier for `count` fields in a row.
#[inline]
pub(crate) fn note_stores(first: *mut Word, count: usize) {
    if space_of(first as Word) != YOUNG_SPACE && count > 0 {
        remembering(|remembered| remembered.add_run(first, count));
    }
}

pub(crate) extern "C" fn make_room_to_remember() {
    remembering(Remembered::make_room);
}

fn remembering(action: impl FnOnce(&mut Remembered)) {
    with_heap(|heap| {
        action(&mut heap.remembered);
        if heap.remembered.is_crowded() {
            heap.request_collection();
        }
    });
}

/// Keeps `owner` for as long as the foreign `object` lives.
pub(crate) fn adopt(object: Word, owner: Box<dyn Owner>, weight: usize) {
    with_heap(|heap| {
        heap.owners.adopt(object, owner, weight);
        if heap.owners.young_weight > limits::foreign_growth() {
            heap.request_collection();
        }
    });
}

/// A number that the object keeps for as long as it lives.
pub fn identity(object: Word) -> usize {
    with_heap(|heap| heap.identities.of(object))
}

/// Counts memory that something owns outside the heap, until a full collection weighs it afresh.
pub fn note_foreign_growth(bytes: usize) {
    with_heap(|heap| {
        heap.owners.old_weight += bytes;
        if heap.old_bytes() > heap.full_threshold {
            heap.request_collection();
        }
    });
}

pub struct Statistics {
    pub bytes_in_use: usize,
    /// The part of that which foreign objects own.
    pub foreign_bytes: usize,
    pub collections: usize,
    pub full_collections: usize,
}

#[inline]
pub fn statistics() -> Statistics {
    with_heap(|heap| Statistics {
        bytes_in_use: heap.young_bytes() + heap.owners.young_weight + heap.old_bytes(),
        foreign_bytes: heap.owners.young_weight + heap.owners.old_weight,
        collections: heap.collections,
        full_collections: heap.full_collections,
    })
}
