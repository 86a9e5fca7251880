//! Finds the interpreted calls that are in progress.
//!
//! While interpreted code waits for a call to return, its native frame holds just two values: the
//! call's [`Site`] and the frame of variables. No other native frame holds a site directly. So the
//! stack itself is the list of calls, and it costs nothing to keep.

use caper_abi::blame::{Blame, Named};
use caper_kernel::error::Result;
use caper_kernel::interpreter::{InterpretedCall, InterpretedProcedure, Interpreter};
use caper_kernel::machine::stack::{self, Frame};
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Procedure, Record, Value, Vector};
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

    fn last_tail_call(&self) -> Option<InterpretedCall> {
        Store::find()?.element(Slot::TailCall, 0).cast().map(Site::as_call)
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

/// A place in interpreted code at which an error can arise. `(caper eval state)` defines the record.
#[derive(Clone, Copy)]
pub struct Site(Record);

arguments! {
    Site: caper_abi::types::Types::RECORD, "a site", |value| Store::find()?.as_record(Slot::SiteType, value).map(Site);
}

/// The built-in procedure that a call names, if it does.
#[derive(Clone, Copy, Default)]
pub(crate) struct Callee {
    pub written: Option<Symbol>,
    /// This differs where the call uses a second name for it.
    pub own_name: Option<Symbol>,
}

impl Site {
    pub(crate) fn create(
        span: Span,
        within: Option<Symbol>,
        Callee { written, own_name }: Callee,
        scope: Value,
    ) -> Result<Value> {
        let [file, start, end] = position::fields(span);
        let [within, written, own_name] =
            [within, written, own_name].map(|name| name.map_or(Value::FALSE, Value::from));
        Store::current()
            .record(Slot::SiteType, &[within, written, own_name, scope, file, start, end])
    }

    /// The library's code and the forms given to `eval` have none.
    pub fn origin(self) -> Option<usize> {
        let span = position::span_of(self.0);
        let origin = ORIGIN_MARKER | (span.file.0 as usize) << 32 | span.start as usize;
        position::with_sources(|sources| sources.is_users(span)).then_some(origin)
    }

    fn name_at(self, field: usize) -> Option<&'static str> {
        self.0.fields()[field].cast().map(Symbol::name)
    }

    fn as_call(self) -> InterpretedCall {
        // In the library, a site is within a public procedure or within nothing.
        let [within, written, own_name] = [0, 1, 2].map(|field| self.name_at(field));
        let is_built_in = position::is_built_in(self.0);
        InterpretedCall {
            origin: self.origin(),
            within,
            blame: Blame::public(if is_built_in { within } else { written }),
            named: Named { operator: own_name, first_operand: None },
            is_built_in,
        }
    }

    /// The call that a native frame is waiting in, if it is an interpreted one.
    fn in_frame(frame: Frame) -> Option<Site> {
        frame.values().find_map(Value::cast)
    }
}

primitives! {
    /// The origin of a site, or false.
    "%site-origin" => Impure fn site_origin(site: Site) -> Option<usize> {
        site.origin()
    }

    /// The source text of a site, or false.
    "%site-text" => Impure fn site_text(site: Site) -> Option<String> {
        position::text(site.0)
    }

    /// The innermost interpreted calls, up to a number of them. Each is a vector of its site, its
    /// frame of variables, and the two parts of an escape point that returns from it.
    "%interpreted-calls" => Impure fn interpreted_calls(limit: usize) -> Result<Value> {
        let call = |frame: Frame| {
            let site = Site::in_frame(frame)?;
            let variables = frame.values().find(|value| value.cast::<Vector>().is_some());
            let [slot, pointer] = frame.escape_point();
            Some(Vector::new(&[site.0.into(), variables?, slot, pointer]).map(Value::from))
        };
        Ok(Value::list(stack::frames().filter_map(call).take(limit).collect::<Result<Vec<_>>>()?))
    }
}
