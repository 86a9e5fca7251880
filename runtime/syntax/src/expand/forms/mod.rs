//! The second pass, which expands expressions. This file has variables, calls and assignments, and
//! sends each core form to the file that expands it.

mod binding;
mod body;
mod branch_definition;
mod conditional;
mod procedure;
mod quote;
mod record;

pub(super) use branch_definition::BranchDefinitions;

use super::Expander;
use crate::bindings::{AddedFormId, Binding, Mutability};
use crate::core_form::{CoreForm, Shape};
use crate::known::{IS_SYNTAX_PROCEDURE, KnownPrimitive, PRETTY_PRINT};
use crate::report::{Outcome, Reported};
use crate::syntax::{Identifier, Kind, Syntax};
use crate::tree::build::{call, call_global, constant, unspecified};
use crate::tree::{Expr, ExprKind};
use crate::{Diagnostic, Severity, Symbol};

impl Expander<'_> {
    /// Expands an expression. An error in it is reported, and leaves an unspecified value.
    pub(crate) fn expression(&mut self, form: &Syntax) -> Expr {
        match self.deeper(form, 1, |this| this.try_expression(form)) {
            Ok(expr) => expr,
            Err(Reported) => unspecified(form.span),
        }
    }

    fn try_expression(&mut self, written: &Syntax) -> Outcome<Expr> {
        let mut expansion = None;
        loop {
            let form = expansion.as_ref().unwrap_or(written);
            let Some((head, _)) = form.split() else { return self.simple_expression(form) };
            match self.bindings.binding_of(head) {
                Some(Binding::Macro(id)) => expansion = Some(self.expand_macro(id, form)?),
                Some(Binding::Core(core)) => return self.core_expression(core, form),
                Some(Binding::Added(id)) => return self.added_expression(id, form),
                Some(Binding::Global(id))
                    if self.bindings.variables.global(id).built_in
                        && form.is_list()
                        && let Some(outcome) =
                            self.extensions.iter().find_map(|it| it.call(self, id, form)) =>
                {
                    return outcome;
                }
                _ => return self.application(head, form),
            }
        }
    }

    fn simple_expression(&mut self, form: &Syntax) -> Outcome<Expr> {
        match &form.kind {
            Kind::Identifier(identifier) if let Some(keyword) = self.keyword_as_value(form) => {
                if self.procedural(Some(keyword)).is_none() {
                    let error = self
                        .report
                        .diagnostic(form, format!("`{identifier}` is syntax, not a variable"));
                    self.report.add(Diagnostic { severity: Severity::Warning, ..error });
                }
                self.syntax_procedure(keyword, form)
            }
            Kind::Identifier(identifier) => {
                let binding = self.variable(*identifier, form)?;
                self.spelling.check(form, binding, &self.files.sources, &mut self.report);
                let kind = match binding {
                    Binding::Local(id) => ExprKind::Local(id),
                    Binding::Global(id) => ExprKind::Global(id),
                    Binding::Primitive(id) => ExprKind::Primitive(id),
                    _ => return Err(Reported),
                };
                Ok(Expr { kind, span: form.span })
            }
            Kind::Null if !self.bindings.top().is_classic() => Err(self.report.error_with_help(
                form,
                "`()` is not an expression",
                "the empty list is '()",
            )),
            Kind::Labelled(_, labelled) => Ok(self.expression(&labelled.car)),
            Kind::Cycle(_) => Err(self.report.error(form, "only quoted data may be circular")),
            _ => Ok(constant(self.datum(form)?, form.span)),
        }
    }

    /// The keyword that `form` is, where the dialect lets one be a value.
    fn keyword_as_value(&mut self, form: &Syntax) -> Option<Binding> {
        match self.bindings.top().is_classic().then(|| self.bindings.binding_of(form))?? {
            Binding::Core(core) if core.is_auxiliary() => None,
            binding => binding.is_syntax().then_some(binding),
        }
    }

    /// The variable that an identifier names, which is never syntax.
    fn variable(&mut self, identifier: Identifier, form: &Syntax) -> Outcome<Binding> {
        let found = self.bindings.resolve(identifier);
        let Some(entry) = found.entry else {
            return Ok(Binding::Global(self.unbound.mention(found, form.span, &mut self.bindings)));
        };
        let message = || format!("`{identifier}` is syntax, not a variable");
        match entry.binding {
            Binding::Core(core) => Err(self.report.misshapen(core, form, message())),
            Binding::Added(id) => {
                Err(self.report.misshapen(self.added_form(id).shape, form, message()))
            }
            Binding::Macro(_) => Err(self.report.error(form, message())),
            import if entry.is_imported => {
                Ok(self.bindings.imported_variable(found.environment, found.identifier, import))
            }
            binding => Ok(binding),
        }
    }

    fn application(&mut self, operator: &Syntax, form: &Syntax) -> Outcome<Expr> {
        if !form.is_list() {
            return Err(self.report.error(form, "a call cannot have a dot in it"));
        }
        if let Some(name @ ("import" | "define-library")) = form.head_name()
            && self.bindings.binding_of(operator).is_none()
        {
            return Err(self
                .report
                .error(form, format!("`{name}` belongs at a program's top level")));
        }
        let operator = self.expression(operator);
        let inspects = self.inspects_keywords(&operator);
        let operands = form.after(1).elements().map(|operand| {
            match inspects.then(|| self.keyword_as_value(operand)).flatten() {
                Some(keyword) => self.syntax_procedure(keyword, operand),
                None => Ok(self.expression(operand)),
            }
        });
        Ok(call(operator, operands.collect::<Outcome<_>>()?, form.span))
    }

    /// Whether `operator` is a built-in procedure that programs are expected to pass keywords to.
    fn inspects_keywords(&self, operator: &Expr) -> bool {
        let ExprKind::Global(id) = operator.kind else { return false };
        let variables = &self.bindings.variables;
        match variables.behind_copy(id) {
            Binding::Primitive(id) => {
                variables.known_primitive(KnownPrimitive::IsProcedure) == Some(id)
            }
            Binding::Global(id) => {
                let added = self.extensions.iter().flat_map(|it| it.keyword_inspectors());
                let mut inspectors = [IS_SYNTAX_PROCEDURE, PRETTY_PRINT].iter().chain(added);
                inspectors.any(|it| it.is(variables.global(id)))
            }
            _ => false,
        }
    }

    /// A call of a primitive that the expansion of `form` needs.
    pub(crate) fn primitive_call(
        &mut self,
        known: KnownPrimitive,
        operands: Vec<Expr>,
        form: &Syntax,
    ) -> Outcome<Expr> {
        let Some(id) = self.bindings.variables.known_primitive(known) else {
            let message = format!("this needs the primitive `{}`", known.name());
            return Err(self.report.error(form, message));
        };
        Ok(call(Expr { kind: ExprKind::Primitive(id), span: form.span }, operands, form.span))
    }

    fn added_expression(&mut self, id: AddedFormId, form: &Syntax) -> Outcome<Expr> {
        let added = self.added_form(id);
        self.report.operands(added.shape, form)?;
        added.expand.ok_or_else(|| self.definition_for_expression(form))?(self, form)
    }

    fn core_expression(&mut self, core: CoreForm, form: &Syntax) -> Outcome<Expr> {
        let operands = self.report.operands(core, form)?;
        let expand = match core {
            CoreForm::Quote => Self::quote,
            CoreForm::Quasiquote => Self::quasiquote,
            CoreForm::Features => Self::feature_list,
            CoreForm::SyntaxError => Self::syntax_error,
            CoreForm::Lambda => Self::lambda,
            CoreForm::NamedLambda => Self::named_lambda,
            CoreForm::CaseLambda => Self::case_lambda,
            CoreForm::SyntaxLambda | CoreForm::NamedSyntaxLambda => Self::syntax_lambda_value,
            CoreForm::CompiledProgram => Self::compiled_program_call,
            CoreForm::Set => Self::assignment,
            CoreForm::If => Self::if_form,
            CoreForm::When | CoreForm::Unless => Self::when_or_unless,
            CoreForm::And | CoreForm::Or => Self::and_or_or,
            CoreForm::Cond => Self::cond,
            CoreForm::Case => Self::case,
            CoreForm::Let => Self::let_form,
            CoreForm::LetStar => Self::let_star,
            CoreForm::Letrec | CoreForm::LetrecStar => Self::letrec,
            CoreForm::LetSyntax | CoreForm::LetrecSyntax => Self::let_syntax,
            CoreForm::Do => Self::do_loop,
            CoreForm::Begin | CoreForm::CondExpand | CoreForm::Include | CoreForm::IncludeCi => {
                Self::splicing_expression
            }
            CoreForm::Define
            | CoreForm::DefineMacro
            | CoreForm::DefineMutable
            | CoreForm::DefineShared
            | CoreForm::DefineSyntax
            | CoreForm::DefineRecordType => Self::misplaced_definition,
            CoreForm::Arrow
            | CoreForm::Ellipsis
            | CoreForm::Else
            | CoreForm::SyntaxRules
            | CoreForm::Underscore
            | CoreForm::Unquote
            | CoreForm::UnquoteSplicing => Self::misplaced_keyword,
        };
        expand(self, Use { core, form, operands: &operands })
    }

    fn assignment(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let &[target, value] = operands else { return Err(self.report.malformed(core, form)) };
        self.assign(core, target, form, |this| Ok(this.expression(value)))
    }

    fn assign(
        &mut self,
        core: CoreForm,
        target: &Syntax,
        form: &Syntax,
        value: impl FnOnce(&mut Self) -> Outcome<Expr>,
    ) -> Outcome<Expr> {
        let Some(identifier) = target.identifier() else {
            return Err(self.report.misshapen(core, target, "only a variable can be assigned"));
        };
        let variable = self.variable(identifier, target);
        let value = Box::new(value(self)?);
        let kind = match variable? {
            Binding::Local(id) => {
                self.bindings.variables[id].assigned = true;
                ExprKind::SetLocal(id, value)
            }
            Binding::Global(id)
                if self.bindings.variables[id].mutability == Mutability::Constant =>
            {
                let message = format!("the built-in `{identifier}` cannot be assigned");
                let help = "a library's variable that changes is made with `define-mutable`";
                return Err(self.report.error_with_help(target, message, help));
            }
            Binding::Global(id) => ExprKind::SetGlobal(id, value),
            _ => {
                return Err(self
                    .report
                    .error(target, format!("`{identifier}` cannot be assigned")));
            }
        };
        Ok(Expr { kind, span: form.span })
    }

    fn syntax_lambda_value(&mut self, Use { form, .. }: Use) -> Outcome<Expr> {
        let binding = self.syntax_lambda(form).ok_or(Reported)?;
        self.syntax_procedure(binding, form)
    }

    fn compiled_program_call(&mut self, Use { core, form, .. }: Use) -> Outcome<Expr> {
        let global = self.bindings.variables.new_global(Symbol::new(core.name()));
        self.bindings.mark_defined(global);
        self.compiled_program = Some((global, form.span));
        Ok(call_global(global, Vec::new(), form.span))
    }

    fn splicing_expression(&mut self, Use { core, form, .. }: Use) -> Outcome<Expr> {
        let forms = self.spliced_forms(core, form)?;
        Ok(self.commands(&forms.iter().collect::<Vec<_>>(), form))
    }

    fn misplaced_definition(&mut self, Use { form, .. }: Use) -> Outcome<Expr> {
        self.branch_definition(form).unwrap_or_else(|| Err(self.definition_for_expression(form)))
    }

    fn definition_for_expression(&mut self, form: &Syntax) -> Reported {
        let help = "definitions go at the top level, or in the body of a procedure or `let`";
        self.report.error_with_help(form, "a definition stands where an expression is needed", help)
    }

    fn misplaced_keyword(&mut self, Use { core, form, .. }: Use) -> Outcome<Expr> {
        let message = format!("`{}` is out of place", core.name());
        Err(self.report.error_with_help(
            form,
            message,
            format!("it is used as in {}", Shape::from(core).usage),
        ))
    }
}

/// A use of a core form.
#[derive(Clone, Copy)]
struct Use<'s> {
    core: CoreForm,
    form: &'s Syntax,
    operands: &'s [&'s Syntax],
}
