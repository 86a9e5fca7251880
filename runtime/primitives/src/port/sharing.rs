//! Outputs that workers share with their parent. Each process sends only whole lines to one, and
//! holds a lock while it does, so that no line is torn however long it is.

use std::cell::OnceCell;
use std::io::{self, PipeWriter};
use std::os::fd::AsRawFd;

use caper_kernel::exit;
use caper_kernel::machine::file_io;

use super::Fault;
use super::registry::{self, SharedOutput};

thread_local! {
    /// Any file that all the processes have open will do.
    static LOCK: OnceCell<PipeWriter> = const { OnceCell::new() };
}

/// Keeps the outputs that were open at its start in that state, until it is dropped.
pub struct Sharing(Vec<SharedOutput>);

impl Sharing {
    /// Leaves nothing in a buffer, where a worker would find it and send it again.
    pub fn start() -> io::Result<Sharing> {
        if LOCK.with(|lock| lock.get().is_none()) {
            let (_, pipe) = io::pipe()?;
            LOCK.with(|lock| _ = lock.set(pipe));
        }
        send_all();
        let mut outputs = registry::live_outputs();
        outputs.retain(|output| output.borrow_mut().set_shared(true));
        Ok(Sharing(outputs))
    }
}

impl Drop for Sharing {
    fn drop(&mut self) {
        self.0.iter().for_each(|output| _ = output.borrow_mut().set_shared(false));
    }
}

/// Has a new worker flush its outputs when it ends.
pub fn adopt_outputs() {
    exit::before_exit(registry::finish);
}

/// Flushes every output, even a line that has not ended. That is for the end of a piece of work.
pub fn send_all() {
    for output in registry::live_outputs() {
        let outcome = output.borrow_mut().flush_whole();
        if outcome == Err(Fault::Unheard) {
            exit::exit(0);
        }
    }
}

pub(super) fn taking_turn<T>(write: impl FnOnce() -> T) -> T {
    match LOCK.try_with(|lock| lock.get().map(AsRawFd::as_raw_fd)) {
        Ok(Some(lock)) => file_io::locking(lock, write),
        _ => write(),
    }
}
