//! Expressions: variables, calls, and the dispatch to each core form.

mod alter;
mod binding;
mod body;
mod branch_definition;
mod conditional;
mod procedure;
mod quote;
mod record;
mod structure;

pub(super) use alter::AlterState;
pub(super) use branch_definition::BranchDefinitions;

use super::Expander;
use super::core_form::CoreForm;
use super::environment::Binding;
use super::errors::{Outcome, Reported};
use crate::syntax::{Identifier, Kind, Syntax};
use crate::tree::{Expr, ExprKind, GlobalId, LetrecKind, LocalId};
use crate::{Constant, Diagnostic, Severity, Span, Symbol};

pub(super) fn constant(value: Constant, span: Span) -> Expr {
    Expr { kind: ExprKind::Constant(value), span }
}

fn unspecified(span: Span) -> Expr {
    constant(Constant::Unspecified, span)
}

fn local(id: LocalId, span: Span) -> Expr {
    Expr { kind: ExprKind::Local(id), span }
}

pub(super) fn call(operator: Expr, operands: Vec<Expr>, span: Span) -> Expr {
    Expr { kind: ExprKind::Call(Box::new(operator), operands), span }
}

pub(super) fn call_global(procedure: GlobalId, span: Span) -> Expr {
    call(Expr { kind: ExprKind::Global(procedure), span }, Vec::new(), span)
}

pub(super) fn branch(test: Expr, consequent: Expr, alternative: Expr, span: Span) -> Expr {
    Expr { kind: ExprKind::If(Box::new(test), Box::new(consequent), Box::new(alternative)), span }
}

fn bind(bindings: Vec<(LocalId, Expr)>, body: Expr, span: Span) -> Expr {
    if bindings.is_empty() {
        body
    } else {
        Expr { kind: ExprKind::Let(bindings, Box::new(body)), span }
    }
}

fn bind_recursively(
    kind: LetrecKind,
    bindings: Vec<(LocalId, Expr)>,
    body: Expr,
    span: Span,
) -> Expr {
    if bindings.is_empty() {
        return body;
    }
    Expr { kind: ExprKind::Letrec(kind, bindings, Box::new(body)), span }
}

fn sequence(mut steps: Vec<Expr>, span: Span) -> Expr {
    if steps.len() > 1 {
        return Expr { kind: ExprKind::Sequence(steps), span };
    }
    steps.pop().unwrap_or(unspecified(span))
}

/// Gives a procedure the name that it is being bound to, if it has none.
fn named(mut value: Expr, name: Symbol) -> Expr {
    if let ExprKind::Lambda(lambda) = &mut value.kind {
        lambda.name.get_or_insert(name);
    }
    value
}

impl Expander<'_> {
    /// Expands an expression. An error in it is reported, and leaves an unspecified value.
    pub(super) fn expression(&mut self, form: &Syntax) -> Expr {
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
            match self.binding_of(head) {
                Some(Binding::Macro(id)) => expansion = Some(self.expand_macro(id, form)?),
                Some(Binding::Core(core)) => return self.core_expression(core, form),
                Some(operator) if self.sees_scope(operator) && form.is_list() => {
                    return self.call_in_scope(form);
                }
                _ => return self.application(head, form),
            }
        }
    }

    fn simple_expression(&mut self, form: &Syntax) -> Outcome<Expr> {
        match &form.kind {
            Kind::Identifier(identifier) if let Some(keyword) = self.keyword_as_value(form) => {
                if self.procedural(Some(keyword)).is_none() {
                    let error =
                        self.diagnostic(form, format!("`{identifier}` is syntax, not a variable"));
                    self.report.add(Diagnostic { severity: Severity::Warning, ..error });
                }
                self.syntax_procedure(keyword, form)
            }
            Kind::Identifier(identifier) => {
                let binding = self.variable(*identifier, form)?;
                self.check_spelling(form, binding);
                let kind = match binding {
                    Binding::Local(id) => ExprKind::Local(id),
                    Binding::Global(id) => ExprKind::Global(id),
                    Binding::Primitive(id) => ExprKind::Primitive(id),
                    Binding::Macro(_) | Binding::Core(_) => return Err(Reported),
                };
                Ok(Expr { kind, span: form.span })
            }
            Kind::Null if !self.top().is_classic => Err(self.error_with_help(
                form,
                "`()` is not an expression",
                "the empty list is '()",
            )),
            Kind::Labelled(_, labelled) => Ok(self.expression(&labelled.car)),
            Kind::Cycle(_) => Err(self.error(form, "only quoted data may be circular")),
            _ => Ok(constant(self.datum(form)?, form.span)),
        }
    }

    /// The keyword that `form` is, where the dialect lets one be a value.
    fn keyword_as_value(&mut self, form: &Syntax) -> Option<Binding> {
        match self.top().is_classic.then(|| self.binding_of(form))?? {
            Binding::Core(core) if core.is_auxiliary() => None,
            binding => binding.is_syntax().then_some(binding),
        }
    }

    /// The variable that an identifier names, which is never syntax.
    fn variable(&mut self, identifier: Identifier, form: &Syntax) -> Outcome<Binding> {
        let found = self.resolve(identifier);
        let Some(entry) = found.entry else {
            return Ok(Binding::Global(self.unbound_global(found, form.span)));
        };
        let message = || format!("`{identifier}` is syntax, not a variable");
        match entry.binding {
            Binding::Core(core) => Err(self.misshapen(core, form, message())),
            Binding::Macro(_) => Err(self.error(form, message())),
            import if entry.is_imported => {
                self.note_mention(import);
                Ok(self.imported_variable(found.environment, found.identifier, import))
            }
            binding => Ok(binding),
        }
    }

    fn application(&mut self, operator: &Syntax, form: &Syntax) -> Outcome<Expr> {
        if !form.is_list() {
            return Err(self.error(form, "a call cannot have a dot in it"));
        }
        if let Some(name @ ("import" | "define-library")) = form.head_name()
            && self.binding_of(operator).is_none()
        {
            return Err(self.error(form, format!("`{name}` belongs at a program's top level")));
        }
        let operator = self.expression(operator);
        let inspects = matches!(form.head_name(), Some("syntax-procedure?" | "procedure?" | "pp"));
        let operands = form.after(1).elements().map(|operand| {
            match inspects.then(|| self.keyword_as_value(operand)).flatten() {
                Some(keyword) => self.syntax_procedure(keyword, operand),
                None => Ok(self.expression(operand)),
            }
        });
        Ok(call(operator, operands.collect::<Outcome<_>>()?, form.span))
    }

    /// A call of a primitive that a core form's expansion needs.
    pub(super) fn primitive_call(
        &mut self,
        name: &str,
        operands: Vec<Expr>,
        form: &Syntax,
    ) -> Outcome<Expr> {
        let Some(&id) = self.primitives.get(&Symbol::new(name)) else {
            return Err(self.error(form, format!("this needs the primitive `{name}`")));
        };
        Ok(call(Expr { kind: ExprKind::Primitive(id), span: form.span }, operands, form.span))
    }

    fn core_expression(&mut self, core: CoreForm, form: &Syntax) -> Outcome<Expr> {
        let operands = self.operands(core, form)?;
        let expand = match core {
            CoreForm::Quote => Self::quote,
            CoreForm::Quasiquote => Self::quasiquote,
            CoreForm::Features => Self::feature_list,
            CoreForm::SyntaxError => Self::syntax_error,
            CoreForm::Lambda => Self::lambda,
            CoreForm::NamedLambda => Self::named_lambda,
            CoreForm::CaseLambda => Self::case_lambda,
            CoreForm::SyntaxLambda | CoreForm::NamedSyntaxLambda => Self::syntax_lambda_value,
            CoreForm::Documentation => Self::documentation,
            CoreForm::FindOperation => Self::find_operation,
            CoreForm::Method => Self::method,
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
            | CoreForm::DefineShared
            | CoreForm::DefineStruct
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
        let &[target, value] = operands else { return Err(self.malformed(core, form)) };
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
            return Err(self.misshapen(core, target, "only a variable can be assigned"));
        };
        let variable = self.variable(identifier, target);
        let value = Box::new(value(self)?);
        let kind = match variable? {
            Binding::Local(id) => {
                self.locals[id.0 as usize].assigned = true;
                ExprKind::SetLocal(id, value)
            }
            Binding::Global(id) => ExprKind::SetGlobal(id, value),
            _ => return Err(self.error(target, format!("`{identifier}` cannot be assigned"))),
        };
        Ok(Expr { kind, span: form.span })
    }

    fn syntax_lambda_value(&mut self, Use { form, .. }: Use) -> Outcome<Expr> {
        let binding = self.syntax_lambda(form).ok_or(Reported)?;
        self.syntax_procedure(binding, form)
    }

    fn compiled_program_call(&mut self, Use { core, form, .. }: Use) -> Outcome<Expr> {
        let global = self.new_global(Symbol::new(core.name()));
        self.mark_defined(global);
        self.compiled_program = Some((global, form.span));
        Ok(call(Expr { kind: ExprKind::Global(global), span: form.span }, Vec::new(), form.span))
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
        self.error_with_help(form, "a definition stands where an expression is needed", help)
    }

    fn misplaced_keyword(&mut self, Use { core, form, .. }: Use) -> Outcome<Expr> {
        let message = format!("`{}` is out of place", core.name());
        Err(self.error_with_help(form, message, format!("it is used as in {}", core.shape())))
    }
}

/// A use of a core form.
#[derive(Clone, Copy)]
struct Use<'s> {
    core: CoreForm,
    form: &'s Syntax,
    operands: &'s [&'s Syntax],
}
