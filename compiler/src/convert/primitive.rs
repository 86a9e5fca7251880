//! Converts a call of a primitive into its checks and its operation.

use caper_abi::primitive::Effect;
use caper_abi::program::Failure;
use caper_abi::types::Types;
use caper_syntax::tree::Expr;

use super::{Context, Converter};
use crate::cps::*;
use crate::primitives::{Access, CHARACTER, Expansion, Operand, number_operand, sequence_operand};
use crate::types::Fact;

/// An object of more operands than this is built piece by piece. Otherwise every call among them would
/// have to save all the values before it.
const MOST_PENDING_OPERANDS: usize = 64;

impl Converter<'_> {
    pub(super) fn primitive_call(
        &mut self,
        expansion: Expansion,
        operands: &[Expr],
        origin: OriginId,
        context: Context,
    ) -> Atom {
        match (expansion, context) {
            (Expansion::Test(Test::Is(Types::FALSE), _), Context::Branch(yes, no)) => {
                self.convert(&operands[0], Context::Branch(no, yes))
            }
            (Expansion::List | Expansion::Make(Shape::Vector | Shape::Values), _)
                if operands.len() > MOST_PENDING_OPERANDS =>
            {
                let mut result = self.long_list(operands, origin);
                let conversions: &[&str] = match expansion {
                    Expansion::List => &[],
                    Expansion::Make(Shape::Vector) => &["%list->vector"],
                    _ => &["%list->vector", "%vector->values"],
                };
                for name in conversions {
                    result =
                        self.emit(Op::Runtime(self.primitives.runtime(name)), &[result], origin);
                }
                self.deliver(result, context)
            }
            (Expansion::Namesake, _) if let Some(copy) = self.namesake(&operands[0]) => {
                self.deliver(copy, context)
            }
            (Expansion::CallC, _) if let Some(result) = self.direct_c_call(operands, origin) => {
                self.deliver(result, context)
            }
            _ => {
                let args: Vec<Atom> = operands.iter().map(|operand| self.value(operand)).collect();
                self.primitive(expansion, &args, origin, context)
            }
        }
    }

    /// Collects the values backwards, and then reverses them in a loop.
    fn long_list(&mut self, operands: &[Expr], origin: OriginId) -> Atom {
        let cons = Op::Make(Shape::Pair);
        let backwards = operands.iter().fold(Atom::NULL, |earlier, operand| {
            let value = self.value(operand);
            self.emit(cons, &[value, earlier], origin)
        });
        let [head, step, done] = [2, 0, 0].map(|count| self.new_cont(count));
        self.cont().exit = Exit::jump(head, &[backwards, Atom::NULL]);
        let rest = self.resume_at(head);
        let list = self.cont().parameters[1].into();
        self.branch(Test::Is(Types::NULL), &[rest], done, step, origin);
        self.at.label = step;
        let [first, rest] =
            [Place::Car, Place::Cdr].map(|it| self.emit(Op::Load(it), &[rest], origin));
        let longer = self.emit(cons, &[first, list], origin);
        self.cont().exit = Exit::jump(head, &[rest, longer]);
        self.at.label = done;
        list
    }

    pub(super) fn primitive(
        &mut self,
        expansion: Expansion,
        args: &[Atom],
        origin: OriginId,
        context: Context,
    ) -> Atom {
        let result = match expansion {
            Expansion::Test(test, _) => return self.test(test, args, origin, context),
            Expansion::Compare(relation) => return self.compare(relation, args, origin, context),
            Expansion::Arithmetic(op) => return self.arithmetic(op, args, origin, context),
            Expansion::Runtime(primitive @ Runtime(declared)) => match declared.effect {
                Effect::Pure | Effect::Impure => self.emit(Op::Runtime(primitive), args, origin),
                Effect::Control | Effect::Capture => {
                    let call = ExitKind::Call(Callee::Control(primitive));
                    return self.compute(call, args, origin, context);
                }
            },
            Expansion::Constant(value) => value,
            Expansion::CallC => self.c_call_by_name(args, origin),
            Expansion::OpenCoded => args[1],
            Expansion::Namesake => args[0],
            Expansion::Plain(op, _) => self.emit(op, args, origin),
            Expansion::Checked(operand, op, _) => {
                self.expect(operand, args[0], origin);
                self.emit(op, args, origin)
            }
            Expansion::Indexed(sequence, access) => self.indexed(sequence, access, args, origin),
            Expansion::List => args.iter().rfold(Atom::NULL, |rest, &first| {
                self.emit(Op::Make(Shape::Pair), &[first, rest], origin)
            }),
            Expansion::Make(Shape::Values) if args.len() == 1 => args[0],
            Expansion::Make(shape) => self.emit(Op::Make(shape), args, origin),
        };
        self.deliver(result, context)
    }

    pub(super) fn expect(&mut self, operand: Operand, value: Atom, origin: OriginId) {
        self.foresee(operand, value, origin);
        self.emit(Op::expect(operand.0, operand.1), &[value], origin);
    }

    /// Warns of a constant that will fail its check.
    fn foresee(&mut self, (types, description): Operand, value: Atom, origin: OriginId) {
        if let Some(fact) =
            Fact::of_constant(value, |id| Fact::of_literal(&self.program.literals[id]))
            && !fact.types.overlaps(types)
        {
            self.warn(origin, format!("expected {description}, but got {}", fact.types.noun()));
        }
    }

    fn indexed(&mut self, of: Sequence, access: Access, args: &[Atom], origin: OriginId) -> Atom {
        self.expect(sequence_operand(of), args[0], origin);
        let length = self.emit(Op::Length(of), &args[..1], origin);
        let in_range = Op::Check(Test::Index, Complaint::new(Failure::Index, ""));
        self.emit(in_range, &[args[1], length], origin);
        if access == Access::Read {
            return self.emit(Op::Load(Place::Element(of)), args, origin);
        }
        if of == Sequence::String {
            self.expect(CHARACTER, args[2], origin);
        } else if of == Sequence::Bytevector {
            let is_byte = Op::Check(Test::Index, Complaint::new(Failure::Expected, "a byte"));
            self.emit(is_byte, &[args[2], Atom::fixnum(256)], origin);
        }
        self.emit(Op::Store(Place::Element(of)), args, origin)
    }

    fn arithmetic(&mut self, op: Arithmetic, args: &[Atom], origin: OriginId, to: Context) -> Atom {
        args.iter().for_each(|&arg| self.foresee(number_operand(Types::NUMBER), arg, origin));
        args.iter().enumerate().skip(1).fold(args[0], |so_far, (position, &next)| {
            let context = if position + 1 == args.len() { to } else { Context::Value };
            self.compute(ExitKind::Arithmetic(op), &[so_far, next], origin, context)
        })
    }

    /// More than two arguments are checked beforehand, since the comparisons may not get to them all.
    fn compare(
        &mut self,
        relation: Relation,
        args: &[Atom],
        origin: OriginId,
        to: Context,
    ) -> Atom {
        let operand = number_operand(relation.operand_types());
        for &arg in args {
            self.foresee(operand, arg, origin);
            if args.len() > 2 {
                for (types, description) in [number_operand(Types::NUMBER), operand] {
                    self.emit(Op::expect(types, description), &[arg], origin);
                }
            }
        }
        self.decide(to, |this, yes, no| {
            for (position, pair) in args.windows(2).enumerate() {
                let next = if position + 2 == args.len() { yes } else { this.new_cont(0) };
                this.branch(Test::Compare(relation), pair, next, no, origin);
                this.at.label = next;
            }
        })
    }

    pub(super) fn test(
        &mut self,
        test: Test,
        args: &[Atom],
        origin: OriginId,
        to: Context,
    ) -> Atom {
        self.decide(to, |this, yes, no| this.branch(test, args, yes, no, origin))
    }

    /// Makes a boolean out of code that branches, if the context needs one.
    fn decide(&mut self, context: Context, branch: impl FnOnce(&mut Self, Label, Label)) -> Atom {
        let target = match context {
            Context::Branch(yes, no) => {
                branch(self, yes, no);
                return Atom::UNSPECIFIED;
            }
            Context::Pass(target) => target,
            Context::Value => self.new_cont(1),
        };
        let (yes, no) = (self.new_cont(0), self.new_cont(0));
        branch(self, yes, no);
        for (label, answer) in [(yes, Atom::TRUE), (no, Atom::FALSE)] {
            self.at.label = label;
            self.deliver(answer, Context::Pass(target));
        }
        if matches!(context, Context::Value) { self.resume_at(target) } else { Atom::UNSPECIFIED }
    }
}
