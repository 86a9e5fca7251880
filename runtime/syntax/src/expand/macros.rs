//! Binding keywords to macros, and expanding a use of one.
//!
//! A macro is [`syntax-rules`](crate::syntax_rules) or [procedural](super::procedural). Every use of
//! either goes through [`Expander::expand_macro`].

use std::rc::Rc;

use super::Expander;
use super::procedural::Procedural;
use crate::Symbol;
use crate::bindings::{Binding, EnvironmentId, MacroId};
use crate::core_form::CoreForm;
use crate::other_schemes::MACROS;
use crate::report::{Outcome, Reported};
use crate::syntax::Syntax;
use crate::syntax_rules::Rules;

#[derive(Clone)]
pub(crate) enum Macro {
    Rules(Rc<Rules>),
    Procedural(Procedural),
    /// The definition of a top-level macro that is not made until its first use.
    Unread(Syntax, EnvironmentId),
    /// Its definition had an error, so its uses are dropped.
    Faulty,
}

impl Expander<'_> {
    pub(super) fn new_macro(&mut self, definition: Outcome<Macro>) -> Binding {
        self.macros.push(definition.unwrap_or(Macro::Faulty));
        Binding::Macro(MacroId(self.macros.len() as u32 - 1))
    }

    pub(crate) fn unread_macro(&mut self, definition: &Syntax) -> Binding {
        self.new_macro(Ok(Macro::Unread(definition.clone(), self.bindings.current())))
    }

    /// What a keyword is bound to by a transformer: `syntax-rules`, `syntax-lambda`, another
    /// keyword, or a macro use that expands to one of these.
    pub(super) fn transformer(&mut self, form: &Syntax) -> Binding {
        let mut form = form.clone();
        let outcome = loop {
            let alias = self.bindings.binding_of(&form).filter(|binding| binding.is_syntax());
            if let Some(binding) = alias.or_else(|| self.syntax_lambda(&form)) {
                return binding;
            }
            match self.bindings.head_of(&form) {
                Some(Binding::Core(CoreForm::SyntaxRules)) => {
                    let Expander { bindings, files, report, .. } = self;
                    let rules = Rules::compile(&form, bindings, &files.sources, report);
                    break rules.map(|rules| Macro::Rules(Rc::new(rules)));
                }
                Some(Binding::Macro(id)) => match self.expand_macro(id, &form) {
                    Ok(expansion) => form = expansion,
                    Err(reported) => break Err(reported),
                },
                _ => {
                    break Err(self.report.error_with_help(
                        &form,
                        "expected `syntax-rules`",
                        MACROS,
                    ));
                }
            }
        };
        self.new_macro(outcome)
    }

    /// Makes the macro, if that has been put off.
    fn read_macro(&mut self, id: MacroId) {
        let Macro::Unread(definition, environment) = self.macros[id.0 as usize].clone() else {
            return;
        };
        self.macros[id.0 as usize] = Macro::Faulty;
        let made = self.at_top_of(environment, |this| {
            let definition = this.files.read_fully(&definition, &mut this.report)?;
            match this.report.operands(CoreForm::DefineSyntax, &definition)?[..] {
                _ if definition.head_name() == Some(CoreForm::DefineMacro.name()) => {
                    Ok(this.define_macro(&definition)?.1)
                }
                [_, transformer] => Ok(this.transformer(transformer)),
                _ => Err(this.report.malformed(CoreForm::DefineSyntax, &definition)),
            }
        });
        if let Ok(Binding::Macro(made)) = made {
            self.macros[id.0 as usize] = self.macros[made.0 as usize].clone();
        }
    }

    /// Makes every macro that has been put off, to find any errors in them.
    pub(crate) fn read_all_macros(&mut self) {
        for id in 0..self.macros.len() as u32 {
            self.report.renew_allowance();
            self.read_macro(MacroId(id));
        }
    }

    /// One step of expansion of `form`, whose head is the macro's keyword.
    pub(super) fn expand_macro(&mut self, id: MacroId, form: &Syntax) -> Outcome<Syntax> {
        self.report.count_macro_step(form)?;
        let keyword = form.split().and_then(|(head, _)| head.symbol());
        let keyword = keyword.unwrap_or_else(|| Symbol::new("macro"));
        self.read_macro(id);
        let Expander { macros, bindings, files, report, .. } = self;
        match macros[id.0 as usize] {
            Macro::Rules(ref rules) => {
                rules.rewrite(form, keyword, bindings, &files.sources, report)
            }
            Macro::Procedural(procedural) => self.transform(procedural, form, keyword),
            _ if report.has_errors() => Err(Reported),
            _ => Err(report.error(form, format!("the definition of `{keyword}` had an error"))),
        }
    }
}
