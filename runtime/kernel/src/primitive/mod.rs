//! Declares primitives: Rust functions that Scheme code can call. See [`primitives!`].
//!
//! The compiler reads each primitive's declaration, and from then on trusts it: after a call of one
//! that takes a `Str` and returns a `usize`, it checks neither again. So the code that stands
//! between Scheme and the Rust function tests arguments and results against the declared types.
//! That costs next to nothing for the kernel's own types, whose conversions make the same tests.

#![allow(unsafe_code)]

#[macro_use]
mod conversion;

pub use caper_abi::primitive::{Effect, Primitive};
pub use caper_abi::types::Types;
use caper_abi::word::Word;

pub(crate) use self::conversion::Voucher;
pub use self::conversion::{Argument, Outcome, argument};
use crate::error::{Error, Result};
use crate::failure;
use crate::heap::Heap;
use crate::value::Value;

/// Defines Rust functions that Scheme can call, and lists their declarations in `PRIMITIVES`.
///
/// ```
/// use caper_kernel::error::Result;
/// use caper_kernel::heap::Heap;
/// use caper_kernel::value::Str;
///
/// caper_kernel::primitives! {
///     /// The number of blanks in a string.
///     "%blank-count" => Pure fn blank_count(text: Str) -> usize {
///         text.chars().iter().filter(|it| it.is_whitespace()).count()
///     }
///
///     /// A new string of a string's characters, twice.
///     "%twice" => Impure fn twice<'h>(heap: Heap<'h>, text: Str) -> Result<Str<'h>> {
///         Str::concatenate(heap, &[&text.chars(), &text.chars()])
///     }
/// }
/// ```
///
/// - The comment is the help text, and the string is the name in `(caper primitives)`.
/// - The word after `=>` is the [`Effect`], which is `Pure` or `Impure`. A call of a `Pure` one
///   may be dropped if its result is not used, and any error of its own goes with it.
/// - Each parameter is an [`Argument`], and there are at most six. A function that makes objects
///   also takes a [`Heap`], which Scheme does not pass.
/// - The result is an [`Outcome`]. Returning a Rust value, such as a `String`, needs no `Heap`.
/// - The function's name must be unique in the whole runtime.
///
/// A primitive that must trust its caller says so before `fn`, as in
/// `Impure unsafe("The address must be that of a C string.") fn`. It becomes an `unsafe fn`.
#[macro_export]
macro_rules! primitives {
    ($(
        $(#[doc = $help:literal])+
        $name:literal => $effect:ident $(unsafe($trust:literal))?
        fn $function:ident $(<$life:lifetime>)? ($($parameter:ident: $type:ty),* $(,)?)
            -> $result:ty $body:block
    )*) => {
        $(
            $crate::primitives! {
                @define [$(#[doc = $help])+ #[inline]] [$($trust)?]
                fn $function $(<$life>)? ($($parameter: $type),*) -> $result $body
            }

            #[allow(unsafe_code, unreachable_code, reason = "some primitives never return")]
            const _: () = {
                #[inline(always)]
                fn attempt<'call>(
                    call: &mut $crate::primitive::Call<'call>,
                ) -> $crate::error::Result<$crate::value::Value<'call>> {
                    // By their paths, since a trait in the caller's scope could take a method's place.
                    $(let $parameter = $crate::primitive::Call::next_parameter(call)?;)*
                    let outcome = $crate::primitives!(@call [$($trust)?] $function($($parameter),*));
                    $crate::primitive::Call::finish(call, outcome)
                }

                unsafe extern "C" fn adapter(a: u64, b: u64, c: u64, d: u64, e: u64, f: u64) -> u64 {
                    // SAFETY: only the entry code calls this, for compiled code that has followed
                    // the declaration below.
                    unsafe { $crate::primitive::Call::run([a, b, c, d, e, f], attempt) }
                }

                $crate::primitive_entry! {
                    unsafe(concat!("caper_primitive_", stringify!($function)), adapter)
                }
            };
        )*

        pub const PRIMITIVES: &[$crate::primitive::Primitive] = &[$({
            #[allow(clippy::extra_unused_lifetimes, reason = "the types may name it")]
            const fn declare $(<$life>)? () -> $crate::primitive::Primitive {
                $crate::primitive::declare(
                    ($name, concat!("caper_primitive_", stringify!($function))),
                    const {
                        &$crate::primitive::Signature::new(&[
                            $(<$type as $crate::primitive::Parameter>::TYPES),*
                        ])
                    },
                    <$result as $crate::primitive::Outcome>::TYPES,
                    $crate::primitive::Effect::$effect,
                    concat!($($help),+),
                )
            }
            declare()
        }),*];
    };
    (@define [$($attribute:tt)*] [] $($function:tt)*) => {
        $($attribute)* pub $($function)*
    };
    (@define [$($attribute:tt)*] [$trust:literal] $($function:tt)*) => {
        $($attribute)* #[doc = "\n# Safety\n"] #[doc = $trust] pub unsafe $($function)*
    };
    (@call [] $call:expr) => {
        $call
    };
    (@call [$trust:literal] $call:expr) => {
        // SAFETY: whoever imports `(caper primitives)` accepts this one's terms.
        unsafe { $call }
    };
}

/// Compiled code passes a primitive's arguments in the System V registers, and never on the stack.
const MOST_ARGUMENTS: usize = 6;

mod sealed {
    pub trait Sealed<'h> {}
}

/// A type that a primitive's Rust function can take: any [`Argument`], or the [`Heap`].
#[doc(hidden)]
pub trait Parameter<'h>: Sized + sealed::Sealed<'h> {
    /// `None` if Scheme passes nothing for it.
    const TYPES: Option<Types>;

    fn take(call: &mut Call<'h>) -> Result<Self>;
}

impl<'h> sealed::Sealed<'h> for Heap<'h> {}

impl<'h> Parameter<'h> for Heap<'h> {
    const TYPES: Option<Types> = None;

    #[inline(always)]
    fn take(call: &mut Call<'h>) -> Result<Self> {
        Ok(call.heap)
    }
}

impl<'h, T: Argument<'h>> sealed::Sealed<'h> for T {}

impl<'h, T: Argument<'h>> Parameter<'h> for T {
    const TYPES: Option<Types> = Some(T::TYPES);

    #[inline(always)]
    fn take(call: &mut Call<'h>) -> Result<Self> {
        // SAFETY: the caller of `Call::run` has promised a value for each argument that is taken.
        let value = unsafe { Value::from_word(call.registers[call.taken]) };
        call.taken += 1;
        let converted = if value.is(T::TYPES) { T::from_value(value) } else { None };
        converted.ok_or_else(|| Error::expected(T::DESCRIPTION, value))
    }
}

/// The types of the arguments that Scheme passes.
#[doc(hidden)]
pub struct Signature {
    types: [Types; MOST_ARGUMENTS],
    count: usize,
}

impl Signature {
    pub const fn new(mut parameters: &[Option<Types>]) -> Signature {
        let mut signature = Signature { types: [Types::NONE; MOST_ARGUMENTS], count: 0 };
        while let [first, rest @ ..] = parameters {
            if let Some(types) = *first {
                assert!(
                    signature.count < MOST_ARGUMENTS,
                    "a primitive takes at most six arguments"
                );
                signature.types[signature.count] = types;
                signature.count += 1;
            }
            parameters = rest;
        }
        signature
    }
}

#[doc(hidden)]
pub const fn declare(
    (name, symbol): (&'static str, &'static str),
    signature: &'static Signature,
    result: Types,
    effect: Effect,
    help: &'static str,
) -> Primitive {
    assert!(
        matches!(effect, Effect::Pure | Effect::Impure),
        "only assembly code transfers control"
    );
    // The compiler would drop the call, and also what follows it.
    assert!(matches!(effect, Effect::Impure) || !result.is_empty(), "a pure primitive must return");
    let parameters = signature.types.split_at(signature.count).0;
    Primitive { name, symbol, parameters, result, effect, help }
}

/// One call of a primitive. Nothing is collected until it is over, so it is what `'h` stands for.
#[doc(hidden)]
pub struct Call<'h> {
    heap: Heap<'h>,
    registers: [Word; MOST_ARGUMENTS],
    taken: usize,
}

impl<'h> Call<'h> {
    /// `attempt` must accept every lifetime, so it can keep no value.
    ///
    /// # Safety
    /// Scheme must be waiting for this call, on this thread. The first registers must hold a value
    /// for each argument that `attempt` takes.
    #[inline(always)]
    pub unsafe fn run(
        registers: [Word; MOST_ARGUMENTS],
        attempt: impl for<'call> FnOnce(&mut Call<'call>) -> Result<Value<'call>>,
    ) -> Word {
        // SAFETY: the caller's promise. Only the entry code collects, once this has returned.
        let heap = unsafe { Heap::assume() };
        let outcome = attempt(&mut Call { heap, registers, taken: 0 });
        outcome.unwrap_or_else(|error| failure::defer(heap, error)).word()
    }

    #[inline(always)]
    pub fn next_parameter<T: Parameter<'h>>(&mut self) -> Result<T> {
        T::take(self)
    }

    #[inline(always)]
    pub fn finish<T: Outcome<'h>>(&self, outcome: T) -> Result<Value<'h>> {
        let value = outcome.into_result(self.heap)?;
        if T::VOUCHER.is_some() || value.is(T::TYPES) { Ok(value) } else { misdeclared() }
    }
}

#[cold]
fn misdeclared() -> ! {
    panic!("a primitive has returned a value of a type that it does not declare")
}
