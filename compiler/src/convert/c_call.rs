//! Converts `%c-call`, whose operands [`caper_abi::c`] describes, into a direct call of a C function.

use caper_abi::c::Passing;
use caper_syntax::tree::{Expr, ExprKind};
use caper_syntax::{Constant, Symbol};

use super::Converter;
use crate::cps::*;

impl Converter<'_> {
    /// Converts nothing unless the name and the passings are literals, as `(caper ffi)` makes them.
    pub(super) fn direct_c_call(&mut self, operands: &[Expr], origin: OriginId) -> Option<Atom> {
        let [name, result, arguments @ ..] = operands else { return None };
        let ExprKind::Constant(Constant::String(name)) = &name.kind else { return None };
        let arguments = arguments.as_chunks().0;
        let function = CFunction {
            name: Symbol::new(Some(name).filter(|name| is_linkable(name))?),
            result: passing(result)?,
            parameters: arguments.iter().map(|[how, _]| passing(how)).collect::<Option<_>>()?,
        };
        let function: &CFunction = Box::leak(Box::new(function));
        let args: Vec<Atom> = arguments.iter().map(|[_, value]| self.value(value)).collect();
        let result = self.emit(Op::CallC(function), &args, origin);
        if function.result != Passing::Text {
            return Some(result);
        }
        Some(self.emit(Op::Runtime(self.primitives.playing(Role::CTextResult)), &[result], origin))
    }

    /// Leaves it to the runtime to find the function, as the interpreter does.
    pub(super) fn c_call_by_name(&mut self, args: &[Atom], origin: OriginId) -> Atom {
        let operands = args[2..].iter().rfold(Atom::NULL, |rest, &first| {
            self.emit(Op::Make(Shape::Pair), &[first, rest], origin)
        });
        let call = Op::Runtime(self.primitives.playing(Role::CallCByName));
        self.emit(call, &[args[0], args[1], operands], origin)
    }
}

/// Whether it is an identifier in C, and not one that the executable itself defines.
fn is_linkable(name: &str) -> bool {
    name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !matches!(name, "" | "main")
        && !name.starts_with("caper_")
}

fn passing(operand: &Expr) -> Option<Passing> {
    let ExprKind::Constant(Constant::Symbol(name)) = operand.kind else { return None };
    Passing::from_name(name.as_str())
}
