//! What each operation makes of facts about its operands, and what each test teaches.

use caper_abi::types::Types;
use caper_abi::word;

use super::fact::Fact;
use crate::cps::meaning::Yield;
use crate::cps::*;

/// The result of a statement, if it finishes. It knows nothing of what has been stored where.
pub fn result(op: Op, args: &[Fact]) -> Fact {
    let always = match op.meaning().result {
        Yield::Nothing => Fact::of(Types::UNSPECIFIED),
        Yield::OneOf(types) => Fact::of(types),
        Yield::UpTo(high) => Fact::range(0, high),
    };
    match op {
        Op::Make(Shape::Record(_)) => Fact { record: args[0].record, ..always },
        Op::Load(Place::Element(Sequence::Complex)) => always.with_hint(true),
        Op::Fixnum(op) => fixnum(op, args[0], args[1]),
        Op::Runtime(_) => always.with_hint(args.iter().any(|arg| arg.floaty)),
        _ => always,
    }
}

fn fixnum(op: FixnumOp, a: Fact, b: Fact) -> Fact {
    let any = Fact::of(Types::FIXNUM);
    if !a.may_be(Types::FIXNUM) || !b.may_be(Types::FIXNUM) {
        return any;
    }
    let both_constant = a.low == a.high && b.low == b.high;
    let exactly = |integer: i64| Fact::range(integer, integer);
    let shifts = 0 <= b.low && b.high < 64;
    let result = match op {
        FixnumOp::Add => exact(Arithmetic::Add, a, b),
        FixnumOp::Subtract => exact(Arithmetic::Subtract, a, b),
        FixnumOp::Multiply => exact(Arithmetic::Multiply, a, b),
        FixnumOp::Quotient if b.low > 0 => corners(a, b, |a, b| a / b),
        FixnumOp::Remainder if b.low > 0 && both_constant => exactly(a.low % b.low),
        FixnumOp::Remainder if b.low > 0 => {
            Fact::range(a.low.clamp(1 - b.high, 0), a.high.clamp(0, b.high - 1))
        }
        FixnumOp::And if both_constant => exactly(a.low & b.low),
        FixnumOp::Or if both_constant => exactly(a.low | b.low),
        FixnumOp::Xor if both_constant => exactly(a.low ^ b.low),
        FixnumOp::And => {
            let masks = [a, b].into_iter().filter(|it| it.low >= 0);
            masks.fold(any, |result, mask| result.at_least(0).at_most(mask.high))
        }
        FixnumOp::Or | FixnumOp::Xor if a.low >= 0 && b.low >= 0 => {
            Fact::range(0, ((a.high | b.high) as u64 + 1).next_power_of_two() as i64 - 1)
        }
        FixnumOp::ShiftLeft if shifts => corners(a, b, |a, b| a << b),
        FixnumOp::ShiftRight if shifts => corners(a, b, |a, b| a >> b),
        _ => any,
    };
    if result.types == Types::FIXNUM { result } else { any }
}

/// The range of an operation that is monotonic in each operand.
fn corners(a: Fact, b: Fact, operate: impl Fn(i128, i128) -> i128) -> Fact {
    let results = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)]
        .map(|(a, b)| operate(a.into(), b.into()));
    Fact::integers(
        results.into_iter().fold(i128::MAX, i128::min),
        results.into_iter().fold(i128::MIN, i128::max),
    )
}

/// The result for two fixnums.
fn exact(op: Arithmetic, a: Fact, b: Fact) -> Fact {
    match op {
        Arithmetic::Add => corners(a, b, |a, b| a + b),
        Arithmetic::Subtract => corners(a, b, |a, b| a - b),
        Arithmetic::Multiply => corners(a, b, |a, b| a * b),
        Arithmetic::Divide => Fact::of(Types::RATIONAL),
    }
}

pub fn arithmetic(op: Arithmetic, a: Fact, b: Fact) -> Fact {
    let (a, b) = (a.restrict(Types::NUMBER), b.restrict(Types::NUMBER));
    let mixes = |one: Types, other: Types| {
        (a.may_be(one) && b.may_be(other)) || (b.may_be(one) && a.may_be(other))
    };
    let cases = [
        (Types::BIGNUM, Types::EXACT_INTEGER, Types::EXACT_INTEGER),
        (Types::RATIO, Types::RATIONAL, Types::RATIONAL),
        (Types::FLONUM, Types::REAL, Types::FLONUM),
        (Types::COMPLEX, Types::NUMBER, Types::NUMBER),
    ];
    let cases = cases.into_iter().filter(|&(one, other, _)| mixes(one, other));
    let mut types = cases.fold(Types::NONE, |types, (_, _, result)| types | result);
    if op == Arithmetic::Divide && types.overlaps(Types::BIGNUM) {
        types |= Types::RATIO;
    }
    let result = Fact::of(types).with_hint(a.floaty || b.floaty);
    if mixes(Types::FIXNUM, Types::FIXNUM) { result.join(exact(op, a, b)) } else { result }
}

/// The outcome of a test, if it is certain and cannot be an error.
pub fn decide(test: Test, args: [Fact; 2]) -> Option<bool> {
    if let Test::Compare(relation) = test
        && !args.iter().all(|arg| arg.is(relation.operand_types()))
    {
        return None;
    }
    match [true, false].map(|outcome| refine(test, args, outcome).is_some()) {
        [true, true] => None,
        [holds, _] => Some(holds),
    }
}

/// The facts about a test's operands after an outcome, or nothing if that outcome is impossible.
pub fn refine(test: Test, [a, b]: [Fact; 2], outcome: bool) -> Option<[Fact; 2]> {
    let refined = match (test, outcome) {
        (Test::Is(types) | Test::Among(types, _), true) => [a.restrict(types), b],
        (Test::Is(types) | Test::Among(types, _), false) => [a.without(types), b],
        (Test::Immediate, true) => [a.restrict(Types::IMMEDIATE | Types::FLONUM | Types::OTHER), b],
        (Test::Immediate, false) => [a.without(Types::IMMEDIATE), b],
        (Test::Eq | Test::Eqv, true) => [a.meet(b), b.meet(a)],
        (Test::Eq | Test::Eqv, false) => [differing(a, b), differing(b, a)],
        (Test::Compare(relation), _) => {
            let types = relation.operand_types();
            ordered(relation, a.restrict(types), b.restrict(types), outcome)
        }
        (Test::Fixnum(relation), _) => ordered(relation, a, b, outcome),
        (Test::Index | Test::Below, true) => ordered(
            Relation::Less,
            a.restrict(Types::FIXNUM).at_least(0),
            b.restrict(Types::FIXNUM),
            true,
        ),
        (Test::Index | Test::Below, false) if a.is(Types::FIXNUM) && a.low >= 0 => {
            ordered(Relation::Less, a, b, false)
        }
        (Test::Record | Test::RecordType, true) => match (a.record, b.record) {
            (Some(one), Some(other)) if one != other => return None,
            (one, other) => [Fact { record: one.or(other), ..a }.restrict(Types::RECORD), b],
        },
        (Test::Record | Test::RecordType, false) if a.record.is_some() && a.record == b.record => {
            [a.without(Types::RECORD), b]
        }
        (Test::ValueCount, true) => [a.restrict(Types::VALUES), b],
        (Test::Foreign, true) => [a.restrict(Types::FOREIGN), b],
        _ => [a, b],
    };
    refined.iter().all(|fact| !fact.is_empty()).then_some(refined)
}

/// What is left of `a` if it is not `b`.
fn differing(a: Fact, b: Fact) -> Fact {
    match b.constant() {
        Some(_) if b.types == Types::FIXNUM && b.low == a.low => a.at_least(a.low + 1),
        Some(_) if b.types == Types::FIXNUM && b.low == a.high => a.at_most(a.high - 1),
        Some(Atom::Word(word)) if b.types.only_value() == Some(word) => a.without(b.types),
        _ => a,
    }
}

fn ordered(relation: Relation, a: Fact, b: Fact, outcome: bool) -> [Fact; 2] {
    // Each is bounded only if the other is sure to be a fixnum.
    let below = |small: Fact, large: Fact, gap: i64| {
        [
            if large.types == Types::FIXNUM { small.at_most(large.high - gap) } else { small },
            if small.types == Types::FIXNUM { large.at_least(small.low + gap) } else { large },
        ]
    };
    let above = |gap: i64| {
        let [b, a] = below(b, a, gap);
        [a, b]
    };
    let if_fixnum = |it: Fact, other: Fact, refined: fn(Fact, Fact) -> Fact| {
        if other.types == Types::FIXNUM { refined(it, other) } else { it }
    };
    match (relation, outcome) {
        (Relation::Less, true) | (Relation::AtLeast, false) => below(a, b, 1),
        (Relation::AtMost, true) | (Relation::Greater, false) => below(a, b, 0),
        (Relation::Greater, true) | (Relation::AtMost, false) => above(1),
        (Relation::AtLeast, true) | (Relation::Less, false) => above(0),
        (Relation::Equal, true) => {
            let within = |it: Fact, other: Fact| it.at_least(other.low).at_most(other.high);
            [if_fixnum(a, b, within), if_fixnum(b, a, within)]
        }
        (Relation::Equal, false) => [if_fixnum(a, b, differing), if_fixnum(b, a, differing)],
    }
}

/// The facts about the first two operands, which are all that a test looks at.
pub fn operands(args: &[Atom], fact: impl Fn(Atom) -> Fact) -> [Fact; 2] {
    [0, 1].map(|position| args.get(position).map_or(Fact::ANY, |&arg| fact(arg)))
}

/// Whether `eqv?` on such a value is just `eq?`.
pub fn compares_by_word(fact: Fact) -> bool {
    !fact.may_be(Types::NUMBER - Types::FIXNUM)
}

/// The result of an operation on constants, where ranges cannot give it.
pub fn fold(op: Op, args: &[Atom]) -> Option<Atom> {
    match (op, args) {
        (Op::Convert(Conversion::CharToInteger), &[Atom::Word(word)]) => {
            Some(Atom::count((word >> word::PAYLOAD_SHIFT) as usize))
        }
        (Op::Convert(Conversion::FixnumToFlonum), &[integer]) => {
            Some(Atom::flonum(integer.as_fixnum()? as f64))
        }
        _ => None,
    }
}

pub fn fold_arithmetic(op: Arithmetic, a: Atom, b: Atom) -> Option<Atom> {
    let float = |atom: Atom| match atom {
        Atom::Flonum(bits) => Some(f64::from_bits(bits)),
        _ => atom.as_fixnum().map(|integer| integer as f64),
    };
    let (x, y) = (float(a)?, float(b)?);
    match (op, a.as_fixnum(), b.as_fixnum()) {
        (Arithmetic::Divide, _, Some(0)) => None,
        (Arithmetic::Divide, Some(a), Some(b)) => {
            (b > 0 && a % b == 0).then(|| Atom::fixnum(a / b))
        }
        (_, Some(a), Some(b)) => exact(op, Fact::range(a, a), Fact::range(b, b)).constant(),
        (Arithmetic::Add, ..) => Some(Atom::flonum(x + y)),
        (Arithmetic::Subtract, ..) => Some(Atom::flonum(x - y)),
        (Arithmetic::Multiply, ..) => Some(Atom::flonum(x * y)),
        (Arithmetic::Divide, ..) => Some(Atom::flonum(x / y)),
    }
}
