//! What an interpreter asks of the expander's records: to run core trees, and for completion,
//! reflection and error messages.

use crate::bindings::Binding;
use crate::bundle::VariableKey;
use crate::known::KnownPrimitive;
use crate::tree::{ExprKind, Global, GlobalId, Local, LocalId, PrimitiveId};
use crate::{CompiledVariable, Diagnostic, EnvironmentId, Expander, Sources, Symbol};

/// A name that is bound at a top level.
pub struct BoundName {
    pub name: Symbol,
    pub is_imported: bool,
    pub is_syntax: bool,
}

impl Expander<'_> {
    pub fn sources(&self) -> &Sources {
        &self.files.sources
    }

    /// Hands over the warnings that an interpreter must show, found since the last call.
    pub fn take_alerts(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.report.alerts)
    }

    /// The top level that is being expanded.
    pub fn current_environment(&self) -> EnvironmentId {
        self.bindings.current()
    }

    pub fn folds_case(&self, environment: EnvironmentId) -> bool {
        self.bindings.environment(environment).fold_case
    }

    /// In alphabetical order.
    pub fn bound_names(&self, environment: EnvironmentId) -> Vec<BoundName> {
        let entries = self.bindings.environment(environment).table.iter();
        let bound = entries.filter(|(_, entry)| self.bindings.is_defined(entry.binding));
        let mut names: Vec<BoundName> = bound
            .filter_map(|(identifier, entry)| {
                let (is_imported, is_syntax) = (entry.is_imported, entry.binding.is_syntax());
                Some(BoundName { name: identifier.written_name()?, is_imported, is_syntax })
            })
            .collect();
        names.sort_unstable_by_key(|bound| bound.name.as_str());
        names
    }

    pub fn locals(&self) -> &[Local] {
        self.bindings.variables.locals()
    }

    /// A local's name, unless a macro or the expander made it up.
    pub fn written_name(&self, id: LocalId) -> Option<Symbol> {
        let local = &self.bindings.variables[id];
        local.is_written.then_some(local.name)
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        self.bindings.variables.global(id)
    }

    /// The built-in variable or the primitive that a global is, or still stands in for.
    pub fn built_in_original(&self, id: GlobalId) -> Option<ExprKind> {
        let info = &self.bindings.variables[id];
        match info.copy_of.filter(|_| !info.is_defined) {
            Some(Binding::Primitive(id)) => Some(ExprKind::Primitive(id)),
            Some(Binding::Global(id)) => self.built_in_original(id),
            _ => info.global.built_in.then_some(ExprKind::Global(id)),
        }
    }

    pub fn primitive_name(&self, id: PrimitiveId) -> Symbol {
        self.bindings.variables.primitive_name(id)
    }

    /// Whether it is [`OPEN_CODED`](crate::OPEN_CODED), whose call stands for its second operand.
    pub fn is_open_coded(&self, id: PrimitiveId) -> bool {
        self.bindings.variables.known_primitive(KnownPrimitive::OpenCoded) == Some(id)
    }

    /// Where a primitive is in the running executable's table.
    pub fn compiled_primitive(&self, id: PrimitiveId) -> Option<CompiledVariable> {
        self.evaluation.compiled(VariableKey::of_primitive(self.primitive_name(id).as_str()))
    }
}
