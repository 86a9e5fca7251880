//! MzScheme's `define-struct`, and its ways of loading a library.

mod require;
mod structure;

use crate::expand::{AddedForm, Expander, Extension, Item};
use crate::syntax::Syntax;

pub(super) struct MzScheme;

impl Extension for MzScheme {
    fn library(&self) -> &'static str {
        "caper mzscheme syntax"
    }

    fn forms(&self) -> &'static [AddedForm] {
        &[structure::DEFINE_STRUCT]
    }

    fn scan_declaration(
        &self,
        expander: &mut Expander,
        form: &Syntax,
        items: &mut Vec<Item>,
    ) -> bool {
        require::scan(expander, form, items)
    }
}
