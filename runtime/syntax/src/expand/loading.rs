//! Loads a library from its file, the first time that it is named.

use super::Expander;
use crate::files::cannot_read;
use crate::known::{self, KnownPrimitive, KnownVariable};
use crate::libraries::{self, LibraryId, LibraryKey, is_public_library, library_path};
use crate::report::Outcome;
use crate::syntax::Syntax;
use crate::tree::GlobalId;
use crate::{Diagnostic, FileId, Symbol};

impl Expander<'_> {
    /// The library that `form` names, which is loaded if need be.
    pub(super) fn find_library(&mut self, form: &Syntax) -> Outcome<LibraryId> {
        let name = libraries::library_name(form, &mut self.report)?;
        let from_built_in = self.bindings.top().is_built_in();
        let key = self.libraries.key_for(name, from_built_in, &mut self.files);
        if key.is_built_in && !from_built_in && !is_public_library(name.as_str()) {
            self.object_to_internal(form, name)?;
        }
        let loading = &self.libraries.loading;
        if let Some(first) = loading.iter().position(|&other| other == key) {
            let chain: String =
                loading[first..].iter().map(|it| format!("({}) imports ", it.name)).collect();
            let message = format!("the library ({name}) imports itself");
            return Err(self.report.error_with_help(form, message, format!("{chain}({name})")));
        }
        if let Some(id) = self.libraries.loaded(key) {
            return Ok(id);
        }
        if !self.libraries.exists(name, from_built_in, &mut self.files)
            && !self.libraries.failed.contains(&key)
        {
            let message = format!("cannot find the library ({name})");
            let help = libraries::near_library(name, &self.files).unwrap_or_else(|| {
                format!("{} is not beside the program or on the search path", library_path(name))
            });
            return Err(self.report.error_with_help(form, message, help));
        }
        if key.is_built_in {
            return self.built_in_library(name.as_str());
        }
        self.load_once(key, |Expander { files, report, .. }| {
            let path = libraries::on_disk(name, files).unwrap_or_default();
            files.open(&path, None).map_err(|error| report.error(form, cannot_read(&path, &error)))
        })
    }

    /// An internal library checks nothing. Source text may take that risk, but not a datum, which
    /// may have come from anywhere.
    fn object_to_internal(&mut self, form: &Syntax, name: Symbol) -> Outcome<()> {
        let message = format!("the library ({name}) is internal to Caper, and unsafe");
        if !self.files.sources.is_users(form.span) {
            let help = "evaluated code may import the libraries in the reference, and your own";
            return Err(self.report.error_with_help(form, message, help));
        }
        let warning = Diagnostic::warning(form.span, message)
            .with_help("misusing it can crash the program, and any release may change it");
        if self.evaluation.is_interpreting {
            self.report.alerts.push(warning);
        } else {
            self.report.add(warning);
        }
        Ok(())
    }

    pub(crate) fn built_in_library(&mut self, name: &str) -> Outcome<LibraryId> {
        let name = Symbol::new(name);
        self.load_once(LibraryKey::built_in(name), |this| {
            this.files.open_built_in(&library_path(name)).ok_or_else(|| {
                this.report.add(Diagnostic::unplaced(format!("cannot find the library ({name})")))
            })
        })
    }

    /// A variable that a built-in library exports, and the library.
    pub(crate) fn built_in_export(
        &mut self,
        library: &str,
        name: &str,
    ) -> Outcome<(LibraryId, GlobalId)> {
        let id = self.built_in_library(library)?;
        let global = self.libraries.get(id).exported_variable(name).ok_or_else(|| {
            let message = format!("the library ({library}) exports no variable `{name}`");
            self.report.add(Diagnostic::unplaced(message))
        });
        Ok((id, global?))
    }

    pub(crate) fn known_variable(&mut self, known: KnownVariable) -> Outcome<GlobalId> {
        Ok(self.built_in_export(known.library, known.name)?.1)
    }

    /// Reports each of the [`known`] names that the library and the runtime lack.
    pub(crate) fn check_known_names(&mut self) {
        let mut missing = Vec::new();
        let primitives = KnownPrimitive::ALL.iter().map(|known| known.name());
        for name in primitives.chain(known::STAND_INS.iter().map(|it| it.0)) {
            if !self.bindings.variables.primitives().any(|(_, it)| it.as_str() == name) {
                missing.push(format!("there is no primitive `{name}`"));
            }
        }
        known::STAND_INS.iter().for_each(|it| _ = self.built_in_export(known::BASE, it.1));
        let added = self.extensions.iter().flat_map(|extension| extension.known_variables());
        for &variable @ KnownVariable { library, name } in known::VARIABLES.iter().chain(added) {
            if let Ok(id) = self.known_variable(variable)
                && !variable.is(self.bindings.variables.global(id))
            {
                missing.push(format!("the library ({library}) does not itself define `{name}`"));
            }
        }
        self.report.add_all(missing.into_iter().map(Diagnostic::unplaced).collect());
    }

    pub(crate) fn load_all_built_ins(&mut self) -> Vec<LibraryId> {
        let names = libraries::built_in_names(&self.files);
        names.iter().filter_map(|name| self.built_in_library(name).ok()).collect()
    }

    fn load_once(
        &mut self,
        key: LibraryKey,
        open: impl FnOnce(&mut Self) -> Outcome<FileId>,
    ) -> Outcome<LibraryId> {
        if let Some(id) = self.libraries.loaded(key) {
            return Ok(id);
        }
        if self.libraries.failed.contains(&key) {
            return Err(self.report.fail_again());
        }
        let outcome = open(self).and_then(|file| self.load_file(file, key));
        if outcome.is_err() {
            self.libraries.failed.insert(key);
        }
        outcome
    }

    fn load_file(&mut self, file: FileId, key: LibraryKey) -> Outcome<LibraryId> {
        let forms = self.read_file(file, false)?;
        for form in &forms {
            if form.head_name() != Some("define-library") {
                let message = "a library's file may hold only `define-library`";
                return Err(self.report.error(form, message));
            }
            self.define_library(form, key.is_built_in)?;
        }
        self.libraries.loaded(key).ok_or_else(|| {
            let (path, name) = (&self.files.sources.file(file).path, key.name);
            let span = forms.first().and_then(|form| form.elements().nth(1)).map(|name| name.span);
            let error = Diagnostic::unplaced(format!("{path} should define the library ({name})"));
            self.report.add(Diagnostic { span, ..error })
        })
    }
}
