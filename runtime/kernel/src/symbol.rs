//! The symbol table. A symbol is an index in it, and is never collected.

use std::cell::RefCell;
use std::marker::PhantomData;

use caper_abi::types::Types;
use caper_abi::word;
use rustc_hash::FxHashMap;

use crate::machine::program;
use crate::{heap, limits};

/// About what a symbol takes besides its name.
const ENTRY_BYTES: usize = 64;
const LARGEST_FIRST_TABLE: usize = 1 << 22;

/// Each thread has a table of its own, so a symbol cannot go to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(u32, PhantomData<*const ()>);

/// The program's own symbols come first, and stay in its tables, so start-up builds nothing.
#[derive(Default)]
struct Table {
    added: Vec<&'static str>,
    added_bytes: usize,
    /// Filled when a symbol is first looked up by name.
    by_name: FxHashMap<&'static str, Symbol>,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
}

impl Table {
    fn add(&mut self, name: &str) -> (&'static str, Symbol) {
        let symbol = Symbol::at(program().symbol_count() + self.added.len());
        self.added_bytes += ENTRY_BYTES + name.len();
        if !heap::could_hold(self.added_bytes) {
            heap::out_of_memory();
        }
        let name = String::leak(name.to_owned());
        self.added.push(name);
        (name, symbol)
    }
}

impl Symbol {
    #[inline]
    fn at(index: usize) -> Symbol {
        Symbol(index as u32, PhantomData)
    }

    pub fn intern(name: &str) -> Symbol {
        TABLE.with_borrow_mut(|table| {
            if table.by_name.is_empty() {
                let expected = limits::size_setting("SCHEME_HASHSIZE").unwrap_or(0);
                table.by_name.reserve(expected.min(LARGEST_FIRST_TABLE));
                let compiled = 0..program().symbol_count();
                table.by_name.extend(compiled.map(|i| (program().symbol(i), Symbol::at(i))));
            }
            table.by_name.get(name).copied().unwrap_or_else(|| {
                let (name, symbol) = table.add(name);
                table.by_name.insert(name, symbol);
                symbol
            })
        })
    }

    /// A symbol that is unlike any other, whatever its name.
    pub fn uninterned(name: &str) -> Symbol {
        TABLE.with_borrow_mut(|table| table.add(name).1)
    }

    /// It is right only of a symbol that was made while the program ran.
    pub(crate) fn is_interned(self) -> bool {
        let name = self.name();
        TABLE.with_borrow(|table| table.by_name.get(name) == Some(&self))
    }

    #[inline]
    pub(crate) fn index(self) -> u32 {
        self.0
    }

    /// How many symbols there are.
    pub fn count() -> usize {
        program().symbol_count() + TABLE.with_borrow(|table| table.added.len())
    }

    #[inline]
    pub fn name(self) -> &'static str {
        match (self.0 as usize).checked_sub(program().symbol_count()) {
            None => program().symbol(self.0 as usize),
            Some(index) => TABLE.with_borrow(|table| table.added[index]),
        }
    }
}

arguments! {
    Symbol: Types::SYMBOL, "a symbol", |value| Some(Symbol::at(value.payload(word::SYMBOL_BYTE)? as usize));
}

outcomes! {
    Symbol: Types::SYMBOL;
}
