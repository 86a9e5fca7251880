//! Repairs what a process inherits from its parent: closed descriptors, the treatment of signals,
//! and limits. If standard output was closed, for example, the next file opened would take its
//! number.

use std::ffi::{c_int, c_void};

use super::{os, signal, termination};

/// Calling it again does no harm.
pub fn settle() {
    reserve_standard_descriptors();
    survive_failed_writes();
    // While it is ignored, children vanish as they end, and waiting for one fails.
    if signal::action(libc::SIGCHLD) == libc::SIG_IGN {
        signal::install(libc::SIGCHLD, None, 0);
    }
    // While it is blocked, meeting a stack's guard kills the process without a word.
    signal::unblock(libc::SIGSEGV);
    termination::watch();
    if os::mapping_limit() != usize::MAX {
        // Each further arena would take 64 MB of the limit.
        // SAFETY: it takes no pointer.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}

/// Keeps the next file that is opened from taking the number of a closed standard descriptor, and
/// with it that descriptor's traffic. Reading the stand-in finds the end, and writing it fails as
/// writing a closed descriptor does.
pub extern "C" fn reserve_standard_descriptors() {
    for descriptor in 0..=libc::STDERR_FILENO {
        // SAFETY: the names end in a null. `open` gives the lowest free number, which is this one.
        unsafe {
            if libc::fcntl(descriptor, libc::F_GETFD) < 0
                && libc::open(c"/dev/null".as_ptr(), libc::O_RDONLY) < 0
            {
                libc::open(c"/".as_ptr(), libc::O_PATH);
            }
        }
    }
}

/// Makes writing to a closed pipe, or past the file size limit, an error and not a signal. Unlike
/// ignoring the signals, catching them is not inherited by child processes.
fn survive_failed_writes() {
    extern "C" fn do_nothing(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {}
    signal::install(libc::SIGPIPE, Some(do_nothing), libc::SA_RESTART);
    if signal::action(libc::SIGXFSZ) == libc::SIG_DFL {
        signal::install(libc::SIGXFSZ, Some(do_nothing), libc::SA_RESTART);
    }
}
