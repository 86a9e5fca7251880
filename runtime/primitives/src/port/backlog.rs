//! Lets a signal handler write out what the ports hold, so that Ctrl-C loses no output.
//!
//! The handler may interrupt a write, so it cannot look at an [`Output`](super::Output). It reads
//! the output's *backlog* instead, which is the addresses of its buffer and of its window. The
//! buffer of an output to a device never moves, and the window marks the end of what whole calls
//! have put there. The buffer is emptied, and the list here is changed, only while termination is
//! postponed.

#![allow(unsafe_code)]

use std::os::fd::RawFd;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use caper_kernel::machine::{file_io, termination};

use super::device::STANDARD_OUTPUT;
use super::window::Window;

static ALL: Mutex<Vec<Weak<Backlog>>> = Mutex::new(Vec::new());

pub struct Backlog {
    descriptor: RawFd,
    /// The addresses of the output's buffer and of its window.
    buffer: usize,
    window: usize,
    /// Whether the output is owed a copy of standard output's backlog too.
    is_transcript: AtomicBool,
    /// Whether other processes write there too, so that half of a line would spoil one of theirs.
    is_shared: AtomicBool,
}

impl Backlog {
    /// The result must be dropped before the descriptor is closed, or the buffer or window goes.
    pub fn enrol(descriptor: RawFd, buffer: *const u8, window: &Window) -> Arc<Backlog> {
        window.mark(buffer, 0);
        let (buffer, window) = (buffer as usize, window.address());
        let backlog = Arc::new(Backlog {
            descriptor,
            buffer,
            window,
            is_transcript: false.into(),
            is_shared: false.into(),
        });
        termination::postponed(|| {
            // SAFETY: it neither allocates nor waits for a lock.
            unsafe { termination::rescue_with(send_all) };
            let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
            if all.len() == all.capacity() {
                all.retain(|other| other.strong_count() > 0);
                let live = all.len();
                all.reserve(live);
            }
            all.push(Arc::downgrade(&backlog));
        });
        backlog
    }

    pub fn set_transcript(&self, is_transcript: bool) {
        self.is_transcript.store(is_transcript, Relaxed);
    }

    pub fn set_shared(&self, is_shared: bool) {
        self.is_shared.store(is_shared, Relaxed);
    }

    fn send_to(&self, descriptor: RawFd) {
        // SAFETY: the output outlives its backlog, and its thread is stopped in this handler. The
        // mark lies in the buffer, and is moved only after the bytes before it are in place.
        let bytes = unsafe {
            let (buffer, window) = (self.buffer as *const u8, &*(self.window as *const Window));
            std::slice::from_raw_parts(buffer, window.marked(buffer))
        };
        let lines = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let bytes = if self.is_shared.load(Relaxed) { &bytes[..lines] } else { bytes };
        // The process is dying, and its status says so already.
        let _ = file_io::write_all(descriptor, bytes);
    }
}

/// It runs in a signal handler. It frees nothing, since each backlog that is alive has another
/// owner.
fn send_all() {
    let Ok(all) = ALL.try_lock() else { return };
    let live = || all.iter().filter_map(Weak::upgrade);
    for backlog in live() {
        backlog.send_to(backlog.descriptor);
        if backlog.is_transcript.load(Relaxed) {
            let shown = live().filter(|it| it.descriptor == STANDARD_OUTPUT);
            shown.for_each(|shown| shown.send_to(backlog.descriptor));
        }
    }
}
