//! Ends the process, once pending work is done.
//!
//! The kernel does not know what that work is. An upper floor registers it with [`before_exit`], as
//! ports do in order to be flushed.

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::sync::OnceLock;

use crate::heap;
pub use crate::machine::exhaustion::note_side_stack;
pub use crate::machine::inherited_state::reserve_standard_descriptors;
pub use crate::machine::termination::{killing_group, postponed};
use crate::machine::{self, exhaustion, inherited_state, os, termination, worker};

/// The exit status of every error that ends a run.
pub const ERROR_STATUS: i32 = 2;

/// Finishes some work, such as flushing ports, or says what went wrong.
pub type Finisher = fn() -> Result<(), String>;

thread_local! {
    static FINISHERS: RefCell<Vec<Finisher>> = const { RefCell::new(Vec::new()) };
    static LINGER: Cell<Option<fn()>> = const { Cell::new(None) };
}

static LEGIBLE: OnceLock<fn(char) -> char> = OnceLock::new();

/// Has each character of the error that ends a run pass through `legible` on its way to the user.
/// Only the first function that is given counts.
pub fn show_characters_with(legible: fn(char) -> char) {
    LEGIBLE.get_or_init(|| legible);
}

/// Has `finisher` run when the process ends. After a stack overflow it may find a primitive half
/// done, so it must not insist on borrowing anything.
pub fn before_exit(finisher: Finisher) {
    FINISHERS.with_borrow_mut(|finishers| finishers.push(finisher));
}

/// Has `wait` run last of all, if the program reaches its end without calling `exit` or failing.
pub fn linger_at_end(wait: fn()) {
    LINGER.set(Some(wait));
}

/// Has a process that runs no Scheme end as one that does: a failed write or allocation is an error
/// and not a signal, and a signal waits for [`postponed`] work.
pub fn end_in_order() {
    inherited_state::settle();
    exhaustion::report_as_error::<()>();
}

/// Lets a thread other than Scheme's report the overflow of its stack. See [`note_side_stack`].
pub fn catch_overflow_on_this_thread() {
    // The handler of a running program guards side stacks too.
    match machine::is_running() {
        true => os::give_signals_a_stack(),
        false => os::catch_faults::<exhaustion::SideStackGuard>(),
    }
}

/// For a worker, which must not finish its parent's work.
pub(crate) fn forget_duties() {
    FINISHERS.take();
    LINGER.take();
}

fn leave(status: i32) -> ! {
    if worker::depth() > 0 { worker::end(status) } else { std::process::exit(status) }
}

/// Runs the finishers, and returns whether all succeeded.
fn finish() -> bool {
    heap::close();
    termination::stop_workers();
    let failures = FINISHERS.take().into_iter().filter_map(|finisher| finisher().err());
    failures.map(|message| report(&message)).count() == 0
}

fn report(message: &str) {
    let message: String =
        message.chars().map(|it| LEGIBLE.get().map_or(it, |legible| legible(it))).collect();
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "error: {message}");
}

/// Ends the process if a finisher unwinds. Otherwise some caller could catch that, and go on with
/// whatever was broken.
struct NoWayBack;

impl Drop for NoWayBack {
    fn drop(&mut self) {
        leave(ERROR_STATUS)
    }
}

pub fn exit(status: i32) -> ! {
    let _guard = NoWayBack;
    leave(if finish() { status } else { ERROR_STATUS })
}

/// Ends a program that has run its last form.
pub fn end() -> ! {
    let _guard = NoWayBack;
    let finished = finish();
    if let Some(wait) = LINGER.take() {
        wait();
    }
    leave(if finished { 0 } else { ERROR_STATUS })
}

/// Ends the run with an error that the program cannot catch.
#[cold]
pub fn fatal(message: &str) -> ! {
    let _guard = NoWayBack;
    finish();
    report(message);
    leave(ERROR_STATUS)
}
