//! Buffered output to a device or to memory, as bytes or as characters.

use std::fmt;
use std::sync::Arc;

use caper_kernel::heap;
use caper_kernel::machine::termination;

use super::backlog::Backlog;
use super::device::{BUFFER_BYTES, Device};
use super::fault::reserve_kept;
use super::window::Window;
use super::{Attempt, Fault, Form, registry, sharing, transcript};
use crate::text::encoding::Encoding;
use crate::text::stray_bytes::readable;

const SMALLEST_GROWTH: usize = 64;
/// The collector is not told of a buffer in memory until it is larger than this.
const NEGLIGIBLE_BYTES: usize = 1 << 10;
const TERMINAL_BUFFER_BYTES: usize = 2 << 10;
/// Text is tested for being ASCII this many characters at a time.
const RUN_LENGTH: usize = 256;

/// When a device is written to, besides when the buffer is full or is flushed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Urgency {
    None,
    EachLine,
    EachCall,
}

enum Sink {
    /// The buffer grows.
    Memory,
    /// The buffer never grows, and filling it is a fault.
    Excerpt,
    /// With the name to report a late failure under.
    Device(Device, String),
}

/// What a shared output has yet to send, besides its buffer.
#[derive(Default)]
struct Waiting {
    /// What has outgrown the buffer, and comes before it.
    start: Vec<u8>,
    /// Whether it is more than text, and so must be sent in one piece.
    has_bytes: bool,
}

pub struct Output {
    /// Comes first, so that it is dropped before what it points to.
    backlog: Option<Arc<Backlog>>,
    buffer: Vec<u8>,
    pub(super) window: Window,
    urgency: Urgency,
    sink: Sink,
    /// `Some` while other processes write to the device too.
    shared: Option<Waiting>,
}

impl Output {
    fn new(capacity: usize, urgency: Urgency, sink: Sink) -> Output {
        let (buffer, window) = (Vec::with_capacity(capacity), Window::default());
        Output { backlog: None, buffer, window, urgency, sink, shared: None }
    }

    pub fn in_memory(length: usize) -> Output {
        Output::new(length, Urgency::None, Sink::Memory)
    }

    /// Keeps the first `length` bytes, and then fails with [`Fault::Full`].
    pub fn excerpt(length: usize) -> Output {
        Output::new(length, Urgency::None, Sink::Excerpt)
    }

    pub(super) fn on_device(device: Device, name: String, urgency: Urgency) -> Output {
        let (urgency, capacity) = match urgency {
            Urgency::None if device.is_terminal() => (Urgency::EachLine, TERMINAL_BUFFER_BYTES),
            _ => (urgency, BUFFER_BYTES),
        };
        Output::new(capacity, urgency, Sink::Device(device, name))
    }

    /// Has what is buffered sent if a signal ends the process. The output must not move afterwards.
    pub(super) fn protect(&mut self) {
        let enrol =
            |device: &Device| Backlog::enrol(device.number(), self.buffer.as_ptr(), &self.window);
        self.backlog = self.device().map(enrol);
    }

    pub(super) fn set_transcript(&self, is_transcript: bool) {
        self.backlog.iter().for_each(|backlog| backlog.set_transcript(is_transcript));
    }

    pub(super) fn capacity(&self) -> usize {
        self.buffer.capacity()
    }

    fn device(&self) -> Option<&Device> {
        match &self.sink {
            Sink::Device(device, _) => Some(device),
            Sink::Memory | Sink::Excerpt => None,
        }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.device().is_some_and(Device::is_terminal)
    }

    /// All that has been written, unless it went to a device.
    pub fn buffered(&mut self) -> &[u8] {
        self.close_window();
        &self.buffer
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        std::mem::take(&mut self.buffer)
    }

    #[inline]
    fn room(&self) -> usize {
        self.buffer.capacity() - self.buffer.len()
    }

    #[inline]
    pub fn put_byte(&mut self, byte: u8) -> Attempt<()> {
        if self.buffer.len() == self.buffer.capacity() {
            return self.overflow(&[byte]);
        }
        self.buffer.push(byte);
        Ok(())
    }

    #[inline]
    pub fn put_bytes(&mut self, bytes: &[u8]) -> Attempt<()> {
        if bytes.len() > self.room() {
            return self.overflow(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[cold]
    fn overflow(&mut self, bytes: &[u8]) -> Attempt<()> {
        match self.sink {
            Sink::Memory => {
                let before = self.capacity();
                reserve_kept(&mut self.buffer, bytes.len().max(SMALLEST_GROWTH))?;
                if self.capacity() > NEGLIGIBLE_BYTES {
                    heap::note_foreign_growth(self.capacity() - before);
                }
            }
            Sink::Excerpt => {
                self.buffer.extend_from_slice(&bytes[..self.room()]);
                return Err(Fault::Full);
            }
            Sink::Device(..) if self.shared.is_some() => return self.send_shared(bytes, false),
            Sink::Device(..) => {
                self.flush()?;
                if bytes.len() > self.room() {
                    return self.send(bytes);
                }
            }
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[inline]
    pub fn put_char(&mut self, character: char) -> Attempt<()> {
        if character.is_ascii() { self.put_byte(character as u8) } else { self.encode(character) }
    }

    fn encode(&mut self, character: char) -> Attempt<()> {
        let is_leaving = self.device().is_some();
        let character = if is_leaving { readable(character) } else { character };
        if is_leaving && Encoding::external() == Encoding::Latin1 {
            self.put_byte(u8::try_from(character).map_err(|_| Fault::Unencodable(character))?)
        } else {
            self.put_bytes(character.encode_utf8(&mut [0; 4]).as_bytes())
        }
    }

    #[inline]
    pub fn put_chars(&mut self, text: &[char]) -> Attempt<()> {
        for run in text.chunks(RUN_LENGTH) {
            if run.len() <= self.room() && run.iter().fold(0, |all, &c| all | u32::from(c)) < 0x80 {
                self.buffer.extend(run.iter().map(|&character| character as u8));
            } else {
                run.iter().try_for_each(|&character| self.put_char(character))?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn put_str(&mut self, text: &str) -> Attempt<()> {
        if text.is_ascii() {
            self.put_bytes(text.as_bytes())
        } else {
            text.chars().try_for_each(|character| self.put_char(character))
        }
    }

    /// What `write!` calls.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments) -> Attempt<()> {
        struct Adapter<'a>(&'a mut Output, Attempt<()>);

        impl fmt::Write for Adapter<'_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.1 = self.0.put_str(text);
                self.1.map_err(|_| fmt::Error)
            }
        }

        let mut adapter = Adapter(self, Ok(()));
        let _ = fmt::write(&mut adapter, arguments);
        adapter.1
    }

    /// Takes in what Scheme code has written. It comes before any other use of the buffer.
    #[inline]
    #[allow(unsafe_code)]
    pub(super) fn close_window(&mut self) {
        if let Some(length) = self.window.close(self.buffer.as_ptr()) {
            // SAFETY: the window was the buffer's spare capacity, and Scheme has filled it this
            // far.
            unsafe { self.buffer.set_len(length) };
        }
    }

    /// Ends one call's writing.
    #[inline]
    pub(super) fn settle(&mut self, form: Form) -> Attempt<()> {
        if self.urgency != Urgency::None {
            return self.flush_if_urgent();
        }
        let (length, capacity) = (self.buffer.len(), self.capacity());
        self.window.open(form, self.buffer.as_mut_ptr(), length..capacity, capacity);
        Ok(())
    }

    /// Says that all in the buffer is fit to send at a signal. Opening the window says so too.
    pub(super) fn mark(&self) {
        self.window.mark(self.buffer.as_ptr(), self.buffer.len());
    }

    #[inline(never)]
    fn flush_if_urgent(&mut self) -> Attempt<()> {
        self.mark();
        let urgent = self.urgency == Urgency::EachCall || self.buffer.contains(&b'\n');
        if urgent { self.flush() } else { Ok(()) }
    }

    /// What fails to be written is discarded, so that each loss is reported once.
    pub(super) fn flush(&mut self) -> Attempt<()> {
        self.close_window();
        if self.buffer.is_empty() || self.device().is_none() {
            return Ok(());
        } else if self.shared.is_some() {
            return self.send_shared(&[], false);
        }
        // A signal's handler could not tell how much has gone.
        termination::postponed(|| {
            let outcome = self.send(&self.buffer);
            self.buffer.clear();
            self.mark();
            outcome
        })
    }

    /// Says whether other processes write to the device too, and returns whether that is a change.
    pub(super) fn set_shared(&mut self, is_shared: bool) -> bool {
        let is_change = self.shared.is_some() != is_shared && self.device().is_some();
        if is_change {
            let _ = self.flush_whole();
            self.shared = is_shared.then(Waiting::default);
            self.backlog.iter().for_each(|backlog| backlog.set_shared(is_shared));
        }
        is_change
    }

    /// Says that bytes are about to be written, in which 10 does not end a line.
    pub(super) fn expect_bytes(&mut self) {
        self.shared.iter_mut().for_each(|waiting| waiting.has_bytes = true);
    }

    /// Sends the buffer and `more`, as far as the last line's end unless `is_all`. The rest waits.
    #[cold]
    fn send_shared(&mut self, more: &[u8], is_all: bool) -> Attempt<()> {
        let Waiting { start: mut text, has_bytes } =
            self.shared.replace(Waiting::default()).unwrap_or_default();
        let searched = text.len();
        text.extend_from_slice(&self.buffer);
        text.extend_from_slice(more);
        let end = match (is_all, has_bytes) {
            (true, _) => text.len(),
            (false, true) => 0,
            (false, false) => {
                let last = text[searched..].iter().rposition(|&byte| byte == b'\n');
                last.map_or(0, |last| searched + last + 1)
            }
        };
        termination::postponed(|| {
            let outcome = if end > 0 { self.send(&text[..end]) } else { Ok(()) };
            text.drain(..end);
            self.buffer.clear();
            if text.len() < self.capacity() {
                self.buffer.append(&mut text);
            }
            self.mark();
            self.shared = Some(Waiting { start: text, has_bytes: has_bytes && !is_all });
            outcome
        })
    }

    fn send(&self, bytes: &[u8]) -> Attempt<()> {
        let Some(device) = self.device() else { return Ok(()) };
        if device.is_standard() {
            if self.urgency == Urgency::EachCall {
                // Standard output and standard error often lead to one place.
                registry::flush_standard_output();
            }
            transcript::record_output(bytes);
        }
        let write = || device.write(bytes);
        if self.shared.is_some() { sharing::taking_turn(write) } else { write() }
    }

    /// Sends even a line that has not ended. A command may end without reading all of its input.
    fn flush_last(&mut self) -> Attempt<()> {
        self.close_window();
        let is_shared = self.shared.is_some();
        match if is_shared { self.send_shared(&[], true) } else { self.flush() } {
            Err(Fault::System(libc::EPIPE)) if self.leads_to_child() => Ok(()),
            outcome => outcome,
        }
    }

    fn leads_to_child(&self) -> bool {
        self.device().is_some_and(Device::is_pipe_to_child)
    }

    /// What was written to memory can still be fetched afterwards.
    pub(super) fn close(&mut self) -> Attempt<()> {
        let (flushed, is_shared) = (self.flush_last(), self.shared.is_some());
        (self.backlog, self.shared) = (None, None);
        let Sink::Device(device, _) = std::mem::replace(&mut self.sink, Sink::Memory) else {
            return Ok(());
        };
        self.buffer = Vec::new();
        // Workers keep a pipe open too, so its command cannot be waited for.
        if is_shared && device.is_pipe_to_child() { flushed } else { flushed.and(device.close()) }
    }

    /// Flushes when no call is there to fail. A loss is reported when the program ends.
    pub(super) fn flush_unasked(&mut self) {
        match self.shared {
            Some(_) => _ = self.flush().inspect_err(|&fault| self.note_loss(fault)),
            None => _ = self.flush_whole(),
        }
    }

    /// The same, with even a shared line that has not ended.
    pub(super) fn flush_whole(&mut self) -> Attempt<()> {
        self.flush_last().inspect_err(|&fault| self.note_loss(fault))
    }

    fn note_loss(&self, fault: Fault) {
        if let Sink::Device(_, name) = &self.sink {
            registry::note_loss(name, fault);
        }
    }

    /// Flushes, and lets a command that was being written to finish.
    pub(super) fn finish(&mut self) {
        let _ = self.flush_whole();
        if self.leads_to_child() {
            let _ = self.close();
        }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.flush_unasked();
    }
}
