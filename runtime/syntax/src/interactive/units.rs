//! Reads text for an interpreter, and divides it into the units that are expanded together.
//!
//! An R7RS program is one unit, just as when it is compiled. A classic one runs form by form, since a
//! form may depend on what the one before it loaded or evaluated. But definitions of procedures and
//! macros do nothing when they run, so a row of them is one unit.
//!
//! Running form by form must not change what a procedure means. Here `f` uses a macro that is defined
//! after it has been expanded:
//!
//! ```scheme
//! (define (f) (twice 1))
//! (display "between")
//! (define-syntax twice (syntax-rules () ((_ x) (list x x))))
//! ```
//!
//! So before anything runs, each definition that turns a name into a keyword, or out of one, is
//! *promised*. Inside procedures, the name has its promised meaning from the start.

use std::path::{Path, PathBuf};

use super::{Expanded, Unit};
use crate::bindings::{Binding, Entry};
use crate::core_form::CoreForm;
use crate::expand::is_inert;
use crate::files::cannot_read;
use crate::syntax::Syntax;
use crate::{Diagnostic, EnvironmentId, Expander, FileId, Span};

impl Expander<'_> {
    /// Adds text that did not come from a file.
    pub fn add_text(&mut self, name: impl AsRef<Path>, text: &str) -> FileId {
        self.files.add_text(name, text)
    }

    /// The position of what has none, which lies in an empty file with no name.
    pub fn nowhere(&mut self) -> Span {
        self.files.nowhere()
    }

    /// Adds to the directories in which libraries are sought.
    pub fn search_in(&mut self, directories: impl IntoIterator<Item = PathBuf>) {
        self.files.search_path.extend(directories);
    }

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
        opened.map_err(|error| vec![Diagnostic::unplaced(cannot_read(path, &error))])
    }

    /// Opens a file for `load`. A call that is in no file that is being loaded is the program's own.
    pub fn open_loaded(&mut self, path: &Path, from: Option<FileId>) -> Expanded<FileId> {
        self.open(path, from.or(self.files.program))
    }

    /// Reads a file with the treatment of case that `environment` has.
    pub fn read_units(&mut self, environment: EnvironmentId, file: FileId) -> Expanded<Vec<Unit>> {
        let outer = self.report.set_aside();
        let forms = self.read_file(file, self.folds_case(environment));
        let diagnostics = self.report.resume(outer);
        let forms = forms.map_err(|_| diagnostics)?;
        if !self.bindings.environment(environment).is_classic() {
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
        let makes_macro = match self.bindings.binding_of(keyword) {
            Some(Binding::Core(CoreForm::DefineSyntax | CoreForm::DefineMacro)) => true,
            Some(Binding::Core(CoreForm::Define)) => {
                target.split().is_none()
                    && matches!(value.head_name(), Some("syntax-lambda" | "named-syntax-lambda"))
            }
            _ => return,
        };
        let entry = self.bindings.resolve(name).entry;
        let hides_macro =
            matches!(entry, Some(Entry { binding: Binding::Macro(_), is_imported: true }));
        if self.bindings.top().promised.contains_key(&name) {
            return;
        }
        let binding = match makes_macro {
            true if hides_macro || entry.is_none() => self.unread_macro(form),
            false if hides_macro => {
                Binding::Global(self.bindings.variables.new_global(name.symbol))
            }
            _ => return,
        };
        self.bindings.top_mut().promised.insert(name, binding);
    }
}
