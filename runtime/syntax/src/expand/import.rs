//! `import`, and the top levels that programs start with.

use super::{Expander, Item};
use crate::bindings::{Binding, Entry, EnvironmentId, Owner};
use crate::libraries::{LibraryId, Names, import_sets};
use crate::report::{Outcome, Reported};
use crate::syntax::{Identifier, Syntax};
use crate::{Diagnostic, Dialect, FileId, Symbol, language_folds_case};

impl Expander<'_> {
    /// Makes the top level for the program in `file`, which chooses what is not given.
    pub fn start_program(
        &mut self,
        file: FileId,
        dialect: Option<Dialect>,
        fold_case: Option<bool>,
    ) -> EnvironmentId {
        self.files.set_program(file);
        let sources = &self.files.sources;
        let dialect = dialect.unwrap_or_else(|| Dialect::of_file(file, sources));
        self.new_top_level(dialect, fold_case.or(language_folds_case(&sources.file(file).text)))
    }

    /// Makes the top level that a program in `dialect` starts with.
    pub fn new_top_level(&mut self, dialect: Dialect, fold_case: Option<bool>) -> EnvironmentId {
        let id = self.bindings.new_environment(Owner::Program(dialect));
        self.bindings.environment_mut(id).fold_case = fold_case.unwrap_or(dialect.is_classic());
        let Some(library) = dialect.library() else { return id };
        self.at_top_of(id, |this| match this.built_in_library(library) {
            Ok(library) => {
                let names = this.libraries.get(library).exports.clone();
                this.bind_imports(&names, None, &mut Vec::new());
                this.libraries.implied.push(library);
            }
            Err(Reported) => this.bindings.top_mut().is_incomplete = true,
        });
        id
    }

    pub(super) fn import(&mut self, form: &Syntax, items: &mut Vec<Item>) {
        if !form.is_list() {
            self.report.error(form, "malformed `import`");
        }
        for set in form.after(1).elements() {
            match self.import_set(set) {
                Ok((library, names)) => {
                    items.push(Item::Import(library));
                    if self.bindings.top().is_built_in() {
                        let table = self.libraries.get(library).table_of(&names);
                        self.bindings.top_mut().import_tables.push(table);
                    } else {
                        self.bind_imports(&names, Some(set), items);
                    }
                }
                Err(Reported) => self.bindings.top_mut().is_incomplete = true,
            }
        }
    }

    /// A later import of a name replaces an earlier one, or a definition.
    pub(crate) fn bind_imports(
        &mut self,
        names: &Names,
        set: Option<&Syntax>,
        items: &mut Vec<Item>,
    ) {
        self.bindings.top_mut().table.reserve(names.len());
        for &(name, binding) in names.iter() {
            let count = items.len();
            self.bind_at_top(name.into(), Entry::imported(binding), items);
            if let (Some(&Item::Rebinding { identifier, old, .. }), Some(set)) =
                (items.get(count), set)
            {
                self.note_replaced(identifier, old, binding, set);
            }
        }
    }

    fn note_replaced(&mut self, name: Identifier, old: Entry, new: Binding, set: &Syntax) {
        let Binding::Global(id) = old.binding else { return };
        let is_users = |id| !self.bindings.variables.global(id).built_in;
        if old.is_imported {
            if is_users(id) && matches!(new, Binding::Global(new) if is_users(new)) {
                let message = format!("`{name}` is imported from two libraries");
                let warning = Diagnostic::warning(set.span, message);
                self.report.add(warning.with_help("this import replaces the earlier one"));
            }
        } else if !self.bindings.variables[id].is_defined && !new.is_syntax() {
            // In a session, procedures that mentioned the name while it was unbound now work.
            self.bindings.make_copy(self.bindings.current(), name, new, id);
            self.evaluation.readiness.add_late_copy(id);
        }
    }

    /// The library that an import set is from, and the names that it takes.
    pub(super) fn import_set(&mut self, set: &Syntax) -> Outcome<(LibraryId, Names)> {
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
        self.report.spend(set, names.len())?;
        let (must_exist, report) = (self.checks_names(), &mut self.report);
        let names = match operator {
            "prefix" => import_sets::prefixed(&names, set, operands, report)?,
            "rename" => {
                let new_names = import_sets::new_names(&names, operands, must_exist, report)?;
                let keywords = names.iter().filter_map(|name| match *name {
                    (name, Binding::Core(core)) if new_names.contains_key(&name) => Some(core),
                    _ => None,
                });
                self.bindings.top_mut().renamed_keywords.extend(keywords);
                let renamed = |name| *new_names.get(&name).unwrap_or(&name);
                names.iter().map(|&(name, binding)| (renamed(name), binding)).collect()
            }
            _ => {
                let listed =
                    import_sets::listed(&names, operands.iter().copied(), must_exist, report)?;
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

    /// Whether the names that the current top level imports and exports must exist. A built-in
    /// library's were checked when `caper` was built.
    pub(super) fn checks_names(&self) -> bool {
        !self.bindings.top().is_built_in() || self.libraries.is_strict
    }
}
