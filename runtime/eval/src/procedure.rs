//! The names and source text of procedures, and the objects that stand for macros.

use std::cell::RefCell;

use caper_abi::arity::Arity;
use caper_kernel::error::Result;
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Foreign, ForeignClass, Pair, Procedure, Record, Value};
use caper_primitives::data::list::elements;
use caper_syntax::Span;
use rustc_hash::FxHashMap;

use crate::position;
use crate::store::{Slot, Store};

thread_local! {
    /// The text of compiled procedures, by the address of their code.
    static SOURCES: RefCell<FxHashMap<usize, String>> = RefCell::default();
}

/// What an interpreted procedure knows of itself. `(caper eval state)` defines the record.
///
/// All interpreted procedures share a few pieces of code, so each closure holds one of these.
#[derive(Clone, Copy)]
pub struct Description(Record);

impl Description {
    pub(crate) fn create(span: Span, name: Option<Symbol>) -> Result<Value> {
        let [file, start, end] = position::fields(span);
        let name = name.map_or(Value::FALSE, Value::from);
        Store::current()
            .record(Slot::DescriptionType, &[name, Value::FALSE, Value::FALSE, file, start, end])
    }

    pub fn of(procedure: Procedure) -> Option<Description> {
        let store = Store::find()?;
        let mut captures = procedure.captures().iter();
        captures.find_map(|&value| store.as_record(Slot::DescriptionType, value)).map(Description)
    }

    pub fn name(self) -> Option<&'static str> {
        self.0.fields()[0].cast().map(Symbol::name)
    }

    pub fn is_built_in(self) -> bool {
        position::is_built_in(self.0)
    }
}

pub struct SyntaxProcedure {
    name: Option<Symbol>,
    source: String,
}

impl ForeignClass for SyntaxProcedure {
    const CLASS: u8 = 20;
    const DESCRIPTION: &str = "a syntax procedure";

    fn label(&self) -> String {
        self.name
            .map_or("syntax-procedure".into(), |name| format!("syntax-procedure {}", name.name()))
    }

    fn weight(&self) -> usize {
        self.source.len()
    }
}

primitives! {
    /// The object that a macro's keyword evaluates to, given its name or false, and its text.
    "%make-syntax-procedure" => Impure
    fn make_syntax_procedure(name: Option<Symbol>, source: String) -> Foreign<SyntaxProcedure> {
        Foreign::new(SyntaxProcedure { name, source })
    }

    /// Whether a value is such an object.
    "%syntax-procedure?" => Pure fn is_syntax_procedure(value: Value) -> bool {
        value.cast::<Foreign<SyntaxProcedure>>().is_some()
    }

    /// Records the text of a compiled procedure.
    "%note-source!" => Impure fn note_source(procedure: Procedure, text: String) -> () {
        SOURCES.with_borrow_mut(|sources| sources.insert(procedure.code(), text));
    }

    /// The text of a procedure or a syntax procedure, or false.
    "%source-text" => Impure fn source_text(value: Value) -> Option<String> {
        if let Some(syntax) = value.cast::<Foreign<SyntaxProcedure>>() {
            return Some(syntax.borrow().source.clone());
        }
        let procedure = value.cast::<Procedure>()?;
        match Description::of(procedure) {
            Some(description) => position::text(description.0),
            None => SOURCES.with_borrow(|sources| sources.get(&procedure.code()).cloned()),
        }
    }

    /// Completes "expected ...", given a list of pairs: a number of arguments, and whether more may come.
    "%describe-arities" => Impure fn describe_arities(arities: Value) -> Result<String> {
        let arity = |value| {
            let pair: Pair = argument(value)?;
            Ok(Arity { required: argument(pair.car())?, rest: argument(pair.cdr())? })
        };
        Ok(Arity::describe(&elements(arities)?.map(arity).collect::<Result<Vec<_>>>()?))
    }

    /// The name of a procedure that belongs to the library, or false.
    "%built-in-name" => Impure fn built_in_name(procedure: Procedure) -> Option<Symbol> {
        procedure.name().filter(|_| procedure.is_built_in()).map(Symbol::intern)
    }
}
