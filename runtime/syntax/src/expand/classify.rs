//! Tells a declaration from an expression, without binding anything.
//!
//! At the error prompt, `(+ x 1)` is to see the variables of the procedure that failed, but
//! `(define y 2)` is to define `y` at the top level. The spelling does not tell which a form is,
//! since any macro may expand to a definition.

use super::Expander;
use crate::bindings::Binding;
use crate::core_form::CoreForm;
use crate::report::Outcome;
use crate::syntax::Syntax;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sort {
    /// A definition, an `import`, a `define-library`, or a `begin` that ends with one.
    Declaration,
    Expression,
    /// A `begin` with nothing in it.
    Empty,
}

impl Expander<'_> {
    /// Also returns what is to be used in place of `form`, so that no macro is expanded twice.
    pub(crate) fn classify(&mut self, form: &Syntax) -> Outcome<(Syntax, Sort)> {
        let mut form = form.clone();
        let is_declaration = loop {
            match self.bindings.head_of(&form) {
                Some(Binding::Macro(id)) => form = self.expand_macro(id, &form)?,
                Some(Binding::Core(CoreForm::Begin)) if form.is_list() => {
                    return self.deeper(&form, 1, |this| this.classify_sequence(&form));
                }
                Some(Binding::Core(core)) => break core.is_definition(),
                Some(Binding::Added(id)) => break self.added_form(id).expand.is_none(),
                Some(_) => break false,
                None => break matches!(form.head_name(), Some("import" | "define-library")),
            }
        };
        Ok((form, if is_declaration { Sort::Declaration } else { Sort::Expression }))
    }

    /// A `begin` is of the sort of its last part that is not empty.
    fn classify_sequence(&mut self, form: &Syntax) -> Outcome<(Syntax, Sort)> {
        let (mut parts, mut sort) = (Vec::from_iter(form.elements().cloned()), Sort::Empty);
        for part in parts[1..].iter_mut().rev() {
            (*part, sort) = self.classify(part)?;
            if sort != Sort::Empty {
                break;
            }
        }
        Ok((form.with_elements(parts.into_iter()), sort))
    }
}
