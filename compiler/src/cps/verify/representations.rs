//! Checks that a lowered function holds each operand and result in the form that its operation needs.

use super::require;
use crate::cps::Representation::{Float, Immediate, Untagged, Value};
use crate::cps::meaning::Held;
use crate::cps::*;

/// What an operation can take, or give its result to.
type Forms = &'static [Representation];

const WORD: Forms = &[Value, Immediate];
const POINTER: Forms = &[Value];
const FLOAT: Forms = &[Float];
const UNTAGGED: Forms = &[Untagged];

pub fn cont(function: &Function, label: Label) -> Result<(), String> {
    let Cont { parameters, statements, exit } = &function.conts[label];
    if label == Label::ENTRY {
        parameters.iter().try_for_each(|&var| expect(function, var.into(), WORD))?;
    }
    for Statement { var, op, args, .. } in statements {
        let check = || {
            for (position, &arg) in args.iter().enumerate() {
                expect(function, arg, operand(*op, position, arg))?;
            }
            if let (Op::StoreImmediate(_), Some(&stored)) = (op, args.last()) {
                require(!is_static_object(stored), || format!("{stored:?} is a pointer"))?;
            }
            var.iter().try_for_each(|&var| expect(function, var.into(), forms(op.meaning().gives)))
        };
        check().map_err(|problem| format!("in `{op}`, {problem}"))?;
    }
    self::exit(function, exit).map_err(|problem| format!("in `{}`, {problem}", exit.kind))
}

fn exit(function: &Function, exit: &Exit) -> Result<(), String> {
    let mut parameters = exit.successors().flat_map(|next| &function.conts[next].parameters);
    if exit.is_jump() && !exit.returns() {
        // A test may have shown that a variable which could hold a pointer does not.
        return exit.args.iter().zip(parameters).try_for_each(|(&arg, &parameter)| match function
            .representations[parameter]
        {
            Immediate if is_static_object(arg) => Err(format!("{parameter:?} gets a pointer")),
            Value | Immediate => expect(function, arg, WORD),
            Float => expect(function, arg, FLOAT),
            Untagged => expect(function, arg, UNTAGGED),
        });
    }
    let (takes, gives) = match exit.kind {
        ExitKind::Branch(Test::Float(_)) => (FLOAT, WORD),
        ExitKind::Try(Attempt::Unbox) => (WORD, FLOAT),
        _ => (WORD, WORD),
    };
    exit.args.iter().try_for_each(|&arg| expect(function, arg, takes))?;
    parameters.try_for_each(|&var| expect(function, var.into(), gives))
}

fn operand(op: Op, position: usize, arg: Atom) -> Forms {
    let is_address_or_index = position == 0 || position == 1 && !arg.is_constant();
    match op {
        Op::CallC(function) if function.parameters[position].is_floating() => FLOAT,
        _ if op.accesses_memory() && is_address_or_index => UNTAGGED,
        _ => forms(op.meaning().takes),
    }
}

fn forms(held: Held) -> Forms {
    match held {
        Held::Word => WORD,
        Held::Pointer => POINTER,
        Held::Float => FLOAT,
        Held::Untagged => UNTAGGED,
    }
}

fn is_static_object(atom: Atom) -> bool {
    matches!(atom, Atom::Literal(_) | Atom::Procedure(_))
}

fn expect(function: &Function, atom: Atom, allowed: Forms) -> Result<(), String> {
    let held = match atom {
        Atom::Var(var) => function.representations[var],
        Atom::Flonum(_) if allowed == FLOAT => Float,
        _ => Value,
    };
    require(allowed.contains(&held), || format!("{atom:?} is held as {held:?}, not {allowed:?}"))
}
