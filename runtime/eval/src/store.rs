//! The Scheme values that the evaluator's Rust half keeps from one primitive to the next.
//!
//! They are the elements of one vector, which the collector knows as a root.

use caper_abi::word;
use caper_kernel::error::Result;
use caper_kernel::machine::state;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Record, Value, Vector};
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

#[derive(Clone, Copy)]
pub struct Store(Vector);

impl Store {
    pub fn create(given: &[Value]) -> Result<()> {
        let mut slots = given.to_vec();
        slots.resize(SLOT_COUNT, Vector::new(&[])?.into());
        state().evaluator_store.set(Value::from(Vector::new(&slots)?).word());
        Ok(())
    }

    /// There is none until something is evaluated.
    pub fn find() -> Option<Store> {
        Value::from_word(state().evaluator_store.get()).cast().map(Store)
    }

    pub fn current() -> Store {
        Store::find().expect("the evaluator has started")
    }

    pub fn get(self, slot: Slot) -> Value {
        self.0.elements()[slot as usize]
    }

    fn table(self, slot: Slot) -> Vector {
        self.get(slot).cast().expect("the slot holds a vector")
    }

    /// False if nothing has been put there.
    pub fn element(self, slot: Slot, index: usize) -> Value {
        self.table(slot).elements().get(index).copied().unwrap_or(Value::FALSE)
    }

    pub fn set_element(self, slot: Slot, index: usize, value: Value) -> Result<()> {
        let table = self.table(slot);
        let length = table.elements().len();
        if index >= length {
            let larger = Vector::filled(2 * index + 16, Value::FALSE)?;
            larger.copy_from(0, table, 0..length);
            self.0.set(slot as usize, larger.into());
        }
        self.table(slot).set(index, value);
        Ok(())
    }

    pub fn cell(self, id: GlobalId, name: impl FnOnce() -> Symbol) -> Result<Value> {
        let index = id.0 as usize;
        if self.element(Slot::Cells, index) == Value::FALSE {
            let cell = Value::cons(Value::from_word(word::UNBOUND), name().into());
            self.set_element(Slot::Cells, index, cell)?;
        }
        Ok(self.element(Slot::Cells, index))
    }

    /// A record whose type is in the slot.
    pub fn record(self, slot: Slot, fields: &[Value]) -> Result<Value> {
        Record::new(self.get(slot).word(), fields).map(Value::from)
    }

    pub fn as_record(self, slot: Slot, value: Value) -> Option<Record> {
        value.cast::<Record>().filter(|record| record.type_word() == self.get(slot).word())
    }
}
