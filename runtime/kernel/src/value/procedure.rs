//! Procedures. Rust never calls one, but may ask what it is.

use caper_abi::object::field;
use caper_abi::types::Types;

use super::{Elements, Value, object};
use crate::heap::Heap;
use crate::interpreter::{self, InterpretedProcedure};
use crate::machine::program;

handle!(Procedure: PROCEDURE, "a procedure");

impl<'h> Procedure<'h> {
    pub fn name(self) -> Option<&'static str> {
        match self.as_interpreted() {
            Some(interpreted) => interpreted.name,
            None => program().procedure_name(self.code()),
        }
    }

    /// Whether a built-in library defines it.
    pub fn is_built_in(self) -> bool {
        match self.as_interpreted() {
            Some(interpreted) => interpreted.is_built_in,
            None => program().procedure_at(self.code()).is_some_and(|it| it.built_in != 0),
        }
    }

    fn as_interpreted(self) -> Option<InterpretedProcedure> {
        interpreter::installed()?.describe(self)
    }

    /// The address of its machine code.
    #[inline]
    pub fn code(self) -> usize {
        // SAFETY: a closure has this field.
        unsafe { object::load(self.0, field::CLOSURE_CODE) as usize }
    }

    /// The values of the variables that it has captured.
    ///
    /// # Safety
    /// Its code may use them without checks. What they lead to must not be changed, or handed to
    /// the program.
    #[inline]
    pub unsafe fn captures(self) -> Elements<'h> {
        // SAFETY: after its code, a closure holds only values.
        unsafe { Elements::of(self.0, field::CLOSURE_CAPTURES) }
    }
}
