//! The heap, and its collector, which is precise, generational and copying.
//!
//! Objects are born in the young space, or *nursery*, by advancing a pointer. A *minor* collection
//! moves those that are still live to the old space. A *full* one copies both spaces into the spare
//! space, which becomes the old one. Allocating from Rust never collects: it runs on past the
//! nursery's limit, and the collection comes when the primitive returns.
//!
//! A primitive reaches all this through a [`Heap`].

#![allow(unsafe_code)]

mod access;
mod collect;
mod copy;
mod identities;
mod large;
mod owners;
mod remembered;
mod space;

use std::cell::{Cell, UnsafeCell};
use std::sync::OnceLock;

use caper_abi::machine::{ALLOCATION_SLACK, YOUNG_SPACE};
use caper_abi::object::{self, Kind};
use caper_abi::word::{self, WORD_BYTES, Word};

pub use self::access::{Heap, Statistics};
use self::identities::Identities;
use self::large::LargeObjects;
use self::owners::Owners;
use self::remembered::Remembered;
use self::space::{Space, space_of};
use crate::error::{Error, Result};
use crate::exit::fatal;
use crate::limits;
use crate::machine::state;
use crate::value::{ForeignObject, Owner, Value};

/// Objects of this size are not worth copying.
const LARGE_WORDS: usize = (512 << 10) / WORD_BYTES;
/// No heap is limited to less, which spares small programs the cost of finding the limit.
const SMALLEST_LIMIT: usize = 8 << 20;

struct Collector {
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
    requested: bool,
    full_requested: bool,
    /// Whether to collect at every opportunity, in order to flush out missing roots.
    stress: bool,
    collections: usize,
    full_collections: usize,
    minor_streak: usize,
}

struct Shared(UnsafeCell<Collector>);

// SAFETY: only the thread that runs Scheme touches the heap.
unsafe impl Sync for Shared {}

static COLLECTOR: Shared = Shared(UnsafeCell::new(Collector {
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
    requested: false,
    full_requested: false,
    stress: false,
    collections: 0,
    full_collections: 0,
    minor_streak: 0,
}));

thread_local! {
    /// Whether this thread runs Scheme, and is not collecting. Code that has a [`Heap`] knows that.
    static IS_OPEN: Cell<bool> = const { Cell::new(false) };
}

/// Callers have a [`Heap`] or an object, or have looked at [`IS_OPEN`], or were called by Scheme.
#[inline]
fn with_collector<T>(action: impl FnOnce(&mut Collector) -> T) -> T {
    // SAFETY: this is the thread that runs Scheme. No action calls back into `with_collector`,
    // since the code of foreign classes that a collection runs has no `Heap`, and finds the heap
    // closed.
    action(unsafe { &mut *COLLECTOR.0.get() })
}

impl Collector {
    fn request_collection(&mut self) {
        self.requested = true;
        request_attention();
    }
}

/// # Safety
/// It may be called once in a process, on the thread that will run Scheme.
pub(crate) unsafe fn start() {
    with_collector(|heap| {
        heap.old_end = heap.old.start();
        heap.remembered.clear();
        if let Some(size) = limits::size_setting("SCHEME_HEAPSIZE") {
            heap.nursery_size = size.min(max_bytes() / 2).max(heap.nursery_size);
            heap.full_threshold = heap.full_threshold.max(heap.nursery_size);
        }
        state().allocation_pointer.set(heap.young.start());
        heap.collect_if_due(&mut 0);
        if std::env::var_os("CAPER_GC_STRESS").is_some_and(|value| value != "0") {
            heap.stress = true;
            request_attention();
        }
    });
    IS_OPEN.set(true);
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

/// Collects if it is time to, with `result` as one more root, and sets the limit afresh.
///
/// # Safety
/// Scheme must be waiting for the runtime, on this thread, and no [`Heap`] may be in use.
pub(crate) unsafe fn collect_if_due(result: &mut Word) {
    IS_OPEN.set(false);
    with_collector(|heap| heap.collect_if_due(result));
    IS_OPEN.set(true);
}

/// Says that the process is ending, perhaps from the middle of the collector's work.
pub(crate) fn close() {
    IS_OPEN.set(false);
}

#[inline]
pub(crate) fn allocate_small(_: Heap, words: usize) -> *mut Word {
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
    with_collector(|heap| {
        if !could_hold(heap.young_bytes().saturating_sub(heap.nursery_size)) {
            out_of_memory();
        }
        heap.young.reserve_until(end + ALLOCATION_SLACK);
    });
}

/// Allocates an object and writes its header. One that could never fit is an error to catch.
#[inline]
pub(crate) fn allocate(heap: Heap, kind: Kind, length: usize) -> Result<*mut Word> {
    let header = kind.header(length.min(usize::MAX >> 12));
    let words = object::size_in_words(header);
    let object = if words < LARGE_WORDS {
        allocate_small(heap, words)
    } else {
        allocate_large(words, length)?
    };
    // SAFETY: the object was just allocated.
    unsafe { *object = header };
    Ok(object)
}

fn allocate_large(words: usize, length: usize) -> Result<*mut Word> {
    with_collector(|heap| {
        let object = could_hold(words * WORD_BYTES).then(|| heap.large.allocate(words)).flatten();
        if heap.old_bytes() > heap.full_threshold {
            heap.request_collection();
        }
        object.ok_or_else(|| Error::too_long(length.into()))
    })
}

fn max_bytes() -> usize {
    static MAX_BYTES: OnceLock<usize> = OnceLock::new();
    *MAX_BYTES.get_or_init(limits::max_heap)
}

/// Whether that much data is within the heap's limit.
#[inline]
pub fn could_hold(bytes: usize) -> bool {
    bytes <= SMALLEST_LIMIT || bytes <= max_bytes()
}

/// As many of `bytes` as one foreign object may own, which leaves a quarter of the limit for the
/// rest.
pub fn share_for_one_owner(bytes: usize) -> usize {
    if could_hold(bytes + bytes / 3) { bytes } else { max_bytes().max(SMALLEST_LIMIT) / 4 * 3 }
}

#[inline]
pub(crate) fn is_young_pointer(value: Word) -> bool {
    space_of(value) == YOUNG_SPACE && word::is_pointer(value)
}

/// The write barrier: `value` has been stored at `field`.
///
/// # Safety
/// It must be a field of a live object.
#[inline]
pub(crate) unsafe fn note_store(field: *mut Word, value: Word) {
    if space_of(field as Word) != YOUNG_SPACE && is_young_pointer(value) {
        remember(field);
    }
}

/// The write barrier for `count` fields in a row.
///
/// # Safety
/// They must be fields of a live object, and hold values.
#[inline]
pub(crate) unsafe fn note_stores(first: *mut Word, count: usize) {
    if space_of(first as Word) != YOUNG_SPACE && count > 0 {
        remember_run(first, count);
    }
}

fn remember(field: *mut Word) {
    remembering(|remembered| remembered.add(field));
}

fn remember_run(first: *mut Word, count: usize) {
    remembering(|remembered| remembered.add_run(first, count));
}

pub(crate) extern "C" fn make_room_to_remember() {
    remembering(Remembered::make_room);
}

fn remembering(action: impl FnOnce(&mut Remembered)) {
    with_collector(|heap| {
        action(&mut heap.remembered);
        if heap.remembered.is_crowded() {
            heap.request_collection();
        }
    });
}

/// Keeps `owner` for as long as the foreign `object` lives.
pub(crate) fn adopt(object: ForeignObject, owner: Owner, weight: usize) {
    with_collector(|heap| {
        heap.owners.adopt(Value::from(object).word(), owner, weight);
        if heap.owners.young_weight > limits::foreign_growth() {
            heap.request_collection();
        }
    });
}

/// For a worker, in which dropping what its parent owns might flush a buffer or delete a file.
pub(crate) fn disown_foreign_objects(_: Heap) {
    with_collector(|heap| heap.owners.forget_all());
}

/// Counts memory that something owns outside the heap, until a full collection weighs it afresh.
/// It does nothing on another thread, or when a collection is dropping a dead object's value.
pub fn note_foreign_growth(bytes: usize) {
    if !IS_OPEN.get() {
        return;
    }
    with_collector(|heap| {
        heap.owners.old_weight += bytes;
        if heap.old_bytes() > heap.full_threshold {
            heap.request_collection();
        }
    });
}
