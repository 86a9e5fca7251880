//! The file descriptor behind a port, and the child process at its other end if it has one.

use std::cell::{Cell, RefCell};
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::process::Child;

use caper_kernel::machine::file_io;

use super::utf8_label::{self, Labeller};
use super::{Attempt, Fault, registry};

pub const STANDARD_INPUT: RawFd = 0;
pub const STANDARD_OUTPUT: RawFd = 1;
pub const STANDARD_ERROR: RawFd = 2;

pub const BUFFER_BYTES: usize = 64 << 10;

thread_local! {
    /// Children whose ports were collected while still open. The collector cannot wait for them.
    static ORPHANS: RefCell<Vec<Child>> = const { RefCell::new(Vec::new()) };
}

pub struct Device {
    number: RawFd,
    /// The standard descriptors have no owner, and stay open for error reports and for children.
    owner: Option<OwnedFd>,
    child: Option<Child>,
    labeller: Cell<Option<Labeller>>,
}

impl Device {
    pub fn standard(number: RawFd) -> Device {
        Device { number, owner: None, child: None, labeller: Cell::new(None) }
    }

    pub fn new(owner: impl Into<OwnedFd>, child: Option<Child>) -> Device {
        let owner = owner.into();
        Device { number: owner.as_raw_fd(), owner: Some(owner), child, labeller: Cell::new(None) }
    }

    /// Says that this is an empty file, which will be given UTF-8 text.
    pub fn expect_text(&self) {
        self.labeller.set(Some(Labeller::default()));
    }

    /// Whether this is a file of UTF-8 text that Caper wrote, given how it starts.
    pub fn is_labelled(&self, start: &[u8]) -> bool {
        utf8_label::is_labelled(self.number, start)
    }

    pub fn number(&self) -> RawFd {
        self.number
    }

    pub fn is_standard(&self) -> bool {
        self.owner.is_none()
    }

    pub fn is_pipe_to_child(&self) -> bool {
        self.child.is_some()
    }

    pub fn is_terminal(&self) -> bool {
        file_io::is_terminal(self.number)
    }

    pub fn is_ready(&self) -> bool {
        caper_files::descriptors::is_readable(self.number)
    }

    /// Adds to `buffer`, within its capacity. Returns whether there was anything to add.
    pub fn read(&self, buffer: &mut Vec<u8>) -> Attempt<bool> {
        Ok(file_io::read(self.number, buffer)? > 0)
    }

    pub fn write(&self, bytes: &[u8]) -> Attempt<()> {
        if let Some(mut labeller) = self.labeller.take()
            && labeller.watch(self.number, bytes)
        {
            self.labeller.set(Some(labeller));
        }
        file_io::write_all(self.number, bytes).or_else(|error| self.judge(error.into()))
    }

    /// What a failed write means to the program.
    #[cold]
    fn judge(&self, fault: Fault) -> Attempt<()> {
        match fault {
            // `/dev/stdout` and `2>&1` lead there too.
            Fault::System(libc::EPIPE) if file_io::are_same_file(self.number, STANDARD_OUTPUT) => {
                Err(Fault::Unheard)
            }
            // Whoever closed it before the start still wants the program's other work done.
            Fault::System(libc::EBADF) if self.is_standard() => {
                if self.number == STANDARD_OUTPUT {
                    registry::note_loss(registry::STANDARD_OUTPUT_NAME, fault);
                }
                Ok(())
            }
            _ => Err(fault),
        }
    }

    /// Closes the descriptor, and waits for the child to end.
    pub fn close(mut self) -> Attempt<()> {
        let closed = self.owner.take().map_or(Ok(()), file_io::close);
        if let Some(mut child) = self.child.take() {
            child.wait()?;
        }
        Ok(closed?)
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        if let Some(child) = self.child.take() {
            let _ = ORPHANS.try_with(|orphans| {
                let mut orphans = orphans.borrow_mut();
                orphans.retain_mut(|orphan| matches!(orphan.try_wait(), Ok(None)));
                orphans.push(child);
            });
        }
    }
}
