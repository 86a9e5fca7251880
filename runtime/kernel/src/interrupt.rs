//! Asks the running program to stop: at Ctrl-C, when the stack or the heap is full, and when a
//! deadline passes.
//!
//! Each sets a flag that every interpreted procedure looks at when it is entered. Compiled code
//! never looks, so if the flag stays set for long, the whole stack is abandoned. Only the REPL
//! watches for the first three. Anywhere else they end the process.

#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::machine::signal::{self, Response, Timer};
use crate::machine::{self, state};
use crate::value::{Procedure, Value};

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Cause {
    Interrupt = 1,
    StackFull,
    HeapFull,
    Deadline,
}

/// How much processor time compiled code gets in which to return to interpreted code.
const PATIENCE: Duration = Duration::from_millis(500);

/// A [`Cause`], or zero.
static FLAG: AtomicU8 = AtomicU8::new(0);
static IS_WATCHING: AtomicBool = AtomicBool::new(false);
static ARE_ALLOWED: AtomicBool = AtomicBool::new(true);

pub fn is_pending() -> bool {
    FLAG.load(Relaxed) != 0
}

/// What a primitive that waits calls now and then. The REPL shows the error as a BREAK.
pub fn check() -> Result<()> {
    if is_pending() { Err(Error::general("interrupted", &[])) } else { Ok(()) }
}

/// Returns whether anybody will attend to it. It is safe in a signal handler.
pub(crate) fn raise(cause: Cause) -> bool {
    if IS_WATCHING.load(Relaxed) {
        FLAG.store(cause as u8, Relaxed);
        Timer::Impatience.start(PATIENCE);
    }
    IS_WATCHING.load(Relaxed)
}

fn on_interrupt() {
    raise(Cause::Interrupt);
}

fn on_deadline() {
    FLAG.store(Cause::Deadline as u8, Relaxed);
}

/// For a worker, which has no prompt to return to.
pub(crate) fn stop_watching() {
    IS_WATCHING.store(false, Relaxed);
    FLAG.store(0, Relaxed);
    if ARE_ALLOWED.load(Relaxed) {
        signal::respond_to_interrupt(Response::End);
    }
}

/// Clears the flag, and says why it was set.
pub fn take() -> Option<Cause> {
    let index = FLAG.swap(0, Relaxed).checked_sub(1)?;
    Timer::Impatience.stop();
    Some([Cause::Interrupt, Cause::StackFull, Cause::HeapFull, Cause::Deadline][usize::from(index)])
}

/// Sets the flag once the process has used that much more processor time.
pub fn set_deadline(allowance: Duration) {
    signal::at_deadline(on_deadline);
    Timer::Deadline.start(allowance);
}

/// Also clears the flag, if the deadline has just set it.
pub fn cancel_deadline() {
    Timer::Deadline.stop();
    let _ = FLAG.compare_exchange(Cause::Deadline as u8, 0, Relaxed, Relaxed);
}

primitives! {
    /// The address of the byte that is not zero while interpreted code should stop.
    "%interrupt-flag" => Impure fn interrupt_flag() -> usize {
        FLAG.as_ptr() as usize
    }

    /// Starts watching. If the stack is abandoned, the thunk is called on an empty one.
    "%watch-for-interrupts" => Impure unsafe("The thunk must never return.")
    fn watch_for_interrupts(restart: Procedure) -> () {
        state().restart.set(Value::from(restart).word());
        IS_WATCHING.store(true, Relaxed);
        signal::abandon_stack_when(is_pending);
        allow_interrupts(ARE_ALLOWED.load(Relaxed));
    }

    /// Says whether Ctrl-C has any effect.
    "%allow-interrupts!" => Impure fn allow_interrupts(allowed: bool) -> () {
        ARE_ALLOWED.store(allowed, Relaxed);
        signal::respond_to_interrupt(match (allowed, IS_WATCHING.load(Relaxed)) {
            (false, _) => Response::Ignore,
            (true, false) => Response::End,
            (true, true) => Response::Call(on_interrupt),
        });
    }

    /// Gives back the memory of a stack that has overflowed, and guards it again.
    "%reset-stack-guard" => Impure unsafe("Scheme must call it directly, and not through Rust.")
    fn reset_stack_guard() -> () {
        // SAFETY: the caller's promise.
        unsafe { machine::reset_stack_guard() };
    }
}
