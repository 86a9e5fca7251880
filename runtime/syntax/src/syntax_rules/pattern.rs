//! `syntax-rules` patterns: compiling them, and matching forms against them.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Keywords, Match};
use crate::Constant;
use crate::bindings::{Bindings, Home};
use crate::core_form::CoreForm;
use crate::report::{Outcome, Report};
use crate::syntax::{Identifier, Kind, Syntax};

pub(super) enum Pattern {
    Anything,
    Variable(usize),
    Literal(Identifier),
    Constant(Rc<Constant>),
    Null,
    List(Box<ListPattern>),
    Vector(Box<Pattern>),
}

/// `(before ... repeated <ellipsis> after ... . tail)`
pub(super) struct ListPattern {
    before: Vec<Pattern>,
    /// With the slots of the variables in it.
    repeated: Option<(Pattern, Range<usize>)>,
    after: Vec<Pattern>,
    tail: Pattern,
}

pub(super) struct PatternVariable {
    pub slot: usize,
    /// The ellipses that it is under, numbered, outermost first.
    pub ellipses: Vec<usize>,
}

pub(super) type PatternVariables = FxHashMap<Identifier, PatternVariable>;

pub(super) struct PatternCompiler<'c> {
    report: &'c mut Report,
    keywords: &'c Keywords<'c>,
    variables: PatternVariables,
    ellipses: Vec<usize>,
    ellipsis_count: usize,
}

impl<'c> PatternCompiler<'c> {
    pub fn run(
        report: &'c mut Report,
        keywords: &'c Keywords<'c>,
        form: &Syntax,
    ) -> Outcome<(Pattern, PatternVariables)> {
        report.check_depth(form)?;
        let variables = PatternVariables::default();
        let mut compiler =
            PatternCompiler { report, keywords, variables, ellipses: vec![], ellipsis_count: 0 };
        Ok((compiler.pattern(form)?, compiler.variables))
    }

    fn pattern(&mut self, form: &Syntax) -> Outcome<Pattern> {
        if let Some(elements) = form.vector_elements() {
            return Ok(Pattern::Vector(Box::new(self.pattern(&elements)?)));
        }
        match &form.kind {
            Kind::Identifier(identifier) => self.identifier(*identifier, form),
            Kind::Null => Ok(Pattern::Null),
            Kind::Literal(constant) => Ok(Pattern::Constant(constant.clone())),
            Kind::Pair(_) => self.list(form),
            _ => Err(self.report.error(form, "a pattern cannot hold datum labels")),
        }
    }

    fn identifier(&mut self, identifier: Identifier, form: &Syntax) -> Outcome<Pattern> {
        if self.keywords.literals.contains(&identifier) {
            return Ok(Pattern::Literal(identifier));
        } else if self.keywords.is_ellipsis(form) {
            return Err(self.report.error(form, format!("`{identifier}` must follow a pattern")));
        } else if self.keywords.bindings.is_keyword(form, CoreForm::Underscore) {
            return Ok(Pattern::Anything);
        }
        self.report.spend(form, self.ellipses.len())?;
        let slot = self.variables.len();
        let variable = PatternVariable { slot, ellipses: self.ellipses.clone() };
        if self.variables.insert(identifier, variable).is_some() {
            let message = format!("`{identifier}` appears twice in this pattern");
            return Err(self.report.error(form, message));
        }
        Ok(Pattern::Variable(slot))
    }

    fn list(&mut self, form: &Syntax) -> Outcome<Pattern> {
        let (mut before, mut repeated, mut after) = (Vec::new(), None, Vec::new());
        let mut elements = form.elements().peekable();
        while let Some(element) = elements.next() {
            match elements.next_if(|next| self.keywords.is_ellipsis(next)) {
                None if repeated.is_none() => before.push(self.pattern(element)?),
                None => after.push(self.pattern(element)?),
                Some(second) if repeated.is_some() => {
                    return Err(self.report.error(second, "a list may repeat only one pattern"));
                }
                Some(_) => {
                    let first_slot = self.variables.len();
                    self.ellipsis_count += 1;
                    self.ellipses.push(self.ellipsis_count);
                    repeated = Some((self.pattern(element)?, first_slot..self.variables.len()));
                    self.ellipses.pop();
                }
            }
        }
        let tail = self.pattern(form.tail())?;
        Ok(Pattern::List(Box::new(ListPattern { before, repeated, after, tail })))
    }
}

pub(super) struct Matcher<'m> {
    pub bindings: &'m Bindings,
    pub home: Home,
    pub slots: &'m mut [Match],
    pub work: usize,
}

impl Matcher<'_> {
    pub fn matches(&mut self, pattern: &Pattern, form: &Syntax) -> bool {
        self.work += 1;
        match pattern {
            Pattern::Anything => true,
            Pattern::Variable(slot) => {
                self.slots[*slot] = Match::One(form.clone());
                true
            }
            Pattern::Literal(literal) => (form.identifier())
                .is_some_and(|used| self.bindings.matches_literal(used, *literal, self.home)),
            Pattern::Constant(wanted) => form.literal().is_some_and(|found| same(wanted, found)),
            Pattern::Null => form.is_null(),
            Pattern::List(list) => self.matches_list(list, form),
            Pattern::Vector(list) => {
                form.vector_elements().is_some_and(|elements| self.matches(list, &elements))
            }
        }
    }

    fn matches_list(&mut self, pattern: &ListPattern, form: &Syntax) -> bool {
        let Some(spare) = form.length().checked_sub(pattern.before.len() + pattern.after.len())
        else {
            return false;
        };
        let is_closed = matches!(pattern.tail, Pattern::Null);
        if is_closed && (!form.is_list() || spare > 0 && pattern.repeated.is_none()) {
            return false;
        }
        let mut elements = form.elements();
        if !pattern.before.iter().zip(&mut elements).all(|(part, form)| self.matches(part, form)) {
            return false;
        }
        match &pattern.repeated {
            None => {}
            Some((Pattern::Variable(slot), _)) if is_closed && pattern.after.is_empty() => {
                self.slots[*slot] = Match::Elements(elements.rest.clone());
                return true;
            }
            Some((part, slots)) => {
                let repeats = elements.by_ref().take(spare);
                if !self.matches_each(part, slots.clone(), repeats) {
                    return false;
                }
            }
        }
        pattern.after.iter().zip(&mut elements).all(|(part, form)| self.matches(part, form))
            && self.matches(&pattern.tail, elements.rest)
    }

    fn matches_each<'s>(
        &mut self,
        pattern: &Pattern,
        slots: Range<usize>,
        forms: impl Iterator<Item = &'s Syntax>,
    ) -> bool {
        let mut columns = vec![Vec::new(); slots.len()];
        for form in forms {
            if !self.matches(pattern, form) {
                return false;
            }
            for (column, slot) in columns.iter_mut().zip(&mut self.slots[slots.clone()]) {
                column.push(std::mem::take(slot));
            }
        }
        for (column, slot) in columns.into_iter().zip(&mut self.slots[slots]) {
            *slot = Match::Many(column.into());
        }
        true
    }
}

/// `equal?`, for constants with none inside them.
fn same(one: &Constant, other: &Constant) -> bool {
    match (one, other) {
        (Constant::Unspecified, Constant::Unspecified) => true,
        (Constant::Boolean(one), Constant::Boolean(other)) => one == other,
        (Constant::Character(one), Constant::Character(other)) => one == other,
        (Constant::Number(one), Constant::Number(other)) => one == other,
        (Constant::String(one), Constant::String(other)) => one == other,
        (Constant::Bytevector(one), Constant::Bytevector(other)) => one == other,
        _ => false,
    }
}
