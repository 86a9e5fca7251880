//! What the kernel asks of an interpreter, if the program has started one.
//!
//! The compiler's tables name every compiled procedure and give every call's position. Interpreted
//! code is not in them, and all of it runs in the same few native procedures. So the evaluator
//! [`install`]s an [`Interpreter`], which knows its own closures and stack frames. A program that
//! never evaluates installs none, and carries none of that code.

use std::sync::OnceLock;

use caper_abi::blame::{Blame, Named};

use crate::frames::Frame;
use crate::heap::Heap;
use crate::value::Procedure;

/// A call that interpreted code is making.
#[derive(Clone, Copy)]
pub struct InterpretedCall {
    /// A number for its position, if that is in the program's own files. It must not be the index
    /// of a compiled origin.
    pub origin: Option<usize>,
    /// The name of the procedure that it is written in.
    pub within: Option<&'static str>,
    /// Who is to blame for an error here.
    pub blame: Blame<&'static str>,
    pub named: Named<&'static str>,
    /// Whether it is written in a built-in library.
    pub is_built_in: bool,
}

pub struct InterpretedProcedure {
    pub name: Option<&'static str>,
    /// Whether it is written in a built-in library.
    pub is_built_in: bool,
}

pub trait Interpreter: Sync {
    /// The call that a native frame is waiting in, if it is an interpreted one.
    fn call_in(&self, frame: Frame) -> Option<InterpretedCall>;

    /// The tail call, of a compiled procedure, that interpreted code made last. It has no frame.
    fn last_tail_call(&self, heap: Heap) -> Option<InterpretedCall>;

    /// An [`InterpretedCall::origin`] as "file:line:column".
    fn position(&self, origin: usize) -> Option<String>;

    /// `None` if the procedure is a compiled one.
    fn describe(&self, procedure: Procedure) -> Option<InterpretedProcedure>;
}

static INSTALLED: OnceLock<&dyn Interpreter> = OnceLock::new();

/// Only the first that is given counts.
pub fn install(interpreter: &'static dyn Interpreter) {
    INSTALLED.get_or_init(|| interpreter);
}

pub(crate) fn installed() -> Option<&'static dyn Interpreter> {
    INSTALLED.get().copied()
}
