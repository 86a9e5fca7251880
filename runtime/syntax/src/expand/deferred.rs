//! The definitions that have been scanned, and whose second pass waits until they are needed.
//!
//! These are the definitions of the built-in libraries, of which a program needs few, and the
//! transformers of procedural macros.

use crate::Span;
use crate::bindings::EnvironmentId;
use crate::libraries::Deferred;
use crate::syntax::Syntax;
use crate::tree::{Expr, GlobalId};

/// What the scan has of a variable's value.
#[derive(Clone)]
pub(crate) enum Definition {
    /// A whole `define` form, which may be unread.
    Form(Syntax),
    Expanded(Box<Expr>),
}

impl Definition {
    pub fn expanded(value: Expr) -> Definition {
        Definition::Expanded(Box::new(value))
    }

    pub fn span(&self) -> Span {
        match self {
            Definition::Form(form) => form.span,
            Definition::Expanded(value) => value.span,
        }
    }
}

#[derive(Default)]
pub(crate) struct DeferredDefinitions {
    /// Indexed by [`GlobalId`].
    by_global: Vec<Vec<Deferred<Definition>>>,
    last_order: usize,
}

impl DeferredDefinitions {
    /// Gives a form its place after all those that have been put off so far.
    pub(super) fn place<T>(&mut self, form: T, environment: EnvironmentId) -> Deferred<T> {
        self.last_order += 1;
        Deferred { form, environment, order: self.last_order }
    }

    pub(super) fn add(&mut self, id: GlobalId, definition: Deferred<Definition>) {
        let index = id.0 as usize;
        self.by_global.resize_with(self.by_global.len().max(index + 1), Vec::new);
        // Nearly every variable has just one, and there are thousands.
        self.by_global[index].reserve_exact(1);
        self.by_global[index].push(definition);
    }

    pub fn take(&mut self, id: GlobalId) -> Vec<Deferred<Definition>> {
        self.by_global.get_mut(id.0 as usize).map(std::mem::take).unwrap_or_default()
    }

    /// Where a variable's first waiting definition is.
    pub fn span(&self, id: GlobalId) -> Option<Span> {
        Some(self.by_global.get(id.0 as usize)?.first()?.form.span())
    }
}
