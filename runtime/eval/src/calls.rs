//! Finds the interpreted calls that are in progress, for backtraces and for the REPL's error
//! prompt.
//!
//! While interpreted code waits for a call to return, its native frame holds just two values: the
//! call's [`Site`], which says where it was written, and the vector of its variables. No other
//! native frame holds a site directly. So the stack itself is the list of calls, and costs nothing
//! to keep.

#![allow(unsafe_code)]

use caper_abi::blame::{Blame, Named};
use caper_abi::types::Types;
use caper_kernel::error::Result;
use caper_kernel::frames::{self, Frame};
use caper_kernel::heap::Heap;
use caper_kernel::interpreter::{InterpretedCall, InterpretedProcedure, Interpreter};
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Elements, Procedure, Record, Value, Vector};
use caper_syntax::{FileId, Span};

use crate::position;
use crate::procedure::Description;
use crate::store::{Slot, Store};

/// An interpreted origin is a file and an offset, marked so as to be no compiled origin's index.
const ORIGIN_MARKER: usize = 1 << 59;

/// Answers the kernel's questions about interpreted code.
pub struct ClosureInterpreter;

impl Interpreter for ClosureInterpreter {
    fn call_in(&self, frame: Frame) -> Option<InterpretedCall> {
        Site::in_frame(frame).map(Site::as_call)
    }

    fn last_tail_call(&self, heap: Heap) -> Option<InterpretedCall> {
        Store::find(heap)?.element(Slot::TailCall, 0).cast().map(Site::as_call)
    }

    fn position(&self, origin: usize) -> Option<String> {
        let packed = origin.checked_sub(ORIGIN_MARKER)?;
        let span =
            Span { file: FileId((packed >> 32) as u32), start: packed as u32, end: packed as u32 };
        position::with_sources(|sources| {
            sources.is_users(span).then(|| sources.locate(span).to_string())
        })
    }

    fn describe(&self, procedure: Procedure) -> Option<InterpretedProcedure> {
        let it = Description::of(procedure)?;
        Some(InterpretedProcedure { name: it.name(), is_built_in: it.is_built_in() })
    }
}

/// A place in interpreted code at which an error can arise. `(caper eval state)` defines the
/// record.
#[derive(Clone, Copy)]
pub struct Site<'h> {
    record: Value<'h>,
    fields: Elements<'h>,
}

arguments! {
    Site<'h>: Types::RECORD, "a site", |record| {
        let store = Store::find(record.cast::<Record>()?.heap())?;
        Some(Site { record, fields: store.fields_of(Slot::SiteType, record)? })
    };
}

/// The built-in procedure that a call names, if it does.
#[derive(Clone, Copy, Default)]
pub(crate) struct Callee {
    pub written: Option<Symbol>,
    /// This differs where the call uses a second name for it.
    pub own_name: Option<Symbol>,
}

impl<'h> Site<'h> {
    pub(crate) fn create(
        heap: Heap<'h>,
        span: Span,
        within: Option<Symbol>,
        Callee { written, own_name }: Callee,
        scope: Value,
    ) -> Result<Value<'h>> {
        let [file, start, end] = position::fields(span);
        let [within, written, own_name] =
            [within, written, own_name].map(|name| name.map_or(Value::FALSE, Value::from));
        Store::current(heap)
            .record(Slot::SiteType, &[within, written, own_name, scope, file, start, end])
    }

    /// The library's code and the forms given to `eval` have none.
    pub fn origin(self) -> Option<usize> {
        let span = position::span_of(self.fields);
        let origin = ORIGIN_MARKER | (span.file.0 as usize) << 32 | span.start as usize;
        position::with_sources(|sources| sources.is_users(span)).then_some(origin)
    }

    fn name_at(self, field: usize) -> Option<&'static str> {
        self.fields.at(field).cast().map(Symbol::name)
    }

    fn as_call(self) -> InterpretedCall {
        // In the library, a site is within a public procedure or within nothing.
        let [within, written, own_name] = [0, 1, 2].map(|field| self.name_at(field));
        let is_built_in = position::is_built_in(self.fields);
        InterpretedCall {
            origin: self.origin(),
            within,
            blame: Blame::public(if is_built_in { within } else { written }),
            named: Named { operator: own_name, first_operand: None },
            is_built_in,
        }
    }

    /// The call that a native frame is waiting in, if it is an interpreted one.
    fn in_frame(frame: Frame<'h>) -> Option<Self> {
        // SAFETY: only a site is looked into.
        unsafe { frame.values() }.find_map(Value::cast)
    }
}

primitives! {
    /// The origin of a site, or false.
    "%site-origin" => Impure fn site_origin(site: Site) -> Option<usize> {
        site.origin()
    }

    /// The source text of a site, or false.
    "%site-text" => Impure fn site_text(site: Site) -> Option<String> {
        position::text(site.fields)
    }

    /// The innermost interpreted calls, up to a number of them. Each is a vector of its site, its
    /// frame of variables, and the two parts of an escape point that returns from it.
    "%interpreted-calls" => Impure unsafe("The caller may use the frames only as the evaluator does.")
    fn interpreted_calls(heap: Heap, limit: usize) -> Result<Value> {
        let call = |frame| {
            let site = Site::in_frame(frame)?;
            // SAFETY: the caller's promise.
            let variables =
                unsafe { frame.values() }.find(|value| value.cast::<Vector>().is_some());
            let [slot, pointer] = frame.escape_point();
            Some(Vector::new(heap, &[site.record, variables?, slot, pointer]).map(Value::from))
        };
        Ok(Value::list(
            heap,
            frames::all(heap).filter_map(call).take(limit).collect::<Result<Vec<_>>>()?,
        ))
    }
}
