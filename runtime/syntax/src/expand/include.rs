//! The forms that stand for the contents of a file: `include`, `include-ci`, and in a compiled
//! classic program, `load` of a literal name.

use super::Expander;
use crate::core_form::CoreForm;
use crate::report::{Outcome, collect_all};
use crate::syntax::Syntax;
use crate::{Diagnostic, FileId};

impl Expander<'_> {
    pub(crate) fn read_file(&mut self, id: FileId, fold_case: bool) -> Outcome<Vec<Syntax>> {
        // An interpreter would run the stand-ins for bad tokens.
        let is_tolerant = !self.evaluation.is_interpreting;
        self.files.read(id, fold_case, is_tolerant, &mut self.report)
    }

    /// The forms of the files that an `include` or `include-ci` names.
    pub(super) fn included_forms(&mut self, core: CoreForm, form: &Syntax) -> Outcome<Vec<Syntax>> {
        let fold_case = core == CoreForm::IncludeCi || self.bindings.top().fold_case;
        let names = self.report.operands(core, form)?;
        let files = collect_all(names.into_iter().map(|name| match name.string() {
            Some(path) => self.include(name, path, fold_case),
            None => Err(self.report.misshapen(core, name, "a file's name must be a string")),
        }));
        self.bindings.top_mut().is_incomplete |= files.is_err();
        Ok(files?.concat())
    }

    /// The forms of the file, if `form` is a `load` of a literal name and the file is there.
    pub(super) fn loaded_forms(&mut self, form: &Syntax) -> Outcome<Option<Vec<Syntax>>> {
        let Some(&[_, name]) = form.list().as_deref() else { return Ok(None) };
        let is_compiled_in = self.bindings.top().is_classic() && !self.evaluation.is_interpreting;
        let Some(path) = name.string().filter(|_| is_compiled_in) else { return Ok(None) };
        let mut candidates = [path.into(), format!("{path}.scm")].into_iter();
        let Some(path) = candidates.find(|path| self.files.find(path, name.span.file).is_some())
        else {
            let warning = Diagnostic::warning(name.span, format!("cannot find the file {path:?}"));
            self.report.add(warning.with_help("it is sought again when the program runs"));
            return Ok(None);
        };
        let forms = self.include(name, &path, self.bindings.top().fold_case);
        self.bindings.top_mut().is_incomplete |= forms.is_err();
        Ok(Some(forms?).filter(|forms| !self.extensions.iter().any(|it| it.is_data_file(forms))))
    }

    fn include(&mut self, at: &Syntax, name: &str, fold_case: bool) -> Outcome<Vec<Syntax>> {
        let file = self.files.include(at, name, &mut self.report)?;
        self.read_file(file, fold_case)
    }
}
