//! Extended attributes: the named values that a file system may keep with a file.
//!
//! Many file systems have none, so a failure to set one is ignored.

#![allow(unsafe_code)]

use std::ffi::CStr;
use std::fs::File;
use std::os::fd::{AsRawFd, RawFd};

/// Linux's limit for a value, and for the list of names.
const MOST_BYTES: usize = 64 << 10;
const ACCESS_LIST: &CStr = c"system.posix_acl_access";

/// The value of an attribute, if the file has it and it fits in `room`.
pub fn get<'a>(file: RawFd, name: &CStr, room: &'a mut [u8]) -> Option<&'a [u8]> {
    // SAFETY: the name ends in a null, and the kernel writes at most `room.len()` bytes.
    let length =
        unsafe { libc::fgetxattr(file, name.as_ptr(), room.as_mut_ptr().cast(), room.len()) };
    room.get(..usize::try_from(length).ok()?)
}

pub fn set(file: RawFd, name: &CStr, value: &[u8]) {
    // SAFETY: the name ends in a null, and the kernel only reads the slice.
    unsafe { libc::fsetxattr(file, name.as_ptr(), value.as_ptr().cast(), value.len(), 0) };
}

fn remove(file: RawFd, name: &CStr) {
    // SAFETY: the name ends in a null.
    unsafe { libc::fremovexattr(file, name.as_ptr()) };
}

fn names(file: RawFd, room: &mut [u8]) -> impl Iterator<Item = &CStr> {
    // SAFETY: the kernel writes at most `room.len()` bytes.
    let length = unsafe { libc::flistxattr(file, room.as_mut_ptr().cast(), room.len()) };
    let names = room[..length.max(0) as usize].split_inclusive(|&byte| byte == 0);
    names.filter_map(|name| CStr::from_bytes_with_nul(name).ok())
}

/// Copies the access control list and the user's own attributes, where that is allowed.
pub(crate) fn copy(from: &File, to: &File) {
    let (from, to) = (from.as_raw_fd(), to.as_raw_fd());
    // The new file may have been given a list by its directory.
    remove(to, ACCESS_LIST);
    let (mut room_for_names, mut room_for_value) = (vec![0; MOST_BYTES], vec![0; MOST_BYTES]);
    for name in names(from, &mut room_for_names) {
        if (name == ACCESS_LIST || name.to_bytes().starts_with(b"user."))
            && let Some(value) = get(from, name, &mut room_for_value)
        {
            set(to, name, value);
        }
    }
}
