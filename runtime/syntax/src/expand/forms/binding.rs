//! The `let` family and `do`. A named `let` and a `do` become a local procedure and a call of it:
//!
//! ```scheme
//! (do ((i 0 (+ i 1))) ((= i n)) (f i))                                      ; becomes
//! (letrec* ((do (lambda (i) (if (= i n) <unspecified> (begin (f i) (do (+ i 1))))))) (do 0))
//! ```

use super::Use;
use crate::core_form::CoreForm;
use crate::expand::Expander;
use crate::report::{Outcome, collect_all};
use crate::syntax::Syntax;
use crate::tree::build::{bind, bind_recursively, branch, call, local, named, procedure, sequence};
use crate::tree::{Clause, Expr, LetrecKind, LocalId, last_active};

/// `(name value)`, or in a `do` perhaps `(name value step)`.
struct Spec<'s> {
    name: &'s Syntax,
    value: &'s Syntax,
    step: Option<&'s Syntax>,
}

impl Expander<'_> {
    fn specs<'s>(&mut self, core: CoreForm, list: &'s Syntax) -> Outcome<Vec<Spec<'s>>> {
        if !list.is_list() {
            return Err(self.report.misshapen(core, list, "expected a list of bindings"));
        }
        // In `(let (x 1) ...)` every element is wrong, and one error says it.
        if let Some(bare) = list.elements().find(|spec| spec.split().is_none()) {
            return Err(self.report.misshapen(
                core,
                bare,
                "each binding needs parentheses of its own",
            ));
        }
        collect_all(list.elements().map(|spec| match (spec.list().as_deref(), core) {
            (Some(&[name, value]), _) => Ok(Spec { name, value, step: None }),
            (Some(&[name, value, step]), CoreForm::Do) => {
                Ok(Spec { name, value, step: Some(step) })
            }
            _ => Err(self.report.misshapen(core, spec, "a binding is a name and one value")),
        }))
    }

    /// Splits the operands into bindings and a body.
    fn specs_and_body<'s>(
        &mut self,
        Use { core, form, operands }: Use<'s>,
    ) -> Outcome<(Vec<Spec<'s>>, &'s [&'s Syntax])> {
        let [list, body @ ..] = operands else { return Err(self.report.malformed(core, form)) };
        let specs = self.specs(core, list)?;
        self.require_body(core, body, form)?;
        Ok((specs, body))
    }

    fn spec_value(&mut self, spec: &Spec) -> Expr {
        let value = self.expression(spec.value);
        match spec.name.symbol() {
            Some(name) => named(value, name),
            None => value,
        }
    }

    fn spec_values(&mut self, specs: &[Spec]) -> Vec<Expr> {
        specs.iter().map(|spec| self.spec_value(spec)).collect()
    }

    fn bind_specs(&mut self, specs: &[Spec]) -> Vec<LocalId> {
        specs.iter().map(|spec| self.bind_local(spec.name)).collect()
    }

    pub(super) fn let_form(&mut self, usage: Use) -> Outcome<Expr> {
        if let [name, operands @ ..] = usage.operands
            && name.identifier().is_some()
        {
            return self.named_let(name, Use { operands, ..usage });
        }
        let (mut specs, body) = self.specs_and_body(usage)?;
        let mut macros = Vec::new();
        specs.retain(|spec| {
            self.syntax_lambda(spec.value).map(|made| macros.push((spec.name, made))).is_none()
        });
        let values = self.spec_values(&specs);
        Ok(self.in_scope(|this| {
            macros.into_iter().for_each(|(name, binding)| this.bind_name(name, binding));
            let bindings = this.bind_specs(&specs).into_iter().zip(values).collect();
            let body = this.body(body, usage.form);
            bind(this.in_parallel(bindings), body, usage.form.span)
        }))
    }

    /// `let` makes its variables once it has every value, so a continuation that comes back into a
    /// value must not find an earlier variable assigned. Such variables are bound last.
    fn in_parallel(&mut self, mut bindings: Vec<(LocalId, Expr)>) -> Vec<(LocalId, Expr)> {
        for position in 0..last_active(&bindings).unwrap_or(0) {
            let (id, span) = (bindings[position].0, bindings[position].1.span);
            if self.bindings.variables[id].assigned {
                let holder = self.bindings.variables.new_temporary("value");
                bindings[position].0 = holder;
                bindings.push((id, local(holder, span)));
            }
        }
        bindings
    }

    fn named_let(&mut self, name: &Syntax, usage: Use) -> Outcome<Expr> {
        let (specs, body) = self.specs_and_body(usage)?;
        let values = self.spec_values(&specs);
        Ok(self.in_scope(|this| {
            let id = this.bind_local(name);
            let clause = this.in_procedure_scope(|this| {
                let required = this.bind_specs(&specs);
                Clause { required, rest: None, body: this.body(body, usage.form) }
            });
            start_loop(id, procedure(name.symbol(), vec![clause], usage.form.span), values)
        }))
    }

    pub(super) fn let_star(&mut self, usage: Use) -> Outcome<Expr> {
        let (specs, body) = self.specs_and_body(usage)?;
        Ok(self.in_scope(|this| {
            let mut bindings = Vec::with_capacity(specs.len());
            for spec in &specs {
                let value = this.spec_value(spec);
                this.bindings.scopes.open();
                bindings.push((this.bind_local(spec.name), value));
            }
            bind(bindings, this.body(body, usage.form), usage.form.span)
        }))
    }

    pub(super) fn letrec(&mut self, usage: Use) -> Outcome<Expr> {
        let (specs, body) = self.specs_and_body(usage)?;
        Ok(self.in_scope(|this| {
            let ids = this.bind_specs(&specs);
            let bindings = ids.into_iter().zip(this.spec_values(&specs)).collect();
            let kind = match usage.core {
                CoreForm::Letrec => LetrecKind::Letrec,
                _ => LetrecKind::LetrecStar,
            };
            bind_recursively(kind, bindings, this.body(body, usage.form), usage.form.span)
        }))
    }

    pub(super) fn let_syntax(&mut self, usage: Use) -> Outcome<Expr> {
        let (specs, body) = self.specs_and_body(usage)?;
        let transformers = |this: &mut Self| -> Vec<_> {
            specs.iter().map(|spec| this.transformer(spec.value)).collect()
        };
        let made_outside = (usage.core == CoreForm::LetSyntax).then(|| transformers(self));
        Ok(self.in_scope(|this| {
            let macros = made_outside.unwrap_or_else(|| transformers(this));
            for (spec, binding) in specs.iter().zip(macros) {
                this.bind_name(spec.name, binding);
            }
            this.body(body, usage.form)
        }))
    }

    pub(super) fn do_loop(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let [list, exit, commands @ ..] = operands else {
            return Err(self.report.malformed(core, form));
        };
        let specs = self.specs(core, list)?;
        let exit_parts = exit.list().unwrap_or_default();
        let [test, results @ ..] = &exit_parts[..] else {
            return Err(self.report.misshapen(
                core,
                exit,
                "expected a test in parentheses of its own",
            ));
        };
        let span = form.span;
        let values = self.spec_values(&specs);
        let id = self.bindings.variables.new_temporary("do");
        let clause = self.in_procedure_scope(|this| {
            let required = this.bind_specs(&specs);
            let test = this.expression(test);
            let result = this.commands(results, exit);
            let mut steps =
                Vec::from_iter((!commands.is_empty()).then(|| this.body(commands, form)));
            let next = specs.iter().zip(&required).map(|(spec, &id)| match spec.step {
                Some(step) => this.expression(step),
                None => local(id, spec.name.span),
            });
            steps.push(call(local(id, span), next.collect(), span));
            Clause { required, rest: None, body: branch(test, result, sequence(steps, span), span) }
        });
        Ok(start_loop(id, procedure(None, vec![clause], span), values))
    }
}

fn start_loop(id: LocalId, procedure: Expr, values: Vec<Expr>) -> Expr {
    let span = procedure.span;
    let start = call(local(id, span), values, span);
    bind_recursively(LetrecKind::LetrecStar, vec![(id, procedure)], start, span)
}
