//! The machine that compiled code runs on: shared state, the stack, and the assembly that joins
//! compiled code to Rust. What is specific to Linux and x86-64 is kept here.

#![allow(unsafe_code)]

pub mod arguments;
pub mod assembly;
pub mod c_call;
mod entry;
pub mod exhaustion;
pub mod file_io;
pub mod inherited_state;
pub mod os;
mod processor;
mod program;
pub mod signal;
pub mod stack;
pub mod termination;

use std::cell::{Cell, UnsafeCell};

use caper_abi::machine::Registers;
use caper_abi::word::{self, Word};

pub use assembly::CONTROL_PRIMITIVES;
pub use entry::{reset_stack_guard, run};
pub use program::program;

/// The state that assembly code shares with Rust.
#[repr(C)]
pub struct State {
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
    pub evaluator_store: Cell<Word>,
}

// SAFETY: only the thread that runs Scheme touches the state.
unsafe impl Sync for State {}

#[unsafe(export_name = "caper_machine")]
pub static STATE: State = State {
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
    evaluator_store: Cell::new(word::FALSE),
};

#[inline]
pub fn state() -> &'static State {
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
