//! Turns data into syntax: what `eval` is given, and what a macro's transformer returns.
//!
//! `(eval (list 'quote items))` must return `items` itself, and not a copy. So the interpreter *holds*
//! each such value under a number, and [`Originals`] remembers which syntax stands for which.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::expand::Expander;
use crate::report::Outcome;
use crate::syntax::{Identifier, Kind, Label, Pair, Syntax};
use crate::{Constant, Symbol};

/// The lists and vectors that stand for values the interpreter holds. Quoting one yields that very
/// value. Each is kept alive here, so that no other takes its address.
#[derive(Default)]
pub(crate) struct Originals(FxHashMap<*const Pair, (Syntax, u32)>);

fn address(form: &Syntax) -> Option<*const Pair> {
    match &form.kind {
        Kind::Pair(pair) | Kind::Vector(Some(pair)) => Some(Rc::as_ptr(pair)),
        _ => None,
    }
}

impl Originals {
    pub fn of(&self, form: &Syntax) -> Option<Constant> {
        self.0.get(&address(form)?).map(|&(_, number)| Constant::Held(number, None))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl Expander<'_> {
    /// All of the result takes the position of `null`, which is an empty list.
    pub(crate) fn datum_to_syntax(
        &mut self,
        datum: &Constant,
        null: &Syntax,
        identify: &impl Fn(Symbol) -> Identifier,
    ) -> Outcome<Syntax> {
        let label = |number| Label(u32::MAX, number);
        self.deeper(null, 1, |this| {
            let mut list = |items: &[Constant], tail: &Constant| {
                let items = items.iter().map(|item| this.datum_to_syntax(item, null, identify));
                let items = items.collect::<Outcome<Vec<Syntax>>>()?;
                Ok(null.with_list(items.into_iter(), this.datum_to_syntax(tail, null, identify)?))
            };
            Ok(null.with_kind(match datum {
                Constant::List(items, tail) => return list(items, tail),
                Constant::Vector(items) => return Ok(list(items, &Constant::Null)?.into_vector()),
                Constant::Null => Kind::Null,
                Constant::Symbol(symbol) => Kind::Identifier(identify(*symbol)),
                Constant::Reference(number) => Kind::Cycle(label(*number)),
                Constant::Labelled(number, inner) => {
                    let inner = this.datum_to_syntax(inner, null, identify)?;
                    Kind::Labelled(label(*number), Pair::new(inner, null.clone()))
                }
                Constant::Held(number, Some(structure)) => {
                    let form = this.datum_to_syntax(structure, null, identify)?;
                    let original = address(&form).map(|at| (at, (form.clone(), *number)));
                    this.evaluation.originals.0.extend(original);
                    return Ok(form);
                }
                Constant::Held(..) if !this.evaluation.is_interpreting => {
                    let message = "a macro's result may hold only what can be written in source";
                    return Err(this.report.error(null, message));
                }
                _ => Kind::Literal(Rc::new(datum.clone())),
            }))
        })
    }
}
