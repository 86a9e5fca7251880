//! Unsound programs that Rust must refuse to compile, as doc tests.
//!
//! Such a test would also pass if it had a misspelt name. So each group starts with a sound program
//! that differs in as little as it can, and must compile.

/// A value cannot be kept in a thread-local, except in a root.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// # use std::cell::Cell;
/// thread_local!(static KEPT: Cell<Option<Root>> = Cell::new(None));
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(it: Value) -> () { KEPT.set(Some(Root::new(it))) }
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// # use std::cell::Cell;
/// thread_local!(static KEPT: Cell<Option<Value<'static>>> = Cell::new(None));
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(it: Value) -> () { KEPT.set(Some(it)) }
/// }
/// ```
struct KeptInAThreadLocal;

/// A primitive cannot ask for a value or a heap that lasts for ever.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p<'h>(heap: Heap<'h>, _it: Pair<'h>) -> () { _ = heap }
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(_it: Pair<'static>) -> () {}
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(_heap: Heap<'static>) -> () {}
/// }
/// ```
struct AskingForAStaticValue;

/// Nor can a foreign object hold one, except in a root.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// # macro_rules! class { ($name:ty) => { impl ForeignClass for $name {
/// #     const DESCRIPTION: &str = "";
/// #     fn label(&self) -> String { String::new() }
/// #     fn weight(&self) -> usize { 0 }
/// # } } }
/// pub struct Holder(Root);
/// # class!(Holder);
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(it: Value) -> Holder { Holder(Root::new(it)) }
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// # macro_rules! class { ($name:ty) => { impl ForeignClass for $name {
/// #     const DESCRIPTION: &str = "";
/// #     fn label(&self) -> String { String::new() }
/// #     fn weight(&self) -> usize { 0 }
/// # } } }
/// pub struct Holder(Value<'static>);
/// # class!(Holder);
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(it: Value) -> Holder { Holder(it) }
/// }
/// ```
struct KeptInAForeignObject;

/// Another thread can be lent the bytes of an object, but no handle, heap or root.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Bytevector) {
///     let bytes: &[u8] = &it.bytes();
///     std::thread::scope(|scope| _ = scope.spawn(|| bytes.len()));
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Bytevector) {
///     std::thread::scope(|scope| _ = scope.spawn(|| it.len()));
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Heap) {
///     std::thread::scope(|scope| _ = scope.spawn(move || drop(it)));
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Root) {
///     std::thread::scope(|scope| _ = scope.spawn(move || drop(it)));
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::symbol::Symbol;
/// fn f(it: Symbol) {
///     std::thread::scope(|scope| _ = scope.spawn(move || it.name()));
/// }
/// ```
struct SentToAnotherThread;

/// The slice of a string can be read, but not written, and does not outlive its loan.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Str) -> char { it.chars()[0] }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Str) { it.chars()[0] = 'x' }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f<'h>(it: Str<'h>) -> &'h [char] { &it.chars() }
/// ```
struct WritingThroughALoan;

/// A value cannot be made of any word.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f() -> Value<'static> { unsafe { Value::from_word(0) } }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f() -> Value<'static> { Value::from_word(0) }
/// ```
struct ForgingAValue;

/// A record cannot be written.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Record) { unsafe { it.set(0, Value::NULL) } }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(it: Record) { it.set(0, Value::NULL) }
/// ```
struct WritingARecord;

/// A class cannot take another's promise about its slots.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(promise: Inline<u8>) -> Inline<u8> { promise }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// fn f(promise: Inline<u8>) -> Inline<i8> { promise }
/// ```
struct BorrowingAnothersSlots;

/// A primitive cannot take more arguments than there are registers for.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(_h: Heap, a: u8, b: u8, c: u8, d: u8, e: u8, f: u8) -> u8 {
///         a | b | c | d | e | f
///     }
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p(a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8) -> u8 {
///         a | b | c | d | e | f | g
///     }
/// }
/// ```
struct TooManyArguments;

/// Nor can it claim to transfer control, as only assembly code can.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Pure fn p() -> () {}
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Control fn p() -> () {}
/// }
/// ```
struct ClaimingToTransferControl;

/// A primitive that never returns cannot claim that its call may be dropped.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Impure fn p() -> Result<std::convert::Infallible> { Err(Error::general("no", &[])) }
/// }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Pure fn p() -> Result<std::convert::Infallible> { Err(Error::general("no", &[])) }
/// }
/// ```
struct PureAndNeverReturning;

/// A primitive that trusts its caller cannot be called from safe Rust.
///
/// ```
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Pure unsafe("Terms.") fn p() -> () {}
/// }
/// fn f() { unsafe { p() } }
/// ```
///
/// ```compile_fail
/// # use caper_kernel::{error::*, heap::Heap, primitive::*, primitives, value::*};
/// primitives! {
///     /// Help.
///     "%p" => Pure unsafe("Terms.") fn p() -> () {}
/// }
/// fn f() { p() }
/// ```
struct CallingATrustingPrimitive;
