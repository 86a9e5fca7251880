//! The printer behind `write` and `display`. What remains to print is kept on the heap, so depth
//! costs no native stack.

mod atoms;
mod insides;
mod labels;

use caper_kernel::error::Result;
use caper_kernel::value::{Pair, Record, Value, Vector, View};

use self::labels::{Label, Labels, Sharing};
use crate::port::{Attempt, Form, Output, with_output};

/// How many bytes of a value an error message shows.
const EXCERPT_BYTES: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Display,
    Write,
    /// As `Write`, but quick however large the value is.
    Excerpt,
}

primitives! {
    /// Has a closure over a record of this type be written as an operation, named by its first field.
    "%note-operation-table!" => Impure fn note_operation_table(record_type: Value) -> () {
        insides::note_operation_table(record_type)
    }

    /// Writes a value for people to read, with labels only for cycles.
    "%display" => Impure fn display(value: Value, port: Value) -> Result<()> {
        print_to_port(value, port, Style::Display, Sharing::Cycles)
    }

    /// Writes a value so that it reads back, with labels only for cycles.
    "%write" => Impure fn write(value: Value, port: Value) -> Result<()> {
        print_to_port(value, port, Style::Write, Sharing::Cycles)
    }

    /// Writes a value so that it reads back, with labels for all that it shares.
    "%write-shared" => Impure fn write_shared(value: Value, port: Value) -> Result<()> {
        print_to_port(value, port, Style::Write, Sharing::All)
    }

    /// Whether following the parts of a value that are printed would never end.
    "%has-cycle?" => Impure fn has_cycle(value: Value) -> bool {
        labels::is_circular(value)
    }

    /// A value as `write` shows it, cut short if it is too long for a message.
    "%write->string" => Impure fn write_to_string(value: Value) -> String {
        let mut output = Output::excerpt(EXCERPT_BYTES);
        let labels = Labels::among_first(EXCERPT_BYTES, value, Sharing::Cycles);
        let whole = Printer::new(&mut output, Style::Excerpt, labels).print(value).is_ok();
        let text = output.buffered().utf8_chunks().next().map_or("", |chunk| chunk.valid());
        if whole { text.to_owned() } else { format!("{text}...") }
    }
}

fn print_to_port(value: Value, port: Value, style: Style, sharing: Sharing) -> Result<()> {
    with_output(port, Form::Text, |output| match value.view() {
        View::Pair(_) | View::Vector(_) | View::Record(_) => {
            Printer::new(output, style, Labels::find(value, sharing)).print(value)
        }
        atom => atoms::print(atom, style, output),
    })
}

/// What a record shows of itself. Field names that start with `%` let a library choose.
enum Appearance {
    /// With how many fields come before the first such name.
    Fields(usize),
    /// A first field named `%label` is shown alone: a list between `#<` and `>`, or else as it is.
    Label,
}

impl Appearance {
    fn of(record: Record) -> Appearance {
        let mut fields = record.names().into_iter().skip(1).peekable();
        if fields.peek().is_some_and(|first| first.name() == "%label") {
            return Appearance::Label;
        }
        Appearance::Fields(fields.take_while(|field| !field.name().starts_with('%')).count())
    }

    fn field_count(&self) -> usize {
        match self {
            Appearance::Fields(count) => *count,
            Appearance::Label => 1,
        }
    }
}

/// A container that is partly printed.
enum Rest<'h> {
    /// The cdr that comes next, and the closing bracket.
    List(Value<'h>, u8),
    Vector(Vector<'h>, usize),
    Record(Record<'h>, usize),
}

struct Printer<'a, 'h> {
    output: &'a mut Output,
    style: Style,
    labels: Labels<'h>,
    open: Vec<Rest<'h>>,
}

impl<'a, 'h> Printer<'a, 'h> {
    fn new(output: &'a mut Output, style: Style, labels: Labels<'h>) -> Self {
        Printer { output, style, labels, open: Vec::new() }
    }

    fn print(&mut self, value: Value<'h>) -> Attempt<()> {
        let mut next = Some(value);
        loop {
            next = match next {
                Some(value) => self.begin(value)?,
                None => match self.open.pop() {
                    Some(rest) => self.resume(rest)?,
                    None => return Ok(()),
                },
            };
        }
    }

    /// Prints an atom, or the start of a container. Returns the part to print next, if it knows.
    #[inline]
    fn begin(&mut self, value: Value<'h>) -> Attempt<Option<Value<'h>>> {
        match self.labels.take(value) {
            Some(Label::Repeat(number)) => return write!(self.output, "#{number}#").map(|()| None),
            Some(Label::First(number)) => write!(self.output, "#{number}=")?,
            None => {}
        }
        match value.view() {
            View::Pair(pair) => return self.begin_list(b"(", pair, b')'),
            View::Vector(vector) => {
                self.output.put_bytes(b"#(")?;
                self.open.push(Rest::Vector(vector, 0));
            }
            View::Record(record) if matches!(Appearance::of(record), Appearance::Label) => {
                return match insides::fields(record).at(0).cast() {
                    Some(list) => self.begin_list(b"#<", list, b'>'),
                    None => Ok(Some(insides::fields(record).at(0))),
                };
            }
            View::Record(record) => {
                write!(self.output, "#<{}", atoms::type_name(record.names()[0]))?;
                self.open.push(Rest::Record(record, 0));
            }
            atom => atoms::print(atom, self.style, self.output)?,
        }
        Ok(None)
    }

    #[inline]
    fn begin_list(
        &mut self,
        opening: &[u8],
        list: Pair<'h>,
        closing: u8,
    ) -> Attempt<Option<Value<'h>>> {
        self.output.put_bytes(opening)?;
        self.open.push(Rest::List(list.cdr(), closing));
        Ok(Some(list.car()))
    }

    /// Prints up to a container's next part and returns that, or else closes the container.
    #[inline]
    fn resume(&mut self, rest: Rest<'h>) -> Attempt<Option<Value<'h>>> {
        let (part, rest) = match rest {
            Rest::List(Value::NULL, closing) => return self.close(closing),
            Rest::List(tail, closing) => match tail.view() {
                View::Pair(pair) if !self.labels.contains(tail) => {
                    self.output.put_byte(b' ')?;
                    (pair.car(), Rest::List(pair.cdr(), closing))
                }
                _ => {
                    self.output.put_bytes(b" . ")?;
                    (tail, Rest::List(Value::NULL, closing))
                }
            },
            Rest::Vector(vector, index) => {
                let Some(element) = vector.elements().get(index) else { return self.close(b')') };
                if index > 0 {
                    self.output.put_byte(b' ')?;
                }
                (element, Rest::Vector(vector, index + 1))
            }
            Rest::Record(record, index) => {
                if index == Appearance::of(record).field_count() {
                    return self.close(b'>');
                }
                write!(self.output, " {}: ", record.names()[1 + index].name())?;
                (insides::fields(record).at(index), Rest::Record(record, index + 1))
            }
        };
        self.open.push(rest);
        Ok(Some(part))
    }

    #[inline]
    fn close(&mut self, bracket: u8) -> Attempt<Option<Value<'h>>> {
        self.output.put_byte(bracket).map(|()| None)
    }
}
