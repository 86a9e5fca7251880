//! Strings and bytevectors, whose contents Rust reads as ordinary slices.
//!
//! Handles are `Copy`, so two may name one object, as in `(string-copy! s 0 s)`. A slice must not
//! change while it is in use. So reading goes through a [`Lent`], which is counted, and writing to
//! any string or bytevector panics while one exists. The count is not kept for each object, so the
//! mistake shows the first time that the code runs, and not only when two arguments are the same.
//!
//! ```
//! # use caper_kernel::value::Str;
//! fn spread_first(string: Str) {
//!     let first = string.chars()[0]; // The loan ends with this statement.
//!     string.fill(0..string.len(), first);
//! }
//! ```

use std::cell::Cell;
use std::fmt::{self, Write};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::{Deref, Range};
use std::ptr;

use caper_abi::object::Kind;
use caper_abi::types::Types;

use super::{Value, object};
use crate::error::Result;
use crate::heap::Heap;

struct Loans(Cell<usize>);

// SAFETY: only handles and loans touch it, and they never leave the thread that runs Scheme.
unsafe impl Sync for Loans {}

static LOANS: Loans = Loans(Cell::new(0));

/// The characters of a string or the bytes of a bytevector, as a slice.
pub struct Lent<'h, T>(*const [T], PhantomData<Heap<'h>>);

impl<T> Deref for Lent<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the object cannot move during `'h`, or be written while this is counted.
        unsafe { &*self.0 }
    }
}

impl<T> Drop for Lent<'_, T> {
    #[inline]
    fn drop(&mut self) {
        LOANS.0.set(LOANS.0.get() - 1);
    }
}

/// Defines what strings and bytevectors have in common.
macro_rules! sequence {
    ($name:ident, $kind:expr, $element:ty, $contents:ident) => {
        impl<'h> $name<'h> {
            #[inline]
            pub fn filled(heap: Heap<'h>, length: usize, fill: $element) -> Result<Self> {
                // SAFETY: the length counts these, and all are filled.
                let (value, room) = unsafe { object::allocate(heap, $kind, length)? };
                room.fill(MaybeUninit::new(fill));
                Ok($name(value))
            }

            /// Has `fill` write the contents of a new one, which start as zeros.
            #[inline]
            pub fn build(
                heap: Heap<'h>,
                length: usize,
                fill: impl FnOnce(&mut [$element]) -> Result<()>,
            ) -> Result<Self> {
                let new = Self::filled(heap, length, Default::default())?;
                // SAFETY: nothing else can reach the object yet.
                fill(unsafe { &mut *object::elements(new.0) })?;
                Ok(new)
            }

            #[inline]
            pub fn concatenate(heap: Heap<'h>, parts: &[&[$element]]) -> Result<Self> {
                // SAFETY: the length counts these.
                unsafe { object::concatenate(heap, $kind, parts, ptr::from_ref) }.map($name)
            }

            #[inline]
            pub fn len(self) -> usize {
                // SAFETY: the length counts these.
                unsafe { object::elements::<$element>(self.0) }.len()
            }

            #[inline]
            pub fn is_empty(self) -> bool {
                self.len() == 0
            }

            /// No string or bytevector may be written until the result is dropped.
            #[inline]
            pub fn $contents(self) -> Lent<'h, $element> {
                // SAFETY: the length counts these.
                let contents = unsafe { object::elements(self.0) };
                LOANS.0.set(LOANS.0.get() + 1);
                Lent(contents, PhantomData)
            }

            #[inline]
            #[track_caller]
            pub fn fill(self, range: Range<usize>, fill: $element) {
                self.writable()[range].iter().for_each(|cell| cell.set(fill));
            }

            #[inline]
            #[track_caller]
            pub fn write(self, at: usize, contents: &[$element]) {
                let target = &self.writable()[at..][..contents.len()];
                // SAFETY: the target is that long, and `contents` is no part of it, not being lent.
                unsafe {
                    let target = target.as_ptr().cast_mut().cast();
                    ptr::copy_nonoverlapping(contents.as_ptr(), target, contents.len());
                }
            }

            /// `source` may be this same object.
            #[inline]
            #[track_caller]
            pub fn copy_from(self, at: usize, source: $name, range: Range<usize>) {
                let source = &source.writable()[range];
                object::copy(source, &self.writable()[at..][..source.len()]);
            }

            /// Callers let go of the result before anything could be lent.
            #[inline]
            #[track_caller]
            fn writable(self) -> &'h [Cell<$element>] {
                assert!(LOANS.0.get() == 0, "a string or bytevector is written while one is lent");
                // SAFETY: the length counts these.
                unsafe { object::cells(self.0) }
            }
        }
    };
}

handle!(Str: STRING, "a string");
sequence!(Str, Kind::String, char, chars);

impl<'h> Str<'h> {
    #[inline]
    pub fn new(heap: Heap<'h>, text: &str) -> Result<Self> {
        if text.is_ascii() {
            return Str::from_latin_1(heap, text.as_bytes());
        }
        // SAFETY: a string's length counts characters, and there is one for each place.
        let (string, room) = unsafe { object::allocate(heap, Kind::String, text.chars().count())? };
        room.iter_mut().zip(text.chars()).for_each(|(slot, character)| _ = slot.write(character));
        Ok(Str(string))
    }

    /// A string with a character for each byte, which is right for ASCII too.
    #[inline]
    pub fn from_latin_1(heap: Heap<'h>, bytes: &[u8]) -> Result<Self> {
        // SAFETY: a string's length counts characters, and there is one for each place.
        let (string, room) = unsafe { object::allocate(heap, Kind::String, bytes.len())? };
        room.iter_mut().zip(bytes).for_each(|(slot, &byte)| _ = slot.write(char::from(byte)));
        Ok(Str(string))
    }
}

impl fmt::Display for Str<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().iter().try_for_each(|&character| f.write_char(character))
    }
}

handle!(Bytevector: BYTEVECTOR, "a bytevector");
sequence!(Bytevector, Kind::Bytevector, u8, bytes);

impl Bytevector<'_> {
    /// Where its bytes lie until the next collection, for C to use.
    pub fn as_mut_ptr(self) -> *mut u8 {
        // SAFETY: a bytevector's length counts bytes.
        unsafe { object::elements::<u8>(self.0) }.cast()
    }
}
