//! Converts a call of a primitive into its checks and its operation.

use caper_abi::program::Failure;
use caper_abi::types::Types;
use caper_syntax::tree::Expr;

use super::{Context, Converter};
use crate::cps::*;
use crate::primitives::{Check, Expansion, Expected, Primitive};
use crate::types::Fact;

/// An object of more operands than this is built piece by piece. Otherwise every call among them would
/// have to save all the values before it.
const MOST_PENDING_OPERANDS: usize = 64;

impl Converter<'_> {
    pub(super) fn primitive_call(
        &mut self,
        primitive: Primitive,
        operands: &[Expr],
        origin: OriginId,
        context: Context,
    ) -> Atom {
        match (primitive.becomes, context) {
            (Expansion::Test(Test::Is(Types::FALSE)), Context::Branch(yes, no)) => {
                self.convert(&operands[0], Context::Branch(no, yes))
            }
            (Expansion::List | Expansion::Op(Op::Make(Shape::Vector | Shape::Values)), _)
                if operands.len() > MOST_PENDING_OPERANDS =>
            {
                let mut result = self.long_list(operands, origin);
                let conversions: &[Role] = match primitive.becomes {
                    Expansion::List => &[],
                    Expansion::Op(Op::Make(Shape::Vector)) => &[Role::ListToVector],
                    _ => &[Role::ListToVector, Role::VectorToValues],
                };
                for &role in conversions {
                    result =
                        self.emit(Op::Runtime(self.primitives.playing(role)), &[result], origin);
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
                self.primitive(primitive, &args, origin, context)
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
        primitive: Primitive,
        args: &[Atom],
        origin: OriginId,
        context: Context,
    ) -> Atom {
        for (&check, &arg) in primitive.checks.iter().zip(args) {
            self.check(check, arg, args[0], origin);
        }
        let result = match primitive.becomes {
            Expansion::Test(test) => return self.test(test, args, origin, context),
            Expansion::Compare(relation) => return self.compare(relation, args, origin, context),
            Expansion::Arithmetic(op) => return self.arithmetic(op, args, origin, context),
            Expansion::Control(primitive) => {
                let call = ExitKind::Call(Callee::Control(primitive));
                return self.compute(call, args, origin, context);
            }
            Expansion::Constant(value) => value,
            Expansion::CallC => self.c_call_by_name(args, origin),
            Expansion::OpenCoded => args[1],
            Expansion::Namesake => args[0],
            Expansion::List => args.iter().rfold(Atom::NULL, |rest, &first| {
                self.emit(Op::Make(Shape::Pair), &[first, rest], origin)
            }),
            Expansion::Op(Op::Make(Shape::Values)) if args.len() == 1 => args[0],
            Expansion::Op(op) => self.emit(op, args, origin),
        };
        self.deliver(result, context)
    }

    /// Checks `arg`, one of a primitive's arguments, of which `first` is the first.
    fn check(&mut self, check: Check, arg: Atom, first: Atom, origin: OriginId) {
        let (limit, complaint) = match check {
            Check::Is(expected) => return self.expect(expected, arg, origin),
            Check::IndexOf(sequence) => {
                let length = self.emit(Op::Length(sequence), &[first], origin);
                (length, Complaint::new(Failure::Index, ""))
            }
            Check::Byte => (Atom::fixnum(256), Complaint::new(Failure::Expected, "a byte")),
        };
        self.emit(Op::Check(Test::Index, complaint), &[arg, limit], origin);
    }

    pub(super) fn expect(&mut self, expected: Expected, value: Atom, origin: OriginId) {
        self.foresee(expected, value, origin);
        self.emit(Op::expect(expected.types, expected.description), &[value], origin);
    }

    /// Warns of a constant that will fail its check.
    fn foresee(&mut self, Expected { types, description }: Expected, value: Atom, at: OriginId) {
        if let Some(fact) =
            Fact::of_constant(value, |id| Fact::of_literal(&self.program.literals[id]))
            && !fact.types.overlaps(types)
        {
            self.warn(at, format!("expected {description}, but got {}", fact.types.noun()));
        }
    }

    fn arithmetic(&mut self, op: Arithmetic, args: &[Atom], origin: OriginId, to: Context) -> Atom {
        args.iter().for_each(|&arg| self.foresee(Expected::NUMBER, arg, origin));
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
        let is_ordered = relation.operand_types() == Types::REAL;
        let expected = if is_ordered { Expected::REAL } else { Expected::NUMBER };
        for &arg in args {
            self.foresee(expected, arg, origin);
            if args.len() > 2 {
                for Expected { types, description } in [Expected::NUMBER, expected] {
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
