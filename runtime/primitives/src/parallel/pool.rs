//! The parent's side: starting workers, handing out tickets, and receiving outcomes.

use std::io::{self, PipeReader, PipeWriter};
use std::num::NonZeroUsize;
use std::os::fd::AsRawFd;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::ExitStatus;

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::machine::file_io;
use caper_kernel::machine::worker::{self, Worker};
use caper_kernel::value::{ForeignClass, Packer, Unpacked, Unpacker};
use caper_kernel::{exit, interrupt};

use super::post::Post;
use super::{NUMBER_BYTES, pictures};
use crate::port::sharing::{self, Sharing};
use crate::text::reason;

/// As many as the smallest pipe holds, so that the parent never waits to write one.
const MOST_TICKETS: usize = libc::PIPE_BUF / NUMBER_BYTES;
const READ_BYTES: usize = 64 << 10;

pub enum Side {
    Parent(Pool),
    Worker(Post),
}

pub enum Arrival<'h> {
    /// With the number of its item.
    Outcome(usize, Unpacked<'h>),
    /// With the item that the worker had, and how it ended.
    Death(usize, String),
}

/// `None` once its workers have ended.
pub struct Pool(Option<Crew>);

struct Crew {
    members: Vec<Member>,
    tickets: Option<PipeWriter>,
    issued: usize,
    taken: usize,
    /// These come last, so that they are undone when the workers have gone.
    _sharing: Sharing,
    _cores: LentCores,
}

struct Member {
    worker: Worker,
    from_worker: PipeReader,
    /// What has been read, and how much of that has been used.
    received: Vec<u8>,
    used: usize,
    item: Option<usize>,
    unpacker: Unpacker,
}

/// While workers have the cores, their parent starts no threads.
struct LentCores(usize);

impl LentCores {
    fn keep(count: usize) {
        caper_threads::set_limit(NonZeroUsize::new(count).unwrap_or(NonZeroUsize::MIN));
    }
}

impl Drop for LentCores {
    fn drop(&mut self) {
        LentCores::keep(self.0);
    }
}

impl ForeignClass for Pool {
    const DESCRIPTION: &str = "a pool of workers";

    fn label(&self) -> String {
        "workers".into()
    }

    fn weight(&self) -> usize {
        0
    }
}

impl Pool {
    /// If the system refuses some of the workers, the others do their work.
    pub(super) fn start(heap: Heap, items: usize) -> Result<Side> {
        let refusal =
            |error| Error::general(format!("cannot start a worker: {}", reason(&error)), &[]);
        let cores = caper_threads::limit();
        let count = cores.min(items);
        let (tickets, ticket_writer) = io::pipe().map_err(refusal)?;
        let mut crew = Crew {
            members: Vec::new(),
            tickets: Some(ticket_writer),
            issued: 0,
            taken: 0,
            _sharing: Sharing::start().map_err(refusal)?,
            _cores: LentCores(cores),
        };
        for index in 0..count {
            match io::pipe().and_then(|pipe| Ok((pipe, worker::fork(heap)?))) {
                Ok(((from_worker, _), Some(worker))) => {
                    crew.members.push(Member::new(worker, from_worker))
                }
                Ok(((_, to_parent), None)) => {
                    crew.leave_to_parent();
                    sharing::adopt_outputs();
                    LentCores::keep((cores + index) / count);
                    let packer = Packer::new(pictures::pack);
                    return Ok(Side::Worker(Post { tickets, to_parent, packer }));
                }
                Err(error) if index == 0 => return Err(refusal(error)),
                Err(_) => break,
            }
        }
        LentCores::keep(1);
        Ok(Side::Parent(Pool(Some(crew))))
    }

    pub(super) fn next_arrival<'h>(&mut self, heap: Heap<'h>, limit: usize) -> Result<Arrival<'h>> {
        // Only a continuation or the error prompt can come back to a pool that has been stopped.
        let crew =
            self.0.as_mut().ok_or_else(|| Error::general("the workers have been stopped", &[]))?;
        let arrival = crew.next_arrival(heap, limit);
        if !matches!(arrival, Ok(Arrival::Outcome(..))) {
            self.stop();
        }
        arrival
    }

    pub(super) fn dismiss(&mut self) -> Result<()> {
        let Some(mut crew) = self.0.take() else { return Ok(()) };
        crew.tickets = None;
        let statuses: Vec<_> = crew.members.iter().filter_map(|it| it.worker.wait()).collect();
        // One that could not write all its output has said so, and has ended with a failure.
        match statuses.into_iter().find(|status| !status.success()) {
            Some(status) => Err(Error::general(manner_of(status), &[])),
            None => Ok(()),
        }
    }

    pub(super) fn stop(&mut self) {
        if let Some(crew) = self.0.take() {
            crew.members.iter().for_each(|member| member.worker.ask_to_end());
        }
    }
}

fn manner_of(status: ExitStatus) -> String {
    match (status.signal(), status.code()) {
        (Some(signal), _) => format!("a worker was killed by signal {signal}"),
        (_, code) => format!("a worker ended with status {}", code.unwrap_or_default()),
    }
}

impl Crew {
    /// In a worker, closes the parent's ends of the pipes, and undoes nothing else.
    fn leave_to_parent(mut self) {
        self.tickets = None;
        self.members.drain(..).for_each(|member| std::mem::forget(member.worker));
        std::mem::forget(self);
    }

    fn hand_out(&mut self, limit: usize) {
        let end = limit.min(self.taken + MOST_TICKETS);
        // Tickets go in batches, unless no more can follow.
        if end > self.issued && (end == limit || end - self.issued >= MOST_TICKETS / 2) {
            let tickets: Vec<u8> = (self.issued..end).flat_map(usize::to_ne_bytes).collect();
            // This fails only if every worker has died, which their own pipes will show.
            self.tickets.iter().for_each(|pipe| _ = file_io::write_all(pipe.as_raw_fd(), &tickets));
            self.issued = end;
        }
    }

    fn next_arrival<'h>(&mut self, heap: Heap<'h>, limit: usize) -> Result<Arrival<'h>> {
        loop {
            self.hand_out(limit);
            for member in &mut self.members {
                self.taken += usize::from(member.note_ticket());
                if let Some((item, unpacked)) = member.take_outcome(heap)? {
                    return Ok(Arrival::Outcome(item, unpacked));
                }
            }
            sharing::send_all();
            let pipes: Vec<_> = self.members.iter().map(|it| it.from_worker.as_raw_fd()).collect();
            let ready = file_io::wait_for_any(&pipes);
            interrupt::check()?;
            for index in ready {
                if let Some(death) = self.members[index].receive()? {
                    return Ok(death);
                }
            }
        }
    }
}

impl Member {
    fn new(worker: Worker, from_worker: PipeReader) -> Member {
        let unpacker = Unpacker::new(pictures::unpack);
        Member { worker, from_worker, received: Vec::new(), used: 0, item: None, unpacker }
    }

    fn next_number(&self) -> Option<usize> {
        self.received[self.used..].first_chunk().copied().map(usize::from_ne_bytes)
    }

    /// Returns whether the worker has said that it took another.
    fn note_ticket(&mut self) -> bool {
        let Some(ticket) = self.next_number().filter(|_| self.item.is_none()) else { return false };
        (self.item, self.used) = (Some(ticket), self.used + NUMBER_BYTES);
        true
    }

    #[allow(unsafe_code)]
    fn take_outcome<'h>(&mut self, heap: Heap<'h>) -> Result<Option<(usize, Unpacked<'h>)>> {
        let Some((item, length)) = self.item.zip(self.next_number()) else { return Ok(None) };
        let Some(parcel) = self.received[self.used + NUMBER_BYTES..].get(..length) else {
            return Ok(None);
        };
        (self.item, self.used) = (None, self.used + NUMBER_BYTES + length);
        // SAFETY: only the worker has the other end of the pipe, and it sends what its packer made.
        Ok(Some((item, unsafe { self.unpacker.unpack(heap, parcel)? })))
    }

    /// Reads what is waiting, or finds that the worker has died.
    fn receive(&mut self) -> Result<Option<Arrival<'static>>> {
        self.received.drain(..std::mem::take(&mut self.used));
        let expected = self.item.and(self.next_number()).unwrap_or(0);
        let room = expected.saturating_sub(self.received.len()) + READ_BYTES;
        if self.received.try_reserve_exact(room).is_err() {
            return Err(Error::general("out of memory for a worker's result", &[]));
        }
        if file_io::read(self.from_worker.as_raw_fd(), &mut self.received).is_ok_and(|it| it > 0) {
            return Ok(None);
        }
        interrupt::check()?;
        // Like its worker, a program whose output is no longer wanted ends quietly.
        if caper_files::is_unheard_standard_output(Path::new("/dev/stdout")) {
            exit::exit(0);
        }
        let manner = manner_of(self.worker.wait().unwrap_or_default());
        match self.item {
            Some(item) => Ok(Some(Arrival::Death(item, manner))),
            None => Err(Error::general(manner, &[])),
        }
    }
}
