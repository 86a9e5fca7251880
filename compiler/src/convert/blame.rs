//! Decides which procedure each piece of code names in its errors. See [`caper_abi::blame`].
//!
//! The code of a public procedure such as `list-tail` names that. A *helper*, which is any library
//! procedure that the reference does not list, takes the name of whatever called it.

use caper_syntax::tree::{Expr, ExprKind, GlobalId as Global, Lambda, Program};
use caper_syntax::{Span, Symbol};
use rustc_hash::FxHashSet;

use super::run_order::is_lambda;
use super::{Context, Converter};
use crate::cps::*;
use crate::primitives::Primitives;

/// For each of the library's globals, the blame of the procedure that it is defined as.
pub(super) fn of_globals(source: &Program, primitives: &Primitives) -> Vec<Blame> {
    let own = source.globals.iter().map(|it| Blame::public(it.is_public.then_some(it.name)));
    let mut blames: Vec<Blame> = own.collect();
    let private = private_names(source);
    for form in &source.body {
        let ExprKind::Define(Global(id), value) = &form.kind else { continue };
        let (global, own) = (&source.globals[*id as usize], blames[*id as usize]);
        blames[*id as usize] = match value.kind {
            ExprKind::Primitive(id) => {
                let primitive = primitives.get(id).blame();
                if primitive.is_public { primitive } else { own }
            }
            _ if !global.built_in => own,
            // A helper that has been given the name of a public procedure or macro stands for that.
            ExprKind::Lambda(Lambda { name: Some(name), .. }) if name != global.name => {
                if private.contains(&name) { own } else { Blame::public(Some(name)) }
            }
            // The library that exports the first name may not have been loaded.
            ExprKind::Global(Global(first)) => {
                let first = first as usize;
                if own.is_public && !blames[first].is_public {
                    blames[first] = Blame::public(Some(source.globals[first].name));
                }
                blames[first]
            }
            _ => own,
        };
    }
    blames
}

fn private_names(source: &Program) -> FxHashSet<Symbol> {
    let names = |is_public: bool| -> FxHashSet<Symbol> {
        let globals = source.globals.iter().filter(|it| it.built_in && it.is_public == is_public);
        globals.map(|global| global.name).collect()
    };
    &names(false) - &names(true)
}

impl Converter<'_> {
    /// For a lambda inside a definition. One that is returned, or made by the definition itself, may
    /// reach the program. Any other is there to be called on its maker's behalf.
    pub(super) fn blame_of_lambda(&self, context: Context) -> Blame {
        let Blame { name, .. } = self.at.blame;
        match context {
            _ if self.at.function == FunctionId::TOP_LEVEL => self.at.blame,
            Context::Pass(Label::RETURN) => Blame::public(name),
            _ => Blame { name, is_public: false },
        }
    }

    /// If `expr` names a helper, converts that again as if the current definition had written it.
    pub(super) fn namesake(&mut self, expr: &Expr) -> Option<Atom> {
        let ExprKind::Global(global) = expr.kind else { return None };
        let helper = self.globals.procedure(global)?.expr;
        if !is_lambda(helper) || self.source.globals[global.0 as usize].is_public {
            return None;
        }
        let id = self.program.add_function(Function::default());
        self.procedure(id, helper, self.at.blame, None);
        Some(Atom::Procedure(id))
    }

    /// In the program's own code, `culprit` is the procedure that it calls there.
    pub(super) fn origin(&mut self, span: Span, culprit: Option<Symbol>) -> OriginId {
        self.origin_naming(span, culprit, Named::default())
    }

    pub(super) fn origin_of_call(
        &mut self,
        operator: &Expr,
        first_operand: Option<&Expr>,
        span: Span,
    ) -> OriginId {
        let (written, operator) = self.library_procedure(operator).unwrap_or_default();
        let handed = first_operand.filter(|_| self.source.sources.is_built_in(span));
        let first_operand = handed.and_then(|it| self.library_procedure(it)?.1);
        self.origin_naming(span, written, Named { operator, first_operand })
    }

    /// If it is one of the library's procedures: the name that is written if that is public, and the
    /// procedure's own, which differs where it has two.
    fn library_procedure(&self, expr: &Expr) -> Option<(Option<Symbol>, Option<Symbol>)> {
        match expr.kind {
            ExprKind::Primitive(id) => {
                let Blame { name, .. } = self.primitives.get(id).blame();
                Some((name, name))
            }
            ExprKind::Global(id) => {
                let global = Some(&self.source.globals[id.0 as usize]).filter(|it| it.built_in)?;
                let helper = self.globals.procedure(id).map(|_| global.name);
                Some((
                    global.is_public.then_some(global.name),
                    self.blames[id.0 as usize].name.or(helper),
                ))
            }
            _ => None,
        }
    }

    fn origin_naming(&mut self, span: Span, culprit: Option<Symbol>, named: Named) -> OriginId {
        let (span, blame) = match self.source.sources.is_built_in(span) {
            true => (None, self.at.blame),
            false => (Some(span), Blame::public(culprit)),
        };
        // With `within`, the library's differs from no origin at all, so inlining gives it a position.
        self.program.origins.add(Origin {
            span,
            blame,
            named,
            within: self.at.within,
            ..Origin::default()
        })
    }
}
