//! Watches what passes through the standard ports: copies it to the transcript, if one is on, and
//! knows whether the last line has ended.

use std::cell::{Cell, RefCell};

use caper_kernel::error::{Error, Result};
use caper_kernel::value::Foreign;

use super::registry::SharedOutput;
use super::{Form, Port, Stream, flush_standard_output};

thread_local! {
    static TRANSCRIPT: RefCell<Option<SharedOutput>> = const { RefCell::new(None) };
    static AT_LINE_START: Cell<bool> = const { Cell::new(true) };
}

fn with_transcript<T>(action: impl FnOnce(&SharedOutput) -> T) -> Option<T> {
    TRANSCRIPT.try_with(|transcript| transcript.borrow().as_ref().map(action)).ok()?
}

pub(super) fn is_on() -> bool {
    with_transcript(|_| ()).is_some()
}

pub(super) fn record_output(bytes: &[u8]) {
    AT_LINE_START.set(bytes.ends_with(b"\n"));
    record(bytes);
}

fn record(bytes: &[u8]) {
    with_transcript(|output| {
        let Ok(mut output) = output.try_borrow_mut() else { return };
        output.close_window();
        if let Err(fault) = output.put_bytes(bytes) {
            super::registry::note_loss("the transcript", fault);
        }
        output.mark();
    });
}

/// Records text that the user typed, after whatever prompted it.
pub fn record_input(text: &str) {
    flush_standard_output();
    record(text.as_bytes());
}

primitives! {
    /// Starts copying the standard ports' text to an output port, or stops if given false.
    "%set-transcript!" => Impure
    fn set_transcript(file: Option<Foreign<Port>>, standard_input: Foreign<Port>) -> Result<()> {
        let output = file.map(|file| match &*file.borrow() {
            Port { stream: Stream::Output(output), form: Form::Text, .. } => Ok(output.clone()),
            _ => Err(Error::expected("a textual output port", file.into())),
        });
        flush_standard_output();
        let output = output.transpose()?;
        with_transcript(|old| old.borrow().set_transcript(false));
        TRANSCRIPT.set(output);
        with_transcript(|new| new.borrow().set_transcript(true));
        standard_input.change(|port| {
            if let Stream::Input(input) = &mut port.stream {
                input.close_window();
                input.choose_text_path();
            }
        });
        Ok(())
    }

    /// Adds text that was read or shown without the standard ports to the transcript, if one is on.
    "%add-to-transcript" => Impure fn add_to_transcript(text: String) -> () {
        record_input(&text);
    }

    /// Flushes standard output, and tells whether the last line written to the console has ended.
    "%at-line-start?" => Impure fn is_at_line_start() -> bool {
        flush_standard_output();
        AT_LINE_START.get()
    }

    /// Flushes standard output, and notes that something else, such as echo, has ended the line.
    "%note-line-start!" => Impure fn note_line_start() -> () {
        flush_standard_output();
        AT_LINE_START.set(true);
    }
}
