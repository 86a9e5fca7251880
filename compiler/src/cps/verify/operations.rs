//! Checks that an operation belongs to the program's stage, and has the right number of operands.

use std::ops::RangeInclusive;

use caper_abi::types::Types;

use super::require;
use crate::cps::Stage::{Closed, Lowered, Open};
use crate::cps::*;

type Stages = RangeInclusive<Stage>;
type Counts = RangeInclusive<usize>;

const ALWAYS: Stages = Open..=Lowered;
const BEFORE_LOWERING: Stages = Open..=Closed;
const ONCE_CLOSED: Stages = Closed..=Lowered;
const ONCE_LOWERED: Stages = Lowered..=Lowered;

fn exactly(count: usize) -> Counts {
    count..=count
}

fn at_least(count: usize) -> Counts {
    count..=usize::MAX
}

pub fn statement(stage: Stage, statement: &Statement) -> Result<(), String> {
    let op = statement.op;
    let (stages, counts) = match op {
        Op::Lambda(_) => (Open..=Open, exactly(0)),
        Op::Closure(_) => (ONCE_CLOSED, at_least(1)),
        Op::Make(Shape::Pair) | Op::Fixnum(_) => (ALWAYS, exactly(2)),
        Op::Make(Shape::Vector | Shape::Values) => (ALWAYS, at_least(0)),
        Op::Make(Shape::Record(_)) => (ALWAYS, at_least(1)),
        Op::Load(place) => (place_stages(place), exactly(place_operands(place))),
        Op::Store(place) => (place_stages(place), exactly(place_operands(place) + 1)),
        Op::StoreImmediate(place) => (ONCE_LOWERED, exactly(place_operands(place) + 1)),
        // The complaint may show operands that the test does not look at.
        Op::Check(Test::Is(Types::NONE), _) => (ALWAYS, 0..=2),
        Op::Check(test, _) => (test_stages(test), test_operands(test)..=2),
        Op::Flonum(op) => (ALWAYS, exactly(op.operand_count())),
        Op::Convert(Conversion::Box | Conversion::Unbox | Conversion::Untag) => {
            (ONCE_LOWERED, exactly(1))
        }
        Op::Convert(_) | Op::Length(_) | Op::Make(Shape::Cell(_)) => (ALWAYS, exactly(1)),
        Op::Runtime(Runtime(primitive)) => (ALWAYS, exactly(primitive.parameters.len())),
        Op::CallC(function) => (ALWAYS, exactly(function.parameters.len())),
        Op::Cold => (ALWAYS, exactly(0)),
    };
    require(op.has_result() || statement.var.is_none(), || format!("`{op}` has no result"))?;
    check(op, stage, stages, &statement.args, counts)
}

pub fn exit(stage: Stage, exit: &Exit) -> Result<(), String> {
    let (stages, counts) = match exit.kind {
        ExitKind::Unreachable | ExitKind::Dispatch(_) => (ALWAYS, exactly(0)),
        ExitKind::Jump => (ALWAYS, at_least(0)),
        ExitKind::Branch(test) => (test_stages(test), exactly(test_operands(test))),
        ExitKind::Switch(_) | ExitKind::Try(Attempt::Unbox) => (ONCE_LOWERED, exactly(1)),
        ExitKind::Try(_) => (ONCE_LOWERED, exactly(2)),
        ExitKind::Arithmetic(_) => (BEFORE_LOWERING, exactly(2)),
        ExitKind::Call(Callee::Value) => (ALWAYS, at_least(1)),
        ExitKind::Call(Callee::Direct(_)) => (ONCE_CLOSED, at_least(0)),
        ExitKind::Call(Callee::Control(Runtime(it))) => (ALWAYS, exactly(it.parameters.len())),
    };
    check(&exit.kind, stage, stages, &exit.args, counts)
}

fn check(
    operation: impl std::fmt::Display,
    stage: Stage,
    stages: Stages,
    args: &[Atom],
    counts: Counts,
) -> Result<(), String> {
    require(stages.contains(&stage), || format!("`{operation}` is not for the stage {stage:?}"))?;
    require(counts.contains(&args.len()), || format!("`{operation}` has {} operands", args.len()))
}

fn place_stages(place: Place) -> Stages {
    if matches!(place, Place::Capture(..) | Place::Resident(..)) { ONCE_CLOSED } else { ALWAYS }
}

fn place_operands(place: Place) -> usize {
    match place {
        Place::Global(_) | Place::Resident(..) => 0,
        Place::Car | Place::Cdr | Place::Cell(_) | Place::Field(..) | Place::Capture(..) => 1,
        Place::Element(Sequence::Memory) => 3,
        Place::Element(_) => 2,
    }
}

fn test_stages(test: Test) -> Stages {
    match test {
        Test::Eqv | Test::Compare(_) => BEFORE_LOWERING,
        Test::Among(..) | Test::Float(_) | Test::Below | Test::RecordType => ONCE_LOWERED,
        _ => ALWAYS,
    }
}

fn test_operands(test: Test) -> usize {
    match test {
        Test::Defined(_) => 0,
        Test::Is(_) | Test::Among(..) | Test::Immediate => 1,
        _ => 2,
    }
}
