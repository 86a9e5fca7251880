//! The system calls on file descriptors that Rust's standard library lacks.

#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::{FromRawFd, RawFd};

/// Which way bytes are to go through a descriptor.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Read,
    Write,
}

/// Whether a read would return at once.
pub fn is_readable(descriptor: RawFd) -> bool {
    poll(descriptor, Direction::Read, 0) != 0
}

/// Returns when there is something to read or room to write, or when a signal comes.
pub fn wait_until_ready(descriptor: RawFd, direction: Direction) {
    poll(descriptor, direction, -1);
}

pub(crate) fn has_no_reader(descriptor: RawFd) -> bool {
    poll(descriptor, Direction::Write, 0) & (libc::POLLERR | libc::POLLHUP) != 0
}

/// Returns the events that have happened. A negative time is no limit.
fn poll(descriptor: RawFd, direction: Direction, milliseconds: i32) -> i16 {
    let events = match direction {
        Direction::Read => libc::POLLIN,
        Direction::Write => libc::POLLOUT,
    };
    let mut request = libc::pollfd { fd: descriptor, events, revents: 0 };
    // SAFETY: the pointer is to one request, as the count says.
    unsafe { libc::poll(&raw mut request, 1, milliseconds) };
    request.revents
}

/// Has the disk start on what was written so far, without waiting. It is only a hint.
pub(crate) fn start_writeback(descriptor: RawFd) {
    // SAFETY: the call takes only numbers, and changes nothing that the file holds.
    unsafe { libc::sync_file_range(descriptor, 0, 0, libc::SYNC_FILE_RANGE_WRITE) };
}

/// Another descriptor for the same open file, which shares its position.
pub(crate) fn duplicate(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: the call checks the number, and changes nothing about its descriptor.
    match unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, libc::STDERR_FILENO + 1) } {
        ..0 => Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}
