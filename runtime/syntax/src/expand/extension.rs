//! How a dialect adds to the expander what `syntax-rules` cannot express.
//!
//! An [`Extension`] brings a library of forms that are written in Rust, and may step in at a few
//! points. Every extension is always present. Its forms reach only the code that imports them, and
//! it acts only on names from its own libraries, so other programs never notice it.

use super::{Expander, Item};
use crate::Symbol;
use crate::bindings::{AddedFormId, Binding};
use crate::core_form::{CoreForm, Shape};
use crate::known::KnownVariable;
use crate::libraries::{Library, LibraryKey, Names};
use crate::report::Outcome;
use crate::syntax::Syntax;
use crate::tree::{Expr, GlobalId};

pub(crate) trait Extension {
    /// The name of the internal library that exports its forms.
    fn library(&self) -> &'static str;

    fn forms(&self) -> &'static [AddedForm];

    /// The built-in variables that it uses, so that the build can check them.
    fn known_variables(&self) -> &'static [KnownVariable] {
        &[]
    }

    /// Its procedures that programs pass keywords to, as in `(procedure? if)`. That draws no warning.
    fn keyword_inspectors(&self) -> &'static [KnownVariable] {
        &[]
    }

    /// Offered each form at a program's top level whose first name is unbound. Returns whether it
    /// has dealt with the form, as with a way of importing.
    fn scan_declaration(&self, _: &mut Expander, _form: &Syntax, _items: &mut Vec<Item>) -> bool {
        false
    }

    /// Offered each call of a built-in variable, which it may expand in its own way.
    fn call(&self, _: &mut Expander, _callee: GlobalId, _form: &Syntax) -> Option<Outcome<Expr>> {
        None
    }

    /// Offered the value of each `(define name value)` in users' code, which it may wrap.
    fn defined_value(&self, _: &mut Expander, _name: Symbol, value: Expr) -> Outcome<Expr> {
        Ok(value)
    }

    /// Whether a file that `load` names holds its data, and so is not to be compiled in.
    fn is_data_file(&self, _forms: &[Syntax]) -> bool {
        false
    }
}

/// A keyword that an extension implements.
pub(crate) struct AddedForm {
    pub shape: Shape,
    /// What the scan does with a use that stands among the forms of a body or a top level. If this
    /// is absent, the use is an expression.
    pub scan: Option<Scan>,
    /// If this is absent, the form is a definition, and is an error where an expression is needed.
    pub expand: Option<fn(&mut Expander, &Syntax) -> Outcome<Expr>>,
}

type Scan = fn(&mut Expander, &Syntax, &mut Vec<Item>) -> Outcome<()>;

impl Expander<'_> {
    /// Adds the libraries that have no file: the core forms, the primitives, and each extension's.
    pub(super) fn add_intrinsic_libraries(&mut self) {
        let mut add = |name: &str, exports: Names| {
            let key = LibraryKey::built_in(Symbol::new(name));
            self.libraries.add(Library::new(key, exports, Vec::new()));
        };
        let core =
            CoreForm::ALL.iter().map(|&core| (Symbol::new(core.name()), Binding::Core(core)));
        add("caper core syntax", core.collect());
        let primitives = self.bindings.variables.primitives();
        add("caper primitives", primitives.map(|(id, it)| (it, Binding::Primitive(id))).collect());
        let mut bindings = (0..).map(|id| Binding::Added(AddedFormId(id)));
        for extension in self.extensions {
            let keywords = extension.forms().iter().map(|form| Symbol::new(form.shape.keyword));
            add(extension.library(), keywords.zip(&mut bindings).collect());
        }
    }

    pub(super) fn added_form(&self, id: AddedFormId) -> &'static AddedForm {
        let mut forms = self.extensions.iter().flat_map(|extension| extension.forms());
        forms.nth(id.0 as usize).expect("the forms were numbered in this order")
    }
}
