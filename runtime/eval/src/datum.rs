//! Converts between Scheme's values and the expander's constants.
//!
//! A value that source cannot spell, such as a procedure, is *held*: it goes in the store, and the
//! constant is its number. So is quoted data in a form given to `eval`, to keep its identity.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::primitive::Outcome;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Bytevector, Pair, Str, Value, Vector, View};
use caper_number::Number;
use caper_syntax::Constant;
use caper_syntax::limits::{MAX_EXPANSION_SIZE, MAX_SOURCE_DEPTH};
use rustc_hash::FxHashMap;

use crate::store::{Slot, Store};

type Name = caper_syntax::Symbol;

/// Macros cannot look inside quoted data of more elements than this, which may be circular.
const MAX_VISIBLE_QUOTATION: usize = 5_000;

thread_local! {
    static NAMES: RefCell<FxHashMap<Symbol, Name>> = RefCell::default();
    static SYMBOLS: RefCell<FxHashMap<Name, Symbol>> = RefCell::default();
    static HELD_COUNT: Cell<usize> = const { Cell::new(0) };
}

pub fn string<'h>(heap: Heap<'h>, text: &str) -> Result<Value<'h>> {
    Str::new(heap, text).map(Value::from)
}

pub fn symbol(name: Name) -> Symbol {
    SYMBOLS.with_borrow_mut(|symbols| {
        *symbols.entry(name).or_insert_with(|| Symbol::intern(name.as_str()))
    })
}

/// An uninterned symbol gets a name of its own, which leads back to it.
pub fn name(symbol: Symbol) -> Name {
    NAMES.with_borrow_mut(|names| {
        let count = names.len();
        *names.entry(symbol).or_insert_with(|| {
            if Symbol::intern(symbol.name()) == symbol {
                return Name::new(symbol.name());
            }
            let name = Name::new(&format!("{} #{count}", symbol.name()));
            SYMBOLS.with_borrow_mut(|symbols| symbols.insert(name, symbol));
            name
        })
    })
}

pub fn held_count() -> usize {
    HELD_COUNT.get()
}

/// Lets go of the values that have been held since there were `count`.
pub fn release_held(heap: Heap, count: usize) -> Result<()> {
    let store = Store::current(heap);
    (count..HELD_COUNT.replace(count))
        .try_for_each(|index| store.set_element(Slot::Held, index, Value::FALSE))
}

/// The form that `eval` was given.
pub fn form(heap: Heap, value: Value) -> Result<Constant> {
    let quote = Some(Symbol::intern("quote").into());
    Conversion { heap, room: MAX_EXPANSION_SIZE, quote }
        .constant(value, 0)
        .ok_or_else(|| Error::general("this form is circular, or too large:", &[value]))
}

pub fn macro_result(heap: Heap, value: Value) -> std::result::Result<Constant, String> {
    Conversion { heap, room: MAX_EXPANSION_SIZE, quote: None }
        .constant(value, 0)
        .ok_or_else(|| "its result is circular, or too large".into())
}

struct Conversion<'h> {
    heap: Heap<'h>,
    /// How many more elements there may be.
    room: usize,
    /// The symbol `quote`, if quoted data is to be held.
    quote: Option<Value<'h>>,
}

impl Conversion<'_> {
    fn constant(&mut self, value: Value, depth: usize) -> Option<Constant> {
        self.room = self.room.checked_sub(1).filter(|_| depth < MAX_SOURCE_DEPTH)?;
        Some(match value.view() {
            View::Null => Constant::Null,
            View::Unspecified => Constant::Unspecified,
            View::Boolean(truth) => Constant::Boolean(truth),
            View::Character(character) => Constant::Character(character),
            View::Symbol(symbol) => Constant::Symbol(name(symbol)),
            View::String(text) => Constant::String(text.to_string().into()),
            View::Bytevector(bytes) => Constant::Bytevector(bytes.bytes()[..].into()),
            View::Pair(pair) => self.list(pair, depth)?,
            View::Vector(vector) => {
                let elements = vector.elements().iter().map(|it| self.constant(it, depth + 1));
                Constant::Vector(elements.collect::<Option<_>>()?)
            }
            _ => value
                .cast::<Number>()
                .map(Constant::Number)
                .or_else(|| hold(self.heap, value, None))?,
        })
    }

    fn list(&mut self, first: Pair, depth: usize) -> Option<Constant> {
        let mut items = Vec::new();
        let mut rest = Value::from(first);
        while let Some(pair) = rest.cast::<Pair>() {
            let element = pair.car();
            let is_quoted =
                Some(first.car()) == self.quote && items.len() == 1 && pair.cdr() == Value::NULL;
            items.push(if is_quoted && matches!(element.view(), View::Pair(_) | View::Vector(_)) {
                let mut inside = Conversion { room: MAX_VISIBLE_QUOTATION, quote: None, ..*self };
                hold(self.heap, element, inside.constant(element, depth + 1))?
            } else {
                self.constant(element, depth + 1)?
            });
            rest = pair.cdr();
        }
        Some(Constant::List(items.into(), Rc::new(self.constant(rest, depth + 1)?)))
    }
}

fn hold(heap: Heap, value: Value, structure: Option<Constant>) -> Option<Constant> {
    let number = HELD_COUNT.replace(HELD_COUNT.get() + 1);
    Store::current(heap).set_element(Slot::Held, number, value).ok()?;
    Some(Constant::Held(number as u32, structure.map(Rc::new)))
}

pub fn value<'h>(heap: Heap<'h>, constant: &Constant) -> Result<Value<'h>> {
    Labels { heap, values: FxHashMap::default() }.build(constant, None)
}

struct Labels<'h> {
    heap: Heap<'h>,
    values: FxHashMap<u32, Value<'h>>,
}

impl<'h> Labels<'h> {
    /// A container is made and labelled before what is inside it, which may refer to it.
    fn build(&mut self, constant: &Constant, label: Option<u32>) -> Result<Value<'h>> {
        let heap = self.heap;
        let value = match constant {
            Constant::Unspecified => Value::UNSPECIFIED,
            Constant::Null => Value::NULL,
            Constant::Boolean(truth) => (*truth).into(),
            Constant::Character(character) => (*character).into(),
            Constant::Number(number) => number.clone().into_result(heap)?,
            Constant::Symbol(name) => symbol(*name).into(),
            Constant::String(text) => string(heap, text)?,
            Constant::Bytevector(bytes) => Bytevector::concatenate(heap, &[bytes])?.into(),
            Constant::Held(number, _) => Store::current(heap).element(Slot::Held, *number as usize),
            Constant::Reference(label) => {
                self.values.get(label).copied().unwrap_or(Value::UNSPECIFIED)
            }
            Constant::Labelled(inner_label, inner) => self.build(inner, Some(*inner_label))?,
            Constant::Vector(items) => {
                let vector = Vector::filled(heap, items.len(), Value::FALSE)?;
                self.values.extend(label.zip(Some(vector.into())));
                for (index, item) in items.iter().enumerate() {
                    vector.set(index, self.build(item, None)?);
                }
                vector.into()
            }
            Constant::List(items, tail) => {
                let first = Pair::new(heap, Value::FALSE, Value::NULL);
                self.values.extend(label.zip(Some(first.into())));
                first.set_car(self.build(&items[0], None)?);
                let mut last = first;
                for item in &items[1..] {
                    let next = Pair::new(heap, self.build(item, None)?, Value::NULL);
                    last.set_cdr(next.into());
                    last = next;
                }
                last.set_cdr(self.build(tail, None)?);
                first.into()
            }
        };
        self.values.extend(label.zip(Some(value)));
        Ok(value)
    }
}
