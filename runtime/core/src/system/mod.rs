//! The system interface: files by name, processes, the environment and the clock.

pub mod about;
pub mod cgroup;
pub mod clock;
pub mod files;
pub mod process;
pub mod stand_in;
pub mod text;
pub mod whole_files;

use std::io;

/// The system's words for an error, fit to follow a colon.
pub fn reason(error: &io::Error) -> String {
    let mut text = caper_files::reason(error);
    text.get_mut(..1).map(str::make_ascii_lowercase);
    text
}

pub fn is_out_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}
