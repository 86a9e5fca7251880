//! Expands the top level of a program or a library.
//!
//! The scan binds every name first, so a form may use what is defined further down. But a name may
//! also change its meaning on the way:
//!
//! ```scheme
//! (when #t (display 1))    ; the imported macro
//! (define (when a b) b)
//! (when #f (display 2))    ; the program's procedure
//! ```
//!
//! So the scan's changes are undone, and then made again in step with the second pass. Each form then
//! sees the meaning that an interpreter would have given it.

use super::{Definition, Expander, Item, Variable};
use crate::bindings::{Binding, Entry};
use crate::libraries::{Deferred, Step};
use crate::report::Outcome;
use crate::syntax::{Identifier, Syntax};
use crate::tree::{Expr, GlobalId, build};

impl Expander<'_> {
    /// Expands `forms` at the current top level. `items` holds the imports made for them.
    pub(crate) fn top_level(&mut self, mut items: Vec<Item>, forms: &[Syntax]) -> Vec<Step> {
        if !self.bindings.top().is_incomplete {
            items.extend(self.scan(forms));
        }
        if self.bindings.top().is_incomplete {
            Vec::new()
        } else if self.bindings.top().is_built_in() {
            items.into_iter().filter_map(|item| self.defer(item)).collect()
        } else {
            self.rewind(&items);
            let mut steps = Vec::new();
            for item in items {
                let step = self.replay(item);
                steps.extend(self.hoisted.drain(..).map(Step::Run).chain(step));
            }
            steps
        }
    }

    pub(crate) fn bind_at_top(
        &mut self,
        identifier: Identifier,
        new: Entry,
        items: &mut Vec<Item>,
    ) {
        if !new.is_imported {
            self.bindings.top_mut().promised.remove(&identifier);
        }
        if let Some(old) = self.bindings.top_mut().table.insert(identifier, new)
            && old != new
        {
            items.push(Item::Rebinding { identifier, old, new });
        }
    }

    fn rewind(&mut self, items: &[Item]) {
        let top = self.bindings.top_mut();
        for item in items.iter().rev() {
            let &Item::Rebinding { identifier, old, new } = item else { continue };
            top.table.insert(identifier, old);
            // An imported variable has its copy instead, and a core form is always meant.
            if old.is_imported && !new.is_imported && matches!(old.binding, Binding::Macro(_)) {
                top.upcoming.insert(identifier, new.binding);
            }
        }
    }

    fn replay(&mut self, item: Item) -> Option<Step> {
        self.report.renew_allowance();
        match item {
            Item::Rebinding { identifier, new, .. } => {
                self.bindings.top_mut().table.insert(identifier, new);
                self.bindings.top_mut().upcoming.remove(&identifier);
                None
            }
            Item::Import(library) => Some(Step::Import(library)),
            Item::FormEnd(span) => Some(Step::FormEnd(span)),
            Item::Expression(form) => Some(Step::Run(self.expression(&form))),
            Item::Definition(variable, definition) => {
                Some(Step::Run(self.global_definition(global_of(variable), definition)))
            }
        }
    }

    fn defer(&mut self, item: Item) -> Option<Step> {
        let environment = self.bindings.current();
        match item {
            Item::Rebinding { .. } | Item::FormEnd(_) => None,
            Item::Import(library) => Some(Step::Import(library)),
            Item::Expression(form) => Some(Step::Deferred(self.deferred.place(form, environment))),
            Item::Definition(variable, definition) => {
                let definition = self.deferred.place(definition, environment);
                self.deferred.add(global_of(variable), definition);
                None
            }
        }
    }

    pub(super) fn global_definition(&mut self, id: GlobalId, definition: Definition) -> Expr {
        let span = definition.span();
        let value = self.definition_value(definition);
        self.bindings.variables[id].is_given_value = true;
        build::define(id, value, span)
    }

    /// Gives an expression of a built-in library its second pass.
    pub(crate) fn expand_deferred(&mut self, expression: Deferred<Syntax>) -> Expr {
        self.report.renew_allowance();
        self.at_top_of(expression.environment, |this| this.expression(&expression.form))
    }

    /// Likewise for the deferred definitions of a variable. Each comes after its place in the order.
    pub(crate) fn expand_definitions_of(&mut self, id: GlobalId) -> Vec<(usize, Expr)> {
        let definitions = self.deferred.take(id).into_iter();
        let expand = |Deferred { form, environment, order }| {
            self.report.renew_allowance();
            (order, self.at_top_of(environment, |this| this.global_definition(id, form)))
        };
        definitions.map(expand).collect()
    }

    /// Scans a form of a program that starts with no keyword, and so may be a declaration.
    pub(super) fn scan_program_form(
        &mut self,
        form: Syntax,
        items: &mut Vec<Item>,
    ) -> Outcome<Vec<Syntax>> {
        let head = self.bindings.head_of(&form);
        let is_built_in = match head {
            Some(Binding::Global(id)) => self.bindings.variables.global(id).built_in,
            _ => true,
        };
        let extensions = if head.is_none() { self.extensions } else { &[] };
        match form.head_name().filter(|_| is_built_in) {
            Some("import") => self.import(&form, items),
            Some("define-library") => self.define_library(&form, false).map(drop)?,
            Some(_) if extensions.iter().any(|it| it.scan_declaration(self, &form, items)) => {}
            Some("load") if let Some(forms) = self.loaded_forms(&form)? => return Ok(forms),
            _ => items.push(Item::Expression(form)),
        }
        Ok(Vec::new())
    }
}

fn global_of(variable: Variable) -> GlobalId {
    match variable {
        Variable::Global(id) => id,
        Variable::Local(_) | Variable::Redefined(_) => unreachable!("a top level has no locals"),
    }
}
