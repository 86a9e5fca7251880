//! Primitives that let Scheme code steer and observe the collector.

use caper_kernel::frames;
use caper_kernel::heap::{Heap, Statistics};
use caper_kernel::limits::{self, describe_size};
use caper_kernel::symbol::Symbol;
use caper_kernel::value::Value;

primitives! {
    /// Collects all garbage now.
    "%collect-garbage" => Impure fn collect_garbage(heap: Heap) -> () {
        heap.request_full_collection();
    }

    /// How many bytes the heap holds, counting garbage that has not been collected yet.
    "%heap-size" => Impure fn heap_size(heap: Heap) -> usize {
        heap.statistics().bytes_in_use
    }

    /// How many collections there have been, or only how many full ones. Young objects move in
    /// every collection, and old ones in full collections.
    "%collection-count" => Impure fn collection_count(heap: Heap, only_full: bool) -> usize {
        let statistics = heap.statistics();
        if only_full { statistics.full_collections } else { statistics.collections }
    }

    /// How many bytes foreign objects, such as images, own outside the heap.
    "%foreign-size" => Impure fn foreign_size(heap: Heap) -> usize {
        heap.statistics().foreign_bytes
    }

    /// How much that may grow before it brings on a collection.
    "%foreign-growth" => Impure fn foreign_growth() -> usize {
        limits::foreign_growth()
    }

    /// A few lines on the memory in use and its limits.
    "%memory-report" => Impure fn memory_report(heap: Heap) -> String {
        let Statistics { bytes_in_use, foreign_bytes, collections, full_collections } =
            heap.statistics();
        format!(
            "Caper {}, running on a {}-bit machine.\n\
             Heap   : {} bytes used of at most {}, after {collections} collections \
             ({full_collections} full).\n\
             AuxMem : {foreign_bytes} bytes used, collected after each {} more.\n\
             Symbols: {} in the table.\n\
             Stack  : {} bytes used of at most {}.\n",
            env!("CARGO_PKG_VERSION"),
            usize::BITS,
            bytes_in_use - foreign_bytes,
            describe_size(limits::max_heap()),
            describe_size(limits::foreign_growth()),
            Symbol::count(),
            frames::depth(heap),
            describe_size(limits::max_stack()),
        )
    }

    /// Whether a value is an object that the next collection will move.
    "%young?" => Impure fn is_young(value: Value) -> bool {
        value.is_young()
    }
}
