//! Makes an ordinary error of two ways to run out of memory that would otherwise kill the process.
//!
//! One is the abort that follows a failed `malloc`. The allocator cannot report the failure itself,
//! since `try_reserve` recovers from one, so it only takes note for the handler of the abort.
//!
//! The other is the overflow of a *side stack*: one that an upper floor has made for deeply
//! recursive Rust code, and that `ulimit` has kept small.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_int;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::{os, termination};
use crate::exit::fatal;

static HAS_FAILED: AtomicBool = AtomicBool::new(false);
/// What to write if the side stack overflows.
static OVERFLOW_REPORT: OnceLock<&str> = OnceLock::new();
/// About where the side stack ends, or zero.
static SIDE_STACK_END: AtomicUsize = AtomicUsize::new(0);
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

/// Says that the caller is the first frame on a side stack of `bytes`. If that overflows, `report`
/// is written to standard error, and the run ends with an error.
pub fn note_side_stack(bytes: usize, report: &'static str) {
    OVERFLOW_REPORT.get_or_init(|| report);
    SIDE_STACK_END.store((&raw const bytes as usize).saturating_sub(bytes), Ordering::Relaxed);
}

pub struct SideStackGuard;

impl os::FaultHandler for SideStackGuard {
    fn on_fault(address: usize) -> bool {
        let end = SIDE_STACK_END.load(Ordering::Relaxed);
        if end != 0 && address.abs_diff(end) < STACK_END_MARGIN {
            termination::fail_at_once(OVERFLOW_REPORT.get().unwrap_or(&""));
        }
        false
    }
}
