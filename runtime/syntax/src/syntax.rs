//! Source forms as the expander sees them: data with positions, whose names carry hygiene marks.

use std::fmt;
use std::rc::Rc;

use crate::{Constant, Span, Symbol};

/// Tells apart the identifiers that different uses of macros introduce. See [`crate::bindings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mark(pub u32);

impl Mark {
    /// The mark of what was written in place.
    pub const NONE: Mark = Mark(0);
}

/// The use of a macro, written in the source, whose expansion a form came from. Errors in the form
/// are shown there. See [`crate::report`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct MacroUseId(pub u32);

impl MacroUseId {
    /// For a form that no macro made.
    pub const NONE: MacroUseId = MacroUseId(0);
}

/// Two identifiers are equal when binding one would capture the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Identifier {
    pub symbol: Symbol,
    pub mark: Mark,
}

impl From<Symbol> for Identifier {
    fn from(symbol: Symbol) -> Identifier {
        Identifier { symbol, mark: Mark::NONE }
    }
}

impl Identifier {
    /// Its name, unless a macro introduced it.
    pub fn written_name(self) -> Option<Symbol> {
        (self.mark == Mark::NONE).then_some(self.symbol)
    }
}

impl fmt::Display for Identifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol.fmt(f)
    }
}

#[derive(Clone)]
pub(crate) struct Syntax {
    pub kind: Kind,
    pub span: Span,
    pub macro_use: MacroUseId,
}

/// Whatever contains other forms holds them in pairs, so that only [`Pair`] has to drop with care.
#[derive(Clone)]
pub(crate) enum Kind {
    Identifier(Identifier),
    Null,
    Pair(Rc<Pair>),
    Vector(Option<Rc<Pair>>),
    /// A constant with no other inside it.
    Literal(Rc<Constant>),
    /// `#n=`, and each `#n#` after it. The datum is the pair's car.
    Labelled(Label, Rc<Pair>),
    /// A `#n#` inside the datum that it refers to.
    Cycle(Label),
    /// A definition in a built-in library whose text has only been skipped over.
    Unread(Rc<Unread>),
}

/// Where a `#n=` stands: its file and its offset.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Label(pub u32, pub u32);

pub(crate) struct Unread {
    pub name: Symbol,
    /// `define-syntax` with `syntax-rules`, rather than `define`.
    pub is_macro: bool,
}

/// Pairs know their lists' shape, so a macro can match `rest ...` and pass it on in constant time.
pub(crate) struct Pair {
    pub car: Syntax,
    pub cdr: Syntax,
    length: u32,
    size: u32,
    is_proper: bool,
}

impl Kind {
    pub fn pair(car: Syntax, cdr: Syntax) -> Kind {
        Kind::Pair(Pair::new(car, cdr))
    }
}

impl Pair {
    pub fn new(car: Syntax, cdr: Syntax) -> Rc<Pair> {
        let size = (car.size() + cdr.size() + 1).min(u32::MAX as usize) as u32;
        let (length, is_proper) = (cdr.length() as u32 + 1, cdr.is_list());
        Rc::new(Pair { car, cdr, length, size, is_proper })
    }

    /// Removes and returns the pairs that only this one keeps alive.
    fn take_children(&mut self) -> [Option<Rc<Pair>>; 2] {
        [&mut self.cdr, &mut self.car].map(|child| {
            match std::mem::replace(&mut child.kind, Kind::Null) {
                Kind::Pair(pair) | Kind::Vector(Some(pair)) | Kind::Labelled(_, pair) => {
                    (Rc::strong_count(&pair) == 1).then_some(pair)
                }
                _ => None,
            }
        })
    }
}

impl Drop for Pair {
    fn drop(&mut self) {
        let mut waiting = Vec::new();
        let mut children = self.take_children();
        loop {
            let mut next = match children {
                [Some(cdr), Some(car)] => {
                    waiting.push(cdr);
                    car
                }
                [Some(only), None] | [None, Some(only)] => only,
                [None, None] => match waiting.pop() {
                    Some(pair) => pair,
                    None => return,
                },
            };
            children = Rc::get_mut(&mut next).map_or([None, None], Pair::take_children);
        }
    }
}

impl Syntax {
    pub fn new(kind: Kind, span: Span) -> Syntax {
        Syntax { kind, span, macro_use: MacroUseId::NONE }
    }

    /// Another form in this one's place.
    pub fn with_kind(&self, kind: Kind) -> Syntax {
        Syntax { kind, span: self.span, macro_use: self.macro_use }
    }

    /// A list in this form's place.
    pub fn with_list(
        &self,
        items: impl DoubleEndedIterator<Item = Syntax>,
        tail: Syntax,
    ) -> Syntax {
        items.rfold(tail, |cdr, car| self.with_kind(Kind::pair(car, cdr)))
    }

    /// A proper list in this form's place.
    pub fn with_elements(&self, items: impl DoubleEndedIterator<Item = Syntax>) -> Syntax {
        self.with_list(items, self.with_kind(Kind::Null))
    }

    /// A vector of this list's elements.
    pub fn into_vector(self) -> Syntax {
        let elements = if let Kind::Pair(pair) = self.kind { Some(pair) } else { None };
        Syntax { kind: Kind::Vector(elements), ..self }
    }

    /// A list of this vector's elements.
    pub fn vector_elements(&self) -> Option<Syntax> {
        let Kind::Vector(elements) = &self.kind else { return None };
        Some(self.with_kind(elements.clone().map_or(Kind::Null, Kind::Pair)))
    }

    pub fn identifier(&self) -> Option<Identifier> {
        if let Kind::Identifier(identifier) = self.kind { Some(identifier) } else { None }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        self.identifier().map(|identifier| identifier.symbol)
    }

    pub fn literal(&self) -> Option<&Constant> {
        if let Kind::Literal(constant) = &self.kind { Some(constant) } else { None }
    }

    pub fn string(&self) -> Option<&str> {
        if let Constant::String(text) = self.literal()? { Some(text) } else { None }
    }

    pub fn is_false(&self) -> bool {
        matches!(self.literal(), Some(Constant::Boolean(false)))
    }

    pub fn is_null(&self) -> bool {
        matches!(self.kind, Kind::Null)
    }

    /// The car and the cdr.
    pub fn split(&self) -> Option<(&Syntax, &Syntax)> {
        if let Kind::Pair(pair) = &self.kind { Some((&pair.car, &pair.cdr)) } else { None }
    }

    /// The name that a list starts with, whatever it is bound to.
    pub fn head_name(&self) -> Option<&'static str> {
        Some(self.split()?.0.symbol()?.as_str())
    }

    pub fn is_list(&self) -> bool {
        match &self.kind {
            Kind::Pair(pair) => pair.is_proper,
            kind => matches!(kind, Kind::Null),
        }
    }

    /// How many pairs lie along the cdrs.
    pub fn length(&self) -> usize {
        if let Kind::Pair(pair) = &self.kind { pair.length as usize } else { 0 }
    }

    /// How many pairs it would take with none shared.
    pub fn size(&self) -> usize {
        match &self.kind {
            Kind::Pair(pair) | Kind::Vector(Some(pair)) => pair.size as usize,
            _ => 0,
        }
    }

    pub fn elements(&self) -> Elements<'_> {
        Elements { rest: self }
    }

    /// The elements, if this is a proper list.
    pub fn list(&self) -> Option<Vec<&Syntax>> {
        self.is_list().then(|| self.elements().collect())
    }

    /// What is left after `count` pairs, or after all of them if there are fewer.
    pub fn after(&self, count: usize) -> &Syntax {
        let mut elements = self.elements();
        elements.by_ref().take(count).for_each(drop);
        elements.rest
    }

    /// The last pair's cdr.
    pub fn tail(&self) -> &Syntax {
        self.after(usize::MAX)
    }
}

/// The cars of a list, proper or not.
pub(crate) struct Elements<'a> {
    pub rest: &'a Syntax,
}

impl<'a> Iterator for Elements<'a> {
    type Item = &'a Syntax;

    fn next(&mut self) -> Option<&'a Syntax> {
        let (car, cdr) = self.rest.split()?;
        self.rest = cdr;
        Some(car)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.rest.length(), Some(self.rest.length()))
    }
}
