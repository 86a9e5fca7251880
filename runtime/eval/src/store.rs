//! The Scheme values that the evaluator's Rust half keeps from one primitive to the next.
//!
//! They are the elements of one vector, which is kept in a `Root`.

#![allow(unsafe_code)]

use std::cell::RefCell;

use caper_abi::word;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Elements, Record, Root, Value, Vector};
use caper_syntax::tree::GlobalId;

/// The library gives the first four, in this order.
#[derive(Clone, Copy)]
pub enum Slot {
    /// The table of the variables that were compiled.
    Compiled,
    SiteType,
    DescriptionType,
    /// A vector of one element: the site of the tail call that is in progress, or false.
    TailCall,
    /// For each interpreted global, a pair of its value and its name.
    Cells,
    /// The values that forms refer to by number.
    Held,
}

const SLOT_COUNT: usize = Slot::Held as usize + 1;

thread_local! {
    static STORE: RefCell<Option<Root>> = const { RefCell::new(None) };
}

#[derive(Clone, Copy)]
pub struct Store<'h>(Vector<'h>);

impl<'h> Store<'h> {
    /// # Safety
    /// `given` must be the first four slots, as `(caper eval expander)` makes them.
    pub unsafe fn create(heap: Heap, given: Elements) -> Result<()> {
        let mut slots = given.to_vec();
        slots.resize(SLOT_COUNT, Vector::new(heap, &[])?.into());
        STORE.set(Some(Root::new(Vector::new(heap, &slots)?.into())));
        Ok(())
    }

    /// There is none until something is evaluated.
    pub fn find(heap: Heap<'h>) -> Option<Self> {
        STORE.with_borrow(|store| store.as_ref()?.get(heap).cast().map(Store))
    }

    pub fn current(heap: Heap<'h>) -> Self {
        Store::find(heap).expect("the evaluator has started")
    }

    pub fn get(self, slot: Slot) -> Value<'h> {
        self.0.elements().at(slot as usize)
    }

    fn table(self, slot: Slot) -> Vector<'h> {
        self.get(slot).cast().expect("the slot holds a vector")
    }

    /// False if nothing has been put there.
    pub fn element(self, slot: Slot, index: usize) -> Value<'h> {
        self.table(slot).elements().get(index).unwrap_or(Value::FALSE)
    }

    pub fn set_element(self, slot: Slot, index: usize, value: Value) -> Result<()> {
        let table = self.table(slot);
        let length = table.elements().len();
        if index >= length {
            let larger = Vector::filled(self.0.heap(), 2 * index + 16, Value::FALSE)?;
            larger.copy_from(0, table.elements());
            self.0.set(slot as usize, larger.into());
        }
        self.table(slot).set(index, value);
        Ok(())
    }

    pub fn cell(self, id: GlobalId, name: impl FnOnce() -> Symbol) -> Result<Value<'h>> {
        let index = id.0 as usize;
        if self.element(Slot::Cells, index) == Value::FALSE {
            // SAFETY: it is not a pointer, and the evaluator looks for it whenever it reads a cell.
            let unbound = unsafe { Value::from_word(word::UNBOUND) };
            let cell = Value::cons(self.0.heap(), unbound, name().into());
            self.set_element(Slot::Cells, index, cell)?;
        }
        Ok(self.element(Slot::Cells, index))
    }

    /// A new record whose type is in the slot. The fields are in the order of `(caper eval state)`.
    pub fn record(self, slot: Slot, fields: &[Value]) -> Result<Value<'h>> {
        // SAFETY: the evaluator's own code checks what it finds in these records. A program that
        // has an evaluator reaches every primitive, and so `%make-record`.
        unsafe { Record::new(self.0.heap(), self.get(slot), fields) }.map(Value::from)
    }

    /// The fields of `value`, if it is a record whose type is in the slot.
    pub fn fields_of(self, slot: Slot, value: Value<'h>) -> Option<Elements<'h>> {
        let record = value.cast::<Record>().filter(|record| record.has_type(self.get(slot)))?;
        // SAFETY: these records are the evaluator's own, and this crate reads only names and
        // numbers.
        Some(unsafe { record.fields() })
    }
}
