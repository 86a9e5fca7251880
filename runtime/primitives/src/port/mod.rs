//! Ports: the foreign class, and the checks and error messages that every transfer shares.
//!
//! A port holds bytes, and text is decoded or encoded as it passes. The standard ports and pipes
//! carry text and bytes alike. Every other port is textual or binary.

mod backlog;
pub mod console;
mod device;
mod fault;
mod input;
pub mod opening;
mod output;
pub mod read;
mod registry;
pub mod sharing;
pub mod transcript;
pub mod transfer;
mod utf8_label;
mod window;

use std::borrow::Cow;

use caper_abi::foreign::InlineClass;
use caper_abi::object::FOREIGN_SLOT_COUNT;
use caper_kernel::error::{Error, Result};
use caper_kernel::value::{Foreign, ForeignClass, Inline, Value};

pub use self::device::Device;
pub use self::fault::{Attempt, Fault};
use self::input::Input;
pub(crate) use self::output::Output;
use self::registry::SharedOutput;
pub use self::registry::{flush_all, flush_standard_output};
use self::window::Window;

/// What a port carries, or what a transfer needs it to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    Bytes,
    Either,
}

impl Form {
    #[inline]
    fn allows(self, needed: Form) -> bool {
        self == needed || self == Form::Either || needed == Form::Either
    }

    fn adjective(self) -> &'static str {
        match self {
            Form::Text => "a textual",
            Form::Bytes => "a binary",
            Form::Either => "an",
        }
    }
}

pub struct Port {
    name: Cow<'static, str>,
    form: Form,
    open: bool,
    /// The REPL needs the standard ports, whatever a program does with them.
    is_kept_open: bool,
    stream: Stream,
}

enum Stream {
    Input(Input),
    /// Shared with the list of what to flush at exit.
    Output(SharedOutput),
}

impl ForeignClass for Port {
    const DESCRIPTION: &str = "a port";
    #[allow(unsafe_code)]
    // SAFETY: each is the address of a window that the port keeps alive, or of the one that is
    // never open. An open window lies in its own stream's buffer.
    const INLINE: Option<Inline<Port>> =
        Some(unsafe { Inline::new(InlineClass::Port, Port::windows) });

    fn label(&self) -> String {
        let state = if self.open { "" } else { "closed " };
        let form = if self.form == Form::Bytes { "binary-" } else { "" };
        let direction = if self.is_input() { "input" } else { "output" };
        format!("{state}{form}{direction}-port {}", self.name)
    }

    /// A file's buffer is large enough that dead ports are collected before descriptors run out.
    fn weight(&self) -> usize {
        size_of::<Port>()
            + match &self.stream {
                Stream::Input(input) => input.capacity(),
                Stream::Output(output) => size_of::<Output>() + output.borrow().capacity(),
            }
    }
}

impl Port {
    fn open(name: impl Into<Cow<'static, str>>, form: Form, stream: Stream) -> Port {
        Port { name: name.into(), form, open: true, is_kept_open: false, stream }
    }

    /// The addresses of its input window and of its output window, as its slots hold them.
    #[inline]
    fn windows(&mut self) -> [usize; FOREIGN_SLOT_COUNT] {
        match &self.stream {
            Stream::Input(input) => [input.window.address(), Window::never_open(), 0, 0],
            Stream::Output(output) => {
                [Window::never_open(), output.borrow().window.address(), 0, 0]
            }
        }
    }

    fn is_input(&self) -> bool {
        matches!(self.stream, Stream::Input(_))
    }

    fn close(&mut self) -> Attempt<()> {
        if self.is_kept_open {
            flush_standard_output();
            return Ok(());
        }
        self.open = false;
        match &mut self.stream {
            Stream::Input(input) => input.close(),
            Stream::Output(_) if self.name == opening::TRANSCRIPT_WINDOW => Ok(()),
            Stream::Output(output) => output.borrow_mut().close(),
        }
    }
}

/// Runs `action` on what must be an open input port.
#[inline(always)]
fn with_input<T>(
    value: Value,
    form: Form,
    action: impl FnOnce(&mut Input) -> Attempt<T>,
) -> Result<T> {
    if let Some(handle) = value.cast::<Foreign<Port>>() {
        let outcome = handle.change(|port| match port {
            Port { open: true, form: carried, stream: Stream::Input(input), .. }
                if carried.allows(form) =>
            {
                input.close_window();
                let outcome = action(input);
                input.open_window(*carried);
                Some(outcome)
            }
            _ => None,
        });
        if let Some(outcome) = outcome {
            return outcome.map_err(|fault| fault.explain("read from", handle));
        }
    }
    Err(unsuitable(value, form, "input"))
}

/// Runs `action` on what must be an open output port.
#[inline(always)]
pub(crate) fn with_output<T>(
    value: Value,
    form: Form,
    action: impl FnOnce(&mut Output) -> Attempt<T>,
) -> Result<T> {
    if let Some(handle) = value.cast::<Foreign<Port>>() {
        let port = handle.borrow();
        if port.open
            && port.form.allows(form)
            && let Stream::Output(shared) = &port.stream
        {
            let mut output = shared.borrow_mut();
            output.close_window();
            if form == Form::Bytes {
                output.expect_bytes();
            }
            let outcome = action(&mut output);
            let outcome = outcome.and_then(|result| output.settle(port.form).map(|()| result));
            drop(output);
            return outcome.map_err(|fault| fault.explain("write to", handle));
        }
    }
    Err(unsuitable(value, form, "output"))
}

#[cold]
fn unsuitable(value: Value, form: Form, direction: &str) -> Error {
    let description = match value.cast::<Foreign<Port>>() {
        Some(port) if !port.borrow().open => "an open",
        Some(port) if !port.borrow().form.allows(form) => form.adjective(),
        _ => "an",
    };
    Error::expected(&format!("{description} {direction} port"), value)
}
