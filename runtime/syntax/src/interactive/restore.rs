//! Starting an interpreter's expander from where a compiled program's left off.
//!
//! Scanning the program's source again brings back its imports and macros. Each of its variables is
//! then pointed at the compiled one.

use crate::bindings::{Binding, Entry};
use crate::dialects::EXTENSIONS;
use crate::expand::Item;
use crate::files::SearchPath;
use crate::libraries::Step;
use crate::{Dialect, EnvironmentId, Evaluator, Expander, Options, Symbol};

impl<'a> Expander<'a> {
    /// An expander for the executable that `evaluator` runs in.
    pub fn for_interpreter(evaluator: &'a dyn Evaluator) -> Expander<'a> {
        let bundle = evaluator.bundle();
        let options = Options {
            built_in_files: &bundle.built_in_files,
            primitives: &bundle.primitives,
            evaluator: Some(evaluator),
            ..Options::default()
        };
        let mut expander = Expander::new(&options, EXTENSIONS);
        expander.files.search_path = SearchPath::from_entries(&bundle.search_path);
        expander.evaluation.is_interpreting = true;
        expander
    }

    /// Returns the program's top level.
    pub fn restore_program(&mut self) -> EnvironmentId {
        let bundle = self.evaluation.evaluator.expect("an interpreter has an evaluator").bundle();
        let (Some(dialect), Some(&(path, text))) = (bundle.dialect, bundle.user_files.first())
        else {
            return self.new_top_level(Dialect::Classic, None);
        };
        let environment = self.new_top_level(dialect, Some(bundle.fold_case));
        self.files.saved = bundle.user_files.iter().copied().collect();
        self.evaluation.is_interpreting = false;
        let file = self.add_text(path, text);
        self.files.program = Some(file);
        if let Ok(forms) = self.read_file(file, bundle.fold_case) {
            let items = self.at_top_of(environment, |this| this.scan(&forms));
            let imports = items.into_iter().filter_map(|item| match item {
                Item::Import(library) => Some(Step::Import(library)),
                _ => None,
            });
            // The compiled program runs its libraries, so the schedule is dropped.
            self.libraries.schedule(imports.collect(), false);
        }
        self.evaluation.is_interpreting = true;
        self.files.saved.clear();
        self.evaluation.readiness.unstage_since(0);
        self.unbound.keep(0);
        self.report.take();

        // What the program only mentions, `eval` may define. That includes the newcomers that the
        // linker has made its own.
        for key in
            bundle.variables.keys().filter(|key| key.library.is_empty() && key.occurrence == 0)
        {
            let name = Symbol::new(key.name);
            let known = self.bindings.environment(environment).table.get(&name.into());
            if known.is_none_or(|entry| entry.is_imported) {
                let entry = Entry::own(Binding::Global(self.bindings.variables.new_global(name)));
                self.bindings.environment_mut(environment).table.insert(name.into(), entry);
            }
        }
        for (key, id) in self.bindings.user_variables(environment) {
            self.evaluation.readiness.set_compiled(id, bundle.variables.get(&key).copied());
        }
        environment
    }

    /// What `eval` uses unless told otherwise: a classic program's own top level, or a fresh one
    /// beside an R7RS program's.
    pub fn interaction_top_level(&mut self, program: EnvironmentId) -> EnvironmentId {
        if self.bindings.environment(program).is_classic() {
            return program;
        }
        self.new_top_level(Dialect::Classic, Some(self.folds_case(program)))
    }
}
