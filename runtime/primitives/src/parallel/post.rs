//! A worker's side: taking tickets, and sending outcomes.

use std::io::{PipeReader, PipeWriter, Read};
use std::os::fd::AsRawFd;

use caper_kernel::exit;
use caper_kernel::machine::file_io;
use caper_kernel::value::{ForeignClass, Packer, Value};

use super::NUMBER_BYTES;
use crate::port::sharing;

pub struct Post {
    pub(super) tickets: PipeReader,
    pub(super) to_parent: PipeWriter,
    pub(super) packer: Packer,
}

impl ForeignClass for Post {
    const DESCRIPTION: &str = "a worker's post";

    fn label(&self) -> String {
        "post".into()
    }

    fn weight(&self) -> usize {
        0
    }
}

impl Post {
    /// A pipe serves each small read and write whole, so no two workers get parts of one ticket.
    fn next_ticket(&mut self) -> [u8; NUMBER_BYTES] {
        let mut ticket = [0; NUMBER_BYTES];
        self.tickets.read_exact(&mut ticket).map_or_else(|_| exit::exit(0), |()| ticket)
    }

    fn tell_parent(&self, bytes: &[u8]) {
        if file_io::write_all(self.to_parent.as_raw_fd(), bytes).is_err() {
            exit::exit(exit::ERROR_STATUS)
        }
    }

    pub(super) fn take_item(&mut self) -> usize {
        let ticket = self.next_ticket();
        self.tell_parent(&ticket);
        usize::from_ne_bytes(ticket)
    }

    /// The error is a part of `outcome` that cannot travel.
    pub(super) fn send<'h>(&mut self, outcome: Value<'h>) -> Result<(), Value<'h>> {
        let mut message = vec![0; NUMBER_BYTES];
        self.packer.pack(outcome, &mut message)?;
        let length = message.len() - NUMBER_BYTES;
        message[..NUMBER_BYTES].copy_from_slice(&length.to_ne_bytes());
        sharing::send_all();
        self.tell_parent(&message);
        Ok(())
    }

    /// Uses up the tickets, which are all for items after this worker's, until it is stopped.
    pub(super) fn give_up(&mut self) -> ! {
        loop {
            self.next_ticket();
        }
    }
}
