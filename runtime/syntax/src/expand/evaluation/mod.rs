//! What the expander needs when its output runs at once, and is not just compiled.
//!
//! That happens in the interpreter, in a compiled program that calls `eval`, and during a build,
//! when the transformer of a procedural macro runs. In each case an [`Evaluator`] runs the code.

mod datum;
mod readiness;

use std::fmt;
use std::ops::Range;

use self::datum::Originals;
use self::readiness::Readiness;
pub(crate) use self::readiness::is_inert;
use super::Expander;
use crate::bundle::VariableKey;
use crate::tree::Expr;
use crate::{Bundle, CompiledVariable, Constant, bindings};

/// Runs code on the expander's behalf, as a procedural macro needs.
pub trait Evaluator {
    /// Describes the executable that the code runs in.
    fn bundle(&self) -> &Bundle<'_>;

    /// Runs top-level forms, and returns the value of the last, or else what went wrong. The code
    /// may call `eval`, which is why it gets the expander.
    fn evaluate(&self, expander: &mut Expander, forms: Vec<Expr>) -> Result<Constant, String>;
}

impl fmt::Debug for dyn Evaluator + '_ {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Evaluator")
    }
}

pub(crate) struct Evaluation<'a> {
    pub evaluator: Option<&'a dyn Evaluator>,
    /// Whether expansion has stopped at a procedural macro, for want of an evaluator.
    pub lacks_evaluator: bool,
    /// Whether forms run as soon as they are expanded, and are not compiled.
    pub is_interpreting: bool,
    pub(super) transformers_running: usize,
    pub readiness: Readiness,
    pub originals: Originals,
    /// The part of the tables that the last unit added, if nothing refers to it.
    pub reclaimable: Option<Range<Extent>>,
}

/// How much of the expander's tables was in use at some time.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Extent {
    pub bindings: bindings::Extent,
    pub macro_uses: usize,
}

impl<'a> Evaluation<'a> {
    pub(super) fn new(evaluator: Option<&'a dyn Evaluator>) -> Evaluation<'a> {
        Evaluation {
            evaluator,
            lacks_evaluator: false,
            is_interpreting: false,
            transformers_running: 0,
            readiness: Readiness::default(),
            originals: Originals::default(),
            reclaimable: None,
        }
    }

    pub fn is_transforming(&self) -> bool {
        self.transformers_running > 0
    }

    /// Whether the code that runs now does so for a macro of a program that is being compiled.
    pub fn is_preview(&self) -> bool {
        self.is_transforming() && !self.is_interpreting
    }

    /// Whether the evaluator is in a user's compiled program, and not in `caper`.
    pub fn is_in_compiled_program(&self) -> bool {
        self.evaluator.is_some_and(|evaluator| evaluator.bundle().dialect.is_some())
    }

    /// Where a variable is in the running executable's table, if it was compiled.
    pub fn compiled(&self, key: VariableKey) -> Option<CompiledVariable> {
        self.evaluator?.bundle().variables.get(&key).copied()
    }
}
