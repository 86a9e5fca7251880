//! Converts calls. The operator is evaluated first, then the operands from left to right.

use caper_abi::program::Failure;
use caper_syntax::tree::{Expr, ExprKind};
use caper_syntax::{Span, Symbol};

use super::procedure::arities;
use super::{Context, Converter};
use crate::cps::*;
use crate::primitives::{Expected, Primitive};

impl Converter<'_> {
    pub(super) fn call(
        &mut self,
        operator: &Expr,
        operands: &[Expr],
        span: Span,
        context: Context,
    ) -> Atom {
        let origin = self.origin_of_call(operator, operands.first(), span);
        if let Some(primitive) = self.called_primitive(operator, operands.len()) {
            return self.primitive_call(primitive, operands, origin, context);
        }
        let mut args = vec![self.value(operator)];
        args.extend(operands.iter().map(|operand| self.value(operand)));

        if let Some((name, arities)) = self.known_arities(operator)
            && !arities.iter().any(|arity| arity.accepts(operands.len()))
        {
            let origin = self.origin(span, Some(name));
            let expected = Arity::describe(&arities);
            self.warn(origin, format!("expected {expected}, but got {}", operands.len()));
            let fail = Op::fail(Failure::ArgumentCount, &expected);
            let nothing = self.emit(fail, &[Atom::count(operands.len())], origin);
            return self.deliver(nothing, context);
        }
        if !matches!(args[0], Atom::Procedure(_)) {
            self.expect(Expected::PROCEDURE, args[0], origin);
        }
        self.compute(ExitKind::Call(Callee::Value), &args, origin, context)
    }

    /// The primitive that a call can be converted as.
    fn called_primitive(&mut self, operator: &Expr, operand_count: usize) -> Option<Primitive> {
        let id = match operator.kind {
            ExprKind::Primitive(id) => id,
            ExprKind::Global(global) => {
                let id = self.globals.procedure(global)?.open_coded?;
                self.check_defined(global, operator.span);
                id
            }
            _ => return None,
        };
        Some(self.primitives.get(id)).filter(|it| it.arity().accepts(operand_count))
    }

    fn known_arities(&self, operator: &Expr) -> Option<(Symbol, Vec<Arity>)> {
        match operator.kind {
            ExprKind::Primitive(id) => {
                let primitive = self.primitives.get(id);
                Some((Symbol::new(primitive.name), vec![primitive.arity()]))
            }
            ExprKind::Global(id) => {
                let name = self.source.globals[id.0 as usize].name;
                Some((name, arities(self.globals.procedure(id)?.expr)?))
            }
            _ => None,
        }
    }
}
