//! Definitions in the branches of a conditional, which the classic dialect allows.
//!
//! In `(if test (define a 1))` the name belongs to the body or top level that the `if` is in. The
//! scan declares it there, and the definition becomes an assignment. A branch that goes on to an
//! expression after its definitions keeps them to itself, as in any dialect.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::bindings::Binding;
use crate::core_form::CoreForm;
use crate::expand::{Definition, Expander, Item};
use crate::report::Outcome;
use crate::syntax::{Kind, Pair, Syntax};
use crate::tree::Expr;
use crate::tree::build::unspecified;

/// The `define` forms that are assignments, by address. Holding a form keeps that from being reused.
pub(in crate::expand) type BranchDefinitions = FxHashMap<*const Pair, Syntax>;

fn address(form: &Syntax) -> Option<*const Pair> {
    if let Kind::Pair(pair) = &form.kind { Some(Rc::as_ptr(pair)) } else { None }
}

fn defined_name(form: &Syntax) -> Option<&Syntax> {
    let mut target = form.after(1).split()?.0;
    while let Some((inner, _)) = target.split() {
        target = inner;
    }
    target.identifier().map(|_| target)
}

impl Expander<'_> {
    fn core_head(&mut self, form: &Syntax) -> Option<CoreForm> {
        match self.bindings.head_of(form)? {
            Binding::Core(core) if form.is_list() => Some(core),
            _ => None,
        }
    }

    /// The runs of forms that `form` may go on to, if it is a conditional or a `begin`.
    fn branches<'s>(&mut self, form: &'s Syntax) -> Vec<Vec<&'s Syntax>> {
        let operands = || form.elements().skip(1);
        let commands = |clause: &'s Syntax| clause.elements().skip(1).collect();
        match self.core_head(form) {
            Some(CoreForm::If | CoreForm::And | CoreForm::Or) => {
                operands().skip(1).map(|branch| vec![branch]).collect()
            }
            Some(CoreForm::When | CoreForm::Unless) => vec![operands().skip(1).collect()],
            Some(CoreForm::Begin) => vec![operands().collect()],
            Some(CoreForm::Cond) => operands().map(commands).collect(),
            Some(CoreForm::Case) => operands().skip(1).map(commands).collect(),
            _ => Vec::new(),
        }
    }

    /// Declares the names that the branches of `form` define.
    pub(in crate::expand) fn scan_branches(&mut self, form: &Syntax) -> Vec<Item> {
        let mut items = Vec::new();
        let mut runs = self.branches(form);
        while let Some(run) = runs.pop().filter(|run| self.report.spend(form, run.len()).is_ok()) {
            let (definitions, others): (Vec<&Syntax>, Vec<&Syntax>) =
                run.iter().partition(|it| self.core_head(it) == Some(CoreForm::Define));
            let ends_in_definition =
                run.last().is_some_and(|last| self.core_head(last) == Some(CoreForm::Define));
            if ends_in_definition {
                definitions.into_iter().for_each(|definition| self.declare(definition, &mut items));
            }
            others.into_iter().for_each(|other| runs.extend(self.branches(other)));
        }
        items
    }

    /// Until its definition runs, a name has the value that it had outside, if it had one.
    fn declare(&mut self, definition: &Syntax, items: &mut Vec<Item>) {
        let Some(name) = defined_name(definition) else { return };
        let (Some(identifier), Some(address)) = (name.identifier(), address(definition)) else {
            return;
        };
        self.branch_definitions.insert(address, definition.clone());
        let has_value = self.bindings.binding(identifier).is_some_and(|it| !it.is_syntax());
        if has_value
            && (self.bindings.at_top_level()
                || self.bindings.scopes.bound_here(identifier).is_some())
        {
            return;
        }
        let value = if has_value { self.expression(name) } else { unspecified(name.span) };
        self.define(identifier, Definition::expanded(value), items);
    }

    pub(in crate::expand) fn is_branch_definition(&self, form: &Syntax) -> bool {
        address(form).is_some_and(|address| self.branch_definitions.contains_key(&address))
    }

    /// The assignment that a definition stands for, if the scan has declared its name.
    pub(super) fn branch_definition(&mut self, form: &Syntax) -> Option<Outcome<Expr>> {
        let name = defined_name(form).filter(|_| self.is_branch_definition(form))?;
        Some(self.assign(CoreForm::Define, name, form, |this| this.define_value(form)))
    }
}
