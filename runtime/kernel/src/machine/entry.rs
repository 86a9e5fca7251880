//! Where control enters Rust other than through a primitive: at start-up, to collect, and to fail.
//!
//! Only the assembly code may call the `extern "C"` functions here. It has left Scheme waiting.

use std::cell::Cell;

use caper_abi::program::Descriptor;
use caper_abi::word::Word;

use super::stack::Frame;
use super::{arguments, assembly, exhaustion, inherited_state, os, processor, program};
use crate::exit::fatal;
use crate::heap::Heap;
use crate::interrupt::{self, Cause};
use crate::value::Value;
use crate::{backtrace, failure, heap, limits};

/// No frame is this large, so an overflowing stack always lands in the guard.
const GUARD_BYTES: usize = 4 << 20;
/// The part of the guard that the REPL may run in, on its way back from an overflow.
const RESERVE_BYTES: usize = 2 << 20;
/// Shallow stacks stay on small pages, which keeps start-up quick.
const SHALLOW_BYTES: usize = 1 << 20;
const PAGE_BYTES: usize = 4 << 10;

thread_local! {
    /// The start of the stack's guard, and the size of the stack above it.
    static STACK: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// Running into a guard costs nothing until it happens, unlike a check in every procedure.
struct StackGuard;

impl exhaustion::Reserve for StackGuard {
    fn release() {
        let (guard, _) = STACK.get();
        // SAFETY: Scheme will not run again. The guard's room lets the report be made.
        unsafe { os::release(guard..guard + GUARD_BYTES) };
    }
}

impl os::FaultHandler for StackGuard {
    fn on_fault(address: usize) -> bool {
        let (guard, size) = STACK.get();
        let reserve = guard + GUARD_BYTES - RESERVE_BYTES..guard + GUARD_BYTES;
        if reserve.contains(&address) && interrupt::raise(Cause::StackFull) {
            // SAFETY: this is part of the stack's own reservation.
            unsafe { os::set_guarded(reserve, false) };
            return true;
        }
        if (guard..guard + GUARD_BYTES).contains(&address) {
            let deepest = guard + GUARD_BYTES..guard + GUARD_BYTES + size.min(PAGE_BYTES);
            // SAFETY: this is the end of the stack, next to the guard.
            let words =
                deepest.step_by(size_of::<usize>()).map(|at| unsafe { *(at as *const usize) });
            let call = backtrace::commonest_call(words).map(|call| format!("\n  {call}"));
            fatal(&format!(
                "stack overflow: the recursion is too deep, or never ends\n  \
                 the stack is limited to {}; CAPER_MAX_STACK sets the limit{}",
                limits::describe_size(size),
                call.unwrap_or_default()
            ));
        }
        exhaustion::SideStackGuard::on_fault(address)
    }
}

/// Makes the heap and the stack, and runs a compiled program on this thread.
///
/// # Safety
/// The compiler must have made `descriptor`, and a process may run only one program.
pub unsafe fn run(descriptor: &'static Descriptor) -> ! {
    program::install(descriptor);
    std::panic::set_hook(Box::new(|panic| fatal(&format!("a fault in Caper's runtime: {panic}"))));
    inherited_state::settle();
    processor::require(descriptor.processor_level);
    if let Err(message) = caper_threads::setting() {
        fatal(&message);
    }
    arguments::reserve(descriptor.most_arguments);
    // SAFETY: the caller's promise.
    unsafe { heap::start() };

    let size = limits::max_stack().next_multiple_of(PAGE_BYTES);
    let Some(guard) = os::reserve(GUARD_BYTES + size) else {
        fatal("out of memory: there is no room for the stack; CAPER_MAX_STACK sets its size")
    };
    let base = guard + GUARD_BYTES + size;
    STACK.set((guard, size));
    os::prefer_huge_pages(guard..base - SHALLOW_BYTES);
    os::catch_faults::<StackGuard>();
    exhaustion::report_as_error::<StackGuard>();
    // SAFETY: the guard and the stack were just reserved, and the compiler made the entry point.
    unsafe {
        os::set_guarded(guard..guard + GUARD_BYTES, true);
        assembly::enter(descriptor.entry, base)
    }
}

pub(super) fn stack_base() -> usize {
    let (guard, size) = STACK.get();
    guard + GUARD_BYTES + size
}

/// Does nothing unless the stack is shallow.
///
/// # Safety
/// Scheme must be waiting, and the Rust frames on its stack must be few and small.
pub unsafe fn reset_stack_guard() {
    let (guard, _) = STACK.get();
    let unused = guard..stack_base() - SHALLOW_BYTES;
    if Frame::newest().slot() > unused.end + SHALLOW_BYTES / 2 {
        // SAFETY: no frame lies there. Captured ones are in the heap.
        unsafe {
            os::discard(unused);
            os::set_guarded(guard..guard + GUARD_BYTES, true);
        }
    }
}

/// The stack has been abandoned, perhaps between a store and its write barrier, which only a full
/// collection can do without. Returns the thunk to call.
pub(super) unsafe extern "C" fn after_abandoning() -> Word {
    let state = super::state();
    state.barrier.set(Frame::newest().slot());
    state.captured_frames.set(caper_abi::word::FALSE);
    state.watermark.set(0);
    // SAFETY: no Rust code was running, and no Scheme will until this returns.
    unsafe {
        Heap::assume().request_full_collection();
        heap::collect_if_due(&mut 0);
    }
    state.restart.get()
}

/// Compiled code has reached the allocation limit.
pub(super) unsafe extern "C" fn at_limit() {
    // SAFETY: Scheme is waiting, and no primitive is running.
    unsafe { heap::collect_if_due(&mut 0) };
}

/// Returned in two registers.
#[repr(C)]
pub(super) struct Resumption {
    value: Word,
    /// Whether `value` is the failure handler, to be called, and not a result to return.
    failed: usize,
}

/// A primitive has returned with the allocation pointer at or past the limit.
pub(super) unsafe extern "C" fn after_primitive(mut result: Word) -> Resumption {
    if let Some(error) = failure::take_deferred() {
        // SAFETY: Scheme is waiting.
        let handler = failure::prepare_handler_call(unsafe { Heap::assume() }, error);
        return Resumption { value: handler.word(), failed: 1 };
    }
    // SAFETY: Scheme is waiting, and the primitive has returned.
    unsafe { heap::collect_if_due(&mut result) };
    Resumption { value: result, failed: 0 }
}

/// An inline check has failed. Returns the handler to call.
pub(super) unsafe extern "C" fn check_failed(first: Value, second: Value) -> Word {
    let return_address = Frame::newest().return_address();
    let error = failure::of_check(return_address, first, second);
    // SAFETY: Scheme is waiting.
    failure::prepare_handler_call(unsafe { Heap::assume() }, error).word()
}
