//! Reading text for an interpreter, and dividing it into the units that are expanded together.
//!
//! An R7RS program is one unit, just as when it is compiled. A classic one runs form by form, since
//! a form may depend on what the one before it loaded or evaluated. But definitions of procedures
//! and macros do nothing when they run, so a row of them is one unit. And where the file's later
//! definitions turn a name into a keyword or out of one, procedures are told beforehand, so that they
//! mean what they would if the file were compiled.

use std::path::Path;

use super::{Expanded, Unit};
use crate::expand::core_form::CoreForm;
use crate::expand::environment::{Binding, Entry};
use crate::expand::{EnvironmentId, Expander};
use crate::syntax::Syntax;
use crate::{Diagnostic, FileId};

impl Expander<'_> {
    /// Opens a file that is named in a command or by `load`. As when the name is compiled in, it is
    /// sought beside the file `from`, if there is one, and may lack its `.scm`. Libraries are
    /// then sought beside it too.
    pub fn open(&mut self, path: &Path, from: Option<FileId>) -> Expanded<FileId> {
        let found = from.and_then(|from| self.files.find_loaded(path, from));
        let with_extension = || Some(path.with_added_extension("scm")).filter(|it| it.is_file());
        let found = found.or_else(|| with_extension().filter(|_| !path.is_file()));
        let path = found.as_deref().unwrap_or(path);
        let directory =
            path.parent().filter(|&it| !self.files.search_path.as_given().any(|known| known == it));
        self.search_in(directory.map(Path::to_path_buf));
        let opened = self.files.open(path, None);
        opened.map_err(|error| {
            vec![Diagnostic::unplaced(crate::expand::files::cannot_read(path, &error))]
        })
    }

    /// Opens a file for `load`. A call that is in no file that is being loaded is the program's own.
    pub fn open_loaded(&mut self, path: &Path, from: Option<FileId>) -> Expanded<FileId> {
        self.open(path, from.or(self.files.program))
    }

    /// Reads a file with the treatment of case that `environment` has.
    pub fn read_units(&mut self, environment: EnvironmentId, file: FileId) -> Expanded<Vec<Unit>> {
        let outer = std::mem::take(&mut self.report);
        let forms = self.read_file(file, self.folds_case(environment));
        let diagnostics = std::mem::replace(&mut self.report, outer).into_sorted();
        let forms = forms.map_err(|_| diagnostics)?;
        if !self.environment(environment).is_classic {
            return Ok(vec![Unit(forms)]);
        }
        self.at_top_of(environment, |this| forms.iter().for_each(|form| this.promise(form)));
        let rows = forms.chunk_by(|one, next| is_inert(one) && is_inert(next));
        Ok(rows.map(|row| Unit(row.into())).collect())
    }

    /// Notes what `form` will bind a name to, if it is a definition that changes how uses expand.
    fn promise(&mut self, form: &Syntax) {
        let parts: Vec<&Syntax> = form.elements().take(3).collect();
        let [keyword, target, value] = parts[..] else { return };
        let Some(name) = target.split().map_or(target, |parts| parts.0).identifier() else {
            return;
        };
        let makes_macro = match self.binding_of(keyword) {
            Some(Binding::Core(CoreForm::DefineSyntax | CoreForm::DefineMacro)) => true,
            Some(Binding::Core(CoreForm::Define)) => {
                target.split().is_none()
                    && matches!(value.head_name(), Some("syntax-lambda" | "named-syntax-lambda"))
            }
            _ => return,
        };
        let entry = self.resolve(name).entry;
        let hides_macro =
            matches!(entry, Some(Entry { binding: Binding::Macro(_), is_imported: true }));
        if self.top().promised.contains_key(&name) {
            return;
        }
        let binding = match makes_macro {
            true if hides_macro || entry.is_none() => self.unread_macro(form),
            false if hides_macro => Binding::Global(self.new_global(name.symbol)),
            _ => return,
        };
        self.top().promised.insert(name, binding);
    }
}

/// Whether `form` looks like a definition whose value takes no work. Only the order in which errors
/// are found depends on this, so names are taken at face value.
pub(super) fn is_inert(form: &Syntax) -> bool {
    let mut parts = form.elements().skip(1);
    match (form.head_name(), parts.next(), parts.next()) {
        (Some("define-syntax" | "define-macro" | "define-record-type"), ..) => true,
        (Some("define"), Some(target), Some(value)) => {
            target.split().is_some()
                || value.literal().is_some()
                || matches!(
                    value.head_name(),
                    Some(
                        "quote"
                            | "lambda"
                            | "named-lambda"
                            | "case-lambda"
                            | "syntax-lambda"
                            | "named-syntax-lambda"
                    )
                )
        }
        _ => false,
    }
}

/// Whether `form` looks as if it belongs at a top level.
pub(super) fn is_declaration(form: &Syntax) -> bool {
    form.head_name().is_some_and(|name| name.starts_with("define") || name == "import")
}
