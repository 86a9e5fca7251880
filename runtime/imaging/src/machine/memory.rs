//! Making the memory of large images cheap to obtain.
//!
//! Faulting in a fresh page of 4 KB takes longer than most operations spend on its pixels. And as a
//! collector frees images in batches, glibc would return their pages to the system each time.

#![allow(unsafe_code)]

use super::spares;

const LARGE_BYTES: usize = 128 << 10;

/// Calls `allocate`, which returns an untouched buffer of `bytes` bytes at `address(buffer)`.
pub fn obtain<B>(
    bytes: usize,
    allocate: impl FnOnce() -> Option<B>,
    address: impl FnOnce(&B) -> usize,
) -> Option<B> {
    if bytes < LARGE_BYTES {
        return allocate();
    }
    if bytes >= spares::LEAST_BYTES {
        spares::free();
    }
    system::keep_freed_pages();
    allocate().inspect(|buffer| system::prefer_huge_pages(address(buffer), bytes))
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod system {
    use std::sync::Once;

    const PAGE_BYTES: usize = 4 << 10;
    /// The allocator's heap grows by this much more than it needs, and keeps as much when it shrinks.
    const SPARE_BYTES: usize = 64 << 20;
    /// The most that glibc will place in its heap when that has to grow.
    const LARGEST_IN_HEAP: i32 = 32 << 20;

    pub fn keep_freed_pages() {
        static TUNED: Once = Once::new();
        // SAFETY: these settings change only where later blocks are placed.
        TUNED.call_once(|| unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
            libc::mallopt(libc::M_TOP_PAD, SPARE_BYTES as i32);
        });
    }

    /// For a buffer near the top of the heap this covers the spare room too, which must be marked
    /// before the allocator writes a header into it.
    pub fn prefer_huge_pages(address: usize, bytes: usize) {
        // SAFETY: an increment of 0 only reports where the heap ends.
        let heap_end = unsafe { libc::sbrk(0) } as usize;
        let near_top = heap_end.wrapping_sub(address + bytes) <= SPARE_BYTES + 2 * PAGE_BYTES;
        let end = if near_top { heap_end } else { address + bytes };
        let start = address / PAGE_BYTES * PAGE_BYTES;
        // SAFETY: this advice does not change the contents of memory.
        unsafe { libc::madvise(start as *mut libc::c_void, end - start, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod system {
    pub fn keep_freed_pages() {}
    pub fn prefer_huge_pages(_address: usize, _bytes: usize) {}
}
