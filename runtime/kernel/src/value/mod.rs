//! Scheme values as Rust sees them: one word, and typed handles to what it may point to.

mod foreign;
pub mod number;
mod object;

use std::marker::PhantomData;

use caper_abi::object::Kind;
use caper_abi::word::{self, Word};

pub(crate) use foreign::Owner;
pub use foreign::{Foreign, ForeignClass, ForeignObject};
pub use object::{
    Bignum, Bytevector, Complex, Pair, Procedure, Ratio, Record, Str, Values, Vector,
};

use crate::symbol::Symbol;

/// Equality is `eq?`. A value that points into the heap must not be kept after the primitive
/// returns, since the collector would not know of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(Word, PhantomData<*const ()>);

/// A value, sorted by type.
pub enum View {
    Fixnum(i64),
    Flonum(f64),
    Bignum(Bignum),
    Ratio(Ratio),
    Complex(Complex),
    Boolean(bool),
    Null,
    Unspecified,
    Eof,
    Character(char),
    Symbol(Symbol),
    Pair(Pair),
    Vector(Vector),
    String(Str),
    Bytevector(Bytevector),
    Procedure(Procedure),
    Record(Record),
    /// With its name.
    RecordType(Symbol),
    Values(Values),
    Foreign(ForeignObject),
    /// Something that only the library handles, such as a captured stack.
    Internal,
}

impl Value {
    pub const FALSE: Value = Value::from_word(word::FALSE);
    pub const TRUE: Value = Value::from_word(word::TRUE);
    pub const NULL: Value = Value::from_word(word::NULL);
    pub const UNSPECIFIED: Value = Value::from_word(word::UNSPECIFIED);
    pub const EOF: Value = Value::from_word(word::EOF);

    /// `word` must be an immediate, or point to a live object.
    pub const fn from_word(word: Word) -> Value {
        Value(word, PhantomData)
    }

    pub const fn word(self) -> Word {
        self.0
    }

    /// `None` if `integer` needs a bignum.
    #[inline]
    pub fn fixnum(integer: i64) -> Option<Value> {
        word::fits_fixnum(integer).then_some(Value::from_word(word::fixnum(integer)))
    }

    #[inline]
    pub fn cons(car: Value, cdr: Value) -> Value {
        Pair::new(car, cdr).into()
    }

    pub fn list(elements: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        elements.into_iter().rfold(Value::NULL, |rest, element| Value::cons(element, rest))
    }

    #[inline]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.tag() == word::FIXNUM_TAG).then_some(self.0 as i64 >> word::TAG_BITS)
    }

    #[inline]
    pub fn as_flonum(self) -> Option<f64> {
        if self.0 & word::FLONUM_MASK == word::FLONUM_TAG {
            Some(word::decode_flonum(self.0))
        } else {
            object::boxed_flonum(self)
        }
    }

    #[inline]
    pub fn as_character(self) -> Option<char> {
        char::from_u32(self.payload(word::CHARACTER_BYTE)? as u32)
    }

    /// Converts to any type that a primitive could take, such as [`Pair`].
    #[inline]
    pub fn cast<T: crate::primitive::Argument>(self) -> Option<T> {
        T::from_value(self)
    }

    #[inline]
    pub fn view(self) -> View {
        match self.tag() {
            word::FIXNUM_TAG => View::Fixnum(self.0 as i64 >> word::TAG_BITS),
            word::IMMEDIATE_TAG => self.view_immediate(),
            _ if word::is_pointer(self.0) => object::view(self),
            _ => View::Flonum(word::decode_flonum(self.0)),
        }
    }

    fn view_immediate(self) -> View {
        match self.0 {
            word::FALSE => View::Boolean(false),
            word::TRUE => View::Boolean(true),
            word::NULL => View::Null,
            word::UNSPECIFIED => View::Unspecified,
            word::EOF => View::Eof,
            _ if self.0 as u8 == word::RECORD_TYPE_BYTE => {
                View::RecordType(crate::record::definition(self.0)[0])
            }
            _ => (self.as_character().map(View::Character))
                .or(self.cast().map(View::Symbol))
                .unwrap_or(View::Internal),
        }
    }

    #[inline]
    fn tag(self) -> Word {
        self.0 & word::TAG_MASK
    }

    /// What an immediate holds, if its low byte is `byte`.
    #[inline]
    pub(crate) fn payload(self, byte: u8) -> Option<u64> {
        (self.0 as u8 == byte).then_some(self.0 >> word::PAYLOAD_SHIFT)
    }

    #[inline]
    fn has_kind(self, kind: Kind) -> bool {
        self.tag() == kind.pointer_tag() && object::header(self) as u8 == kind as u8
    }
}

impl From<()> for Value {
    #[inline]
    fn from((): ()) -> Value {
        Value::UNSPECIFIED
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        Value::from_word(word::boolean(truth))
    }
}

impl From<char> for Value {
    #[inline]
    fn from(character: char) -> Value {
        Value::from_word(word::character(character))
    }
}

impl From<u8> for Value {
    #[inline]
    fn from(byte: u8) -> Value {
        Value::from(i32::from(byte))
    }
}

impl From<i32> for Value {
    #[inline]
    fn from(integer: i32) -> Value {
        Value::from_word(word::fixnum(integer.into()))
    }
}

/// For sizes and counts, which always fit a fixnum. Larger numbers lose their top bits.
impl From<usize> for Value {
    #[inline]
    fn from(size: usize) -> Value {
        Value::from_word(word::fixnum(size as i64 & word::FIXNUM_MAX))
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(number: f64) -> Value {
        word::immediate_flonum(number).map_or_else(|| object::box_flonum(number), Value::from_word)
    }
}
