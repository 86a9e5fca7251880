//! The system calls on open files that the standard library lacks.

#![allow(unsafe_code)]

use std::ffi::CStr;
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};

/// Another descriptor for the same open file, which shares its position.
pub fn duplicate(number: RawFd) -> io::Result<File> {
    // SAFETY: the call checks the number, and changes nothing about its descriptor.
    match unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, libc::STDERR_FILENO + 1) } {
        ..0 => Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}

fn poll_for_writing(number: RawFd, milliseconds: i32) -> i16 {
    let mut request = libc::pollfd { fd: number, events: libc::POLLOUT, revents: 0 };
    // SAFETY: the pointer is to one request, as the count says.
    unsafe { libc::poll(&raw mut request, 1, milliseconds) };
    request.revents
}

pub fn wait_for_room(file: &File) {
    poll_for_writing(file.as_raw_fd(), -1);
}

pub fn has_no_reader(number: RawFd) -> bool {
    poll_for_writing(number, 0) & (libc::POLLERR | libc::POLLHUP) != 0
}

/// Copies the access control list and the user's own extended attributes, where that is allowed.
pub fn copy_attributes(from: &File, to: &File) {
    /// Linux's limit for a value, and for the list of names.
    const MOST_BYTES: usize = 64 << 10;
    const ACCESS_LIST: &CStr = c"system.posix_acl_access";
    let (from, to) = (from.as_raw_fd(), to.as_raw_fd());
    // SAFETY: the name ends in a zero. The new file may have had a list from its directory.
    unsafe { libc::fremovexattr(to, ACCESS_LIST.as_ptr()) };
    let (mut names, mut value) = (vec![0u8; MOST_BYTES], vec![0u8; MOST_BYTES]);
    // SAFETY: the buffer has the length that is passed.
    let length = unsafe { libc::flistxattr(from, names.as_mut_ptr().cast(), MOST_BYTES) };
    let names = names[..length.max(0) as usize].split_inclusive(|&byte| byte == 0);
    for name in names.filter_map(|name| CStr::from_bytes_with_nul(name).ok()) {
        if name == ACCESS_LIST || name.to_bytes().starts_with(b"user.") {
            let (name, value) = (name.as_ptr(), value.as_mut_ptr().cast());
            // SAFETY: the name ends in a zero, and the buffer has at least the lengths passed.
            unsafe {
                if let Ok(length) = libc::fgetxattr(from, name, value, MOST_BYTES).try_into() {
                    libc::fsetxattr(to, name, value, length, 0);
                }
            }
        }
    }
}
