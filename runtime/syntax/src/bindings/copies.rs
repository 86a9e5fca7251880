//! Lets users' code define and assign the names that it imports, without disturbing the library.
//!
//! Each built-in variable that such code mentions gets a *copy*: a global of the user's own, which
//! starts with the import's value. The mention means the copy, and `define` and `set!` change only
//! that. So this program prints `mine`, and `assq` still uses the library's `car`:
//!
//! ```scheme
//! (define (first pair) (car pair))    ; as if (define car <the library's car>) came before
//! (set! car (lambda (pair) 'mine))
//! (display (first '(1 2)))
//! ```
//!
//! When a whole program is compiled, `link/copies.rs` removes the copies that never change.

use super::environment::Environment;
use super::{Binding, Bindings, Entry, EnvironmentId, Mutability, Variables};
use crate::Span;
use crate::syntax::Identifier;
use crate::tree::{Expr, ExprKind, GlobalId, build};

impl Bindings {
    /// The variable meant by a mention of `import`, which `environment` knows as `identifier`.
    pub fn imported_variable(
        &mut self,
        environment: EnvironmentId,
        identifier: Identifier,
        import: Binding,
    ) -> Binding {
        let mut is_shared = false;
        if let Binding::Global(id) = import {
            self.variables[id].is_mentioned_by_user |= !self.top().is_built_in();
            is_shared = self.variables[id].mutability >= Mutability::Shared;
        }
        let top = self.environment(environment);
        if top.is_built_in() || is_shared && top.copy_of(identifier, import).is_none() {
            return import;
        }
        Binding::Global(self.copy(environment, identifier, import))
    }

    fn copy(&mut self, top: EnvironmentId, identifier: Identifier, import: Binding) -> GlobalId {
        if let Some(id) = self.environment(top).copy_of(identifier, import) {
            return id;
        }
        let id = self.variables.new_global(identifier.symbol);
        self.make_copy(top, identifier, import, id);
        id
    }

    /// Makes `id` the copy of `import`.
    pub fn make_copy(
        &mut self,
        top: EnvironmentId,
        identifier: Identifier,
        import: Binding,
        id: GlobalId,
    ) {
        self.variables[id].copy_of = Some(import);
        self.environment_mut(top).copies.insert((identifier, import), id);
    }

    /// The global that a definition of `identifier` at the current top level defines.
    pub fn global_to_define(&mut self, identifier: Identifier) -> GlobalId {
        let id = match self.top().table.get(&identifier).copied() {
            Some(Entry { binding: Binding::Global(id), is_imported })
                if !is_imported || self.variables[id].mutability == Mutability::Redefinable =>
            {
                id
            }
            Some(Entry { binding, is_imported: true })
                if !binding.is_syntax() && !self.top().is_built_in() =>
            {
                self.copy(self.current, identifier, binding)
            }
            _ => match self.top().promised.get(&identifier) {
                Some(&Binding::Global(id)) => id,
                _ => self.variables.new_global(identifier.symbol),
            },
        };
        self.mark_defined(id);
        id
    }
}

impl Environment {
    /// The copy of an import that is known here as `identifier`, if it has been mentioned.
    pub fn copy_of(&self, identifier: Identifier, import: Binding) -> Option<GlobalId> {
        self.copies.get(&(identifier, import)).copied()
    }
}

impl Variables {
    /// A reference to the import that `id` is a copy of, if it is one.
    pub fn original(&self, id: GlobalId) -> Option<ExprKind> {
        match self[id].copy_of? {
            Binding::Primitive(primitive) => Some(ExprKind::Primitive(primitive)),
            Binding::Global(global) => Some(ExprKind::Global(global)),
            _ => None,
        }
    }

    /// The import that `id` is a copy of, or else `id` itself.
    pub fn behind_copy(&self, id: GlobalId) -> Binding {
        self[id].copy_of.unwrap_or(Binding::Global(id))
    }

    /// If `id` is a copy, the definition that gives it its first value.
    pub fn first_value(&self, id: GlobalId, span: Span) -> Option<Expr> {
        Some(build::define(id, Expr { kind: self.original(id)?, span }, span))
    }
}
