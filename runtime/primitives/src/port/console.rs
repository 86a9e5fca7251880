//! The primitives with which the REPL reads its input.
//!
//! Input stays in the port until a form is wanted. So after `(read-line)` is entered, that call
//! gets exactly what follows its own form, whether the text was piped, typed or pasted.

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::Outcome;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Foreign, Value};
use caper_syntax::{CharSource, ReadErrorKind, Reader, TextSource, pass_form};

use super::read::{PortSource, folds_case};
use super::transfer::OrEnd;
use super::{Form, Input, Port, transcript, with_input};

/// Keeps a copy of what is read.
struct Recorder<'a> {
    source: PortSource<'a>,
    text: String,
}

impl CharSource for Recorder<'_> {
    fn peek(&mut self) -> Option<char> {
        self.source.peek()
    }

    fn next(&mut self) -> Option<char> {
        self.source.next().inspect(|&character| self.text.push(character))
    }
}

fn skip_line(source: &mut PortSource) {
    while source.next().is_some_and(|character| character != '\n') {}
}

/// Skips blanks and a comment. Returns whether they reached the end of the line.
fn skip_idle_line(source: &mut PortSource) -> bool {
    loop {
        match source.peek() {
            Some('\n' | ';') => {
                skip_line(source);
                return true;
            }
            Some(character) if character.is_whitespace() => _ = source.next(),
            _ => return false,
        }
    }
}

fn form_text(reading: &mut Recorder) -> Option<String> {
    while skip_idle_line(&mut reading.source) {}
    // The text is read again by itself, so it must repeat a directive that came earlier.
    reading.text += match reading.source.input.fold_case {
        Some(true) => "#!fold-case ",
        Some(false) => "#!no-fold-case ",
        None => "",
    };
    let mut reader = Reader::new(folds_case(reading.source.input));
    let outcome = pass_form(&mut reader, reading);
    note_directive(&reader, reading.source.input);
    match outcome {
        Ok(false) => return None,
        Err(error) if error.is_incomplete() => {}
        // There is no telling where it was meant to end.
        Err(error) if error.kind == ReadErrorKind::Malformed => {
            while !reading.text.ends_with('\n') && reading.next().is_some() {}
        }
        Ok(true) | Err(_) if skip_idle_line(&mut reading.source) => {}
        Ok(true) | Err(_) => transcript::record_input("\n"),
    }
    Some(std::mem::take(&mut reading.text))
}

fn note_directive(reader: &Reader, input: &mut Input) {
    if reader.fold_case != folds_case(input) {
        input.fold_case = Some(reader.fold_case);
    }
}

fn survey(input: &mut Input) -> &'static str {
    let mut reader = Reader::new(folds_case(input));
    let text = String::from_utf8_lossy(input.unread());
    match pass_form(&mut reader, &mut TextSource::new(&text)) {
        Ok(false) => {
            input.withdraw();
            note_directive(&reader, input);
            "nothing"
        }
        Err(error) if error.is_incomplete() => "unfinished",
        Ok(true) | Err(_) => "form",
    }
}

primitives! {
    /// Takes the text of the next form, which may be malformed, and the rest of its line if nothing
    /// is there. Returns that text, or the end of file.
    "%read-form-text" => Impure
    fn read_form_text<'h>(heap: Heap<'h>, port: Value) -> Result<Value<'h>> {
        let text = with_input(port, Form::Text, |input| {
            let mut reading = Recorder { source: PortSource::new(input), text: String::new() };
            let text = form_text(&mut reading);
            reading.source.fault.map_or(Ok(text), Err)
        })?;
        OrEnd(text).into_result(heap)
    }

    /// What a port holds that it need not wait for: the symbol form, unfinished or nothing. In the
    /// last case its blanks and comments are dropped.
    "%waiting-input" => Impure fn waiting_input(port: Value) -> Result<Symbol> {
        with_input(port, Form::Text, |input| Ok(survey(input))).map(Symbol::intern)
    }

    /// Adds text to what a port holds, as if it had come from the device.
    "%supply-input!" => Impure fn supply_input(port: Value, text: String) -> Result<()> {
        with_input(port, Form::Text, |input| {
            input.supply(text.as_bytes());
            Ok(())
        })
    }

    /// Removes what a port holds, and returns it as text.
    "%withdraw-input!" => Impure fn withdraw_input(port: Value) -> Result<String> {
        with_input(port, Form::Text, |input| Ok(String::from_utf8_lossy(&input.withdraw()).into()))
    }

    /// Makes closing a port do no more than flush it.
    "%keep-open!" => Impure fn keep_open(port: Foreign<Port>) -> () {
        port.change(|port| port.is_kept_open = true);
    }
}
