//! The reader, which serves both source files and the `read` procedure.
//!
//! It takes characters from a [`CharSource`], consuming none past the datum, and hands the pieces
//! to a [`DatumBuilder`]. Open lists are kept on the heap, so depth costs no native stack.

mod datum;
mod extent;
mod lexer;
mod names;

use std::fmt;
use std::ops::Range;

use caper_number::Number;

use datum::DatumReader;
pub use extent::{FirstForm, first_form, pass_form};
use lexer::Lexer;
pub use names::{CHARACTER_NAMES, character_name, symbol_needs_bars};

pub trait CharSource {
    /// The next character, which stays unread.
    fn peek(&mut self) -> Option<char>;
    /// Consumes the next character.
    fn next(&mut self) -> Option<char>;
    /// How far reading has come, in any unit. The reader only passes it on.
    fn position(&self) -> usize {
        0
    }
}

/// A datum with no data inside it.
#[derive(Debug)]
pub enum Atom<'a> {
    Null,
    Unspecified,
    Boolean(bool),
    Character(char),
    Number(Number),
    Symbol(&'a str),
    String(&'a str),
    Bytevector(&'a [u8]),
}

/// A place in a pair or a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Car,
    Cdr,
    Element(usize),
}

/// Makes data, innermost first. `at` is the range of positions that the datum was read from.
pub trait DatumBuilder {
    type Datum: Clone;

    fn atom(&mut self, atom: Atom<'_>, at: Range<usize>) -> Self::Datum;
    fn pair(&mut self, car: Self::Datum, cdr: Self::Datum, at: Range<usize>) -> Self::Datum;
    fn vector(&mut self, elements: Vec<Self::Datum>, at: Range<usize>) -> Self::Datum;
    /// Closes a cycle, by replacing a placeholder that `container` was made with.
    fn patch(&mut self, container: &Self::Datum, slot: Slot, value: Self::Datum);

    /// Stands for a datum that is still being read. `label` is the position of its `#n=`.
    fn placeholder(&mut self, _label: usize, at: Range<usize>) -> Self::Datum {
        self.atom(Atom::Unspecified, at)
    }

    /// Sees each datum that has a label. Later references get clones of the result.
    fn labelled(&mut self, datum: Self::Datum, _at: Range<usize>) -> Self::Datum {
        datum
    }

    /// Sees each malformed token, and may let reading go on in order to find more.
    fn tolerate(&mut self, error: ReadError) -> Result<(), ReadError> {
        Err(error)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub kind: ReadErrorKind,
    pub message: String,
    pub at: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadErrorKind {
    /// The input ended inside a list or a vector. The error is at the outermost one.
    UnclosedList,
    UnclosedString,
    /// The input ended inside something else.
    Unfinished,
    /// A closing bracket with nothing open.
    StrayClose,
    Malformed,
}

impl ReadError {
    fn new(kind: ReadErrorKind, message: impl Into<String>, at: Range<usize>) -> ReadError {
        ReadError { kind, message: message.into(), at }
    }

    fn malformed(message: impl Into<String>, at: Range<usize>) -> ReadError {
        ReadError::new(ReadErrorKind::Malformed, message, at)
    }

    /// Whether more input could have made a datum of it.
    pub fn is_incomplete(&self) -> bool {
        !matches!(self.kind, ReadErrorKind::StrayClose | ReadErrorKind::Malformed)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

/// What lasts from one datum to the next.
#[derive(Debug)]
pub struct Reader {
    /// `#!fold-case` and `#!no-fold-case` change it.
    pub fold_case: bool,
    /// The deepest nesting allowed. There is no limit at first.
    pub max_depth: usize,
    text: String,
}

impl Reader {
    pub fn new(fold_case: bool) -> Reader {
        Reader { fold_case, max_depth: usize::MAX, text: String::new() }
    }

    /// Reads one datum, or `None` if only white space and comments are left.
    pub fn read<S: CharSource, B: DatumBuilder>(
        &mut self,
        source: &mut S,
        builder: &mut B,
    ) -> Result<Option<B::Datum>, ReadError> {
        let lexer = Lexer { source, text: &mut self.text, fold_case: &mut self.fold_case };
        DatumReader::new(builder, self.max_depth).run(lexer)
    }
}

/// A [`CharSource`] over a string, whose positions are byte offsets.
#[derive(Clone, Debug)]
pub struct TextSource<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> TextSource<'a> {
    pub fn new(text: &'a str) -> TextSource<'a> {
        TextSource { text, offset: 0 }
    }
}

impl CharSource for TextSource<'_> {
    #[inline]
    fn peek(&mut self) -> Option<char> {
        match *self.text.as_bytes().get(self.offset)? {
            byte @ 0..0x80 => Some(char::from(byte)),
            _ => self.text.get(self.offset..)?.chars().next(),
        }
    }

    #[inline]
    fn next(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.offset += c.len_utf8();
        Some(c)
    }

    fn position(&self) -> usize {
        self.offset
    }
}
