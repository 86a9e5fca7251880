//! Warns of names that nothing defines, with a guess at what was meant.
//!
//! A name may be mentioned above its definition, so the first mention of an unbound one just makes
//! a global for it. Those that are still undefined when the program is linked get the warning.

use super::Expander;
use crate::bindings::{Binding, Bindings, Entry, EnvironmentId, Resolution};
use crate::libraries::LibraryId;
use crate::near_names::nearest;
use crate::syntax::Identifier;
use crate::tree::GlobalId;
use crate::{Diagnostic, Severity, Span, Symbol, other_schemes};

/// Guessing takes time, and nobody reads this many warnings.
const MAX_GUESSES: usize = 100;
const MAX_LOCALS_COMPARED: usize = 500;

/// A name like the unbound one, after how many edits away it is.
type NearName = (usize, &'static str);

#[derive(Default)]
pub(crate) struct UnboundNames(Vec<Mention>);

/// The first mention of a global that had no definition.
struct Mention {
    id: GlobalId,
    span: Span,
    environment: EnvironmentId,
    near_local: Option<NearName>,
}

impl UnboundNames {
    /// Makes the global that an unbound identifier stands for from now on.
    pub(super) fn mention(
        &mut self,
        found: Resolution,
        span: Span,
        bindings: &mut Bindings,
    ) -> GlobalId {
        let Resolution { environment, identifier, .. } = found;
        let id = bindings.variables.new_global(identifier.symbol);
        let table = &mut bindings.environment_mut(environment).table;
        table.insert(identifier, Entry::own(Binding::Global(id)));
        let compared = if self.0.len() < MAX_GUESSES { MAX_LOCALS_COMPARED } else { 0 };
        let locals = bindings.scopes.names().take(compared).filter_map(Identifier::written_name);
        let near_local = nearest(identifier.symbol.as_str(), locals.map(Symbol::as_str));
        self.0.push(Mention { id, span, environment, near_local });
        id
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Gives no warning of those mentioned after the first `count`.
    pub fn keep(&mut self, count: usize) {
        self.0.truncate(count);
    }
}

impl Expander<'_> {
    /// Warns of each global that has been mentioned and is still not defined.
    pub(crate) fn report_unbound(&mut self) {
        let UnboundNames(mut mentions) = std::mem::take(&mut self.unbound);
        mentions.retain(|mention| {
            !self.bindings.variables[mention.id].is_defined
                && !self.bindings.environment(mention.environment).is_incomplete
        });
        if mentions.is_empty() || self.report.is_halted() {
            return;
        }
        let libraries = self.all_built_ins();
        for (index, Mention { id, span, environment, near_local }) in (0..).zip(mentions) {
            let name = self.bindings.variables.global(id).name;
            let mut diagnostic = Diagnostic::warning(span, format!("`{name}` is not defined"));
            if self.libraries.is_strict {
                diagnostic.severity = Severity::Error;
            }
            if index < MAX_GUESSES {
                diagnostic.help = self.guess(name, environment, near_local, &libraries);
            }
            // What a program loads or evaluates may define the name, so only a likely slip is reported.
            let may_be_defined_later = self.compiled_program.is_some() && !self.libraries.is_strict;
            if !may_be_defined_later || diagnostic.help.is_some() {
                self.report.add(diagnostic);
            }
        }
    }

    /// A guess at what an unbound name was meant to be, where `locals` are in scope.
    pub fn unbound_help(
        &mut self,
        environment: EnvironmentId,
        name: Symbol,
        locals: &[Symbol],
    ) -> Option<String> {
        let libraries = self.all_built_ins();
        let near_local = nearest(name.as_str(), locals.iter().map(|local| local.as_str()));
        self.guess(name, environment, near_local, &libraries)
    }

    fn all_built_ins(&mut self) -> Vec<LibraryId> {
        // A fault in a library that the program does not import is not the program's.
        let findings = self.report.set_aside();
        let libraries = self.load_all_built_ins();
        self.report.resume(findings);
        libraries
    }

    fn guess(
        &self,
        name: Symbol,
        environment: EnvironmentId,
        near_local: Option<NearName>,
        libraries: &[LibraryId],
    ) -> Option<String> {
        if let Some(library) = self.libraries.best_exporter(name, libraries) {
            return Some(format!("the library ({library}) exports it: add (import ({library}))"));
        }
        if let Some(help) = other_schemes::name_help(name.as_str()) {
            return Some(help.into());
        }
        let table = &self.bindings.environment(environment).table;
        let near_among = |is_imported| {
            let entries = table.iter().filter(|(_, entry)| entry.is_imported == is_imported);
            let bound = entries.filter(|(_, entry)| self.bindings.is_defined(entry.binding));
            let names = bound.filter_map(|(identifier, _)| identifier.written_name());
            nearest(name.as_str(), names.map(Symbol::as_str))
        };
        let candidates = [near_local, near_among(false), near_among(true)];
        let (_, name) = candidates.into_iter().flatten().min_by_key(|&(distance, _)| distance)?;
        Some(format!("did you mean `{name}`?"))
    }
}
