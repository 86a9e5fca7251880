//! The token that gives a primitive the use of the heap.

use std::marker::PhantomData;

use caper_abi::word;

use super::with_collector;
use crate::value::Value;

/// Proof that this thread runs Scheme, and that no garbage is collected during `'h`.
///
/// It has no size, so passing it costs nothing. A primitive gets one by naming it as a parameter,
/// and needs one to make an object. `'h` ends when the primitive returns, and every value and
/// handle has that lifetime too. So Rust refuses to let one be kept until the object may have
/// moved.
#[derive(Clone, Copy)]
pub struct Heap<'h>(PhantomData<&'h *const ()>);

pub struct Statistics {
    pub bytes_in_use: usize,
    /// The part of that which foreign objects own.
    pub foreign_bytes: usize,
    pub collections: usize,
    pub full_collections: usize,
}

impl Heap<'_> {
    /// # Safety
    /// Scheme must be waiting for the runtime, on this thread, and must go on waiting for as long
    /// as the result or any value that comes of it is in use.
    #[inline]
    pub const unsafe fn assume() -> Self {
        Heap(PhantomData)
    }

    /// Has a full collection run when the current primitive returns.
    pub fn request_full_collection(self) {
        with_collector(|heap| {
            heap.full_requested = true;
            heap.request_collection();
        });
    }

    /// A number that an object keeps for as long as it lives, wherever it moves.
    pub fn identity(self, object: Value) -> usize {
        assert!(word::is_pointer(object.word()));
        with_collector(|heap| heap.identities.of(object.word()))
    }

    #[inline]
    pub fn statistics(self) -> Statistics {
        with_collector(|heap| Statistics {
            bytes_in_use: heap.young_bytes() + heap.owners.young_weight + heap.old_bytes(),
            foreign_bytes: heap.owners.young_weight + heap.owners.old_weight,
            collections: heap.collections,
            full_collections: heap.full_collections,
        })
    }
}
