//! Macros whose transformers are procedures: `syntax-lambda`, `named-syntax-lambda` and
//! `define-macro`.
//!
//! ```scheme
//! (define-macro (unless* test body) (list 'if test #f body))
//! ```
//!
//! The transformer is the value of a hidden global, which an [`Evaluator`](super::Evaluator) defines
//! when the macro is first used. It sees plain data, and so is not hygienic. A name in its result keeps
//! the meaning that it has in the use, if it is there. Any other is looked up where the keyword stands.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::macros::Macro;
use super::{Definition, Expander};
use crate::bindings::{Binding, MacroId};
use crate::core_form::CoreForm;
use crate::known::{KnownPrimitive, NUMBERED_ENVIRONMENT};
use crate::libraries::{Deferred, Schedule};
use crate::limits::MAX_EXPANSION_SIZE;
use crate::report::Outcome;
use crate::syntax::{Identifier, Kind, Mark, Syntax};
use crate::tree::build::{call_global, constant};
use crate::tree::{Expr, GlobalId};
use crate::{Constant, Diagnostic, Span, Symbol};

#[derive(Clone, Copy)]
pub(crate) struct Procedural {
    transformer: GlobalId,
    /// Whether it takes the form's operands, and not the whole form and an environment.
    takes_operands: bool,
    name: Option<Symbol>,
    source: Span,
}

impl Expander<'_> {
    pub(super) fn procedural(&self, binding: Option<Binding>) -> Option<(MacroId, Procedural)> {
        let Some(Binding::Macro(id)) = binding else { return None };
        match self.macros[id.0 as usize] {
            Macro::Procedural(procedural) => Some((id, procedural)),
            _ => None,
        }
    }

    /// The macro that `form` makes, if it is a `syntax-lambda` or a `named-syntax-lambda`.
    pub(super) fn syntax_lambda(&mut self, form: &Syntax) -> Option<Binding> {
        let Binding::Core(core @ (CoreForm::SyntaxLambda | CoreForm::NamedSyntaxLambda)) =
            self.bindings.head_of(form)?
        else {
            return None;
        };
        let made = self.report.operands(core, form).and_then(|operands| {
            let [header, body @ ..] = &operands[..] else {
                return Err(self.report.malformed(core, form));
            };
            let (name, formals) = match (core, header.split()) {
                (CoreForm::SyntaxLambda, _) => (None, *header),
                (_, Some((name, formals))) => (name.symbol(), formals),
                _ => return Err(self.report.malformed(core, form)),
            };
            self.new_procedural(name, false, form, |this| {
                this.procedure(core, name, formals, body, form)
            })
        });
        Some(self.new_macro(made))
    }

    /// The name that a `define-macro` binds, and the macro.
    pub(super) fn define_macro(&mut self, form: &Syntax) -> Outcome<(Identifier, Binding)> {
        const CORE: CoreForm = CoreForm::DefineMacro;
        let operands = self.report.operands(CORE, form)?;
        let target = operands.first().map(|&target| target.split().map_or(target, |parts| parts.0));
        let Some(name) = target.and_then(Syntax::identifier).filter(|_| operands.len() > 1) else {
            return Err(self.report.malformed(CORE, form));
        };
        let made =
            self.new_procedural(Some(name.symbol), true, form, |this| this.define_value(form));
        Ok((name, self.new_macro(made)))
    }

    /// The transformer runs before any local variable exists, so it sees only the top level.
    fn new_procedural(
        &mut self,
        name: Option<Symbol>,
        takes_operands: bool,
        form: &Syntax,
        expand: impl FnOnce(&mut Self) -> Outcome<Expr>,
    ) -> Outcome<Macro> {
        let environment = self.bindings.current();
        let value = Definition::expanded(self.at_top_of(environment, expand)?);
        let transformer =
            self.bindings.variables.new_global(name.unwrap_or_else(|| Symbol::new("transformer")));
        // It runs after the definitions that its expression needs, wherever they stand.
        self.deferred.add(transformer, Deferred { form: value, environment, order: usize::MAX });
        Ok(Macro::Procedural(Procedural { transformer, takes_operands, name, source: form.span }))
    }

    /// What `(define name value)` binds its name to, if the value is a macro. A procedural macro
    /// may expand to one, so a use of that is expanded, and left in `form`.
    pub(super) fn defined_macro(&mut self, form: &mut Syntax) -> Outcome<Option<Binding>> {
        loop {
            let Some(&[keyword, name, value]) = form.list().as_deref() else { return Ok(None) };
            if name.identifier().is_none() {
                return Ok(None);
            }
            let alias = self.bindings.binding_of(value).filter(|binding| binding.is_syntax());
            if let Some(binding) = alias
                .filter(|_| self.bindings.top().is_classic())
                .or_else(|| self.syntax_lambda(value))
            {
                return Ok(Some(binding));
            }
            let head = self.bindings.head_of(value);
            let Some((id, _)) = self.procedural(head) else { return Ok(None) };
            let parts = [keyword.clone(), name.clone(), self.expand_macro(id, value)?];
            *form = form.with_elements(parts.into_iter());
        }
    }

    /// The object that stands for a keyword where a value is wanted, as Inlab-Scheme allows.
    pub(super) fn syntax_procedure(&mut self, binding: Binding, form: &Syntax) -> Outcome<Expr> {
        let (name, source) = match self.procedural(Some(binding)) {
            Some((_, it)) => (it.name, self.files.sources.text(it.source)),
            None => (form.symbol(), ""),
        };
        let name = name.map_or(Constant::Boolean(false), Constant::Symbol);
        let operands = [name, Constant::String(source.into())];
        let operands = operands.map(|it| constant(it, form.span));
        self.primitive_call(KnownPrimitive::MakeSyntaxProcedure, operands.into(), form)
    }

    pub(super) fn transform(
        &mut self,
        procedural: Procedural,
        form: &Syntax,
        keyword: Symbol,
    ) -> Outcome<Syntax> {
        let Some(evaluator) = self.evaluation.evaluator else {
            self.evaluation.lacks_evaluator = true;
            let error = self.report.diagnostic(form, "a procedural macro cannot run here");
            return Err(self.report.halt(error));
        };
        let mut names = Names::default();
        let plain = self.plainly_named(form, &mut names)?;
        let mut operands = Vec::new();
        if !procedural.takes_operands {
            operands.push(constant(self.datum(&plain)?, form.span));
            operands.push(self.environment_object(form.span)?);
        } else if let Some(parts) = plain.after(1).list() {
            for part in parts {
                operands.push(constant(self.datum(part)?, form.span));
            }
        } else {
            let message = format!("a use of `{keyword}` cannot have a dot in it");
            return Err(self.report.error(form, message));
        }
        let call = call_global(procedural.transformer, operands, form.span);
        let forms = self.ready(Schedule::of(call));

        self.evaluation.transformers_running += 1;
        let result = evaluator.evaluate(self, forms);
        self.evaluation.transformers_running -= 1;
        let datum = result.map_err(|reason| {
            let error =
                self.report.diagnostic(form, format!("the macro `{keyword}` failed: {reason}"));
            self.report.add(Diagnostic { help: None, ..error })
        })?;

        let beside_keyword = form.split().and_then(|(head, _)| head.identifier());
        let mark = beside_keyword.map_or(Mark::NONE, |keyword| keyword.mark);
        let identify =
            |symbol| *names.identifiers.get(&symbol).unwrap_or(&Identifier { symbol, mark });
        let macro_use = self.report.written_use(form, keyword);
        let place = Syntax { kind: Kind::Null, span: form.span, macro_use };
        let expansion = self.datum_to_syntax(&datum, &place, &identify)?;
        if expansion.size() > MAX_EXPANSION_SIZE {
            return Err(self.report.halt_for_size(form, keyword));
        }
        Ok(expansion)
    }

    /// The code that makes the current top level's environment, as `eval` takes it.
    fn environment_object(&mut self, span: Span) -> Outcome<Expr> {
        let number = caper_number::Number::Small(self.bindings.current().0.into());
        let operands = vec![constant(Constant::Number(number), span)];
        Ok(call_global(self.known_variable(NUMBERED_ENVIRONMENT)?, operands, span))
    }

    /// Gives the different identifiers in `form` different names.
    fn plainly_named(&mut self, form: &Syntax, names: &mut Names) -> Outcome<Syntax> {
        self.deeper(form, 1, |this| match &form.kind {
            Kind::Identifier(identifier) => {
                Ok(form.with_kind(Kind::Identifier(names.of(*identifier).into())))
            }
            Kind::Pair(_) => {
                let items = form.elements().map(|item| this.plainly_named(item, names));
                let items = items.collect::<Outcome<Vec<Syntax>>>()?;
                Ok(form.with_list(items.into_iter(), this.plainly_named(form.tail(), names)?))
            }
            Kind::Vector(Some(pair)) => {
                let elements = form.with_kind(Kind::Pair(Rc::clone(pair)));
                Ok(this.plainly_named(&elements, names)?.into_vector())
            }
            _ => Ok(form.clone()),
        })
    }
}

/// The names that a transformer sees, and the identifiers that they stand for.
#[derive(Default)]
struct Names {
    identifiers: FxHashMap<Symbol, Identifier>,
}

impl Names {
    fn of(&mut self, identifier: Identifier) -> Symbol {
        if *self.identifiers.entry(identifier.symbol).or_insert(identifier) == identifier {
            return identifier.symbol;
        }
        let distinct = Symbol::new(&format!("{identifier} {}", identifier.mark.0));
        self.identifiers.insert(distinct, identifier);
        distinct
    }
}
