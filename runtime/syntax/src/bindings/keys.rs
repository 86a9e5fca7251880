//! Names users' variables in the same way when a program is built and when it runs.
//!
//! A compiled program that calls `eval` scans its own source again, and numbers its globals afresh.
//! These keys are how it finds the compiled variable for each.

use rustc_hash::FxHashMap;

use super::{Binding, Bindings, EnvironmentId, Owner};
use crate::bundle::VariableKey;
use crate::tree::GlobalId;

impl Bindings {
    /// The variables of users' libraries, and of `program` if it is a classic one, in an order that
    /// depends only on the source.
    pub fn user_variables(&self, program: EnvironmentId) -> Vec<(VariableKey<'static>, GlobalId)> {
        let mut variables = Vec::new();
        for (id, top) in (0..).map(EnvironmentId).zip(&self.environments) {
            let library = match top.owner {
                Owner::UserLibrary(name) => name.as_str(),
                _ if id == program && top.is_classic() => "",
                _ => continue,
            };
            let mut own: Vec<_> = (top.table.iter().filter(|(_, entry)| !entry.is_imported))
                .filter_map(|(identifier, entry)| match entry.binding {
                    Binding::Global(id) => Some((id, *identifier)),
                    _ => None,
                })
                .collect();
            own.sort_unstable_by_key(|&(id, _)| id);
            let mut counts = FxHashMap::default();
            for (id, identifier) in own {
                let count = counts.entry(identifier.symbol).or_insert(0);
                let is_written = identifier.written_name().is_some();
                *count += u32::from(!is_written);
                let (name, occurrence) =
                    (identifier.symbol.as_str(), if is_written { 0 } else { *count });
                variables.push((VariableKey { is_built_in: false, library, name, occurrence }, id));
            }
        }
        variables
    }
}
