//! The machine that compiled code runs on: the state that it shares with Rust, its stack, and the
//! assembly code that joins the two. What is specific to Linux and x86-64 is kept here.
//!
//! Upper floors see only what they need of the system: calls of C, reads and writes that survive a
//! signal, forked workers, and the orderly end of the process.

#![allow(unsafe_code)]

pub(crate) mod arguments;
#[doc(hidden)]
pub mod assembly;
pub mod c_call;
mod entry;
pub(crate) mod exhaustion;
pub mod file_io;
pub(crate) mod inherited_state;
pub(crate) mod os;
mod processor;
mod program;
pub(crate) mod signal;
pub(crate) mod stack;
pub mod termination;
pub mod worker;

use std::cell::{Cell, UnsafeCell};

use caper_abi::machine::Registers;
use caper_abi::word::{self, Word};

pub(crate) use assembly::CONTROL_PRIMITIVES;
pub(crate) use entry::reset_stack_guard;
pub use entry::run;
pub use os::local_time;
pub(crate) use program::{is_running, program};

/// The state that assembly code shares with Rust.
#[repr(C)]
pub(crate) struct State {
    /// Comes first, since compiled code knows this state only as its `Registers`.
    registers: UnsafeCell<Registers>,
    /// Where `r15` is kept while Rust runs.
    pub allocation_pointer: Cell<usize>,
    /// The frame pointer of the assembly code that called Rust.
    pub frame_pointer: Cell<usize>,
    /// The free part of the remembered set's buffer.
    pub remembered_next: Cell<usize>,
    pub remembered_end: Cell<usize>,
    /// The return address slot at which the frames on the stack end.
    pub barrier: Cell<usize>,
    /// The captured segments that stand for the frames beyond the barrier.
    pub captured_frames: Cell<Word>,
    /// The return address slot beyond which no frame has run since the last collection, or 0.
    pub watermark: Cell<usize>,
    /// The return address that belongs in that slot.
    pub watermark_return: Cell<usize>,
    pub failure_handler: Cell<Word>,
    /// The thunk to call if the stack is abandoned.
    pub restart: Cell<Word>,
}

// SAFETY: only the thread that runs Scheme touches the state.
unsafe impl Sync for State {}

#[unsafe(export_name = "caper_machine")]
static STATE: State = State {
    registers: UnsafeCell::new(Registers {
        allocation_limit: 0,
        argument_buffer: 0,
        interrupted: 0,
    }),
    allocation_pointer: Cell::new(0),
    frame_pointer: Cell::new(0),
    remembered_next: Cell::new(0),
    remembered_end: Cell::new(0),
    barrier: Cell::new(0),
    captured_frames: Cell::new(word::FALSE),
    watermark: Cell::new(0),
    watermark_return: Cell::new(0),
    failure_handler: Cell::new(word::FALSE),
    restart: Cell::new(word::FALSE),
};

#[inline]
pub(crate) fn state() -> &'static State {
    &STATE
}

impl State {
    #[inline]
    pub fn allocation_limit(&self) -> usize {
        // SAFETY: no reference to the registers outlives one of these methods.
        unsafe { (*self.registers.get()).allocation_limit }
    }

    #[inline]
    pub fn set_allocation_limit(&self, limit: usize) {
        // SAFETY: as above.
        unsafe { (*self.registers.get()).allocation_limit = limit }
    }

    fn set_argument_buffer(&self, address: usize) {
        // SAFETY: as above.
        unsafe { (*self.registers.get()).argument_buffer = address }
    }

    #[inline]
    fn argument_buffer(&self) -> usize {
        // SAFETY: as above.
        unsafe { (*self.registers.get()).argument_buffer }
    }
}

/// Makes a heap, for a program that has no tables and no frames.
///
/// # Safety
/// It takes the place of [`run`].
#[cfg(test)]
pub(crate) unsafe fn start_without_program() {
    let frame: &[usize; 2] = Box::leak(Box::default());
    state().frame_pointer.set(frame.as_ptr() as usize);
    state().barrier.set(&raw const frame[1] as usize);
    // SAFETY: a descriptor is all numbers, and the collector reads nothing from empty tables.
    unsafe {
        program::install(Box::leak(Box::new(std::mem::zeroed())));
        crate::heap::start();
    }
}
