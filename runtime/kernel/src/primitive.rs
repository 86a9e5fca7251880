//! Declares primitives, and converts their arguments and results.

use std::convert::Infallible;

use caper_abi::types::Types;

use crate::error::{Error, Result};
use crate::value::{Str, Value};

/// Defines Rust functions that Scheme can call, and lists them in `PRIMITIVES`.
///
/// ```text
/// primitives! {
///     /// The number of words in a string.
///     "%word-count" => Pure fn word_count(text: Str) -> usize { ... }
/// }
/// ```
///
/// The comment is the help text, and the word before `fn` is the
/// [`Effect`](caper_abi::primitive::Effect). There are at most six parameters, each an
/// [`Argument`], and the result is an [`Outcome`]. The function's name is unique in the runtime.
#[macro_export]
macro_rules! primitives {
    ($(
        $(#[doc = $help:literal])+
        $name:literal => $effect:ident
        fn $function:ident($($parameter:ident: $type:ty),* $(,)?) -> $result:ty $body:block
    )*) => {
        $(
            $(#[doc = $help])+
            #[inline]
            pub fn $function($($parameter: $type),*) -> $result $body

            const _: () = {
                extern "C" fn adapter($($parameter: $crate::value::Value),*) -> $crate::value::Value {
                    #[inline(always)]
                    #[allow(unreachable_code, reason = "some primitives never return")]
                    fn attempt(
                        $($parameter: $crate::value::Value),*
                    ) -> $crate::error::Result<$crate::value::Value> {
                        $crate::primitive::Outcome::into_result($function(
                            $($crate::primitive::argument($parameter)?),*
                        ))
                    }
                    attempt($($parameter),*).unwrap_or_else($crate::failure::defer)
                }
                $crate::primitive_entry!(
                    concat!("caper_primitive_", stringify!($function)),
                    adapter
                );
            };
        )*

        pub const PRIMITIVES: &[caper_abi::primitive::Primitive] = &[$(
            caper_abi::primitive::Primitive {
                name: $name,
                symbol: concat!("caper_primitive_", stringify!($function)),
                parameters: &[$(<$type as $crate::primitive::Argument>::TYPES),*],
                result: <$result as $crate::primitive::Outcome>::TYPES,
                effect: caper_abi::primitive::Effect::$effect,
                help: concat!($($help),+),
            }
        ),*];
    };
}

/// A type that a primitive can take.
pub trait Argument: Sized {
    /// Every value that is accepted has one of these types. The compiler relies on it.
    const TYPES: Types;
    /// Completes "expected ...".
    const DESCRIPTION: &str;

    fn from_value(value: Value) -> Option<Self>;
}

/// Converts a value, or explains what was expected.
#[inline]
pub fn argument<T: Argument>(value: Value) -> Result<T> {
    T::from_value(value).ok_or_else(|| Error::expected(T::DESCRIPTION, value))
}

/// A type that a primitive can return.
pub trait Outcome {
    /// Every result has one of these types. The compiler relies on it.
    const TYPES: Types;

    fn into_result(self) -> Result<Value>;
}

/// Implements [`Argument`] for types, given how to get each from a value.
#[macro_export]
macro_rules! arguments {
    ($($type:ty: $types:expr, $description:literal, $convert:expr;)*) => {$(
        impl $crate::primitive::Argument for $type {
            const TYPES: caper_abi::types::Types = $types;
            const DESCRIPTION: &str = $description;

            #[inline]
            fn from_value(value: $crate::value::Value) -> Option<Self> {
                let convert: fn($crate::value::Value) -> Option<Self> = $convert;
                convert(value)
            }
        }
    )*};
}

/// Implements [`Outcome`] for types that convert into a value.
#[macro_export]
macro_rules! outcomes {
    ($($type:ty: $types:expr;)*) => {$(
        impl $crate::primitive::Outcome for $type {
            const TYPES: caper_abi::types::Types = $types;

            #[inline]
            fn into_result(self) -> $crate::error::Result<$crate::value::Value> {
                Ok(self.into())
            }
        }
    )*};
}

arguments! {
    Value: Types::ANY, "a value", Some;
    bool: Types::ANY, "a value", |value| Some(value != Value::FALSE);
    i64: Types::FIXNUM, "a small exact integer", Value::as_fixnum;
    usize: Types::FIXNUM, "a non-negative exact integer", |v| v.as_fixnum()?.try_into().ok();
    u8: Types::FIXNUM, "a byte", |value| value.as_fixnum()?.try_into().ok();
    char: Types::CHARACTER, "a character", Value::as_character;
    String: Types::STRING, "a string", |value| Some(Str::from_value(value)?.to_string());
}

outcomes! {
    Value: Types::ANY;
    (): Types::UNSPECIFIED;
    bool: Types::BOOLEAN;
    usize: Types::FIXNUM;
    i32: Types::FIXNUM;
    u8: Types::FIXNUM;
    f64: Types::FLONUM;
    char: Types::CHARACTER;
}

/// `None` is `#f`.
impl<T: Argument> Argument for Option<T> {
    const TYPES: Types = T::TYPES.or(Types::FALSE);
    const DESCRIPTION: &str = T::DESCRIPTION;

    fn from_value(value: Value) -> Option<Self> {
        if value == Value::FALSE { Some(None) } else { T::from_value(value).map(Some) }
    }
}

/// `None` is `#f`.
impl<T: Outcome> Outcome for Option<T> {
    const TYPES: Types = T::TYPES.or(Types::FALSE);

    #[inline]
    fn into_result(self) -> Result<Value> {
        self.map_or(Ok(Value::FALSE), T::into_result)
    }
}

impl<T: Outcome> Outcome for Result<T> {
    const TYPES: Types = T::TYPES;

    #[inline]
    fn into_result(self) -> Result<Value> {
        self?.into_result()
    }
}

impl Outcome for String {
    const TYPES: Types = Types::STRING;

    fn into_result(self) -> Result<Value> {
        Str::new(&self).into_result()
    }
}

/// For a primitive that never returns.
impl Outcome for Infallible {
    const TYPES: Types = Types::NONE;

    fn into_result(self) -> Result<Value> {
        match self {}
    }
}
