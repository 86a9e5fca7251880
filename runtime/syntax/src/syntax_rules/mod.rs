//! `syntax-rules`: compiling a macro's rules, and rewriting a use of the macro by them.
//!
//! Each rule is compiled once, into a [`pattern`] that fills numbered *slots* and a [`template`]
//! that reads them. With the rule `((_ a b ...) (list b ... a))`, the use `(m 1 2 3)` puts `1` in
//! slot 0 and `(2 3)` in slot 1, and the template then builds `(list 2 3 1)`.

mod pattern;
mod template;

use std::rc::Rc;

use self::pattern::{Matcher, Pattern, PatternCompiler};
use self::template::{Template, TemplateCompiler, Transcriber};
use crate::bindings::{Bindings, Home};
use crate::core_form::CoreForm;
use crate::limits::MAX_EXPANSION_SIZE;
use crate::report::{Outcome, Report, Reported, collect_all};
use crate::syntax::{Identifier, Mark, Syntax};
use crate::{Sources, Span, Symbol};

const CORE: CoreForm = CoreForm::SyntaxRules;

pub(crate) struct Rules {
    rules: Vec<Rule>,
    home: Home,
    is_built_in: bool,
}

struct Rule {
    /// For the form without its keyword.
    pattern: Pattern,
    pattern_span: Span,
    template: Template,
    slot_count: usize,
    /// The different marks that the template's identifiers have.
    marks: Vec<Mark>,
}

/// What a pattern variable has matched.
#[derive(Clone, Default)]
enum Match {
    #[default]
    Nothing,
    One(Syntax),
    Many(Rc<[Match]>),
    /// The elements of a proper list, which a template can pass on without copying.
    Elements(Syntax),
}

/// The identifiers that are special in one `syntax-rules`.
struct Keywords<'b> {
    /// As they are where it is written.
    bindings: &'b Bindings,
    ellipsis: Option<Identifier>,
    literals: Vec<Identifier>,
}

impl Keywords<'_> {
    fn is_ellipsis(&self, form: &Syntax) -> bool {
        form.identifier().is_some_and(|identifier| {
            let is_ellipsis = match self.ellipsis {
                Some(ellipsis) => identifier == ellipsis,
                None => self.bindings.is_keyword(form, CoreForm::Ellipsis),
            };
            is_ellipsis && !self.literals.contains(&identifier)
        })
    }
}

impl Rule {
    fn compile(rule: &Syntax, keywords: &Keywords, report: &mut Report) -> Outcome<Rule> {
        let Some(&[whole_pattern, template]) = rule.list().as_deref() else {
            return Err(report.misshapen(CORE, rule, "a rule is a pattern and one template"));
        };
        let Some((_, pattern)) = whole_pattern.split() else {
            let message = "a pattern is a list that starts with the keyword";
            return Err(report.error(whole_pattern, message));
        };
        let (pattern, variables) = PatternCompiler::run(report, keywords, pattern)?;
        let (template, slot_count, marks) =
            TemplateCompiler::run(report, keywords, &variables, template)?;
        Ok(Rule { pattern, pattern_span: whole_pattern.span, template, slot_count, marks })
    }
}

impl Rules {
    /// Compiles a whole `syntax-rules` form, which stands where `bindings` now are.
    pub fn compile(
        form: &Syntax,
        bindings: &Bindings,
        sources: &Sources,
        report: &mut Report,
    ) -> Outcome<Rules> {
        let operands = report.operands(CORE, form)?;
        let ellipsis = operands.first().and_then(|first| first.identifier());
        let [literals, rules @ ..] = &operands[usize::from(ellipsis.is_some())..] else {
            return Err(report.malformed(CORE, form));
        };
        let names =
            literals.list().and_then(|list| list.into_iter().map(Syntax::identifier).collect());
        let literals =
            names.ok_or_else(|| report.misshapen(CORE, literals, "expected a list of literals"))?;
        let keywords = Keywords { bindings, ellipsis, literals };
        let rules = collect_all(rules.iter().map(|rule| Rule::compile(rule, &keywords, report)))?;
        Ok(Rules { rules, home: bindings.here(), is_built_in: sources.is_built_in(form.span) })
    }

    /// Rewrites `form`, a use of the macro under the name `keyword`, by the first rule that matches.
    pub fn rewrite(
        &self,
        form: &Syntax,
        keyword: Symbol,
        bindings: &mut Bindings,
        sources: &Sources,
        report: &mut Report,
    ) -> Outcome<Syntax> {
        let mut slots = Vec::new();
        for rule in &self.rules {
            slots.resize(slots.len().max(rule.slot_count), Match::Nothing);
            let mut matcher = Matcher { bindings, home: self.home, slots: &mut slots, work: 0 };
            let (is_match, work) = (matcher.matches(&rule.pattern, form.after(1)), matcher.work);
            report.spend(form, work)?;
            if !is_match {
                continue;
            }
            let mut transcriber = Transcriber {
                slots,
                marks: rule.marks.iter().map(|&it| bindings.new_mark(self.home, it)).collect(),
                macro_use: report.written_use(form, keyword),
                span: self.is_built_in.then_some(form.span),
                work: 0,
            };
            let expansion = transcriber.build(&rule.template);
            report.spend(form, transcriber.work)?;
            return match expansion {
                Some(expansion) if expansion.size() <= MAX_EXPANSION_SIZE => Ok(expansion),
                None if transcriber.work <= MAX_EXPANSION_SIZE => {
                    let message =
                        format!("`{keyword}` repeats parts together that differ in length");
                    Err(report.error(form, message))
                }
                _ => Err(report.halt_for_size(form, keyword)),
            };
        }
        Err(self.no_rule_matches(form, keyword, sources, report))
    }

    #[cold]
    fn no_rule_matches(
        &self,
        form: &Syntax,
        keyword: Symbol,
        sources: &Sources,
        report: &mut Report,
    ) -> Reported {
        const MAX_SHOWN: usize = 4;
        let message = format!("no rule of `{keyword}` matches this form");
        let shapes = self.rules.iter().map(|rule| {
            let written = sources.text(rule.pattern_span);
            let words: Vec<&str> = written.split_whitespace().collect();
            let shape = words.join(" ");
            match shape.strip_prefix("(_") {
                Some(rest) if rest.starts_with([' ', ')']) => Some(format!("({keyword}{rest}")),
                _ => shape.starts_with(&format!("({keyword}")).then_some(shape),
            }
        });
        match shapes.collect::<Option<Vec<String>>>() {
            Some(shapes)
                if (1..=MAX_SHOWN).contains(&shapes.len()) && shapes.concat().len() < 200 =>
            {
                report.error_with_help(
                    form,
                    message,
                    format!("the form is {}", shapes.join(" or ")),
                )
            }
            _ => report.error(form, message),
        }
    }
}
