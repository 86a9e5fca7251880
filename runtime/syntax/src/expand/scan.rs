//! The first pass over a body or a top level, which finds and binds its definitions.
//!
//! It expands the head of each form until the form is plainly a definition or an expression, and
//! splices in `begin`, `cond-expand` and `include`. The values of definitions, and the expressions,
//! wait for the second pass. So `(begin (define a (f)) (g a)) (define (f) 1)` gives three [`Item`]s:
//! a definition of `a`, the expression `(g a)` and a definition of `f`, with both names bound.

use super::{Definition, Expander};
use crate::bindings::{Binding, Entry, Mutability};
use crate::core_form::{CoreForm, Shape};
use crate::libraries::LibraryId;
use crate::report::Outcome;
use crate::syntax::{Identifier, Kind, Syntax, Unread};
use crate::tree::build::unspecified;
use crate::tree::{Expr, ExprKind, GlobalId, LocalId};
use crate::{Span, Symbol};

pub(crate) enum Item {
    Definition(Variable, Definition),
    Expression(Syntax),
    /// At a top level, a name changed its meaning here.
    Rebinding {
        identifier: Identifier,
        old: Entry,
        new: Entry,
    },
    Import(LibraryId),
    /// What came of one top-level form of a classic program ends here.
    FormEnd(Span),
}

#[derive(Clone, Copy)]
pub(crate) enum Variable {
    Local(LocalId),
    /// A local that this body has defined already.
    Redefined(LocalId),
    Global(GlobalId),
}

impl Variable {
    fn binding(self) -> Binding {
        match self {
            Variable::Local(id) | Variable::Redefined(id) => Binding::Local(id),
            Variable::Global(id) => Binding::Global(id),
        }
    }

    pub fn reference(self, span: Span) -> Expr {
        let kind = match self {
            Variable::Local(id) | Variable::Redefined(id) => ExprKind::Local(id),
            Variable::Global(id) => ExprKind::Global(id),
        };
        Expr { kind, span }
    }
}

impl Expander<'_> {
    pub(crate) fn scan<'s>(&mut self, forms: impl IntoIterator<Item = &'s Syntax>) -> Vec<Item> {
        let includes_branches = self.bindings.top().is_classic();
        self.scan_run(forms, includes_branches)
    }

    /// `includes_branches` is whether the definitions in conditionals belong here too.
    pub(super) fn scan_run<'s>(
        &mut self,
        forms: impl IntoIterator<Item = &'s Syntax>,
        includes_branches: bool,
    ) -> Vec<Item> {
        let mut items = Vec::new();
        // Forms to scan before the next of `forms`, last first, and whether `load` read each.
        let mut spliced = Vec::new();
        for form in forms {
            if self.bindings.at_top_level() {
                self.report.renew_allowance();
            }
            let marks_forms = self.bindings.at_top_level() && self.bindings.top().is_classic();
            let mut next = Some((form.clone(), true));
            while let Some((form, _)) = next {
                let (earlier, span) = (items.len(), form.span);
                let is_load = form.head_name() == Some("load");
                if let Ok(forms) = self.scan_form(form, &mut items) {
                    spliced.extend(forms.into_iter().rev().map(|form| (form, is_load)));
                }
                if includes_branches && let [Item::Expression(form)] = &items[earlier..] {
                    let declarations = self.scan_branches(&form.clone());
                    items.splice(earlier..earlier, declarations);
                }
                next = spliced.pop();
                if marks_forms && next.as_ref().is_none_or(|&(_, is_loaded)| is_loaded) {
                    items.push(Item::FormEnd(span));
                }
            }
        }
        items
    }

    /// Adds to `items`, or returns the forms that take this one's place.
    fn scan_form(&mut self, mut form: Syntax, items: &mut Vec<Item>) -> Outcome<Vec<Syntax>> {
        self.report.spend(&form, 1)?;
        if let Kind::Unread(unread) = &form.kind {
            return self.scan_unread(unread, &form, items);
        }
        let head = loop {
            match self.bindings.head_of(&form) {
                Some(Binding::Macro(id)) => form = self.expand_macro(id, &form)?,
                head => break head,
            }
        };
        match head {
            Some(Binding::Core(core)) => match core {
                CoreForm::Begin
                | CoreForm::CondExpand
                | CoreForm::Include
                | CoreForm::IncludeCi => {
                    return self.spliced_forms(core, &form);
                }
                CoreForm::Define if self.is_branch_definition(&form) => {
                    items.push(Item::Expression(form));
                }
                CoreForm::Define => _ = self.scan_define(core, form, items)?,
                CoreForm::DefineMutable => {
                    self.scan_mutable(core, form, Mutability::Private, items)?
                }
                CoreForm::DefineShared => {
                    self.scan_mutable(core, form, Mutability::Shared, items)?
                }
                CoreForm::DefineMacro => {
                    let (name, binding) = self.define_macro(&form)?;
                    self.bind(name, binding, items);
                }
                CoreForm::DefineSyntax => self.scan_define_syntax(&form, items)?,
                CoreForm::DefineRecordType => self.scan_record_type(&form, items)?,
                _ => items.push(Item::Expression(form)),
            },
            Some(Binding::Added(id)) => match self.added_form(id).scan {
                Some(scan) => scan(self, &form, items)?,
                None => items.push(Item::Expression(form)),
            },
            _ if self.bindings.at_top_level() && self.bindings.top().dialect().is_some() => {
                return self.scan_program_form(form, items);
            }
            _ => items.push(Item::Expression(form)),
        }
        Ok(Vec::new())
    }

    /// The forms that a `begin`, `cond-expand`, `include` or `include-ci` stands for.
    pub(super) fn spliced_forms(&mut self, core: CoreForm, form: &Syntax) -> Outcome<Vec<Syntax>> {
        match core {
            CoreForm::CondExpand => self.chosen_clause(form),
            CoreForm::Include | CoreForm::IncludeCi => self.included_forms(core, form),
            _ => Ok(self.report.operands(core, form)?.into_iter().cloned().collect()),
        }
    }

    fn scan_unread(
        &mut self,
        unread: &Unread,
        form: &Syntax,
        items: &mut Vec<Item>,
    ) -> Outcome<Vec<Syntax>> {
        let core = if unread.is_macro { CoreForm::DefineSyntax } else { CoreForm::Define };
        let keyword = self.bindings.binding(Symbol::new(core.name()).into());
        if keyword != Some(Binding::Core(core)) {
            return Ok(vec![self.files.read_fully(form, &mut self.report)?]);
        }
        if unread.is_macro {
            let binding = self.unread_macro(form);
            self.bind(unread.name.into(), binding, items);
        } else {
            self.define(unread.name.into(), Definition::Form(form.clone()), items);
        }
        Ok(Vec::new())
    }

    /// Scans a definition of a built-in variable that may be assigned.
    pub(crate) fn scan_mutable(
        &mut self,
        shape: impl Into<Shape>,
        form: Syntax,
        mutability: Mutability,
        items: &mut Vec<Item>,
    ) -> Outcome<()> {
        if let Some(Variable::Global(id)) = self.scan_define(shape, form, items)? {
            let info = &mut self.bindings.variables[id];
            info.mutability = info.mutability.max(mutability);
        }
        Ok(())
    }

    /// Returns the variable, unless the value turns out to be a macro.
    fn scan_define(
        &mut self,
        shape: impl Into<Shape>,
        mut form: Syntax,
        items: &mut Vec<Item>,
    ) -> Outcome<Option<Variable>> {
        let Some((mut target, _)) = form.after(1).split() else {
            return Err(self.report.malformed(shape, &form));
        };
        while let Some((inner, _)) = target.split() {
            target = inner;
        }
        let Some(identifier) = target.identifier() else {
            return Err(self.report.misshapen(shape, target, "only a name can be defined"));
        };
        let name = target.clone();
        if let Some(binding) = self.defined_macro(&mut form)? {
            self.bind(identifier, binding, items);
            return Ok(None);
        }
        let hidden = self.bindings.top().fold_case.then(|| self.bindings.binding(identifier));
        let variable = self.define(identifier, Definition::Form(form), items);
        if let Some(hidden) = hidden {
            let Expander { spelling, files, report, .. } = self;
            spelling.note_binder(&name, variable.binding(), hidden, &files.sources, report);
        }
        Ok(Some(variable))
    }

    fn scan_define_syntax(&mut self, form: &Syntax, items: &mut Vec<Item>) -> Outcome<()> {
        if let [name, transformer] = self.report.operands(CoreForm::DefineSyntax, form)?[..]
            && let Some(identifier) = name.identifier()
        {
            let binding = self.transformer(transformer);
            self.bind(identifier, binding, items);
            return Ok(());
        }
        Err(self.report.malformed(CoreForm::DefineSyntax, form))
    }

    /// Binds a variable in the body or top level being scanned.
    pub(crate) fn define(
        &mut self,
        identifier: Identifier,
        definition: Definition,
        items: &mut Vec<Item>,
    ) -> Variable {
        let variable = if self.bindings.at_top_level() {
            let id = self.bindings.global_to_define(identifier);
            self.stage(id, &definition);
            Variable::Global(id)
        } else if let Some(Binding::Local(id)) = self.bindings.scopes.bound_here(identifier) {
            self.bindings.variables[id].assigned = true;
            Variable::Redefined(id)
        } else {
            Variable::Local(self.bindings.variables.new_local(identifier))
        };
        self.bind(identifier, variable.binding(), items);
        items.push(Item::Definition(variable, definition));
        variable
    }

    /// Defines a variable that no identifier names.
    pub(super) fn define_hidden(
        &mut self,
        name: Symbol,
        value: Expr,
        items: &mut Vec<Item>,
    ) -> Variable {
        let definition = Definition::expanded(value);
        let variable = if self.bindings.at_top_level() {
            let id = self.bindings.variables.new_global(name);
            self.bindings.mark_defined(id);
            self.stage(id, &definition);
            Variable::Global(id)
        } else {
            Variable::Local(self.bindings.variables.new_temporary(name.as_str()))
        };
        items.push(Item::Definition(variable, definition));
        variable
    }

    fn bind(&mut self, identifier: Identifier, binding: Binding, items: &mut Vec<Item>) {
        if self.bindings.at_top_level() {
            self.bind_at_top(identifier, Entry::own(binding), items);
        } else {
            self.bindings.scopes.bind(identifier, binding);
        }
    }

    /// The second pass over a definition. An error in it leaves an unspecified value.
    pub(super) fn definition_value(&mut self, definition: Definition) -> Expr {
        match definition {
            Definition::Expanded(value) => *value,
            Definition::Form(form) => {
                let value = self.files.read_fully(&form, &mut self.report);
                let value = value.and_then(|form| self.define_value(&form));
                value.unwrap_or(unspecified(form.span))
            }
        }
    }
}
