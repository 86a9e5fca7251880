//! Unbuffered transfers on file descriptors, which carry on after a signal or a full pipe.

use std::os::fd::{IntoRawFd, OwnedFd, RawFd};
use std::{io, mem};

use caper_files::descriptors::{Direction, wait_until_ready};

use super::termination;

pub fn is_terminal(descriptor: RawFd) -> bool {
    // SAFETY: `isatty` takes any number.
    unsafe { libc::isatty(descriptor) == 1 }
}

/// Another process may have left a shared descriptor non-blocking, so this waits until it is ready.
/// Ctrl-C at the REPL makes a read give up, and so does a write that keeps a signal from ending the
/// process for too long.
fn persevere(
    descriptor: RawFd,
    direction: Direction,
    mut call: impl FnMut() -> isize,
) -> io::Result<usize> {
    loop {
        if let Ok(count) = usize::try_from(call()) {
            return Ok(count);
        }
        let error = io::Error::last_os_error();
        match error.raw_os_error() {
            _ if termination::is_overdue() => return Err(error),
            Some(libc::EINTR)
                if direction == Direction::Write || !crate::interrupt::is_pending() => {}
            Some(libc::EAGAIN) => wait_until_ready(descriptor, direction),
            _ => return Err(error),
        }
    }
}

/// Reads into the spare capacity of `buffer`, and returns how many bytes came.
pub fn read(descriptor: RawFd, buffer: &mut Vec<u8>) -> io::Result<usize> {
    let spare = buffer.spare_capacity_mut();
    // SAFETY: the kernel writes at most `spare.len()` bytes there.
    let call = || unsafe { libc::read(descriptor, spare.as_mut_ptr().cast(), spare.len()) };
    let count = persevere(descriptor, Direction::Read, call)?;
    // SAFETY: that many more bytes are now initialised.
    unsafe { buffer.set_len(buffer.len() + count) };
    Ok(count)
}

pub fn write_all(descriptor: RawFd, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        // SAFETY: the kernel only reads the slice.
        let call = || unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len()) };
        match persevere(descriptor, Direction::Write, call)? {
            0 => return Err(io::Error::from_raw_os_error(libc::ENOSPC)),
            count => bytes = &bytes[count..],
        }
    }
    Ok(())
}

/// Waits until some of them can be read without waiting, and gives their positions. It gives none if
/// a signal comes.
pub fn wait_for_any(descriptors: &[RawFd]) -> impl Iterator<Item = usize> + use<> {
    let request = |&fd| libc::pollfd { fd, events: libc::POLLIN, revents: 0 };
    let mut requests: Vec<_> = descriptors.iter().map(request).collect();
    // SAFETY: the pointer is to that many requests.
    unsafe { libc::poll(requests.as_mut_ptr(), requests.len() as _, -1) };
    (0..requests.len()).filter(move |&index| requests[index].revents != 0)
}

/// Runs `work` while no other process is doing the same with this file. The lock of a process that
/// dies is released. If the system has no such locks, it runs regardless.
pub fn locking<T>(descriptor: RawFd, work: impl FnOnce() -> T) -> T {
    let set = |kind: libc::c_int| {
        // SAFETY: zeros are a valid `flock`, for the whole file, which the call only reads.
        let call = || unsafe {
            let lock = libc::flock { l_type: kind as _, ..mem::zeroed() };
            libc::fcntl(descriptor, libc::F_SETLKW, &lock) as isize
        };
        let _ = persevere(descriptor, Direction::Write, call);
    };
    set(libc::F_WRLCK);
    let result = work();
    set(libc::F_UNLCK);
    result
}

/// Unlike dropping, reports an error: a network file system may hold one back until now.
pub fn close(descriptor: OwnedFd) -> io::Result<()> {
    // SAFETY: the descriptor was owned, so nothing else will use or close it.
    match unsafe { libc::close(descriptor.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Whether two descriptors lead to one file or pipe.
pub fn are_same_file(one: RawFd, other: RawFd) -> bool {
    let identity = |descriptor| {
        // SAFETY: zeros are a valid `stat`, which the call only writes.
        unsafe {
            let mut details: libc::stat = mem::zeroed();
            (libc::fstat(descriptor, &mut details) == 0).then_some((details.st_dev, details.st_ino))
        }
    };
    identity(one).is_some_and(|it| identity(other) == Some(it))
}
