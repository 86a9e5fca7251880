//! Heap objects that own a Rust value, such as a port or an image, and drop it when they die.

#![allow(unsafe_code)]

use std::any::Any;
use std::cell::{Cell, Ref, RefCell, RefMut};
use std::marker::PhantomData;

use caper_abi::object::{FOREIGN_SLOT_COUNT, Kind, field};
use caper_abi::types::Types;
use caper_abi::word;

use super::Value;
use super::object::{build, initialise, load};
use crate::error::Result;
use crate::heap;
use crate::primitive::{Argument, Outcome};

/// A Rust type that Scheme can hold. It must not itself hold values that point into the heap.
pub trait ForeignClass: Any {
    /// The number that `%foreign?` knows the class by. No two classes share one.
    const CLASS: u8;
    /// Completes "expected ...".
    const DESCRIPTION: &str;

    /// How the object is written, between `#<` and `>`.
    fn label(&self) -> String;

    /// How much memory outside the heap it is worth. That much brings the next collection nearer.
    fn weight(&self) -> usize;

    /// What `%foreign-slot` finds in a new object. The value will not move again.
    fn slots(&mut self) -> [usize; FOREIGN_SLOT_COUNT] {
        [0; FOREIGN_SLOT_COUNT]
    }
}

/// The part of a foreign object that lies outside the heap, whatever its class.
pub(crate) trait Owner: Any {
    fn weight(&self) -> usize;
}

impl<T: ForeignClass> Owner for RefCell<T> {
    fn weight(&self) -> usize {
        self.borrow().weight()
    }
}

type Labeller = fn(Value) -> String;

thread_local! {
    /// For each class that has had an object. An object has no room for a pointer to its methods.
    static LABELLERS: [Cell<Option<Labeller>>; 256] = const { [const { Cell::new(None) }; 256] };
}

/// A handle to a foreign object of any class.
#[derive(Clone, Copy)]
pub struct ForeignObject(pub(super) Value);

impl ForeignObject {
    pub fn label(self) -> String {
        let class = load(self.0, field::FOREIGN_CLASS) >> word::TAG_BITS;
        let labeller = LABELLERS.with(|all| all[class as usize].get());
        labeller.expect("its class was noted when it was made")(self.0)
    }
}

/// A handle to a foreign object that owns a `T`.
pub struct Foreign<T>(Value, PhantomData<T>);

impl<T> Clone for Foreign<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Foreign<T> {}

impl<T: ForeignClass> Foreign<T> {
    pub fn new(owned: T) -> Foreign<T> {
        LABELLERS.with(|all| all[usize::from(T::CLASS)].set(Some(Self::label)));
        let weight = owned.weight();
        let mut owner = Box::new(RefCell::new(owned));
        let slots = owner.get_mut().slots().map(|number| Value::from(number).word());
        let mut words = [0; field::FOREIGN_SLOTS - 1 + FOREIGN_SLOT_COUNT];
        words[field::FOREIGN_OWNER - 1] = &raw const *owner as u64;
        words[field::FOREIGN_CLASS - 1] = Value::from(T::CLASS).word();
        words[field::FOREIGN_SLOTS - 1..].copy_from_slice(&slots);
        let value = build(Kind::Foreign, words);
        heap::adopt(value.word(), owner, weight);
        Foreign(value, PhantomData)
    }

    fn label(object: Value) -> String {
        let handle = Foreign::<T>(object, PhantomData);
        handle.cell().try_borrow().map_or_else(|_| T::DESCRIPTION.to_owned(), |owned| owned.label())
    }

    #[inline]
    pub fn borrow(&self) -> Ref<'_, T> {
        self.cell().borrow()
    }

    #[inline]
    pub fn borrow_mut(&self) -> RefMut<'_, T> {
        self.cell().borrow_mut()
    }

    /// Publishes a size or an address, for `%foreign-slot` to read without a call.
    pub fn set_slot(self, index: usize, number: usize) {
        assert!(index < FOREIGN_SLOT_COUNT);
        initialise(self.0, field::FOREIGN_SLOTS + index, Value::from(number).word());
    }

    #[inline]
    fn cell(&self) -> &RefCell<T> {
        // SAFETY: the class was checked when this handle was made, and only `T` has that class. The
        // heap keeps the box until the object is found dead.
        unsafe { &*(load(self.0, field::FOREIGN_OWNER) as *const RefCell<T>) }
    }
}

impl<T> From<Foreign<T>> for Value {
    fn from(handle: Foreign<T>) -> Value {
        handle.0
    }
}

impl<T: ForeignClass> Argument for Foreign<T> {
    const TYPES: Types = Types::FOREIGN;
    const DESCRIPTION: &str = T::DESCRIPTION;

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        let class = Value::from(T::CLASS).word();
        (value.has_kind(Kind::Foreign) && load(value, field::FOREIGN_CLASS) == class)
            .then_some(Foreign(value, PhantomData))
    }
}

/// A primitive may return the Rust value itself, which then becomes a new object.
impl<T: ForeignClass> Outcome for T {
    const TYPES: Types = Types::FOREIGN;

    fn into_result(self) -> Result<Value> {
        Ok(Foreign::new(self).0)
    }
}

impl<T> Outcome for Foreign<T> {
    const TYPES: Types = Types::FOREIGN;

    fn into_result(self) -> Result<Value> {
        Ok(self.0)
    }
}
