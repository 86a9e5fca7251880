//! Questions about the names at a top level, for completion, reflection and error messages.

use crate::Symbol;
use crate::expand::environment::{Binding, Entry};
use crate::expand::{EnvironmentId, Expander};
use crate::syntax::Mark;
use crate::tree::{ExprKind, GlobalId, LocalId, PrimitiveId};

/// A name that is bound at a top level.
pub struct BoundName {
    pub name: Symbol,
    pub is_imported: bool,
    pub is_syntax: bool,
}

impl Expander<'_> {
    /// The top level that is being expanded.
    pub fn current_environment(&self) -> EnvironmentId {
        self.current
    }

    /// In alphabetical order.
    pub fn bound_names(&self, environment: EnvironmentId) -> Vec<BoundName> {
        let entries = self.environment(environment).table.iter();
        let mut names: Vec<BoundName> = entries
            .filter(|(identifier, entry)| identifier.mark == Mark::NONE && self.is_bound(entry))
            .map(|(identifier, entry)| BoundName {
                name: identifier.symbol,
                is_imported: entry.is_imported,
                is_syntax: entry.binding.is_syntax(),
            })
            .collect();
        names.sort_unstable_by_key(|bound| bound.name.as_str());
        names
    }

    /// Whether the entry is more than a mention.
    pub(in crate::expand) fn is_bound(&self, entry: &Entry) -> bool {
        !matches!(entry.binding, Binding::Global(id) if !self.globals[id.0 as usize].is_defined)
    }

    /// A local's name, unless a macro or the expander made it up.
    pub fn written_name(&self, id: LocalId) -> Option<Symbol> {
        let local = &self.locals[id.0 as usize];
        local.is_written.then_some(local.name)
    }

    /// The built-in variable or the primitive that a global is, or still stands in for.
    pub fn built_in_original(&self, id: GlobalId) -> Option<ExprKind> {
        let info = &self.globals[id.0 as usize];
        match info.copy_of.filter(|_| !info.is_defined) {
            Some(Binding::Primitive(id)) => Some(ExprKind::Primitive(id)),
            Some(Binding::Global(id)) => self.built_in_original(id),
            _ => info.public.built_in.then_some(ExprKind::Global(id)),
        }
    }

    pub fn primitive_name(&self, id: PrimitiveId) -> Symbol {
        self.primitive_names[id.0 as usize]
    }
}
