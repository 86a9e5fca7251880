//! The `read` procedure: joins the reader that source files use to a port and to the heap.

use std::cell::Cell;
use std::ops::Range;

use caper_kernel::error::{Error, ErrorKind, Result};
use caper_kernel::heap::{self, Heap};
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Bytevector, Foreign, Pair, Str, Value, Vector};
use caper_syntax::{Atom, CharSource, DatumBuilder, Reader, Slot};

use super::{Attempt, Fault, Form, Input, Port, with_input};
use crate::number::to_value;

thread_local! {
    static FOLD_CASE: Cell<bool> = const { Cell::new(false) };
}

/// About what a datum takes for each character of its text. Endless input stops at the heap's
/// limit.
const BYTES_PER_CHARACTER: usize = 4;
const CHARACTERS_PER_CHECK: usize = 1 << 20;

primitives! {
    /// Takes the next datum from a port.
    "%read" => Impure fn read_datum<'h>(heap: Heap<'h>, port: Value) -> Result<Value<'h>> {
        let mut builder = HeapBuilder { heap, failure: None };
        let outcome = with_input(port, Form::Text, |input| {
            let folded = folds_case(input);
            let mut reader = Reader::new(folded);
            let mut source = PortSource::new(input);
            let datum = reader.read(&mut source, &mut builder);
            if let Some(fault) = source.fault {
                return Err(fault);
            }
            if reader.fold_case != folded {
                input.fold_case = Some(reader.fold_case);
            }
            Ok(datum.map_err(|error| (error, (!input.is_in_memory()).then(|| input.line_number()))))
        })?;
        match (outcome, builder.failure) {
            (_, Some(failure)) => Err(failure),
            (Ok(datum), None) => Ok(datum.unwrap_or(Value::EOF)),
            (Err((error, line)), None) => {
                let port: Foreign<Port> = argument(port)?;
                let message = match line {
                    Some(_) if error.is_incomplete() => {
                        format!("{error} in {}", port.borrow().name)
                    }
                    Some(line) => format!("{error}, on line {line} of {}", port.borrow().name),
                    None => error.message,
                };
                Err(Error::new(ErrorKind::Read, message, &[]))
            }
        }
    }

    /// Says whether `read` folds case on one port, as a directive there would.
    "%set-port-fold-case!" => Impure fn set_port_fold_case(port: Value, fold: bool) -> Result<()> {
        with_input(port, Form::Text, |input| {
            input.fold_case = Some(fold);
            Ok(())
        })
    }

    /// The number of the line that an input port has reached, from 1.
    "%port-line" => Impure fn port_line(port: Value) -> Result<usize> {
        with_input(port, Form::Text, |input| Ok(input.line_number()))
    }

    /// Says whether `read` folds case on the ports that have not met a directive.
    "%set-read-fold-case!" => Impure fn set_read_fold_case(fold: bool) -> () {
        FOLD_CASE.set(fold);
    }
}

pub(super) fn folds_case(input: &Input) -> bool {
    input.fold_case.unwrap_or(FOLD_CASE.get())
}

/// Every line ending reads as a newline. A fault looks like the end of the input.
pub(super) struct PortSource<'a> {
    pub input: &'a mut Input,
    pub fault: Option<Fault>,
    count: usize,
}

impl<'a> PortSource<'a> {
    pub fn new(input: &'a mut Input) -> Self {
        PortSource { input, fault: None, count: 0 }
    }

    #[inline]
    fn unless_failed(&mut self, outcome: Attempt<Option<char>>) -> Option<char> {
        outcome.unwrap_or_else(|fault| {
            self.fault = Some(fault);
            None
        })
    }
}

impl CharSource for PortSource<'_> {
    #[inline]
    fn peek(&mut self) -> Option<char> {
        // A character that `next` will never give would keep the reader looping.
        if self.fault.is_some() {
            return None;
        }
        let outcome = self.input.peek_char();
        self.unless_failed(outcome).map(|c| if c == '\r' { '\n' } else { c })
    }

    #[inline]
    fn next(&mut self) -> Option<char> {
        self.count += 1;
        if self.count.is_multiple_of(CHARACTERS_PER_CHECK)
            && !heap::could_hold(self.count * BYTES_PER_CHARACTER)
        {
            // The next call fails in the same way.
            self.count -= 1;
            return self.unless_failed(Err(Fault::Full));
        }
        let outcome = self.input.read_char();
        let character = self.unless_failed(outcome)?;
        if character == '\r' {
            self.input.skip_line_feed();
            return Some('\n');
        }
        Some(character)
    }
}

struct HeapBuilder<'h> {
    heap: Heap<'h>,
    /// The first datum that was too large to make.
    failure: Option<Error>,
}

impl<'h> HeapBuilder<'h> {
    #[inline]
    fn unless_failed(&mut self, made: Result<impl Into<Value<'h>>>) -> Value<'h> {
        made.map(Into::into).unwrap_or_else(|error| {
            self.failure.get_or_insert(error);
            Value::UNSPECIFIED
        })
    }
}

impl<'h> DatumBuilder for HeapBuilder<'h> {
    type Datum = Value<'h>;

    #[inline]
    fn atom(&mut self, atom: Atom<'_>, _at: Range<usize>) -> Value<'h> {
        match atom {
            Atom::Null => Value::NULL,
            Atom::Unspecified => Value::UNSPECIFIED,
            Atom::Boolean(truth) => truth.into(),
            Atom::Character(character) => character.into(),
            Atom::Symbol(name) => Symbol::intern(name).into(),
            Atom::Number(number) => self.unless_failed(to_value(self.heap, &number)),
            Atom::String(text) => self.unless_failed(Str::new(self.heap, text)),
            Atom::Bytevector(bytes) => {
                self.unless_failed(Bytevector::concatenate(self.heap, &[bytes]))
            }
        }
    }

    #[inline]
    fn pair(&mut self, car: Value<'h>, cdr: Value<'h>, _at: Range<usize>) -> Value<'h> {
        Value::cons(self.heap, car, cdr)
    }

    fn vector(&mut self, elements: Vec<Value<'h>>, _at: Range<usize>) -> Value<'h> {
        self.unless_failed(Vector::new(self.heap, &elements))
    }

    fn patch(&mut self, container: &Value<'h>, slot: Slot, value: Value<'h>) {
        match (slot, container.cast::<Pair>(), container.cast::<Vector>()) {
            (Slot::Car, Some(pair), _) => pair.set_car(value),
            (Slot::Cdr, Some(pair), _) => pair.set_cdr(value),
            (Slot::Element(index), _, Some(vector)) => vector.set(index, value),
            // The container was too large to make.
            _ => {}
        }
    }
}
