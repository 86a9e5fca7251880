//! The parts of Alter's object system and its reflection that depend on names and scopes, which
//! `syntax-rules` cannot see.

mod find_operation;
mod method;
mod reflection;

use crate::Symbol;
use crate::bindings::Mutability;
use crate::core_form::Shape;
use crate::expand::{AddedForm, Expander, Extension, Item};
use crate::known::KnownVariable;
use crate::report::Outcome;
use crate::syntax::Syntax;
use crate::tree::{Expr, GlobalId};

const MAKE: KnownVariable = KnownVariable::new("caper alter object make", "make");
const HOOK: KnownVariable = KnownVariable::new("caper alter object operation", "hook");
const NAME_AFTER_DEFINITION: KnownVariable =
    KnownVariable::new("caper alter object method", "name-after-definition");
const OPERATION_FOR_COMPILED: KnownVariable =
    KnownVariable::new("caper alter object method", "operation-for-compiled");
const BINDINGS: KnownVariable = KnownVariable::new("caper alter support scope", "bindings");
const IS_BOUND: KnownVariable = KnownVariable::new("caper alter support scope", "bound?");
const CALL_IN_SCOPE: KnownVariable =
    KnownVariable::new("caper alter support scope", "call-in-scope");
const IS_PROCEDURE: KnownVariable = KnownVariable::new("caper alter dialect", "procedure?");

pub(super) struct Alter;

impl Extension for Alter {
    fn library(&self) -> &'static str {
        "caper alter support syntax"
    }

    fn forms(&self) -> &'static [AddedForm] {
        &[DEFINE_REDEFINABLE, find_operation::FORM, method::FORM, reflection::DOCUMENTATION]
    }

    fn known_variables(&self) -> &'static [KnownVariable] {
        &[
            MAKE,
            HOOK,
            NAME_AFTER_DEFINITION,
            OPERATION_FOR_COMPILED,
            BINDINGS,
            IS_BOUND,
            IS_PROCEDURE,
            CALL_IN_SCOPE,
        ]
    }

    fn keyword_inspectors(&self) -> &'static [KnownVariable] {
        &[IS_PROCEDURE]
    }

    fn call(
        &self,
        expander: &mut Expander,
        callee: GlobalId,
        form: &Syntax,
    ) -> Option<Outcome<Expr>> {
        let callee = expander.bindings.variables.global(callee);
        (BINDINGS.is(callee) || IS_BOUND.is(callee))
            .then(|| reflection::call_in_scope(expander, form))
    }

    fn defined_value(&self, expander: &mut Expander, name: Symbol, value: Expr) -> Outcome<Expr> {
        reflection::offer_name(expander, name, value)
    }

    /// A saved model is opened by `load` when the program runs.
    fn is_data_file(&self, forms: &[Syntax]) -> bool {
        forms.first().and_then(Syntax::head_name) == Some("caper-model")
    }
}

/// Defines a variable that programs set by defining it again, as they do with `*dome-load-path*`.
const DEFINE_REDEFINABLE: AddedForm = AddedForm {
    shape: Shape { keyword: "define-redefinable", usage: "(define-redefinable name value)" },
    scan: Some(scan_redefinable),
    expand: None,
};

fn scan_redefinable(expander: &mut Expander, form: &Syntax, items: &mut Vec<Item>) -> Outcome<()> {
    expander.scan_mutable(DEFINE_REDEFINABLE.shape, form.clone(), Mutability::Redefinable, items)
}
