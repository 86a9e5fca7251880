//! Telling whether a file is one that was seen before, and unchanged.

use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::time::{Duration, SystemTime};

#[derive(Clone, Copy, PartialEq)]
pub struct Version {
    device: u64,
    number: u64,
    length: u64,
    /// Since 1970.
    changed: Duration,
}

impl Version {
    pub fn of(file: &File) -> Option<Version> {
        let it = file.metadata().ok()?;
        let changed = Duration::new(it.ctime().try_into().ok()?, it.ctime_nsec() as u32);
        Some(Version { device: it.dev(), number: it.ino(), length: it.len(), changed })
    }

    /// Whether any change from now on will give another version. File systems tell the time in
    /// steps, which are a few milliseconds, or for some a whole second or two.
    pub fn has_settled(&self) -> bool {
        let step = Duration::from_millis(if self.changed.subsec_nanos() == 0 { 3000 } else { 50 });
        SystemTime::UNIX_EPOCH.elapsed().is_ok_and(|now| now > self.changed + step)
    }
}
