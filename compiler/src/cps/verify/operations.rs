//! Checks that an operation belongs to the program's stage, and has the right number of operands.

use super::require;
use crate::cps::meaning::{
    ALWAYS, BEFORE_LOWERING, Counts, Meaning, ONCE_CLOSED, ONCE_LOWERED, Stages, at_least, exactly,
};
use crate::cps::*;

pub fn statement(stage: Stage, statement: &Statement) -> Result<(), String> {
    let op = statement.op;
    let Meaning { stages, operands, .. } = op.meaning();
    require(op.has_result() || statement.var.is_none(), || format!("`{op}` has no result"))?;
    check(op, stage, stages, &statement.args, operands)
}

pub fn exit(stage: Stage, exit: &Exit) -> Result<(), String> {
    let (stages, counts) = match exit.kind {
        ExitKind::Unreachable | ExitKind::Dispatch(_) => (ALWAYS, exactly(0)),
        ExitKind::Jump => (ALWAYS, at_least(0)),
        ExitKind::Branch(test) => (test.stages(), exactly(test.operand_count())),
        ExitKind::Switch(_) | ExitKind::Try(Attempt::Unbox) => (ONCE_LOWERED, exactly(1)),
        ExitKind::Try(_) => (ONCE_LOWERED, exactly(2)),
        ExitKind::Arithmetic(_) => (BEFORE_LOWERING, exactly(2)),
        ExitKind::Call(Callee::Value) => (ALWAYS, at_least(1)),
        ExitKind::Call(Callee::Direct(_)) => (ONCE_CLOSED, at_least(0)),
        ExitKind::Call(Callee::Control(it)) => (ALWAYS, exactly(it.parameters.len())),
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
