//! Finds the values of `letrec` variables whose evaluation may capture a continuation, and so may
//! return a second time, as in `(letrec ((x (call/cc save))) ...)`. The second return must store into
//! the same variable, which therefore needs a cell. A program that cannot capture has none of these.
//!
//! It follows the calls of known procedures, and assumes the worst of any other call.

use caper_abi::primitive::Effect;
use caper_syntax::tree::{Expr, ExprKind, GlobalId, LocalId, PrimitiveId, Program};

use super::globals::Globals;
use super::run_order::{is_fixed_lambda, walk};
use crate::primitives::{Expansion, Primitives};

/// For each local, whether a `letrec` gives it a value that may return twice.
pub fn may_return_twice(source: &Program, globals: &Globals, primitives: &Primitives) -> Vec<bool> {
    let (locals, count) = (source.locals.len(), source.locals.len() + source.globals.len());
    let mut finder = Finder {
        source,
        globals,
        primitives,
        is_procedure: vec![false; locals],
        dependants: vec![Vec::new(); count],
        capturing: Vec::new(),
    };
    let mut captures = vec![false; count];
    if finder.program_captures() {
        source.body.iter().for_each(|form| finder.top_level_form(form));
    }
    while let Some(code) = finder.capturing.pop() {
        if !std::mem::replace(&mut captures[code], true) {
            finder.capturing.append(&mut finder.dependants[code]);
        }
    }
    (0..locals).map(|local| captures[local] && !finder.is_procedure[local]).collect()
}

/// The body of the procedure that a variable holds, or else the expression that gives its value.
/// Locals are numbered first, and then globals.
type Code = usize;

struct Finder<'a> {
    source: &'a Program,
    globals: &'a Globals<'a>,
    primitives: &'a Primitives,
    /// For each local, whether it only ever holds the lambda that it is bound to.
    is_procedure: Vec<bool>,
    /// For each piece of code, those that run it.
    dependants: Vec<Vec<Code>>,
    capturing: Vec<Code>,
}

impl Finder<'_> {
    fn effect(&self, id: PrimitiveId) -> Effect {
        match self.primitives.get(id).becomes {
            Expansion::Control(primitive) => primitive.effect,
            _ => Effect::Impure,
        }
    }

    fn program_captures(&self) -> bool {
        let mut found = false;
        for form in &self.source.body {
            walk(form, &mut |kind| {
                found |=
                    matches!(*kind, ExprKind::Primitive(id) if self.effect(id) == Effect::Capture);
            });
        }
        found
    }

    fn code_of(&self, GlobalId(id): GlobalId) -> Code {
        self.source.locals.len() + id as usize
    }

    fn top_level_form(&mut self, form: &Expr) {
        match form.kind {
            ExprKind::Define(id, _) if let Some(procedure) = self.globals.procedure(id) => {
                self.call(procedure.expr, Some(self.code_of(id)));
            }
            _ => self.expression(form, None),
        }
    }

    /// Notes that `within` calls the value of `operator`.
    fn call(&mut self, operator: &Expr, within: Option<Code>) {
        match operator.kind {
            ExprKind::Lambda(ref lambda) => {
                lambda.clauses.iter().for_each(|clause| self.expression(&clause.body, within));
            }
            ExprKind::RecordProcedure(_) => {}
            ExprKind::Primitive(id) if matches!(self.effect(id), Effect::Pure | Effect::Impure) => {
            }
            ExprKind::Local(LocalId(id)) if self.is_procedure[id as usize] => {
                self.dependants[id as usize].extend(within);
            }
            ExprKind::Global(id) if self.globals.procedure(id).is_some() => {
                let callee = self.code_of(id);
                self.dependants[callee].extend(within);
            }
            _ => {
                self.capturing.extend(within);
                self.expression(operator, within);
            }
        }
    }

    fn expression(&mut self, expr: &Expr, within: Option<Code>) {
        match &expr.kind {
            // Whatever calls it does not know what it is calling.
            ExprKind::Lambda(_) => self.call(expr, None),
            ExprKind::Call(operator, operands) => {
                self.call(operator, within);
                operands.iter().for_each(|operand| self.expression(operand, within));
            }
            ExprKind::Letrec(_, bindings, body) => {
                for (id, value) in bindings {
                    self.is_procedure[id.0 as usize] = is_fixed_lambda(self.source, *id, value);
                }
                for &(LocalId(id), ref value) in bindings {
                    if self.is_procedure[id as usize] {
                        self.call(value, Some(id as usize));
                    } else {
                        self.dependants[id as usize].extend(within);
                        self.expression(value, Some(id as usize));
                    }
                }
                self.expression(body, within);
            }
            _ => expr.for_each_child(|child| self.expression(child, within)),
        }
    }
}
