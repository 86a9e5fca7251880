//! The primitives that the runtime implements, as operations refer to them.
//!
//! To the compiler most are just a symbol to call, with the types and the effect that the runtime
//! declares. A few have a [`Role`], because the compiler makes calls of them or rewrites calls of
//! them. Their names are spelt only here, and the compiler refuses a runtime that lacks one.

use std::hash::{Hash, Hasher};
use std::ops::Deref;

use caper_abi::primitive::Primitive;
use caper_abi::types::Types;

use super::{Arithmetic, Relation};

#[derive(Clone, Copy, Debug)]
pub struct Runtime {
    pub declaration: &'static Primitive,
    /// Its position among the runtime's primitives.
    pub number: u16,
    pub role: Option<Role>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The slow paths of generic arithmetic and comparison.
    Arithmetic(Arithmetic),
    Compare(Relation),
    Eqv,
    /// Calls a procedure on what may be multiple values.
    ApplyValues,
    /// Calls a procedure on the frames of the current continuation.
    CallWithFrames,
    /// These two go back to such frames, and then return a value or call a thunk.
    Resume,
    CallInFrames,
    CallCByName,
    CTextResult,
    EndProgram,
    FreshRecordType,
    ListToVector,
    VectorToValues,
    RestArguments,
}

impl Role {
    /// Each role, with the name of the primitive that plays it.
    pub fn all() -> Vec<(Role, String)> {
        let named = [
            (Role::Eqv, "%general-eqv?"),
            (Role::ApplyValues, "%apply-values"),
            (Role::CallWithFrames, "%call-with-frames"),
            (Role::Resume, "%resume"),
            (Role::CallInFrames, "%call-in-frames"),
            (Role::CallCByName, "%call-c-by-name"),
            (Role::CTextResult, "%c-text-result"),
            (Role::EndProgram, "%end-program"),
            (Role::FreshRecordType, "%fresh-record-type"),
            (Role::ListToVector, "%list->vector"),
            (Role::VectorToValues, "%vector->values"),
            (Role::RestArguments, "%rest-arguments"),
        ];
        let arithmetic = Arithmetic::ALL.iter().map(|&op| (Role::Arithmetic(op), op.name()));
        let comparisons = Relation::ALL.iter().map(|&it| (Role::Compare(it), it.name()));
        let general =
            arithmetic.chain(comparisons).map(|(it, name)| (it, format!("%general-{name}")));
        named.into_iter().map(|(role, name)| (role, name.to_owned())).chain(general).collect()
    }
}

impl Runtime {
    pub fn checks_nothing(self) -> bool {
        self.parameters.iter().all(|&types| types == Types::ANY)
    }
}

impl Deref for Runtime {
    type Target = Primitive;

    fn deref(&self) -> &Primitive {
        self.declaration
    }
}

impl PartialEq for Runtime {
    fn eq(&self, other: &Runtime) -> bool {
        self.number == other.number
    }
}

impl Eq for Runtime {}

impl Hash for Runtime {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}
