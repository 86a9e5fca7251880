//! Converts a primitive's arguments from Scheme values, and its result to one.

use std::convert::Infallible;
use std::marker::PhantomData;

use caper_abi::types::Types;

use crate::error::{Error, Result};
use crate::heap::Heap;
use crate::value::{Str, Value};

/// A type that a primitive can take.
pub trait Argument<'h>: Sized {
    /// A primitive refuses an argument that has none of these types, without asking `from_value`.
    const TYPES: Types;
    /// Completes "expected ...".
    const DESCRIPTION: &'static str;

    fn from_value(value: Value<'h>) -> Option<Self>;
}

/// Converts a value, or explains what was expected.
#[inline]
pub fn argument<'h, T: Argument<'h>>(value: Value<'h>) -> Result<T> {
    T::from_value(value).ok_or_else(|| Error::expected(T::DESCRIPTION, value))
}

/// A type that a primitive can return.
pub trait Outcome<'h>: Sized {
    /// A result that has none of these types is a fault, and ends the run.
    const TYPES: Types;
    /// Spares the kernel's own types that test.
    #[doc(hidden)]
    const VOUCHER: Option<Voucher<Self>> = None;

    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>>;
}

/// The kernel's word that every `T` becomes a value of the types that it declares. No other crate
/// can make one, or use one type's for another.
pub struct Voucher<T>(PhantomData<*mut T>);

impl<T> Voucher<T> {
    pub(crate) const fn given_if(is_deserved: bool) -> Option<Self> {
        if is_deserved { Some(Voucher(PhantomData)) } else { None }
    }
}

/// Implements [`Argument`] for types, given how to get each from a value. A type that holds a
/// value names its lifetime `'h`.
#[macro_export]
macro_rules! arguments {
    ($($type:ty: $types:expr, $description:literal, $convert:expr;)*) => {$(
        impl<'h> $crate::primitive::Argument<'h> for $type {
            const TYPES: $crate::primitive::Types = $types;
            const DESCRIPTION: &'static str = $description;

            #[inline]
            fn from_value(value: $crate::value::Value<'h>) -> Option<Self> {
                let convert: fn($crate::value::Value<'h>) -> Option<Self> = $convert;
                convert(value)
            }
        }
    )*};
}

/// Implements [`Outcome`] for types that convert into a value.
#[macro_export]
macro_rules! outcomes {
    ($($type:ty: $types:expr;)*) => {$(
        impl<'h> $crate::primitive::Outcome<'h> for $type {
            const TYPES: $crate::primitive::Types = $types;

            #[inline]
            fn into_result(
                self,
                _: $crate::heap::Heap<'h>,
            ) -> $crate::error::Result<$crate::value::Value<'h>> {
                Ok(self.into())
            }
        }
    )*};
}

arguments! {
    Value<'h>: Types::ANY, "a value", Some;
    bool: Types::ANY, "a value", |value| Some(value != Value::FALSE);
    i64: Types::FIXNUM, "a small exact integer", Value::as_fixnum;
    usize: Types::FIXNUM, "a non-negative exact integer", |v| v.as_fixnum()?.try_into().ok();
    u8: Types::FIXNUM, "a byte", |value| value.as_fixnum()?.try_into().ok();
    char: Types::CHARACTER, "a character", Value::as_character;
    String: Types::STRING, "a string", |value| Some(Str::from_value(value)?.chars().iter().collect());
}

outcomes! {
    Value<'h>: Types::ANY;
    (): Types::UNSPECIFIED;
    bool: Types::BOOLEAN;
    usize: Types::FIXNUM;
    i32: Types::FIXNUM;
    u8: Types::FIXNUM;
    char: Types::CHARACTER;
}

/// `None` is `#f`.
impl<'h, T: Argument<'h>> Argument<'h> for Option<T> {
    const TYPES: Types = T::TYPES.or(Types::FALSE);
    const DESCRIPTION: &'static str = T::DESCRIPTION;

    fn from_value(value: Value<'h>) -> Option<Self> {
        if value == Value::FALSE { Some(None) } else { T::from_value(value).map(Some) }
    }
}

/// `None` is `#f`.
impl<'h, T: Outcome<'h>> Outcome<'h> for Option<T> {
    const TYPES: Types = T::TYPES.or(Types::FALSE);
    const VOUCHER: Option<Voucher<Self>> = Voucher::given_if(T::VOUCHER.is_some());

    #[inline]
    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        self.map_or(Ok(Value::FALSE), |outcome| outcome.into_result(heap))
    }
}

impl<'h, T: Outcome<'h>> Outcome<'h> for Result<T> {
    const TYPES: Types = T::TYPES;
    const VOUCHER: Option<Voucher<Self>> = Voucher::given_if(T::VOUCHER.is_some());

    #[inline]
    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        self?.into_result(heap)
    }
}

impl<'h> Outcome<'h> for String {
    const TYPES: Types = Types::STRING;
    const VOUCHER: Option<Voucher<Self>> = Voucher::given_if(true);

    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        Str::new(heap, &self).map(Value::from)
    }
}

impl<'h> Outcome<'h> for f64 {
    const TYPES: Types = Types::FLONUM;
    const VOUCHER: Option<Voucher<Self>> = Voucher::given_if(true);

    #[inline]
    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        Ok(Value::flonum(heap, self))
    }
}

/// For a primitive that never returns.
impl<'h> Outcome<'h> for Infallible {
    const TYPES: Types = Types::NONE;

    fn into_result(self, _: Heap<'h>) -> Result<Value<'h>> {
        match self {}
    }
}
