//! Bodies, in which definitions and expressions may come in any order. A body becomes a `letrec*`,
//! where an expression that stands before a definition is bound to a variable that nothing uses:
//!
//! ```scheme
//! (define a 1) (display a) (define b 2) (+ a b)       ; becomes
//! (letrec* ((a 1) (_ (display a)) (b 2)) (+ a b))
//! ```

use crate::expand::{Definition, Expander, Item, Variable};
use crate::syntax::Syntax;
use crate::tree::build::{bind_recursively, sequence, unspecified};
use crate::tree::{Expr, ExprKind, LetrecKind};

impl Expander<'_> {
    /// The body of a procedure or a binding form. One that ends in a definition has no value.
    pub(super) fn body(&mut self, forms: &[&Syntax], whole: &Syntax) -> Expr {
        self.in_scope(|this| {
            let items = this.scan(forms.iter().copied());
            this.body_items(items, whole)
        })
    }

    /// The forms of a `begin` or a clause. They may define names for their own use, but a
    /// definition that nothing follows was surely meant to be seen outside, and is an error.
    pub(super) fn commands(&mut self, forms: &[&Syntax], whole: &Syntax) -> Expr {
        self.in_scope(|this| {
            let items = this.scan_run(forms.iter().copied(), false);
            match items.last() {
                Some(Item::Definition(_, Definition::Form(form))) => {
                    this.definition_for_expression(form);
                }
                Some(Item::Definition(..)) => _ = this.definition_for_expression(whole),
                _ => {}
            }
            this.body_items(items, whole)
        })
    }

    fn body_items(&mut self, items: Vec<Item>, whole: &Syntax) -> Expr {
        let span = whole.span;
        let mut bindings = Vec::new();
        let mut steps = Vec::new();
        let ends_in_definition = matches!(items.last(), Some(Item::Definition(..)));
        for item in items {
            match item {
                Item::Expression(form) => steps.push(self.expression(&form)),
                Item::Definition(Variable::Redefined(id), definition) => {
                    let span = definition.span();
                    let value = Box::new(self.definition_value(definition));
                    steps.push(Expr { kind: ExprKind::SetLocal(id, value), span });
                }
                Item::Definition(Variable::Local(id), definition) => {
                    for step in steps.drain(..) {
                        bindings.push((self.bindings.variables.new_temporary("_"), step));
                    }
                    bindings.push((id, self.definition_value(definition)));
                }
                Item::Definition(Variable::Global(_), _)
                | Item::Rebinding { .. }
                | Item::Import(_)
                | Item::FormEnd(_) => {
                    unreachable!("only a top level has globals and imports")
                }
            }
        }
        if ends_in_definition {
            steps.push(unspecified(span));
        }
        bind_recursively(LetrecKind::LetrecStar, bindings, sequence(steps, span), span)
    }
}
