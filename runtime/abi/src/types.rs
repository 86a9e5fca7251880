//! Sets of run-time types, as primitives declare them and the compiler infers them. For example
//! `Types::LIST` is the set of two types, pairs and the empty list, and is written `null|pair`.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::word::{self, Word};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Types(u32);

macro_rules! basic_types {
    ($($bit:literal $constant:ident $name:literal,)*) => {
        impl Types {
            $(pub const $constant: Types = Types(1 << $bit);)*
            pub const ANY: Types = Types($(1 << $bit)|*);
            const NAMES: &[(Types, &str)] = &[$((Types::$constant, $name)),*];
        }
    };
}

basic_types! {
    0 FIXNUM "fixnum",
    1 FLONUM "flonum",
    2 BIGNUM "bignum",
    3 RATIO "ratio",
    4 COMPLEX "complex",
    5 FALSE "false",
    6 TRUE "true",
    7 NULL "null",
    8 CHARACTER "char",
    9 SYMBOL "symbol",
    10 EOF "eof",
    11 PAIR "pair",
    12 VECTOR "vector",
    13 STRING "string",
    14 BYTEVECTOR "bytevector",
    15 PROCEDURE "procedure",
    16 RECORD "record",
    17 VALUES "values",
    18 FOREIGN "foreign",
    19 CELL "cell",
    20 UNBOUND "unbound",
    21 UNSPECIFIED "unspecified",
    22 OTHER "other",
}

impl Types {
    pub const NONE: Types = Types(0);
    pub const BOOLEAN: Types = Types::FALSE.or(Types::TRUE);
    pub const LIST: Types = Types::PAIR.or(Types::NULL);
    pub const EXACT_INTEGER: Types = Types::FIXNUM.or(Types::BIGNUM);
    pub const RATIONAL: Types = Types::EXACT_INTEGER.or(Types::RATIO);
    pub const REAL: Types = Types::RATIONAL.or(Types::FLONUM);
    pub const NUMBER: Types = Types::REAL.or(Types::COMPLEX);
    /// The types whose values are never pointers.
    pub const IMMEDIATE: Types = Types::FIXNUM
        .or(Types::BOOLEAN)
        .or(Types::NULL)
        .or(Types::CHARACTER)
        .or(Types::SYMBOL)
        .or(Types::EOF)
        .or(Types::UNBOUND)
        .or(Types::UNSPECIFIED);

    /// The types that have one value each, with that value.
    pub const SINGLETONS: [(Types, Word); 6] = [
        (Types::FALSE, word::FALSE),
        (Types::TRUE, word::TRUE),
        (Types::NULL, word::NULL),
        (Types::EOF, word::EOF),
        (Types::UNBOUND, word::UNBOUND),
        (Types::UNSPECIFIED, word::UNSPECIFIED),
    ];

    /// The type of a word that is neither a pointer nor a flonum.
    pub fn of_immediate(word: Word) -> Types {
        match word as u8 {
            _ if word & word::TAG_MASK == word::FIXNUM_TAG => Types::FIXNUM,
            word::CHARACTER_BYTE => Types::CHARACTER,
            word::SYMBOL_BYTE => Types::SYMBOL,
            _ => Types::SINGLETONS.iter().find(|it| it.1 == word).map_or(Types::OTHER, |it| it.0),
        }
    }

    /// The value that has these types, if there is just one.
    pub fn only_value(self) -> Option<Word> {
        Types::SINGLETONS.iter().find(|it| it.0 == self).map(|it| it.1)
    }

    /// Completes "but got ...", for the type of a constant.
    pub fn noun(self) -> String {
        match self {
            _ if self.within(Types::NUMBER) => "a number".into(),
            _ if self.within(Types::BOOLEAN) => "a boolean".into(),
            Types::NULL => "the empty list".into(),
            Types::CHARACTER => "a character".into(),
            Types::EOF => "the end-of-file object".into(),
            Types::UNSPECIFIED | Types::OTHER => "another kind of value".into(),
            _ => format!("a {self}"),
        }
    }

    pub const fn or(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }

    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub const fn within(self, other: Types) -> bool {
        self.0 & !other.0 == 0
    }

    pub const fn overlaps(self, other: Types) -> bool {
        self.0 & other.0 != 0
    }

    /// The sets of one type each that make up this one.
    pub fn members(self) -> impl Iterator<Item = Types> {
        Types::NAMES.iter().map(|&(member, _)| member).filter(move |member| member.within(self))
    }

    /// The inverse of `Display`.
    pub fn parse(text: &str) -> Option<Types> {
        if let Some(others) = text.strip_prefix('!') {
            return Some(Types::ANY - Types::parse(others)?);
        }
        text.split_terminator('|').try_fold(Types::NONE, |set, name| {
            let (member, _) = Types::NAMES.iter().find(|(_, known)| *known == name)?;
            Some(set | *member)
        })
    }
}

impl BitOr for Types {
    type Output = Types;
    fn bitor(self, other: Types) -> Types {
        self.or(other)
    }
}

impl BitOrAssign for Types {
    fn bitor_assign(&mut self, other: Types) {
        *self = *self | other;
    }
}

impl BitAnd for Types {
    type Output = Types;
    fn bitand(self, other: Types) -> Types {
        Types(self.0 & other.0)
    }
}

impl Sub for Types {
    type Output = Types;
    fn sub(self, other: Types) -> Types {
        Types(self.0 & !other.0)
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.count_ones() > Types::ANY.0.count_ones() / 2 {
            return write!(f, "!{}", Types::ANY - *self);
        }
        let names = Types::NAMES.iter().filter(|(member, _)| member.within(*self));
        f.write_str(&names.map(|(_, name)| *name).collect::<Vec<_>>().join("|"))
    }
}

impl fmt::Debug for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
