//! A writer that works on any descriptor, even one that was set not to block, and one for large files.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::fd::AsRawFd;

use crate::descriptors::{Direction, start_writeback, wait_until_ready};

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

/// Keeps the disk busy while a large file is written, so that there is less to wait for at the end.
pub struct Eager<'a> {
    out: &'a mut BufWriter<Sink>,
    /// The bytes that the disk has not been told of.
    waiting: usize,
}

impl Eager<'_> {
    pub fn new(out: &mut BufWriter<Sink>) -> Eager<'_> {
        Eager { out, waiting: 0 }
    }
}

impl Write for Eager<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const BATCH_BYTES: usize = 2 << 20;
        let written = self.out.write(bytes)?;
        self.waiting += written;
        if self.waiting >= BATCH_BYTES {
            start_writeback(self.out.get_ref().0.as_raw_fd());
            self.waiting = 0;
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
