//! `syntax-rules` templates: compiling them, and filling them in.
//!
//! A variable may stand under more ellipses in the template than in the pattern. It then varies
//! with the innermost ones, as in R6RS systems, unless it is repeated together with a variable
//! that the pattern nests inside its own ellipses: then it keeps step with that, as in SRFI 149.

use super::pattern::{PatternVariable, PatternVariables};
use super::{Keywords, Match};
use crate::limits::MAX_EXPANSION_SIZE;
use crate::report::{Outcome, Report};
use crate::syntax::{Identifier, Kind, MacroUseId, Mark, Syntax};
use crate::{Span, Symbol};

pub(super) enum Template {
    Slot(usize),
    /// With the index of its mark among the rule's.
    Identifier(Symbol, usize, Span),
    Atom(Kind, Span),
    List(Vec<Element>, Box<Template>, Span),
    Vector(Box<Template>),
}

pub(super) enum Element {
    One(Template),
    Repeated(Vec<Driver>, Box<Element>),
}

/// On each turn of a repetition, the next of the matches in slot `from` is put in slot `to`.
#[derive(Clone, Copy)]
pub(super) struct Driver {
    from: usize,
    to: usize,
}

/// An ellipsis around the part of the template being compiled.
struct Repetition {
    repeated: Syntax,
    drivers: Vec<Driver>,
}

pub(super) struct TemplateCompiler<'c> {
    report: &'c mut Report,
    keywords: &'c Keywords<'c>,
    variables: &'c PatternVariables,
    repetitions: Vec<Repetition>,
    /// Inside `(... template)`, where the ellipsis is an ordinary identifier.
    is_escaped: bool,
    slot_count: usize,
    marks: Vec<Mark>,
}

impl<'c> TemplateCompiler<'c> {
    /// Returns the template, how many slots it needs, and the marks of its identifiers.
    pub fn run(
        report: &'c mut Report,
        keywords: &'c Keywords<'c>,
        variables: &'c PatternVariables,
        form: &Syntax,
    ) -> Outcome<(Template, usize, Vec<Mark>)> {
        report.check_depth(form)?;
        let mut compiler = TemplateCompiler {
            report,
            keywords,
            variables,
            repetitions: Vec::new(),
            is_escaped: false,
            slot_count: variables.len(),
            marks: Vec::new(),
        };
        Ok((compiler.template(form)?, compiler.slot_count, compiler.marks))
    }

    fn is_ellipsis(&self, form: &Syntax) -> bool {
        !self.is_escaped && self.keywords.is_ellipsis(form)
    }

    /// Whether `form` repeats what is before it. An ellipsis that was never imported is an ordinary
    /// identifier where nothing could repeat.
    fn repeats(&self, form: &Syntax) -> bool {
        let is_ordinary = || {
            self.keywords.ellipsis.is_none()
                && self.keywords.bindings.binding_of(form).is_none()
                && self.variables.values().all(|variable| variable.ellipses.is_empty())
        };
        self.is_ellipsis(form) && !is_ordinary()
    }

    fn template(&mut self, form: &Syntax) -> Outcome<Template> {
        if let Some(elements) = form.vector_elements() {
            return Ok(Template::Vector(Box::new(self.list(&elements)?)));
        }
        match &form.kind {
            Kind::Identifier(identifier) => self.identifier(*identifier, form),
            Kind::Pair(pair)
                if self.is_ellipsis(&pair.car) && form.length() == 2 && form.is_list() =>
            {
                self.is_escaped = true;
                let template = self.template(pair.cdr.split().map_or(&pair.cdr, |(only, _)| only));
                self.is_escaped = false;
                template
            }
            Kind::Pair(_) => self.list(form),
            kind => Ok(Template::Atom(kind.clone(), form.span)),
        }
    }

    fn identifier(&mut self, identifier: Identifier, form: &Syntax) -> Outcome<Template> {
        if let Some(variable) = self.variables.get(&identifier) {
            return self.variable(identifier, variable, form).map(Template::Slot);
        } else if self.repeats(form) {
            return Err(self.report.error(form, format!("`{identifier}` must follow a template")));
        }
        self.report.spend(form, self.marks.len())?;
        let index =
            self.marks.iter().position(|&mark| mark == identifier.mark).unwrap_or_else(|| {
                self.marks.push(identifier.mark);
                self.marks.len() - 1
            });
        Ok(Template::Identifier(identifier.symbol, index, form.span))
    }

    /// The slot that holds one match of `variable` at this point in the template.
    fn variable(
        &mut self,
        name: Identifier,
        variable: &PatternVariable,
        form: &Syntax,
    ) -> Outcome<usize> {
        let depth = variable.ellipses.len();
        let Some(excess) = self.repetitions.len().checked_sub(depth) else {
            let message = format!("`{name}` needs as many ellipses here as in the pattern");
            return Err(self.report.error(form, message));
        };
        let mut first = excess;
        if let (1.., 1.., Some(innermost)) = (excess, depth, self.repetitions.last()) {
            self.report.spend(form, innermost.repeated.size())?;
            if let Some(deeper) = self.nested_depth(variable, &innermost.repeated) {
                first = self.repetitions.len().saturating_sub(deeper);
            }
        }
        let mut slot = variable.slot;
        for Repetition { drivers, .. } in &mut self.repetitions[first..first + depth] {
            self.report.spend(form, drivers.len())?;
            slot = drivers
                .iter()
                .find(|driver| driver.from == slot)
                .copied()
                .unwrap_or_else(|| {
                    drivers.push(Driver { from: slot, to: self.slot_count });
                    self.slot_count += 1;
                    drivers[drivers.len() - 1]
                })
                .to;
        }
        Ok(slot)
    }

    /// The depth of a variable in `form` that the pattern nests inside `outer`'s ellipses.
    fn nested_depth(&self, outer: &PatternVariable, form: &Syntax) -> Option<usize> {
        if let Some(elements) = form.vector_elements() {
            return self.nested_depth(outer, &elements);
        } else if form.split().is_some() {
            return form
                .elements()
                .chain([form.tail()])
                .find_map(|part| self.nested_depth(outer, part));
        }
        let ellipses = &self.variables.get(&form.identifier()?)?.ellipses;
        (ellipses.len() > outer.ellipses.len() && ellipses.starts_with(&outer.ellipses))
            .then_some(ellipses.len())
    }

    fn list(&mut self, form: &Syntax) -> Outcome<Template> {
        let mut compiled = Vec::new();
        let mut elements = form.elements().peekable();
        while let Some(element) = elements.next() {
            let outer = self.repetitions.len();
            while elements.next_if(|next| self.repeats(next)).is_some() {
                self.repetitions
                    .push(Repetition { repeated: element.clone(), drivers: Vec::new() });
            }
            let mut part = Element::One(self.template(element)?);
            for Repetition { drivers, .. } in self.repetitions.drain(outer..).rev() {
                if drivers.is_empty() {
                    let message = "nothing in this repeats, though an ellipsis follows it";
                    return Err(self.report.error(element, message));
                }
                part = Element::Repeated(drivers, Box::new(part));
            }
            compiled.push(part);
        }
        Ok(Template::List(compiled, Box::new(self.template(form.tail())?), form.span))
    }
}

/// Fills in a template. It fails if lengths disagree, or if `work` passes the limit on size.
pub(super) struct Transcriber {
    pub slots: Vec<Match>,
    /// This use's fresh mark for each of the rule's.
    pub marks: Vec<Mark>,
    pub macro_use: MacroUseId,
    /// Replaces the template's own positions.
    pub span: Option<Span>,
    pub work: usize,
}

impl Transcriber {
    fn introduce(&self, kind: Kind, span: Span) -> Syntax {
        Syntax { kind, span: self.span.unwrap_or(span), macro_use: self.macro_use }
    }

    pub fn build(&mut self, template: &Template) -> Option<Syntax> {
        self.work += 1;
        Some(match template {
            Template::Slot(slot) => match &self.slots[*slot] {
                Match::One(form) => form.clone(),
                _ => return None,
            },
            &Template::Identifier(symbol, index, span) => self
                .introduce(Kind::Identifier(Identifier { symbol, mark: self.marks[index] }), span),
            Template::Atom(kind, span) => self.introduce(kind.clone(), *span),
            Template::Vector(list) => self.build(list)?.into_vector(),
            Template::List(elements, tail, span) => {
                let (elements, tail) = match self.shared_ending(elements, tail) {
                    Some(ending) => (&elements[..elements.len() - 1], ending),
                    None => (&elements[..], self.build(tail)?),
                };
                let mut items = Vec::with_capacity(elements.len());
                for element in elements {
                    self.add(element, &mut items)?;
                }
                let place = self.introduce(Kind::Null, *span);
                let list = place.with_list(items.into_iter(), tail);
                if list.is_list() { place.with_kind(list.kind) } else { list }
            }
        })
    }

    /// The matched list itself, if the template ends in `variable ...`.
    fn shared_ending(&self, elements: &[Element], tail: &Template) -> Option<Syntax> {
        if let (Some(Element::Repeated(drivers, inner)), Template::Atom(Kind::Null, _)) =
            (elements.last(), tail)
            && let ([driver], Element::One(Template::Slot(slot))) = (&drivers[..], &**inner)
            && driver.to == *slot
            && let Match::Elements(list) = &self.slots[driver.from]
        {
            return Some(list.clone());
        }
        None
    }

    fn add(&mut self, element: &Element, items: &mut Vec<Syntax>) -> Option<()> {
        let (drivers, inner) = match element {
            Element::One(template) => {
                items.push(self.build(template)?);
                return Some(());
            }
            Element::Repeated(drivers, inner) => (drivers, inner),
        };
        let count = turns(&self.slots[drivers[0].from]);
        self.work += count;
        let agree = drivers.iter().all(|driver| turns(&self.slots[driver.from]) == count);
        if !agree || self.work > MAX_EXPANSION_SIZE {
            return None;
        }
        let mut sources: Vec<Match> =
            drivers.iter().map(|driver| self.slots[driver.from].clone()).collect();
        for turn in 0..count {
            for (driver, source) in drivers.iter().zip(&mut sources) {
                self.slots[driver.to] = match source {
                    Match::Many(matches) => matches[turn].clone(),
                    Match::Elements(list) => {
                        let (first, rest) = list.split()?;
                        let first = Match::One(first.clone());
                        *list = rest.clone();
                        first
                    }
                    Match::One(_) | Match::Nothing => return None,
                };
            }
            self.add(inner, items)?;
        }
        Some(())
    }
}

fn turns(matched: &Match) -> usize {
    match matched {
        Match::Many(matches) => matches.len(),
        Match::Elements(list) => list.length(),
        Match::One(_) | Match::Nothing => 0,
    }
}
