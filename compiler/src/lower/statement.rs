//! Lowers statements: drops the checks that cannot fail, and moves flonum operations onto floats.

use caper_abi::types::Types;
use smallvec::SmallVec;

use super::{Binding, Lowerer, narrow, representation};
use crate::cps::meaning::{Held, Meaning};
use crate::cps::*;
use crate::types::{Fact, transfer};

impl Lowerer<'_> {
    /// Returns whether control gets past it.
    pub(super) fn statement(&mut self, statement: &Statement) -> bool {
        let Statement { var, op, ref args, origin } = *statement;
        let Meaning { takes, gives, .. } = op.meaning();
        let binding = match op {
            Op::Check(test, complaint) => return self.check(test, complaint, args, origin),
            Op::Cold => {
                self.turn_cold();
                return true;
            }
            Op::CallC(function) => self.call_c(function, args, origin),
            _ if takes == Held::Float || gives == Held::Float => self.with_floats(op, args),
            _ => self.on_words(op, args, origin),
        };
        var.into_iter().for_each(|var| self.bindings[var] = binding);
        !binding.fact.is_empty()
    }

    /// Lowers an operation that takes floats, gives one, or both.
    fn with_floats(&mut self, op: Op, args: &[Atom]) -> Binding {
        let Meaning { takes, gives, .. } = op.meaning();
        let operands: Args = match takes {
            Held::Float => args.iter().map(|&arg| self.float(arg)).collect(),
            _ => self.words(args),
        };
        if gives == Held::Float {
            return Binding::float(self.emit(op, &operands, Representation::Float));
        }
        let fact = transfer::result(op, &self.facts(args));
        Binding::word(self.emit(op, &operands, representation(fact)), fact)
    }

    fn call_c(&mut self, function: &'static CFunction, args: &[Atom], origin: OriginId) -> Binding {
        let passed = function.parameters.iter().zip(args);
        let args: Args = passed
            .map(|(how, &arg)| if how.is_floating() { self.float(arg) } else { self.word(arg) })
            .collect();
        let (is_floating, fact) =
            (function.result.is_floating(), Fact::of(function.result.types()));
        let held_as = if is_floating { Representation::Float } else { representation(fact) };
        let var = self.out.add_variable(held_as);
        self.push(Some(var), Op::CallC(function), &args, origin);
        if is_floating { Binding::float(var.into()) } else { Binding::word(var.into(), fact) }
    }

    pub(super) fn on_words(&mut self, op: Op, args: &[Atom], origin: OriginId) -> Binding {
        let facts: SmallVec<[Fact; 4]> = args.iter().map(|&arg| self.binding(arg).fact).collect();
        let fact = self.setting.summary.statement(op, &facts);
        let mut words = self.words(args);
        if op.accesses_memory() {
            // As statements of their own, these are shared between the accesses to a row or a column.
            for position in 0..if words[1].is_constant() { 1 } else { 2 } {
                let untag = Op::Convert(Conversion::Untag);
                words[position] = self.emit(untag, &[words[position]], Representation::Untagged);
            }
        }
        let op = match op {
            Op::Store(place) if facts[facts.len() - 1].is(Types::IMMEDIATE) => {
                Op::StoreImmediate(place)
            }
            Op::Fixnum(op) => Op::Fixnum(cheapen_division(op, facts[0], &mut words[1])),
            _ => op,
        };
        let var = op.has_result().then(|| self.out.add_variable(representation(fact)));
        self.push(var, op, &words, origin);
        if let Op::Runtime(primitive) = op {
            let checked = facts.iter().zip(primitive.parameters);
            self.learn(args, checked.map(|(fact, &types)| fact.restrict(types)));
        }
        Binding::word(var.map_or(Atom::UNSPECIFIED, Atom::Var), fact)
    }

    fn check(&mut self, test: Test, complaint: Complaint, args: &[Atom], origin: OriginId) -> bool {
        let facts = self.facts(args);
        let passed = transfer::refine(test, facts, true);
        if transfer::decide(test, facts) != Some(true) {
            let test = if passed.is_some() { narrow(test, facts) } else { Test::Is(Types::NONE) };
            let words = self.words(args);
            self.push(None, Op::Check(test, complaint), &words, origin);
        }
        passed.inspect(|&facts| self.learn(args, facts)).is_some()
    }
}

/// Dividing what is not negative by a power of two is a shift or a mask.
fn cheapen_division(op: FixnumOp, dividend: Fact, divisor: &mut Atom) -> FixnumOp {
    let power = divisor.as_fixnum().filter(|&it| it > 0 && it & (it - 1) == 0 && dividend.low >= 0);
    let cheaper;
    (cheaper, *divisor) = match (op, power) {
        (FixnumOp::Quotient, Some(power)) => {
            (FixnumOp::ShiftRight, Atom::fixnum(power.ilog2().into()))
        }
        (FixnumOp::Remainder, Some(power)) => (FixnumOp::And, Atom::fixnum(power - 1)),
        _ => (op, *divisor),
    };
    cheaper
}
