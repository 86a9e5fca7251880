//! Primitives that open the standard ports and ports in memory, close ports, and tell what kind
//! they are. `system/ports.rs` opens files and pipes.

use std::cell::RefCell;
use std::rc::Rc;

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::value::{Bytevector, Foreign, Str, Value};

use super::device::{Device, STANDARD_ERROR, STANDARD_INPUT};
use super::output::Urgency;
use super::{Form, Input, Output, Port, Stream, registry};
use crate::text::encoding;

primitives! {
    /// A new port that reads standard input.
    "%open-standard-input" => Impure fn open_standard_input() -> Port {
        reading("standard input".into(), Form::Either, Device::standard(STANDARD_INPUT))
    }

    /// A port that writes standard output.
    "%open-standard-output" => Impure fn open_standard_output() -> Port {
        let stream = Stream::Output(registry::standard_output());
        Port::open(registry::STANDARD_OUTPUT_NAME, Form::Either, stream)
    }

    /// Another port that writes standard output, which stays open when this one is closed.
    "%open-transcript-window" => Impure fn open_transcript_window() -> Port {
        Port::open(TRANSCRIPT_WINDOW, Form::Text, Stream::Output(registry::standard_output()))
    }

    /// A port that writes standard error, and holds nothing back.
    "%open-standard-error" => Impure fn open_standard_error() -> Port {
        let (name, device) = ("standard error", Device::standard(STANDARD_ERROR));
        let output = registry::register(device, name, Urgency::EachCall);
        Port::open(name, Form::Either, Stream::Output(output))
    }

    /// A port that reads a copy of a string.
    "%open-input-string" => Impure fn open_input_string(text: Str) -> Result<Port> {
        let mut bytes = Output::in_memory(text.len());
        bytes.put_chars(&text.chars()).map_err(|fault| Error::general(fault.reason(), &[]))?;
        Ok(Port::open(STRING, Form::Text, Stream::Input(Input::from_memory(bytes.into_bytes()))))
    }

    /// A port that reads a copy of a bytevector.
    "%open-input-bytevector" => Impure fn open_input_bytevector(bytes: Bytevector) -> Port {
        let input = Input::from_memory(bytes.bytes().to_vec());
        Port::open(BYTEVECTOR, Form::Bytes, Stream::Input(input))
    }

    /// A port that gathers bytes, or text, in memory.
    "%open-output-memory" => Impure fn open_output_memory(binary: bool) -> Port {
        let output = Rc::new(RefCell::new(Output::in_memory(0)));
        let name = if binary { BYTEVECTOR } else { STRING };
        Port::open(name, form(binary), Stream::Output(output))
    }

    /// The text that a string port has gathered.
    "%output-string" => Impure
    fn output_string<'h>(heap: Heap<'h>, port: Value) -> Result<Str<'h>> {
        gathered(port, STRING, |bytes| match str::from_utf8(bytes) {
            Ok(text) if !text.is_ascii() => Str::new(heap, text),
            _ => Str::from_latin_1(heap, bytes),
        })
    }

    /// The bytes that a bytevector port has gathered.
    "%output-bytevector" => Impure
    fn output_bytevector<'h>(heap: Heap<'h>, port: Value) -> Result<Bytevector<'h>> {
        gathered(port, BYTEVECTOR, |bytes| Bytevector::concatenate(heap, &[bytes]))
    }

    /// Closes a port, unless it is closed already.
    "%close-port" => Impure fn close_port(port: Foreign<Port>) -> Result<()> {
        let outcome = port.change(Port::close);
        outcome.map_err(|fault| fault.explain("write to", port))
    }

    /// Whether a port is for input, and not for output.
    "%input-port?" => Pure fn is_input_port(value: Value) -> bool {
        value.cast::<Foreign<Port>>().is_some_and(|port| port.borrow().is_input())
    }

    /// Whether a value is a port that carries bytes, or one that carries text.
    "%port-carries?" => Pure fn port_carries(value: Value, binary: bool) -> bool {
        value.cast::<Foreign<Port>>().is_some_and(|port| port.borrow().form.allows(form(binary)))
    }

    /// Whether a port is open.
    "%port-open?" => Impure fn is_port_open(port: Foreign<Port>) -> bool {
        port.borrow().open
    }

    /// Whether a port leads to a terminal.
    "%terminal-port?" => Impure fn is_terminal_port(port: Foreign<Port>) -> bool {
        match &port.borrow().stream {
            Stream::Input(input) => input.is_terminal(),
            Stream::Output(output) => output.borrow().is_terminal(),
        }
    }

    /// Has files and the standard ports use Latin-1, or UTF-8 if given false.
    "%use-latin-1!" => Impure fn use_latin_1(wanted: bool) -> () {
        encoding::use_latin_1(wanted);
    }
}

/// The names of the ports in memory. Those of files are quoted, so they always differ.
const STRING: &str = "string";
const BYTEVECTOR: &str = "bytevector";
pub(super) const TRANSCRIPT_WINDOW: &str = "transcript window";

pub(crate) fn form(binary: bool) -> Form {
    if binary { Form::Bytes } else { Form::Text }
}

pub(crate) fn reading(name: String, form: Form, device: Device) -> Port {
    Port::open(name, form, Stream::Input(Input::from_device(device)))
}

pub(crate) fn writing(name: String, form: Form, device: Device) -> Port {
    let output = registry::register(device, &name, Urgency::None);
    Port::open(name, form, Stream::Output(output))
}

fn gathered<T>(value: Value, name: &str, convert: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    if let Some(port) = value.cast::<Foreign<Port>>()
        && let Port { name: actual, stream: Stream::Output(output), .. } = &*port.borrow()
        && actual == name
    {
        return convert(output.borrow_mut().buffered());
    }
    Err(Error::expected(&format!("a port made by open-output-{name}"), value))
}
