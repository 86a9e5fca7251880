//! `lambda` and its relatives, and the value of a `define`.

use super::Use;
use crate::Symbol;
use crate::bindings::Binding;
use crate::core_form::CoreForm;
use crate::expand::Expander;
use crate::report::{Outcome, collect_all};
use crate::syntax::Syntax;
use crate::tree::build::{named, procedure, unspecified};
use crate::tree::{Clause, Expr, LocalId};

impl Expander<'_> {
    pub(super) fn lambda(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let [formals, body @ ..] = operands else { return Err(self.report.malformed(core, form)) };
        self.procedure(core, None, formals, body, form)
    }

    pub(super) fn named_lambda(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        if let [header, body @ ..] = operands
            && let Some((name, formals)) = header.split()
            && (name.symbol().is_some() || name.is_null())
        {
            return self.procedure(core, name.symbol(), formals, body, form);
        }
        Err(self.report.malformed(core, form))
    }

    pub(super) fn case_lambda(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let clauses = collect_all(operands.iter().map(|clause| match clause.list().as_deref() {
            Some([formals, body @ ..]) => self.clause(core, formals, body, clause),
            _ => Err(self.report.malformed(core, clause)),
        }));
        Ok(procedure(None, clauses?, form.span))
    }

    /// The value that a `define` form gives its name.
    pub(in crate::expand) fn define_value(&mut self, form: &Syntax) -> Outcome<Expr> {
        let operands = self.report.operands(CoreForm::Define, form)?;
        let [target, body @ ..] = &operands[..] else {
            return Err(self.report.malformed(CoreForm::Define, form));
        };
        match (target.symbol(), body) {
            (Some(_), []) => Ok(unspecified(form.span)),
            (Some(name), [value]) => {
                let value = named(self.expression(value), name);
                let is_users = !self.bindings.top().is_built_in();
                let mut extensions = self.extensions.iter().filter(|_| is_users);
                extensions.try_fold(value, |value, it| it.defined_value(self, name, value))
            }
            (Some(name), [_, extra, ..]) => {
                let message = format!("the definition of `{name}` has more than one value");
                Err(self.report.misshapen(CoreForm::Define, extra, message))
            }
            (None, _) => {
                // `(define ((f a) b) ...)` defines a procedure that returns a procedure.
                let (mut target, mut all_formals) = (*target, Vec::new());
                while let Some((inner, formals)) = target.split() {
                    all_formals.push(formals);
                    target = inner;
                }
                self.curried(target.symbol(), &all_formals, body, form)
            }
        }
    }

    /// `all_formals` has the outermost procedure's last.
    fn curried(
        &mut self,
        name: Option<Symbol>,
        all_formals: &[&Syntax],
        body: &[&Syntax],
        form: &Syntax,
    ) -> Outcome<Expr> {
        let clause = self.deeper(form, 1, |this| match all_formals {
            [] => Err(this.report.malformed(CoreForm::Define, form)),
            [formals] => this.clause(CoreForm::Define, formals, body, form),
            [inner @ .., formals] => {
                this.with_formals(formals, |this| this.curried(name, inner, body, form))
            }
        })?;
        Ok(procedure(name, vec![clause], form.span))
    }

    /// A procedure of one clause.
    pub(in crate::expand) fn procedure(
        &mut self,
        core: CoreForm,
        name: Option<Symbol>,
        formals: &Syntax,
        body: &[&Syntax],
        form: &Syntax,
    ) -> Outcome<Expr> {
        Ok(procedure(name, vec![self.clause(core, formals, body, form)?], form.span))
    }

    fn clause(
        &mut self,
        core: CoreForm,
        formals: &Syntax,
        body: &[&Syntax],
        form: &Syntax,
    ) -> Outcome<Clause> {
        self.require_body(core, body, form)?;
        self.with_formals(formals, |this| Ok(this.body(body, form)))
    }

    pub(super) fn require_body(
        &mut self,
        core: CoreForm,
        body: &[&Syntax],
        form: &Syntax,
    ) -> Outcome<()> {
        if body.is_empty() {
            return Err(self.report.misshapen(
                core,
                form,
                format!("this `{}` has no body", core.name()),
            ));
        }
        Ok(())
    }

    fn with_formals(
        &mut self,
        formals: &Syntax,
        body: impl FnOnce(&mut Self) -> Outcome<Expr>,
    ) -> Outcome<Clause> {
        self.report.spend(formals, formals.length())?;
        self.in_procedure_scope(|this| {
            let required = formals.elements().map(|name| this.bind_local(name)).collect();
            let rest = Some(formals.tail()).filter(|tail| !tail.is_null());
            let rest = rest.map(|name| this.bind_local(name));
            Ok(Clause { required, rest, body: body(this)? })
        })
    }

    pub(super) fn in_procedure_scope<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        let was_in_procedure = std::mem::replace(&mut self.bindings.in_procedure, true);
        let result = self.in_scope(expand);
        self.bindings.in_procedure = was_in_procedure;
        result
    }

    /// Binds a new variable in the innermost scope. A fault in `name` is reported.
    pub(crate) fn bind_local(&mut self, name: &Syntax) -> LocalId {
        let id = self
            .bindings
            .variables
            .new_local(name.identifier().unwrap_or_else(|| Symbol::new("_").into()));
        self.bind_name(name, Binding::Local(id));
        id
    }

    pub(super) fn bind_name(&mut self, name: &Syntax, binding: Binding) {
        let Some(identifier) = name.identifier() else {
            self.report.error(name, "only a name can be bound");
            return;
        };
        let Expander { bindings, spelling, files, report, .. } = self;
        if let Some(earlier) = bindings.scopes.bound_here(identifier) {
            spelling.bound_twice(name, identifier.symbol, earlier, &files.sources, report);
        }
        if bindings.top().fold_case {
            let hidden = bindings.binding(identifier);
            spelling.note_binder(name, binding, hidden, &files.sources, report);
        }
        bindings.scopes.bind(identifier, binding);
    }
}
