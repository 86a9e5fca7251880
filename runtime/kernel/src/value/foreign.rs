//! Foreign objects: heap objects that own a Rust value, such as a port, and drop it when they die.
//!
//! A *class* is a Rust type that implements [`ForeignClass`]. It needs no number or registration.
//! A primitive returns the Rust value to make an object of it, and takes a [`Foreign`] to use one:
//!
//! ```
//! use caper_kernel::value::{Foreign, ForeignClass};
//!
//! pub struct Counter(usize);
//!
//! impl ForeignClass for Counter {
//!     const DESCRIPTION: &str = "a counter";
//!
//!     fn label(&self) -> String {
//!         format!("counter {}", self.0)
//!     }
//!
//!     fn weight(&self) -> usize {
//!         0
//!     }
//! }
//!
//! caper_kernel::primitives! {
//!     /// A counter that stands at zero.
//!     "%make-counter" => Impure fn make_counter() -> Counter {
//!         Counter(0)
//!     }
//!
//!     /// Adds one to a counter.
//!     "%count!" => Impure fn count(counter: Foreign<Counter>) -> () {
//!         counter.change(|counter| counter.0 += 1)
//!     }
//! }
//! ```
//!
//! Each object remembers the `TypeId` of what it owns, and a cast compares that. So no `impl` can
//! make one class pass for another.

use std::any::{Any, TypeId};
use std::cell::{Ref, RefCell};
use std::marker::PhantomData;
use std::{mem, ptr};

use caper_abi::foreign::InlineClass;
use caper_abi::object::{FOREIGN_SLOT_COUNT, Kind, field};
use caper_abi::types::Types;
use caper_abi::word::{self, Word};

use super::{Value, object};
use crate::error::Result;
use crate::exit::fatal;
use crate::heap::{self, Heap};
use crate::primitive::{Argument, Outcome};

/// A Rust type that Scheme can hold. To hold a Scheme value in turn, it needs a
/// [`Root`](super::Root).
pub trait ForeignClass: Any + Sized {
    /// Completes "expected ...".
    const DESCRIPTION: &str;
    /// For the few classes that Scheme code must test or read without a call.
    const INLINE: Option<Inline<Self>> = None;

    /// How the object is written, between `#<` and `>`.
    fn label(&self) -> String;

    /// How much memory outside the heap it is worth. That much brings the next collection nearer.
    fn weight(&self) -> usize;
}

/// Says that a Rust type is one of the classes that the compiler knows.
pub struct Inline<T> {
    class: InlineClass,
    slots: fn(&mut T) -> [usize; FOREIGN_SLOT_COUNT],
}

impl<T> Inline<T> {
    /// `slots` gives the numbers that `%foreign-slot` reads. It is called once the value has
    /// reached the place where it stays, and again after each [`Foreign::change`], which must not
    /// alter them.
    ///
    /// # Safety
    /// They must be what `class` says that its slots are. Scheme code reads and writes at any
    /// address among them, so that must be valid for as long as `slots` gives the same numbers.
    pub const unsafe fn new(
        class: InlineClass,
        slots: fn(&mut T) -> [usize; FOREIGN_SLOT_COUNT],
    ) -> Inline<T> {
        Inline { class, slots }
    }

    #[inline]
    fn slot_words(&self, value: &mut T) -> [Word; FOREIGN_SLOT_COUNT] {
        (self.slots)(value).map(|number| word::fixnum(number as i64))
    }
}

/// The part of a foreign object that lies outside the heap.
#[repr(C)]
struct Owned<T> {
    /// Comes first, so that it can be read without knowing `T`.
    methods: &'static Methods,
    value: RefCell<T>,
}

/// What can be done with an `Owned<T>` for one `T`. Each function must be given the address of one.
struct Methods {
    type_id: TypeId,
    label: unsafe fn(Address) -> String,
    weight: unsafe fn(Address) -> usize,
    drop: unsafe fn(Address),
}

type Address = *mut &'static Methods;

impl<T: ForeignClass> Owned<T> {
    const METHODS: Methods = Methods {
        type_id: TypeId::of::<T>(),
        label: |address| {
            // SAFETY: the caller's promise.
            let value = unsafe { &(*address.cast::<Self>()).value };
            value.try_borrow().map_or_else(|_| T::DESCRIPTION.to_owned(), |value| value.label())
        },
        // SAFETY: the caller's promise.
        weight: |address| unsafe { &(*address.cast::<Self>()).value }.borrow().weight(),
        // SAFETY: the caller's promise.
        drop: |address| drop(unsafe { Box::from_raw(address.cast::<Self>()) }),
    };
}

/// A `Box<Owned<T>>` for any `T`, which the heap keeps until it finds the object dead.
pub(crate) struct Owner(Address);

impl Owner {
    pub fn weight(&self) -> usize {
        // SAFETY: the methods are those of the value that follows them.
        unsafe { ((*self.0).weight)(self.0) }
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        // SAFETY: as above, and the object that pointed to it is dead.
        unsafe { ((*self.0).drop)(self.0) }
    }
}

handle!(ForeignObject: FOREIGN, "a foreign object");

impl ForeignObject<'_> {
    #[inline]
    fn address(self) -> Address {
        // SAFETY: a foreign object has this field.
        unsafe { object::load(self.0, field::FOREIGN_OWNER) as Address }
    }

    #[inline]
    fn methods(self) -> &'static Methods {
        // SAFETY: what a live object owns has not been dropped.
        unsafe { *self.address() }
    }

    pub fn label(self) -> String {
        // SAFETY: the methods are those of the value that follows them.
        unsafe { (self.methods().label)(self.address()) }
    }
}

/// A handle to a foreign object that owns a `T`.
pub struct Foreign<'h, T>(ForeignObject<'h>, PhantomData<*mut T>);

impl<T> Clone for Foreign<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Foreign<'_, T> {}

impl<'h, T: ForeignClass> Foreign<'h, T> {
    pub fn new(heap: Heap<'h>, value: T) -> Self {
        let (weight, methods) = (value.weight(), const { &Owned::<T>::METHODS });
        let owned = Box::leak(Box::new(Owned { methods, value: RefCell::new(value) }));
        let mut words = [0; field::FOREIGN_SLOTS - field::FIRST + FOREIGN_SLOT_COUNT];
        words[field::FOREIGN_CLASS - field::FIRST] = word::FALSE;
        if let Some(inline) = T::INLINE {
            let slots = inline.slot_words(owned.value.get_mut());
            words[field::FOREIGN_CLASS - field::FIRST] = inline.class.word();
            words[field::FOREIGN_SLOTS - field::FIRST..].copy_from_slice(&slots);
        }
        let owner = Owner(ptr::from_mut(owned).cast());
        words[field::FOREIGN_OWNER - field::FIRST] = owner.0 as Word;
        // SAFETY: those are the fields of a foreign object.
        let object = ForeignObject(unsafe { object::build(heap, Kind::Foreign, words) });
        heap::adopt(object, owner, weight);
        Foreign(object, PhantomData)
    }

    #[inline]
    fn cell(self) -> &'h RefCell<T> {
        // SAFETY: the type was checked when this handle was made, and the object lives during `'h`.
        unsafe { &(*self.0.address().cast::<Owned<T>>()).value }
    }

    /// Panics during a [`Foreign::change`] of the same object.
    #[inline]
    pub fn borrow(self) -> Ref<'h, T> {
        self.cell().borrow()
    }

    /// Panics if the same object is in use. It ends the run if `action` has altered what an
    /// [`Inline`] class publishes, as by replacing an image, since Scheme code may have read that.
    #[inline(always)]
    pub fn change<R>(self, action: impl FnOnce(&mut T) -> R) -> R {
        let mut value = self.cell().borrow_mut();
        let Some(inline) = T::INLINE else { return action(&mut value) };
        let unchecked = Unchecked;
        let result = action(&mut value);
        // SAFETY: a foreign object has these fields.
        let published = |index| unsafe { object::load(self.into(), field::FOREIGN_SLOTS + index) };
        let slots = inline.slot_words(&mut value);
        if (0..FOREIGN_SLOT_COUNT).all(|index| slots[index] == published(index)) {
            mem::forget(unchecked);
        }
        result
    }
}

/// Ends the run when it is dropped, which it is unless a change is seen to have left the slots
/// right.
struct Unchecked;

impl Drop for Unchecked {
    #[cold]
    fn drop(&mut self) {
        fatal("a fault in Caper's runtime: a primitive has moved what Scheme reads in place");
    }
}

impl<'h, T> From<Foreign<'h, T>> for Value<'h> {
    #[inline]
    fn from(handle: Foreign<'h, T>) -> Value<'h> {
        handle.0.into()
    }
}

impl<'h, T: ForeignClass> Argument<'h> for Foreign<'h, T> {
    const TYPES: Types = Types::FOREIGN;
    const DESCRIPTION: &'static str = T::DESCRIPTION;

    #[inline]
    fn from_value(value: Value<'h>) -> Option<Self> {
        let object: ForeignObject = value.cast()?;
        (object.methods().type_id == TypeId::of::<T>()).then_some(Foreign(object, PhantomData))
    }
}

impl<'h, T> Outcome<'h> for Foreign<'h, T> {
    const TYPES: Types = Types::FOREIGN;

    #[inline]
    fn into_result(self, _: Heap<'h>) -> Result<Value<'h>> {
        Ok(self.into())
    }
}

/// A primitive may return the Rust value itself, which then becomes a new object.
impl<'h, T: ForeignClass> Outcome<'h> for T {
    const TYPES: Types = Types::FOREIGN;

    fn into_result(self, heap: Heap<'h>) -> Result<Value<'h>> {
        Ok(Foreign::new(heap, self).into())
    }
}
