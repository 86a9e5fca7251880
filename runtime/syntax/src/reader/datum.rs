//! Tokens to one datum: lists, vectors, abbreviations, datum comments and labels.

use std::ops::Range;

use caper_number::Number;
use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Opening, Token};
use super::{Atom, CharSource, DatumBuilder, ReadError, ReadErrorKind, Slot};

/// A finished datum that is not yet in its container.
#[derive(Clone)]
struct Item<D> {
    datum: D,
    start: usize,
    /// The label that it is a placeholder for.
    awaits: Option<u32>,
}

/// Something begun and not finished.
struct Open {
    kind: OpenKind,
    start: usize,
    /// Where its contents begin in [`DatumReader::items`], or for a bytevector in [`DatumReader::bytes`].
    base: usize,
}

#[derive(Clone, Copy)]
enum OpenKind {
    Bracket(Opening),
    /// A list after its dot, and the index that its tail will have.
    Dotted(Opening, usize),
    Abbreviation,
    Label(u32),
    Comment,
}

struct Label<D> {
    start: usize,
    value: Option<Item<D>>,
}

pub(super) struct DatumReader<'a, B: DatumBuilder> {
    builder: &'a mut B,
    max_depth: usize,
    open: Vec<Open>,
    items: Vec<Item<B::Datum>>,
    /// The open bytevector's elements.
    bytes: Vec<u8>,
    label_numbers: FxHashMap<u64, u32>,
    labels: Vec<Label<B::Datum>>,
    patches: Vec<(B::Datum, Slot, u32)>,
}

impl<'a, B: DatumBuilder> DatumReader<'a, B> {
    pub fn new(builder: &'a mut B, max_depth: usize) -> Self {
        DatumReader {
            builder,
            max_depth,
            open: Vec::new(),
            items: Vec::new(),
            bytes: Vec::new(),
            label_numbers: FxHashMap::default(),
            labels: Vec::new(),
            patches: Vec::new(),
        }
    }

    pub fn run<S: CharSource>(
        &mut self,
        mut lexer: Lexer<S>,
    ) -> Result<Option<B::Datum>, ReadError> {
        loop {
            let (token, at) = match lexer.token() {
                Ok(token) => token,
                Err(error) if error.is_incomplete() => return Err(error),
                Err(error) => {
                    let at = error.at.clone();
                    self.builder.tolerate(error)?;
                    (Token::Atom(Atom::Number(Number::Small(0))), at)
                }
            };
            if matches!(token, Token::End) {
                return self.unfinished().map_or(Ok(None), Err);
            }
            let end = at.end;
            if let Some(item) = self.accept(token, at)?
                && let Some(whole) = self.place(item, end)?
            {
                self.close_cycles();
                return Ok(Some(whole));
            }
        }
    }

    /// Takes one token, and returns the datum that it finishes.
    #[inline]
    fn accept(
        &mut self,
        token: Token,
        at: Range<usize>,
    ) -> Result<Option<Item<B::Datum>>, ReadError> {
        if let Some(Open { kind: OpenKind::Bracket(Opening::Bytevector), .. }) = self.open.last()
            && !matches!(token, Token::Close(_) | Token::DatumComment)
        {
            match token {
                Token::Atom(Atom::Number(Number::Small(byte @ 0..=255))) => {
                    self.bytes.push(byte as u8)
                }
                _ => return Err(ReadError::malformed("a byte is an integer from 0 to 255", at)),
            }
            return Ok(None);
        }
        match token {
            Token::Atom(atom) => return Ok(Some(self.atom(atom, at))),
            Token::Close(bracket) => return self.close(bracket, at).map(Some),
            Token::Reference(number) => return self.reference(number, at).map(Some),
            Token::Open(Opening::Bytevector) => {
                self.begin(OpenKind::Bracket(Opening::Bytevector), at)?;
                let innermost = self.open.len() - 1;
                self.open[innermost].base = self.bytes.len();
            }
            Token::Open(opening) => self.begin(OpenKind::Bracket(opening), at)?,
            Token::DatumComment => self.begin(OpenKind::Comment, at)?,
            Token::Abbreviation(name) => {
                self.begin(OpenKind::Abbreviation, at.clone())?;
                let keyword = self.atom(Atom::Symbol(name), at);
                self.items.push(keyword);
            }
            Token::Label(number) => {
                let label = self.labels.len() as u32;
                self.labels.push(Label { start: at.start, value: None });
                self.label_numbers.insert(number, label);
                self.begin(OpenKind::Label(label), at)?;
            }
            Token::Dot => match self.open.last_mut() {
                Some(open) if self.items.len() > open.base => match open.kind {
                    OpenKind::Bracket(list @ (Opening::Round | Opening::Square)) => {
                        open.kind = OpenKind::Dotted(list, self.items.len());
                    }
                    _ => return Err(misplaced_dot(at)),
                },
                _ => return Err(misplaced_dot(at)),
            },
            Token::End => {}
        }
        Ok(None)
    }

    #[inline]
    fn atom(&mut self, atom: Atom, at: Range<usize>) -> Item<B::Datum> {
        Item { start: at.start, datum: self.builder.atom(atom, at), awaits: None }
    }

    fn begin(&mut self, kind: OpenKind, at: Range<usize>) -> Result<(), ReadError> {
        if self.open.len() >= self.max_depth {
            let message = format!("this is nested more than {} deep", self.max_depth);
            return Err(ReadError::malformed(message, at));
        }
        self.open.push(Open { kind, start: at.start, base: self.items.len() });
        Ok(())
    }

    /// Gives a datum to whatever is waiting for one. Returns it if that is the caller.
    #[inline]
    fn place(
        &mut self,
        mut item: Item<B::Datum>,
        end: usize,
    ) -> Result<Option<B::Datum>, ReadError> {
        while let Some(&Open { kind, start, base }) = self.open.last() {
            match kind {
                OpenKind::Dotted(_, tail) if self.items.len() > tail => {
                    let message = "only one datum may follow the dot in a list";
                    return Err(ReadError::malformed(message, item.start..end));
                }
                OpenKind::Bracket(_) | OpenKind::Dotted(..) => {
                    self.items.push(item);
                    return Ok(None);
                }
                OpenKind::Comment => {
                    self.open.pop();
                    return Ok(None);
                }
                OpenKind::Abbreviation => {
                    self.items.push(item);
                    let null = self.atom(Atom::Null, end..end);
                    item = self.list(base, null, start..end);
                }
                OpenKind::Label(label) => {
                    if item.awaits == Some(label) {
                        return Err(ReadError::malformed("this label labels nothing", start..end));
                    }
                    let datum = self.builder.labelled(item.datum, start..end);
                    item = Item { datum, start, awaits: item.awaits };
                    self.labels[label as usize].value = Some(item.clone());
                }
            }
            self.open.pop();
        }
        Ok(Some(item.datum))
    }

    fn close(&mut self, bracket: char, at: Range<usize>) -> Result<Item<B::Datum>, ReadError> {
        let Some(Open { kind, start, base }) = self.open.pop() else {
            let message = format!("this `{bracket}` closes nothing");
            return Err(ReadError::new(ReadErrorKind::StrayClose, message, at));
        };
        let (opening, tail) = match kind {
            OpenKind::Bracket(opening) => (opening, None),
            OpenKind::Dotted(opening, tail) if self.items.len() > tail => {
                (opening, self.items.pop())
            }
            _ => return Err(ReadError::malformed(format!("no datum before `{bracket}`"), at)),
        };
        let expected = if opening == Opening::Square { ']' } else { ')' };
        if bracket != expected {
            let message = format!("expected `{expected}`, found `{bracket}`");
            return Err(ReadError::malformed(message, at));
        }
        let whole = start..at.end;
        Ok(match opening {
            Opening::Round | Opening::Square => {
                let null_at = if self.items.len() == base { whole.clone() } else { at };
                let tail = tail.unwrap_or_else(|| self.atom(Atom::Null, null_at));
                self.list(base, tail, whole)
            }
            Opening::Vector => self.vector(base, whole),
            Opening::Bytevector => {
                let bytes = self.bytes.split_off(base);
                self.atom(Atom::Bytevector(&bytes), whole)
            }
        })
    }

    fn list(&mut self, base: usize, tail: Item<B::Datum>, at: Range<usize>) -> Item<B::Datum> {
        let mut rest = tail;
        for (index, item) in self.items.drain(base..).enumerate().rev() {
            let start = if index == 0 { at.start } else { item.start };
            let datum = self.builder.pair(item.datum, rest.datum, start..at.end);
            if let Some(label) = item.awaits {
                self.patches.push((datum.clone(), Slot::Car, label));
            }
            if let Some(label) = rest.awaits {
                self.patches.push((datum.clone(), Slot::Cdr, label));
            }
            rest = Item { datum, start, awaits: None };
        }
        rest
    }

    fn vector(&mut self, base: usize, at: Range<usize>) -> Item<B::Datum> {
        let awaited: Vec<(usize, u32)> = (self.items[base..].iter().enumerate())
            .filter_map(|(index, item)| Some((index, item.awaits?)))
            .collect();
        let elements = self.items.drain(base..).map(|item| item.datum).collect();
        let datum = self.builder.vector(elements, at.clone());
        for (index, label) in awaited {
            self.patches.push((datum.clone(), Slot::Element(index), label));
        }
        Item { datum, start: at.start, awaits: None }
    }

    fn reference(&mut self, number: u64, at: Range<usize>) -> Result<Item<B::Datum>, ReadError> {
        let Some(&label) = self.label_numbers.get(&number) else {
            return Err(ReadError::malformed(format!("no `#{number}=` comes before this"), at));
        };
        let start = at.start;
        Ok(match &self.labels[label as usize] {
            Label { value: Some(item), .. } => Item { start, ..item.clone() },
            Label { start: label_start, value: None } => {
                let datum = self.builder.placeholder(*label_start, at);
                Item { datum, start, awaits: Some(label) }
            }
        })
    }

    fn close_cycles(&mut self) {
        for (container, slot, mut label) in self.patches.drain(..) {
            // `#1=#0#` makes one label stand for an earlier one.
            while let Some(item) = &self.labels[label as usize].value {
                let Some(earlier) = item.awaits else {
                    self.builder.patch(&container, slot, item.datum.clone());
                    break;
                };
                label = earlier;
            }
        }
    }

    /// The error, if any, that the input's ending here amounts to.
    fn unfinished(&self) -> Option<ReadError> {
        let is_list =
            |open: &&Open| matches!(open.kind, OpenKind::Bracket(_) | OpenKind::Dotted(..));
        let (kind, message, open) = match self.open.iter().find(is_list) {
            Some(list) => (ReadErrorKind::UnclosedList, "a parenthesis is never closed", list),
            None => (ReadErrorKind::Unfinished, "the input ends before a datum", self.open.last()?),
        };
        Some(ReadError::new(kind, message, open.start..open.start + 1))
    }
}

fn misplaced_dot(at: Range<usize>) -> ReadError {
    ReadError::malformed("a dot belongs only before the last datum of a list", at)
}
