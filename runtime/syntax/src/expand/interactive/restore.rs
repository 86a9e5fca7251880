//! Starting an interpreter's expander from where a compiled program's left off.
//!
//! Scanning the program's source again brings back its imports and macros. Each of its variables is
//! then pointed at the compiled one.

use super::Evaluator;
use crate::expand::environment::{Binding, Entry};
use crate::expand::link::Schedule;
use crate::expand::scan::Item;
use crate::expand::search_path::SearchPath;
use crate::expand::top_level::Step;
use crate::expand::{EnvironmentId, Expander};
use crate::{Dialect, Options, Symbol};

impl<'a> Expander<'a> {
    /// An expander for the executable that `evaluator` runs in.
    pub fn for_interpreter(evaluator: &'a dyn Evaluator) -> Expander<'a> {
        let bundle = evaluator.bundle();
        let mut expander = Expander::new(&Options {
            built_in_files: &bundle.built_in_files,
            primitives: &bundle.primitives,
            evaluator: Some(evaluator),
            ..Options::default()
        });
        expander.files.search_path = SearchPath::from_entries(&bundle.search_path);
        expander.is_interpreting = true;
        expander
    }

    /// Returns the program's top level.
    pub fn restore_program(&mut self) -> EnvironmentId {
        let bundle = self.evaluator.expect("an interpreter has an evaluator").bundle();
        let (Some(dialect), Some(&(path, text))) = (bundle.dialect, bundle.user_files.first())
        else {
            return self.new_top_level(Dialect::Classic, None);
        };
        let environment = self.new_top_level(dialect, Some(bundle.fold_case));
        self.files.saved = bundle.user_files.iter().copied().collect();
        self.is_interpreting = false;
        let file = self.add_text(path, text);
        self.files.program = Some(file);
        if let Ok(forms) = self.read_file(file, bundle.fold_case) {
            let imports = self
                .at_top_of(environment, |this| this.scan(&forms))
                .into_iter()
                .filter_map(|item| {
                    if let Item::Import(library) = item {
                        Some(Step::Import(library))
                    } else {
                        None
                    }
                });
            // The compiled program runs its libraries.
            self.schedule(imports.collect(), &mut Schedule::default());
        }
        self.is_interpreting = true;
        self.files.saved.clear();
        self.unstage_since(0);
        self.unbound.clear();
        self.take_diagnostics();

        // What the program only mentions, `eval` may define.
        for key in
            bundle.variables.keys().filter(|key| key.library.is_empty() && key.occurrence == 0)
        {
            let name = Symbol::new(key.name);
            if !self.environment(environment).table.contains_key(&name.into()) {
                let entry =
                    Entry { binding: Binding::Global(self.new_global(name)), is_imported: false };
                self.environment_mut(environment).table.insert(name.into(), entry);
            }
        }
        for (key, id) in self.user_variables(environment) {
            self.info(id).compiled = bundle.variables.get(&key).copied();
        }
        environment
    }

    /// What `eval` uses unless told otherwise: a classic program's own top level, or a fresh one
    /// beside an R7RS program's.
    pub fn interaction_top_level(&mut self, program: EnvironmentId) -> EnvironmentId {
        if self.environment(program).is_classic {
            return program;
        }
        self.new_top_level(Dialect::Classic, Some(self.folds_case(program)))
    }
}
