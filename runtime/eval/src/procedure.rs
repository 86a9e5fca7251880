//! The names and source text of procedures, and the objects that stand for macros.

use std::cell::RefCell;

use caper_abi::arity::Arity;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Elements, Foreign, ForeignClass, Pair, Procedure, Value};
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
pub struct Description<'h>(Elements<'h>);

impl<'h> Description<'h> {
    pub(crate) fn create(heap: Heap<'h>, span: Span, name: Option<Symbol>) -> Result<Value<'h>> {
        let [file, start, end] = position::fields(span);
        let name = name.map_or(Value::FALSE, Value::from);
        Store::current(heap)
            .record(Slot::DescriptionType, &[name, Value::FALSE, Value::FALSE, file, start, end])
    }

    #[allow(unsafe_code)]
    pub fn of(procedure: Procedure<'h>) -> Option<Self> {
        let store = Store::find(procedure.heap())?;
        // SAFETY: only a description is looked into.
        let mut captures = unsafe { procedure.captures() }.iter();
        captures.find_map(|value| store.fields_of(Slot::DescriptionType, value)).map(Description)
    }

    pub fn name(self) -> Option<&'static str> {
        self.0.at(0).cast().map(Symbol::name)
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
    fn make_syntax_procedure(name: Option<Symbol>, source: String) -> SyntaxProcedure {
        SyntaxProcedure { name, source }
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

    /// Completes "expected ...", given a list of pairs: a number of arguments, and whether more may
    /// come.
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
