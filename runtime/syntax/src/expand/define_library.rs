//! `define-library`: sorts the declarations, expands the body at a top level of its own, and binds
//! the exports.

use rustc_hash::FxHashSet;

use super::{Expander, Item};
use crate::Symbol;
use crate::bindings::{Binding, Owner};
use crate::core_form::CoreForm;
use crate::libraries::{Library, LibraryId, LibraryKey, is_public_library, library_name};
use crate::report::{Outcome, Reported};
use crate::syntax::Syntax;

/// A library's declarations, sorted by kind.
#[derive(Default)]
struct Declarations {
    imports: Vec<Item>,
    exports: Vec<Syntax>,
    /// What `(export (import set ...))` passes on, without binding it in the library itself.
    passed_on: Vec<(Symbol, Binding)>,
    body: Vec<Syntax>,
}

fn keep_last_of_each_name(exports: &mut Vec<(Symbol, Binding)>) {
    let mut seen = FxHashSet::with_capacity_and_hasher(exports.len(), Default::default());
    exports.reverse();
    exports.retain(|&(name, _)| seen.insert(name));
    exports.reverse();
}

impl Expander<'_> {
    pub(super) fn define_library(
        &mut self,
        form: &Syntax,
        is_built_in: bool,
    ) -> Outcome<LibraryId> {
        let parts = form.list().unwrap_or_default();
        let [_, name, declarations @ ..] = &parts[..] else {
            return Err(self.report.error(form, "`define-library` takes a name and declarations"));
        };
        let key = LibraryKey { name: library_name(name, &mut self.report)?, is_built_in };
        let owner = if is_built_in { Owner::BuiltInLibrary } else { Owner::UserLibrary };
        let environment = self.bindings.new_environment(owner(key.name));
        self.libraries.loading.push(key);
        // Loading a library takes far more stack than a level of an expression does.
        let library = self.deeper(form, 10, |this| {
            this.at_top_of(environment, |this| this.library_contents(key, declarations))
        });
        self.libraries.loading.pop();
        if library.is_err() {
            self.libraries.failed.insert(key);
        }
        Ok(self.libraries.add(library?))
    }

    fn library_contents(&mut self, key: LibraryKey, forms: &[&Syntax]) -> Outcome<Library> {
        let mut declarations = Declarations::default();
        let mut waiting: Vec<Syntax> = forms.iter().rev().copied().cloned().collect();
        while let Some(form) = waiting.pop() {
            match self.library_declaration(&form, &mut declarations) {
                Ok(spliced) => waiting.extend(spliced.into_iter().rev()),
                Err(Reported) => self.bindings.top_mut().is_incomplete = true,
            }
        }
        let steps = self.top_level(declarations.imports, &declarations.body);
        if self.bindings.top().is_incomplete {
            return Err(Reported);
        }
        let exports = declarations.exports.iter().filter_map(|spec| self.export(spec).ok());
        let mut exports: Vec<_> = declarations.passed_on.into_iter().chain(exports).collect();
        keep_last_of_each_name(&mut exports);
        if key.is_built_in && is_public_library(key.name.as_str()) {
            for &(_, binding) in &exports {
                if let Binding::Global(id) = binding {
                    self.bindings.variables[id].global.is_public = true;
                }
            }
        }
        Ok(Library::new(key, exports.into(), steps))
    }

    /// Files one declaration, or returns the declarations that take its place.
    fn library_declaration(
        &mut self,
        form: &Syntax,
        declarations: &mut Declarations,
    ) -> Outcome<Vec<Syntax>> {
        let operands = form.after(1).elements().cloned();
        match form.head_name().filter(|_| form.is_list()) {
            Some("export") => {
                for spec in operands {
                    match spec.head_name() {
                        Some("import") => self.pass_on(&spec, declarations)?,
                        _ => declarations.exports.push(spec),
                    }
                }
            }
            Some("import") => self.import(form, &mut declarations.imports),
            Some("begin") => declarations.body.extend(operands),
            Some("include") => {
                declarations.body.extend(self.included_forms(CoreForm::Include, form)?)
            }
            Some("include-ci") => {
                declarations.body.extend(self.included_forms(CoreForm::IncludeCi, form)?);
            }
            Some("include-library-declarations") => {
                return self.included_forms(CoreForm::Include, form);
            }
            Some("cond-expand") => return self.chosen_clause(form),
            _ => {
                let help = "a library's definitions and expressions go inside (begin ...)";
                return Err(self.report.error_with_help(
                    form,
                    "this is not a library declaration",
                    help,
                ));
            }
        }
        Ok(Vec::new())
    }

    /// Handles `(import set ...)` among a library's exports.
    fn pass_on(&mut self, spec: &Syntax, into: &mut Declarations) -> Outcome<()> {
        for set in spec.after(1).elements() {
            let (library, names) = self.import_set(set)?;
            into.imports.push(Item::Import(library));
            into.passed_on.extend(names.iter());
        }
        Ok(())
    }

    fn export(&mut self, spec: &Syntax) -> Outcome<(Symbol, Binding)> {
        let (inner, outer) = match spec.list().as_deref() {
            Some(&[_, inner, outer]) if spec.head_name() == Some("rename") => (inner, outer),
            _ => (spec, spec),
        };
        let (Some(identifier), Some(name)) = (inner.identifier(), outer.symbol()) else {
            return Err(self.report.error(spec, "an export is a name or (rename inner outer)"));
        };
        if let Some(binding) = self.bindings.binding_of(inner) {
            return Ok((name, binding));
        }
        if !self.checks_names() {
            return Err(Reported);
        }
        self.report
            .error(inner, format!("`{identifier}` is exported, but not defined or imported"));
        // Importers still get the name, so that the fault is not blamed on them.
        Ok((name, Binding::Global(self.bindings.variables.new_global(name))))
    }
}
