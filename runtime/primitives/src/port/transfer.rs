//! Primitives that move characters and bytes through ports.

use caper_abi::types::Types;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::Outcome;
use caper_kernel::value::{Bytevector, Str, Value};

use super::fault::reserve;
use super::input::Line;
use super::{Form, Input, Output, with_input, with_output};
use crate::data::range::range;

/// `None` is the end-of-file object.
pub struct OrEnd<T>(pub Option<T>);

impl<'h, T: Outcome<'h>> Outcome<'h> for OrEnd<T> {
    const TYPES: Types = T::TYPES.or(Types::EOF);

    #[inline]
    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        self.0.map_or(Ok(Value::EOF), |outcome| outcome.into_result(heap))
    }
}

primitives! {
    /// Takes the next character from a port.
    "%read-char" => Impure fn read_char(port: Value) -> Result<OrEnd<char>> {
        with_input(port, Form::Text, Input::read_char).map(OrEnd)
    }

    /// The next character of a port, which stays unread.
    "%peek-char" => Impure fn peek_char(port: Value) -> Result<OrEnd<char>> {
        with_input(port, Form::Text, Input::peek_char).map(OrEnd)
    }

    /// Whether a character can be read without waiting.
    "%char-ready?" => Impure fn is_char_ready(port: Value) -> Result<bool> {
        with_input(port, Form::Text, Input::is_char_ready)
    }

    /// Takes a line from a port, and returns it without its ending.
    "%read-line" => Impure fn read_line<'h>(heap: Heap<'h>, port: Value) -> Result<OrEnd<Str<'h>>> {
        let string = |line: Line| match line {
            Line::Ascii(bytes) => Str::from_latin_1(heap, bytes),
            Line::Characters(characters) => Str::concatenate(heap, &[&characters]),
        };
        with_input(port, Form::Text, |input| Ok(input.read_line()?.map(string)))?
            .transpose()
            .map(OrEnd)
    }

    /// Takes at most `count` characters from a port.
    "%read-string" => Impure
    fn read_string<'h>(heap: Heap<'h>, count: usize, port: Value) -> Result<OrEnd<Str<'h>>> {
        let text = with_input(port, Form::Text, |input| input.read_characters(count))?;
        unless_ended(text.len(), count, || Str::concatenate(heap, &[&text]))
    }

    /// Takes the next byte from a port.
    "%read-u8" => Impure fn read_u8(port: Value) -> Result<OrEnd<u8>> {
        with_input(port, Form::Bytes, Input::read_byte).map(OrEnd)
    }

    /// The next byte of a port, which stays unread.
    "%peek-u8" => Impure fn peek_u8(port: Value) -> Result<OrEnd<u8>> {
        with_input(port, Form::Bytes, Input::peek_byte).map(OrEnd)
    }

    /// Whether a byte can be read without waiting.
    "%u8-ready?" => Impure fn is_u8_ready(port: Value) -> Result<bool> {
        with_input(port, Form::Bytes, |input| Ok(input.is_ready()))
    }

    /// Takes at most `count` bytes from a port.
    "%read-bytevector" => Impure fn read_bytevector<'h>(
        heap: Heap<'h>, count: usize, port: Value
    ) -> Result<OrEnd<Bytevector<'h>>> {
        let mut bytes = Vec::new();
        let keep = |piece: &[u8]| reserve(&mut bytes, piece.len()).map(|()| bytes.extend(piece));
        let length = with_input(port, Form::Bytes, |input| input.read_bytes(count, keep))?;
        unless_ended(length, count, || Bytevector::concatenate(heap, &[&bytes]))
    }

    /// Fills part of a bytevector from a port, and returns how many bytes came.
    "%read-bytevector!" => Impure fn read_into(
        target: Bytevector, port: Value, start: Value, end: Value
    ) -> Result<OrEnd<usize>> {
        let range = range(start, end, target.len())?;
        let mut next = range.start;
        let keep = |piece: &[u8]| {
            target.write(next, piece);
            next += piece.len();
            Ok(())
        };
        let length = with_input(port, Form::Bytes, |input| input.read_bytes(range.len(), keep))?;
        unless_ended(length, range.len(), || Ok(length))
    }

    /// Writes a character to a port.
    "%write-char" => Impure fn write_char(character: char, port: Value) -> Result<()> {
        with_output(port, Form::Text, |output| output.put_char(character))
    }

    /// Writes part of a string to a port.
    "%write-string" => Impure
    fn write_string(text: Str, port: Value, start: Value, end: Value) -> Result<()> {
        let range = range(start, end, text.len())?;
        with_output(port, Form::Text, |output| output.put_chars(&text.chars()[range]))
    }

    /// Writes a byte to a port.
    "%write-u8" => Impure fn write_u8(byte: u8, port: Value) -> Result<()> {
        with_output(port, Form::Bytes, |output| output.put_byte(byte))
    }

    /// Writes part of a bytevector to a port.
    "%write-bytevector" => Impure
    fn write_bytevector(bytes: Bytevector, port: Value, start: Value, end: Value) -> Result<()> {
        let range = range(start, end, bytes.len())?;
        with_output(port, Form::Bytes, |output| output.put_bytes(&bytes.bytes()[range]))
    }

    /// Sends on what a port is holding back.
    "%flush-output-port" => Impure fn flush_output_port(port: Value) -> Result<()> {
        with_output(port, Form::Either, Output::flush)
    }
}

/// Getting nothing means the end, unless nothing was wanted.
fn unless_ended<T>(
    got: usize,
    wanted: usize,
    make: impl FnOnce() -> Result<T>,
) -> Result<OrEnd<T>> {
    (got > 0 || wanted == 0).then(make).transpose().map(OrEnd)
}
