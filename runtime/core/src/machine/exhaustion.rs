//! Makes an ordinary error of the abort that follows a failed `malloc`, and of an overflow of the
//! expander's stack where `ulimit` has kept that small.
//!
//! The allocator cannot report the failure itself, since `try_reserve` recovers from one.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::{os, termination};
use crate::exit::fatal;

static HAS_FAILED: AtomicBool = AtomicBool::new(false);
/// About where the expander's stack ends, or zero.
static EXPANDER_STACK_END: AtomicUsize = AtomicUsize::new(0);
/// How far from there its guard may lie.
const STACK_END_MARGIN: usize = 256 << 10;

struct NotingFailure;

#[global_allocator]
static ALLOCATOR: NotingFailure = NotingFailure;

fn noted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        HAS_FAILED.store(true, Ordering::Relaxed);
    }
    memory
}

// SAFETY: every request goes to the system's allocator unchanged, and so does its answer.
unsafe impl GlobalAlloc for NotingFailure {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        noted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        noted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        noted(unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(memory, layout) }
    }
}

pub trait Reserve {
    /// Gives up some memory, so that pending output and the report can be written.
    fn release();
}

impl Reserve for () {
    fn release() {}
}

pub fn report_as_error<R: Reserve>() {
    extern "C" fn handle<R: Reserve>(_signal: c_int) {
        if HAS_FAILED.load(Ordering::Relaxed) {
            R::release();
            fatal("out of memory: the system has no more to give");
        }
    }
    // SAFETY: if the handler returns, `abort` goes on to end the process as it would have.
    unsafe { libc::signal(libc::SIGABRT, handle::<R> as *const () as usize) };
}

/// Says that the caller is the first frame on a stack of `bytes`, which the expander will use.
pub fn note_expander_stack(bytes: usize) {
    EXPANDER_STACK_END.store((&raw const bytes as usize).saturating_sub(bytes), Ordering::Relaxed);
}

pub struct ExpanderGuard;

impl os::FaultHandler for ExpanderGuard {
    fn on_fault(address: usize) -> bool {
        let end = EXPANDER_STACK_END.load(Ordering::Relaxed);
        if end != 0 && address.abs_diff(end) < STACK_END_MARGIN {
            termination::fail_at_once(
                "error: out of memory: the source is nested too deep for the stack that there is \
                 room for\n  `ulimit -v` and `ulimit -d` set the limit\n",
            );
        }
        false
    }
}
