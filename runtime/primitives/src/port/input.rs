//! Buffered input from a device or from memory, as bytes or as characters.

use super::device::{BUFFER_BYTES, Device};
use super::fault::reserve;
use super::window::Window;
use super::{Attempt, Form, flush_standard_output, transcript};
use crate::text::encoding::{Decoded, Encoding};

/// What some editors leave after a file's last line.
const CONTROL_Z: char = '\x1A';

#[derive(Default)]
pub struct Input {
    buffer: Vec<u8>,
    position: usize,
    /// Below this index an ASCII byte is that character. Zero sends all text down the slow path.
    plain_end: usize,
    pub(super) window: Window,
    device: Option<Device>,
    /// Unknown until text is first read.
    encoding: Option<Encoding>,
    /// The device has reported its end, and the program has yet to be told. A terminal says it
    /// once.
    ended: bool,
    /// A line has ended in CR, and an LF that arrives next belongs to it.
    awaits_line_feed: bool,
    /// How many lines ended in the bytes that have left the buffer.
    earlier_lines: usize,
    /// Whether `read` folds case here, once a directive has said.
    pub fold_case: Option<bool>,
}

/// A line without its ending.
pub enum Line<'a> {
    Ascii(&'a [u8]),
    Characters(Vec<char>),
}

impl Input {
    pub fn from_memory(bytes: Vec<u8>) -> Input {
        let plain_end = bytes.len();
        Input { buffer: bytes, plain_end, encoding: Some(Encoding::Utf8), ..Input::default() }
    }

    pub fn from_device(device: Device) -> Input {
        Input { buffer: Vec::with_capacity(BUFFER_BYTES), device: Some(device), ..Input::default() }
    }

    pub fn capacity(&self) -> usize {
        self.buffer.capacity()
    }

    pub fn close(&mut self) -> Attempt<()> {
        std::mem::take(self).device.map_or(Ok(()), Device::close)
    }

    #[inline]
    pub fn open_window(&self, form: Form) {
        let unread = self.position..self.buffer.len();
        self.window.open(form, self.buffer.as_ptr(), unread, self.plain_end);
    }

    #[inline]
    pub fn close_window(&mut self) {
        self.position = self.window.close(self.buffer.as_ptr()).unwrap_or(self.position);
    }

    pub fn is_in_memory(&self) -> bool {
        self.device.is_none()
    }

    pub fn is_terminal(&self) -> bool {
        self.device.as_ref().is_some_and(Device::is_terminal)
    }

    pub fn line_number(&self) -> usize {
        1 + self.earlier_lines + count_lines(&self.buffer[..self.position])
    }

    #[inline]
    pub(super) fn unread(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    /// Adds bytes after the unread ones, as if the device had given them.
    pub(super) fn supply(&mut self, bytes: &[u8]) {
        self.forget_read_bytes();
        self.buffer.extend(bytes);
        // The device is read into what room is left.
        self.buffer.reserve(BUFFER_BYTES);
        self.ended = false;
        self.choose_text_path();
    }

    /// Takes the unread bytes away.
    pub(super) fn withdraw(&mut self) -> Vec<u8> {
        let bytes = self.buffer.split_off(self.position);
        self.choose_text_path();
        bytes
    }

    fn forget_read_bytes(&mut self) {
        self.earlier_lines += count_lines(&self.buffer[..self.position]);
        self.buffer.drain(..self.position);
        (self.position, self.plain_end) = (0, 0);
    }

    fn is_transcribed(&self) -> bool {
        self.device.as_ref().is_some_and(Device::is_standard) && transcript::is_on()
    }

    pub fn choose_text_path(&mut self) {
        let plain = self.encoding.is_some_and(Encoding::extends_ascii)
            && !self.awaits_line_feed
            && !self.is_transcribed();
        self.plain_end = if plain { self.buffer.len() } else { 0 };
    }

    /// Waits for more bytes, keeping the unread ones. Returns whether any came.
    #[inline(never)]
    fn fill(&mut self) -> Attempt<bool> {
        if self.ended || self.is_in_memory() {
            return Ok(false);
        }
        self.forget_read_bytes();
        let Some(device) = &self.device else { return Ok(false) };
        if device.is_standard() {
            // The program may have just written a prompt.
            flush_standard_output();
        }
        self.ended = !device.read(&mut self.buffer)?;
        self.choose_text_path();
        Ok(!self.ended)
    }

    /// Whether the next byte, or the end, is there without waiting.
    pub fn is_ready(&self) -> bool {
        self.ended || !self.unread().is_empty() || self.device.as_ref().is_none_or(Device::is_ready)
    }

    /// Whether the next character, or the end, is there without waiting.
    pub fn is_char_ready(&mut self) -> Attempt<bool> {
        loop {
            let encoding = self.encoding.unwrap_or_else(|| self.guess_encoding().0);
            if let Decoded::Character(character, length) = encoding.decode(self.unread(), true) {
                if !(self.awaits_line_feed && character == '\n') {
                    return Ok(true);
                }
                self.awaits_line_feed = false;
                self.position += length;
            } else if !self.ended && self.device.as_ref().is_some_and(|it| !it.is_ready()) {
                return Ok(false);
            } else if !self.fill()? {
                return Ok(true);
            }
        }
    }

    #[inline]
    pub fn peek_byte(&mut self) -> Attempt<Option<u8>> {
        if self.position == self.buffer.len() {
            self.fill()?;
        }
        Ok(self.buffer.get(self.position).copied())
    }

    #[inline]
    pub fn read_byte(&mut self) -> Attempt<Option<u8>> {
        let byte = self.peek_byte()?;
        match byte {
            Some(_) => self.position += 1,
            None => self.ended = false,
        }
        Ok(byte)
    }

    /// Passes `count` bytes to `take`, in pieces, or as many as there are. Returns how many.
    pub fn read_bytes(
        &mut self,
        count: usize,
        mut take: impl FnMut(&[u8]) -> Attempt<()>,
    ) -> Attempt<usize> {
        let mut done = 0;
        while done < count && self.peek_byte()?.is_some() {
            let length = self.unread().len().min(count - done);
            take(&self.unread()[..length])?;
            self.position += length;
            done += length;
        }
        self.ended &= done > 0 || count == 0;
        Ok(done)
    }

    /// The bytes that can be taken as text while they are ASCII.
    #[inline]
    fn plain(&self) -> &[u8] {
        self.buffer.get(self.position..self.plain_end).unwrap_or_default()
    }

    #[inline]
    fn next_ascii(&self) -> Option<char> {
        let byte = *self.buffer.get(self.position).filter(|_| self.position < self.plain_end)?;
        byte.is_ascii().then_some(byte.into())
    }

    #[inline]
    pub fn peek_char(&mut self) -> Attempt<Option<char>> {
        match self.next_ascii() {
            Some(character) => Ok(Some(character)),
            None => Ok(self.decode()?.map(|(character, _)| character)),
        }
    }

    #[inline]
    pub fn read_char(&mut self) -> Attempt<Option<char>> {
        let Some(character) = self.next_ascii() else { return self.read_decoded() };
        self.position += 1;
        Ok(Some(character))
    }

    #[inline(never)]
    fn read_decoded(&mut self) -> Attempt<Option<char>> {
        let Some((character, length)) = self.decode()? else {
            self.ended = false;
            return Ok(None);
        };
        self.position += length;
        if self.plain_end == 0 && self.is_transcribed() {
            transcript::record_input(character.encode_utf8(&mut [0; 4]));
        }
        Ok(Some(character))
    }

    /// The next character, and its length in bytes.
    #[inline(never)]
    fn decode(&mut self) -> Attempt<Option<(char, usize)>> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => self.detect_encoding()?,
        };
        let mut more_may_come = true;
        loop {
            match encoding.decode(self.unread(), more_may_come) {
                Decoded::Character(character, length) if self.awaits_line_feed => {
                    self.awaits_line_feed = false;
                    self.position += if character == '\n' { length } else { 0 };
                    self.choose_text_path();
                }
                Decoded::Character(character, length) => return Ok(Some((character, length))),
                Decoded::Incomplete if more_may_come => more_may_come = self.fill()?,
                Decoded::Incomplete => return Ok(None),
            }
        }
    }

    /// The encoding that the unread bytes suggest, and the length of their byte-order mark.
    fn guess_encoding(&self) -> (Encoding, usize) {
        let is_labelled = || self.device.as_ref().is_some_and(|it| it.is_labelled(self.unread()));
        match Encoding::detect(self.unread()) {
            (Encoding::Utf16Little | Encoding::Utf16Big, 0) if is_labelled() => (Encoding::Utf8, 0),
            detected => detected,
        }
    }

    #[cold]
    fn detect_encoding(&mut self) -> Attempt<Encoding> {
        while Encoding::awaits_mark(self.unread()) && self.fill()? {}
        let (encoding, mark_length) = self.guess_encoding();
        self.position += mark_length;
        self.encoding = Some(encoding);
        self.choose_text_path();
        Ok(encoding)
    }

    /// Takes the LF, if any, after a CR that was just read, without waiting for it.
    pub fn skip_line_feed(&mut self) {
        match self.next_ascii() {
            Some(next) => self.position += usize::from(next == '\n'),
            None => (self.awaits_line_feed, self.plain_end) = (true, 0),
        }
    }

    /// Reads up to LF, CR or CRLF. `None` is the end of the input.
    #[inline]
    pub fn read_line(&mut self) -> Attempt<Option<Line<'_>>> {
        let (start, length) = (self.position, ascii_line_length(self.plain()));
        let Some(&ending @ (b'\n' | b'\r')) = self.plain().get(length) else {
            return Ok(self.read_any_line()?.map(Line::Characters));
        };
        self.position += length + 1;
        if ending == b'\r' {
            self.skip_line_feed();
        }
        Ok(Some(Line::Ascii(&self.buffer[start..start + length])))
    }

    fn read_any_line(&mut self) -> Attempt<Option<Vec<char>>> {
        let mut line = Vec::with_capacity(128);
        loop {
            self.take_ascii(ascii_line_length(self.plain()), &mut line)?;
            if self.peek_char()?.is_none() && !matches!(line[..], [] | [CONTROL_Z]) {
                return Ok(Some(line));
            }
            match self.read_char()? {
                None => return Ok(None),
                Some('\n') => return Ok(Some(line)),
                Some('\r') => {
                    self.skip_line_feed();
                    return Ok(Some(line));
                }
                Some(character) => line.push(character),
            }
        }
    }

    /// Reads `count` characters, or as many as there are.
    pub fn read_characters(&mut self, count: usize) -> Attempt<Vec<char>> {
        let mut text = Vec::new();
        while text.len() < count && self.peek_char()?.is_some() {
            let ascii = self.plain().iter().take(count - text.len()).take_while(|it| it.is_ascii());
            let length = ascii.count();
            self.take_ascii(length, &mut text)?;
            if length == 0 {
                text.extend(self.read_char()?);
            }
        }
        self.ended &= !text.is_empty() || count == 0;
        Ok(text)
    }

    /// Leaves room in `text` for one character more.
    #[inline]
    fn take_ascii(&mut self, length: usize, text: &mut Vec<char>) -> Attempt<()> {
        reserve(text, length + 1)?;
        text.extend(self.unread()[..length].iter().copied().map(char::from));
        self.position += length;
        Ok(())
    }
}

#[inline]
fn ascii_line_length(bytes: &[u8]) -> usize {
    // As signed numbers, the bytes beyond ASCII lie below the line endings too.
    let is_ordinary = |byte: &u8| *byte as i8 > b'\r' as i8;
    let all_ordinary = |chunk: &&[u8; 16]| chunk.iter().fold(true, |all, it| all & is_ordinary(it));
    let skipped = 16 * bytes.as_chunks().0.iter().take_while(all_ordinary).count();
    let stops = |byte: &u8| !is_ordinary(byte) && matches!(byte, b'\n' | b'\r' | 0x80..);
    bytes[skipped..].iter().position(stops).map_or(bytes.len(), |index| skipped + index)
}

fn count_lines(bytes: &[u8]) -> usize {
    // Sums that fit a byte vectorise best.
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(count(chunk))).sum()
}
