//! `import`, and the environments that programs start with.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Declarations, LibraryId};
use crate::expand::environment::{Binding, Entry};
use crate::expand::errors::{Outcome, Reported};
use crate::expand::link::Schedule;
use crate::expand::scan::Item;
use crate::expand::suggest::suggest_among;
use crate::expand::top_level::Step;
use crate::expand::{Deferred, EnvironmentId, Expander};
use crate::syntax::{Identifier, Syntax};
use crate::{Diagnostic, Dialect, Symbol};

type Names = Rc<[(Symbol, Binding)]>;

impl Expander<'_> {
    /// Makes the top level that a program in `dialect` starts with.
    pub fn new_top_level(&mut self, dialect: Dialect, fold_case: Option<bool>) -> EnvironmentId {
        let id = self.new_environment();
        let top = self.environment_mut(id);
        top.is_program = true;
        top.dialect = Some(dialect);
        top.is_classic = dialect != Dialect::R7rs;
        top.fold_case = fold_case.unwrap_or(top.is_classic);
        let library = match dialect {
            Dialect::R7rs => return id,
            Dialect::Classic => "caper classic",
            Dialect::Alter => "caper alter dialect",
        };
        self.at_top_of(id, |this| match this.built_in_library(library) {
            Ok(library) => {
                let names = this.libraries.get(library).exports.clone();
                this.bind_imports(&names, None, &mut Vec::new());
                this.libraries.dialects.push(library);
            }
            Err(Reported) => this.top().is_incomplete = true,
        });
        id
    }

    /// The imports that [`Expander::new_top_level`] has made since the last call.
    pub(in crate::expand) fn take_dialect_steps(&mut self) -> Vec<Step> {
        self.libraries.dialects.drain(..).map(Step::Import).collect()
    }

    /// What an interpreter must run for those imports.
    pub(in crate::expand) fn take_dialect_schedule(&mut self) -> Vec<Deferred<Syntax>> {
        let mut schedule = Schedule::default();
        if self.is_interpreting {
            let steps = self.take_dialect_steps();
            self.schedule(steps, &mut schedule);
        }
        schedule.built_in
    }

    pub(in crate::expand) fn import(&mut self, form: &Syntax, items: &mut Vec<Item>) {
        if !form.is_list() {
            self.error(form, "malformed `import`");
        }
        for set in form.after(1).elements() {
            match self.import_set(set) {
                Ok((library, names)) => {
                    items.push(Item::Import(library));
                    if self.top().built_in_library.is_some() {
                        let table = self.libraries.get(library).table_of(&names);
                        self.top().import_tables.push(table);
                    } else {
                        self.bind_imports(&names, Some(set), items);
                    }
                }
                Err(Reported) => self.top().is_incomplete = true,
            }
        }
    }

    /// Handles `(import set ...)` among a library's exports.
    pub(super) fn pass_on(&mut self, spec: &Syntax, into: &mut Declarations) -> Outcome<()> {
        for set in spec.after(1).elements() {
            let (library, names) = self.import_set(set)?;
            into.imports.push(Item::Import(library));
            into.passed_on.extend(names.iter());
        }
        Ok(())
    }

    /// A later import of a name replaces an earlier one, or a definition.
    pub(super) fn bind_imports(
        &mut self,
        names: &Names,
        set: Option<&Syntax>,
        items: &mut Vec<Item>,
    ) {
        self.top().table.reserve(names.len());
        for &(name, binding) in names.iter() {
            let count = items.len();
            self.bind_at_top(name.into(), Entry { binding, is_imported: true }, items);
            if let (Some(&Item::Rebinding { identifier, old, .. }), Some(set)) =
                (items.get(count), set)
            {
                self.note_replaced(identifier, old, binding, set);
            }
        }
    }

    fn note_replaced(&mut self, name: Identifier, old: Entry, new: Binding, set: &Syntax) {
        let Binding::Global(id) = old.binding else { return };
        let is_users = |id| !self.global(id).built_in;
        if old.is_imported {
            if is_users(id) && matches!(new, Binding::Global(new) if is_users(new)) {
                let message = format!("`{name}` is imported from two libraries");
                let warning = Diagnostic::warning(set.span, message);
                self.report.add(warning.with_help("this import replaces the earlier one"));
            }
        } else if !self.info(id).is_defined && !new.is_syntax() {
            // In a session, procedures that mentioned the name while it was unbound now work.
            self.make_copy(self.current, name, new, id);
            self.info(id).has_started = false;
            self.late_copies.push(id);
        }
    }

    fn import_set(&mut self, set: &Syntax) -> Outcome<(LibraryId, Names)> {
        let parts = set.list().unwrap_or_default();
        let (Some(operator @ ("only" | "except" | "prefix" | "rename")), [_, inner, operands @ ..]) =
            (set.head_name(), &parts[..])
        else {
            return self.whole_library(set);
        };
        if inner.split().is_none() {
            return self.whole_library(set);
        }
        let (library, names) = self.deeper(set, 1, |this| this.import_set(inner))?;
        self.spend(set, names.len())?;
        let names = match operator {
            "prefix" => self.prefixed(&names, set, operands)?,
            "rename" => self.renamed(&names, operands)?,
            _ => {
                let listed = self.listed_names(&names, operands.iter().copied())?;
                let keep = |name: &&(Symbol, _)| listed.contains(&name.0) == (operator == "only");
                names.iter().filter(keep).copied().collect()
            }
        };
        Ok((library, names))
    }

    fn whole_library(&mut self, name: &Syntax) -> Outcome<(LibraryId, Names)> {
        let library = self.find_library(name)?;
        Ok((library, self.libraries.get(library).exports.clone()))
    }

    /// Checks that each of `forms` is one of `names`.
    fn listed_names<'s>(
        &mut self,
        names: &Names,
        forms: impl Iterator<Item = &'s Syntax>,
    ) -> Outcome<FxHashSet<Symbol>> {
        let is_lenient = self.top().built_in_library.is_some() && !self.libraries.is_strict;
        let available: Option<FxHashSet<Symbol>> =
            (!is_lenient).then(|| names.iter().map(|name| name.0).collect());
        let mut listed = FxHashSet::default();
        for form in forms {
            let name = form.symbol().ok_or_else(|| self.error(form, "expected a name"))?;
            if available.as_ref().is_some_and(|available| !available.contains(&name)) {
                let message = format!("`{name}` is not among the names imported here");
                match suggest_among(name, names.iter().map(|name| name.0)) {
                    Some(help) => self.error_with_help(form, message, help),
                    None => self.error(form, message),
                };
            }
            listed.insert(name);
        }
        Ok(listed)
    }

    fn prefixed(&mut self, names: &Names, set: &Syntax, operands: &[&Syntax]) -> Outcome<Names> {
        let [prefix] = operands else {
            return Err(self.error(set, "`prefix` takes an import set and one name"));
        };
        let prefix = prefix.symbol().ok_or_else(|| self.error(prefix, "expected a name"))?;
        let length: usize = names.iter().map(|name| name.0.as_str().len()).sum();
        self.spend(set, length + names.len() * prefix.as_str().len())?;
        let prefixed = |name| Symbol::new(&format!("{prefix}{name}"));
        Ok(names.iter().map(|&(name, binding)| (prefixed(name), binding)).collect())
    }

    fn renamed(&mut self, names: &Names, pairs: &[&Syntax]) -> Outcome<Names> {
        let mut new_names = FxHashMap::default();
        for pair in pairs {
            let parts = pair.list().unwrap_or_default();
            let Some(&[old, new]) =
                parts.iter().map(|part| part.symbol()).collect::<Option<Vec<_>>>().as_deref()
            else {
                return Err(self.error(pair, "a renaming is (old-name new-name)"));
            };
            new_names.insert(old, new);
        }
        self.listed_names(names, pairs.iter().filter_map(|pair| pair.elements().next()))?;
        self.top().renamed_keywords.extend(names.iter().filter_map(|name| match *name {
            (name, Binding::Core(core)) if new_names.contains_key(&name) => Some(core),
            _ => None,
        }));
        let renamed = |name| *new_names.get(&name).unwrap_or(&name);
        Ok(names.iter().map(|&(name, binding)| (renamed(name), binding)).collect())
    }
}
