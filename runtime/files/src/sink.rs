//! A writer that works on any descriptor, even one that was set not to block.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsRawFd;

use crate::descriptors::{Direction, wait_until_ready};

/// A file that is being written. When it is a full pipe or socket, a write waits for room.
pub struct Sink(pub File);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            match self.0.write(bytes) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    wait_until_ready(self.0.as_raw_fd(), Direction::Write);
                }
                outcome => return outcome,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
