//! Scheme values as Rust sees them.
//!
//! A [`Value`] is one word, of any type. A *handle*, such as a [`Pair`] or a [`Str`], is a value
//! whose type has been checked, and has the methods of that type. [`Value::cast`] gives the handle
//! that is asked for, and [`Value::view`] gives whichever fits.
//!
//! The collector moves objects, and does not know what Rust holds. So values and handles have the
//! lifetime of a [`Heap`], during which nothing is collected. A [`Root`] keeps one for longer.

#![allow(unsafe_code)]

/// Defines a handle, which can be made only from a value that passes the test.
macro_rules! handle {
    ($name:ident: $types:ident, $description:literal) => {
        #[doc = concat!("A handle to ", $description, ".")]
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $name<'h>(pub(super) Value<'h>);

        impl<'h> $name<'h> {
            /// To hold an object is to know that nothing is being collected.
            #[inline]
            pub fn heap(self) -> Heap<'h> {
                // SAFETY: the object was reached through a `Heap<'h>`.
                unsafe { Heap::assume() }
            }
        }

        impl<'h> From<$name<'h>> for Value<'h> {
            #[inline]
            fn from(handle: $name<'h>) -> Value<'h> {
                handle.0
            }
        }

        arguments! {
            $name<'h>: Types::$types, $description, |it| it.is(Types::$types).then_some($name(it));
        }

        impl<'h> crate::primitive::Outcome<'h> for $name<'h> {
            const TYPES: Types = Types::$types;
            const VOUCHER: Option<crate::primitive::Voucher<Self>> =
                crate::primitive::Voucher::given_if(true);

            #[inline]
            fn into_result(self, _: Heap<'h>) -> crate::error::Result<Value<'h>> {
                Ok(self.0)
            }
        }
    };
}

mod foreign;
pub mod number;
mod object;
mod pair;
mod parcel;
mod procedure;
mod record;
mod root;
mod string;
mod vector;

use std::marker::PhantomData;

use caper_abi::object::Kind;
use caper_abi::types::Types;
use caper_abi::word::{self, Word};

pub(crate) use self::foreign::Owner;
pub use self::foreign::{Foreign, ForeignClass, ForeignObject, Inline};
pub use self::number::{Bignum, Complex, Ratio};
pub use self::pair::Pair;
pub use self::parcel::{Packer, Unpacked, Unpacker};
pub use self::procedure::Procedure;
pub use self::record::Record;
pub use self::root::Root;
pub(crate) use self::root::all_roots;
pub use self::string::{Bytevector, Lent, Str};
pub use self::vector::{Elements, Values, Vector};
use crate::heap::{self, Heap};
use crate::primitive::Argument;
use crate::symbol::Symbol;

/// Any Scheme value. Equality is `eq?`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value<'h>(Word, PhantomData<Heap<'h>>);

/// A value, sorted by type.
pub enum View<'h> {
    Fixnum(i64),
    Flonum(f64),
    Bignum(Bignum<'h>),
    Ratio(Ratio<'h>),
    Complex(Complex<'h>),
    Boolean(bool),
    Null,
    Unspecified,
    Eof,
    Character(char),
    Symbol(Symbol),
    Pair(Pair<'h>),
    Vector(Vector<'h>),
    String(Str<'h>),
    Bytevector(Bytevector<'h>),
    Procedure(Procedure<'h>),
    Record(Record<'h>),
    /// With its name.
    RecordType(Symbol),
    Values(Values<'h>),
    Foreign(ForeignObject<'h>),
    /// Something that only the library handles, such as a captured stack.
    Internal,
}

/// A value that is not a pointer is the same after any collection.
impl Value<'static> {
    pub const FALSE: Self = Value(word::FALSE, PhantomData);
    pub const TRUE: Self = Value(word::TRUE, PhantomData);
    pub const NULL: Self = Value(word::NULL, PhantomData);
    pub const UNSPECIFIED: Self = Value(word::UNSPECIFIED, PhantomData);
    pub const EOF: Self = Value(word::EOF, PhantomData);

    /// `None` if `integer` needs a bignum.
    #[inline]
    pub fn fixnum(integer: i64) -> Option<Self> {
        word::fits_fixnum(integer).then_some(Value(word::fixnum(integer), PhantomData))
    }
}

impl<'h> Value<'h> {
    /// # Safety
    /// `word` must encode a value. If it is a pointer, this must be the thread that runs Scheme,
    /// the object must be live, and nothing may be collected during `'h`.
    #[inline]
    pub const unsafe fn from_word(word: Word) -> Self {
        Value(word, PhantomData)
    }

    #[inline]
    pub const fn word(self) -> Word {
        self.0
    }

    #[inline]
    pub fn cons(heap: Heap<'h>, car: Value, cdr: Value) -> Self {
        Pair::new(heap, car, cdr).into()
    }

    pub fn list<'a>(
        heap: Heap<'h>,
        elements: impl IntoIterator<Item = Value<'a>, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        elements.into_iter().rfold(Value::NULL, |rest, element| Value::cons(heap, element, rest))
    }

    /// It needs the heap because a very large or very small flonum is an object.
    #[inline]
    pub fn flonum(heap: Heap<'h>, number: f64) -> Self {
        match word::immediate_flonum(number) {
            Some(word) => Value(word, PhantomData),
            None => number::box_flonum(heap, number),
        }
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
            number::boxed_flonum(self)
        }
    }

    #[inline]
    pub fn as_character(self) -> Option<char> {
        char::from_u32(self.payload(word::CHARACTER_BYTE)? as u32)
    }

    /// Converts to any type that a primitive could take, such as [`Pair`].
    #[inline]
    pub fn cast<T: Argument<'h>>(self) -> Option<T> {
        T::from_value(self)
    }

    /// Whether it has one of `types`. If those are a constant, only their tests are compiled.
    #[inline(always)]
    pub fn is(self, types: Types) -> bool {
        if types == Types::ANY {
            return true;
        }
        let may_be = |member| types.overlaps(member);
        if !types.within(Types::IMMEDIATE) && self.tag() == word::OBJECT_TAG {
            // SAFETY: a value with that tag points to a header.
            let kind = unsafe { object::header(self) } as u8;
            let is = |member, wanted: Kind| may_be(member) && kind == wanted as u8;
            return is(Types::STRING, Kind::String)
                || is(Types::BYTEVECTOR, Kind::Bytevector)
                || is(Types::RECORD, Kind::Record)
                || is(Types::VALUES, Kind::Values)
                || is(Types::FOREIGN, Kind::Foreign)
                || is(Types::BIGNUM, Kind::PositiveBignum)
                || is(Types::BIGNUM, Kind::NegativeBignum)
                || is(Types::RATIO, Kind::Ratio)
                || is(Types::COMPLEX, Kind::Complex)
                || is(Types::FLONUM, Kind::Flonum);
        }
        may_be(Types::FIXNUM) && self.tag() == word::FIXNUM_TAG
            || may_be(Types::FLONUM) && self.0 & word::FLONUM_MASK == word::FLONUM_TAG
            || may_be(Types::PAIR) && self.tag() == word::PAIR_TAG
            || may_be(Types::VECTOR) && self.tag() == word::VECTOR_TAG
            || may_be(Types::PROCEDURE) && self.tag() == word::CLOSURE_TAG
            || may_be(Types::CHARACTER) && self.0 as u8 == word::CHARACTER_BYTE
            || may_be(Types::SYMBOL) && self.0 as u8 == word::SYMBOL_BYTE
            || may_be(Types::OTHER) && self.0 as u8 == word::RECORD_TYPE_BYTE
            || may_be(Types::FALSE) && self.0 == word::FALSE
            || may_be(Types::TRUE) && self.0 == word::TRUE
            || may_be(Types::NULL) && self.0 == word::NULL
            || may_be(Types::EOF) && self.0 == word::EOF
            || may_be(Types::UNSPECIFIED) && self.0 == word::UNSPECIFIED
    }

    /// Whether it is an object that the next collection will move.
    pub fn is_young(self) -> bool {
        heap::is_young_pointer(self.0)
    }

    #[inline]
    pub fn view(self) -> View<'h> {
        match self.tag() {
            word::FIXNUM_TAG => View::Fixnum(self.0 as i64 >> word::TAG_BITS),
            word::IMMEDIATE_TAG => self.view_immediate(),
            word::PAIR_TAG => View::Pair(Pair(self)),
            // SAFETY: every object but a pair has a header.
            _ if word::is_pointer(self.0) => self.view_object(unsafe { object::header(self) }),
            _ => View::Flonum(word::decode_flonum(self.0)),
        }
    }

    #[inline]
    fn view_object(self, header: Word) -> View<'h> {
        match Kind::of_header(header) {
            Some(Kind::Vector) => View::Vector(Vector(self)),
            Some(Kind::Closure) => View::Procedure(Procedure(self)),
            Some(Kind::Record) => View::Record(Record(self)),
            Some(Kind::Values) => View::Values(Values(self)),
            Some(Kind::Ratio) => View::Ratio(Ratio(self)),
            Some(Kind::Complex) => View::Complex(Complex(self)),
            Some(Kind::String) => View::String(Str(self)),
            Some(Kind::Bytevector) => View::Bytevector(Bytevector(self)),
            Some(Kind::Flonum) => number::boxed_flonum(self).map_or(View::Internal, View::Flonum),
            Some(Kind::PositiveBignum | Kind::NegativeBignum) => View::Bignum(Bignum(self)),
            Some(Kind::Foreign) => View::Foreign(ForeignObject(self)),
            Some(Kind::Cell | Kind::Frames) | None => View::Internal,
        }
    }

    fn view_immediate(self) -> View<'h> {
        match self.0 {
            word::FALSE => View::Boolean(false),
            word::TRUE => View::Boolean(true),
            word::NULL => View::Null,
            word::UNSPECIFIED => View::Unspecified,
            word::EOF => View::Eof,
            _ if self.0 as u8 == word::RECORD_TYPE_BYTE => {
                View::RecordType(crate::record_type::definition(self.0)[0])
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

    #[inline(always)]
    fn has_kind(self, kind: Kind) -> bool {
        // SAFETY: a value with any kind's tag points to a header.
        self.tag() == kind.pointer_tag() && unsafe { object::header(self) } as u8 == kind as u8
    }
}

/// Implements `From` for types whose values are never pointers, given how to get each one's word.
macro_rules! immediates {
    ($($(#[doc = $doc:literal])* $type:ty, |$it:pat_param| $word:expr;)*) => {$(
        $(#[doc = $doc])*
        impl From<$type> for Value<'_> {
            #[inline]
            fn from($it: $type) -> Self {
                Value($word, PhantomData)
            }
        }
    )*};
}

immediates! {
    (), |()| word::UNSPECIFIED;
    bool, |truth| word::boolean(truth);
    char, |character| word::character(character);
    Symbol, |symbol| word::symbol(symbol.index());
    u8, |byte| word::fixnum(byte.into());
    i32, |integer| word::fixnum(integer.into());
    /// For sizes and counts, which always fit a fixnum. Larger numbers lose their top bits.
    usize, |size| word::fixnum(size as i64 & word::FIXNUM_MAX);
}
