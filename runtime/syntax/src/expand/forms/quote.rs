//! The forms that turn syntax into data: `quote`, `quasiquote` and their like. Whatever part of a
//! quasiquotation has nothing to evaluate stays a constant:
//!
//! ```scheme
//! `(a ,b ,@c d e)                                     ; becomes
//! (cons 'a (cons b (%append c '(d e))))
//! ```

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Use;
use crate::Constant;
use crate::core_form::CoreForm;
use crate::expand::Expander;
use crate::known::KnownPrimitive;
use crate::report::Outcome;
use crate::syntax::{Kind, Label, Syntax};
use crate::tree::Expr;
use crate::tree::build::constant;

/// A run of more constants than this is appended as one list, to keep the code small.
const MAX_CONSED_CONSTANTS: usize = 8;

/// How much of a form a message shows.
const MAX_EXCERPT: usize = 200;

/// An element of a list in a quasiquotation.
enum Part<'s> {
    /// Elements with nothing to evaluate in them.
    Fixed(Vec<&'s Syntax>),
    One(Expr),
    Spliced(Expr),
}

fn list(items: Vec<Constant>, tail: Constant) -> Constant {
    if items.is_empty() { tail } else { Constant::List(items.into(), Rc::new(tail)) }
}

impl Expander<'_> {
    pub(super) fn quote(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let [datum] = operands else { return Err(self.report.malformed(core, form)) };
        let value = self.evaluation.originals.of(datum).map_or_else(|| self.datum(datum), Ok)?;
        Ok(constant(value, form.span))
    }

    pub(super) fn feature_list(&mut self, Use { form, .. }: Use) -> Outcome<Expr> {
        let features = self.features().into_iter().map(Constant::Symbol).collect();
        Ok(constant(list(features, Constant::Null), form.span))
    }

    pub(super) fn syntax_error(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let Some(text) = operands.first().and_then(|message| message.string()) else {
            return Err(self.report.malformed(core, form));
        };
        let mut message = text.to_owned();
        for irritant in &operands[1..] {
            let written = self.datum(irritant)?.to_string();
            let excerpt = &written[..written.floor_char_boundary(MAX_EXCERPT)];
            message += &format!(" {excerpt}{}", if excerpt == written { "" } else { "…" });
        }
        Err(self.report.error(form, message))
    }

    /// Strips a form of its positions and marks.
    pub(in crate::expand) fn datum(&mut self, form: &Syntax) -> Outcome<Constant> {
        self.labelled_datum(form, &mut FxHashMap::default())
    }

    fn labelled_datum(
        &mut self,
        form: &Syntax,
        labels: &mut FxHashMap<Label, u32>,
    ) -> Outcome<Constant> {
        self.deeper(form, 1, |this| {
            Ok(match &form.kind {
                Kind::Identifier(identifier) => Constant::Symbol(identifier.symbol),
                Kind::Null => Constant::Null,
                Kind::Literal(literal) => Constant::clone(literal),
                Kind::Pair(_) => {
                    let items = this.data(form.elements(), labels)?;
                    list(items, this.labelled_datum(form.tail(), labels)?)
                }
                Kind::Vector(_) => {
                    let elements = form.vector_elements();
                    let elements = elements.iter().flat_map(Syntax::elements);
                    Constant::Vector(this.data(elements, labels)?.into())
                }
                Kind::Labelled(label, _) | Kind::Cycle(label) if labels.contains_key(label) => {
                    Constant::Reference(labels[label])
                }
                Kind::Labelled(label, labelled) => {
                    let number = labels.len() as u32;
                    labels.insert(*label, number);
                    Constant::Labelled(number, Rc::new(this.labelled_datum(&labelled.car, labels)?))
                }
                Kind::Cycle(_) => {
                    return Err(this.report.error(form, "this cycle leads out of its constant"));
                }
                Kind::Unread(_) => {
                    let form = this.files.read_fully(form, &mut this.report)?;
                    this.labelled_datum(&form, labels)?
                }
            })
        })
    }

    fn data<'s>(
        &mut self,
        forms: impl Iterator<Item = &'s Syntax>,
        labels: &mut FxHashMap<Label, u32>,
    ) -> Outcome<Vec<Constant>> {
        forms.map(|form| self.labelled_datum(form, labels)).collect()
    }

    pub(super) fn quasiquote(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let [template] = operands else { return Err(self.report.malformed(core, form)) };
        match self.quasi(template, 0)? {
            Some(expr) => Ok(expr),
            None => Ok(constant(self.datum(template)?, form.span)),
        }
    }

    /// The code that builds `template`, or `None` if it is a constant. `nesting` counts the
    /// quasiquotations around it, beyond the outermost.
    fn quasi(&mut self, template: &Syntax, nesting: usize) -> Outcome<Option<Expr>> {
        self.deeper(template, 1, |this| {
            if let Some(elements) = template.vector_elements() {
                let Some(list) = this.quasi_list(&elements, nesting, false)? else {
                    return Ok(None);
                };
                return this
                    .primitive_call(KnownPrimitive::ListToVector, vec![list], template)
                    .map(Some);
            }
            match (this.quotation(template), nesting) {
                (Some((CoreForm::Unquote, operand)), 0) => Ok(Some(this.expression(operand))),
                (Some((CoreForm::UnquoteSplicing, _)), 0) => {
                    Err(this.report.error(template, "`,@` can splice only into a list or a vector"))
                }
                (Some((CoreForm::Quasiquote, _)), _) => {
                    this.quasi_list(template, nesting + 1, false)
                }
                (_, 1..) if this.unquotation(template).is_some() => {
                    this.quasi_list(template, nesting - 1, false)
                }
                _ if template.split().is_some() => this.quasi_list(template, nesting, true),
                _ => Ok(None),
            }
        })
    }

    /// The keyword and the operand, if `form` is a quasiquotation or an unquotation.
    fn quotation<'s>(&self, form: &'s Syntax) -> Option<(CoreForm, &'s Syntax)> {
        let (keyword, rest) = form.split().filter(|_| form.length() == 2 && form.is_list())?;
        let mut cores =
            [CoreForm::Unquote, CoreForm::UnquoteSplicing, CoreForm::Quasiquote].into_iter();
        Some((cores.find(|&core| self.bindings.is_keyword(keyword, core))?, rest.split()?.0))
    }

    /// The keyword, if `form` is an unquotation. As an element it may have any number of operands,
    /// which is what the inner `,@` of `,@,@` leaves behind.
    fn unquotation(&self, form: &Syntax) -> Option<CoreForm> {
        let (keyword, _) = form.split().filter(|_| form.is_list())?;
        let mut cores = [CoreForm::Unquote, CoreForm::UnquoteSplicing].into_iter();
        cores.find(|&core| self.bindings.is_keyword(keyword, core))
    }

    fn add_element<'s>(
        &mut self,
        element: &'s Syntax,
        nesting: usize,
        parts: &mut Vec<Part<'s>>,
    ) -> Outcome<()> {
        if let Some(core) = self.unquotation(element).filter(|_| nesting == 0) {
            let part = if core == CoreForm::Unquote { Part::One } else { Part::Spliced };
            let operands = element.after(1).elements();
            parts.extend(operands.map(|operand| part(self.expression(operand))));
            if element.length() == 1 {
                parts.push(Part::Spliced(constant(Constant::Null, element.span)));
            }
            return Ok(());
        }
        match (self.quasi(element, nesting)?, parts.last_mut()) {
            (Some(value), _) => parts.push(Part::One(value)),
            (None, Some(Part::Fixed(run))) => run.push(element),
            (None, _) => parts.push(Part::Fixed(vec![element])),
        }
        Ok(())
    }

    /// If `may_have_tail`, `(a unquote b)` is taken as `(a . ,b)`.
    fn quasi_list(
        &mut self,
        list: &Syntax,
        nesting: usize,
        may_have_tail: bool,
    ) -> Outcome<Option<Expr>> {
        let mut parts = Vec::new();
        let mut rest = list;
        while let Some((element, after)) = rest.split()
            && !(may_have_tail && self.quotation(rest).is_some())
        {
            self.deeper(element, parts.len(), |this| {
                this.add_element(element, nesting, &mut parts)
            })?;
            rest = after;
        }
        let built = match self.deeper(rest, parts.len(), |this| this.quasi(rest, nesting))? {
            Some(tail) => tail,
            None if matches!(parts[..], [] | [Part::Fixed(_)]) => return Ok(None),
            None => self.quasi_ending(&mut parts, rest)?,
        };
        parts.into_iter().try_rfold(built, |built, part| self.prepend(part, built, list)).map(Some)
    }

    /// Joins a constant `tail` to the last part, where that saves copying.
    fn quasi_ending(&mut self, parts: &mut Vec<Part>, tail: &Syntax) -> Outcome<Expr> {
        let labels = &mut FxHashMap::default();
        let run = match parts.pop() {
            Some(Part::Spliced(last)) if tail.is_null() => return Ok(last),
            Some(Part::Fixed(run)) => self.data(run.into_iter(), labels)?,
            other => {
                parts.extend(other);
                Vec::new()
            }
        };
        Ok(constant(list(run, self.labelled_datum(tail, labels)?), tail.span))
    }

    fn prepend(&mut self, part: Part, rest: Expr, whole: &Syntax) -> Outcome<Expr> {
        match part {
            Part::One(element) => {
                self.primitive_call(KnownPrimitive::Cons, vec![element, rest], whole)
            }
            Part::Spliced(elements) => {
                self.primitive_call(KnownPrimitive::Append, vec![elements, rest], whole)
            }
            Part::Fixed(run) if run.len() > MAX_CONSED_CONSTANTS => {
                let run = self.data(run.into_iter(), &mut FxHashMap::default())?;
                self.prepend(
                    Part::Spliced(constant(list(run, Constant::Null), whole.span)),
                    rest,
                    whole,
                )
            }
            Part::Fixed(run) => run.into_iter().try_rfold(rest, |rest, element| {
                let element = constant(self.datum(element)?, element.span);
                self.prepend(Part::One(element), rest, whole)
            }),
        }
    }
}
