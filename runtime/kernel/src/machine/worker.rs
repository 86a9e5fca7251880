//! Workers: copies of this process, made by `fork`, that never outlive it.
//!
//! The heap lies at fixed addresses, so a worker has all of it at no cost. What it must not have is
//! its parent's duties. It drops no foreign object that it inherited, runs none of its parent's
//! finishers, and ends at Ctrl-C even if its parent is a REPL.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use libc::pid_t;

use super::{signal, termination};
use crate::heap::{self, Heap};
use crate::{exit, interrupt};

/// Those that have not been waited for. It is changed only while termination is postponed.
static LIVING: Mutex<Vec<pid_t>> = Mutex::new(Vec::new());
static DEPTH: AtomicUsize = AtomicUsize::new(0);

/// 0 in the process that the user started, 1 in its workers, and so on.
#[inline]
pub fn depth() -> usize {
    DEPTH.load(Relaxed)
}

/// Dropping it stops the worker.
pub struct Worker(pid_t);

fn with_living<T>(action: impl FnOnce(&mut Vec<pid_t>) -> T) -> T {
    termination::postponed(|| action(&mut LIVING.lock().unwrap_or_else(PoisonError::into_inner)))
}

/// Returns twice: with the worker, and in the worker with `None`. Ports must have been flushed.
pub fn fork(heap: Heap) -> io::Result<Option<Worker>> {
    flush_c_streams();
    termination::stop_workers_with(stop_all);
    // SAFETY: it takes no pointer.
    let parent = unsafe { libc::getpid() };
    // A signal that came before the worker was listed would leave it behind.
    with_living(|living| {
        // SAFETY: the only other threads serve windows, which a worker is refused, or wait for a
        // signal's cue. The C library keeps its allocator usable.
        match unsafe { libc::fork() } {
            ..0 => Err(io::Error::last_os_error()),
            0 => {
                living.clear();
                become_worker(heap, parent);
                Ok(None)
            }
            id => {
                living.push(id);
                Ok(Some(Worker(id)))
            }
        }
    })
}

fn become_worker(heap: Heap, parent: pid_t) {
    DEPTH.fetch_add(1, Relaxed);
    heap::disown_foreign_objects(heap);
    exit::forget_duties();
    interrupt::stop_watching();
    termination::end_on(libc::SIGTERM);
    signal::unblock(libc::SIGTERM);
    // SAFETY: none takes a pointer. The test covers a parent that died before the request.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM);
        if libc::getppid() != parent {
            libc::_exit(exit::ERROR_STATUS);
        }
    }
    termination::heed_inherited_signal();
}

/// Ends a worker. What `exit` would run, such as the destructors of thread-locals, is its parent's.
pub(crate) fn end(status: i32) -> ! {
    flush_c_streams();
    // SAFETY: it takes no pointer.
    unsafe { libc::_exit(status) }
}

fn flush_c_streams() {
    // SAFETY: a null stream means all of them.
    unsafe { libc::fflush(ptr::null_mut()) };
}

/// SIGTERM lets it finish a file that it is replacing, and flush its ports.
fn ask_to_end(id: pid_t) {
    for signal in [libc::SIGTERM, libc::SIGCONT] {
        // SAFETY: it takes no pointer. The number is still the worker's, until it is waited for.
        unsafe { libc::kill(id, signal) };
    }
}

/// Returns when the process has ended, and leaves its number reserved.
fn await_end(id: pid_t) {
    // SAFETY: zeros are a valid `siginfo_t`, which the call only writes.
    let wait = || unsafe {
        let mut details = std::mem::zeroed();
        libc::waitid(libc::P_PID, id as _, &mut details, libc::WEXITED | libc::WNOWAIT)
    };
    while wait() < 0 && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted {}
}

fn reap(id: pid_t) -> ExitStatus {
    let mut status = 0;
    // SAFETY: the pointer is to a live integer.
    unsafe { libc::waitpid(id, &mut status, 0) };
    ExitStatus::from_raw(status)
}

/// For when the process is about to end. It may run in a signal handler.
fn stop_all() {
    let Ok(mut living) = LIVING.try_lock() else { return };
    living.iter().copied().for_each(ask_to_end);
    for id in living.drain(..) {
        await_end(id);
        reap(id);
    }
}

impl Worker {
    pub fn ask_to_end(&self) {
        with_living(|living| living.contains(&self.0).then(|| ask_to_end(self.0)));
    }

    /// `None` if it has been waited for already.
    pub fn wait(&self) -> Option<ExitStatus> {
        with_living(|living| living.contains(&self.0)).then(|| await_end(self.0))?;
        with_living(|living| {
            living.retain(|&id| id != self.0);
            Some(reap(self.0))
        })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.ask_to_end();
        self.wait();
    }
}
