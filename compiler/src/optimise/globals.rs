//! Replaces each global that is only ever given one constant with that constant, and removes the
//! functions and globals that the top level cannot reach.
//!
//! ```scheme
//! (define size 8) (define (unused) 1) (display size)  ; becomes
//! (display 8)
//! ```

use super::Substitution;
use crate::cps::*;

pub fn run(program: &mut Program) {
    propagate_constants(program);
    remove_unreachable(program);
}

/// Any load that could come before the store has been given a check, which stays.
fn propagate_constants(program: &mut Program) {
    let mut stored: Vec<Option<Option<Atom>>> = vec![None; program.globals.len()];
    for statement in program.statements() {
        if let Op::Store(Place::Global(global)) = statement.op {
            let constant = Some(statement.args[0]).filter(|value| value.is_constant());
            let agrees = stored[global].is_none_or(|earlier| earlier == constant);
            stored[global] = Some(constant.filter(|_| agrees));
        }
    }
    let mut substitution = Substitution::default();
    substitution.extend(program.statements().filter_map(|statement| match statement.op {
        Op::Load(Place::Global(global)) => statement.var.zip(stored[global].flatten()),
        _ => None,
    }));
    substitution.apply(&mut program.functions);
}

fn remove_unreachable(program: &mut Program) {
    let mut is_reached = vec![false; program.functions.len()];
    let mut is_read = vec![false; program.globals.len()];
    // The procedures that are reached only if a global that they are stored in is read.
    let mut waiting = vec![Vec::new(); program.globals.len()];
    let mut pending = vec![FunctionId::TOP_LEVEL];
    let procedure = |atom: &Atom| atom.as_procedure();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_reached[id], true) {
            continue;
        }
        for cont in &program.functions[id].conts {
            pending.extend(cont.exit.args.iter().filter_map(procedure));
            for statement in &cont.statements {
                let procedures = statement.args.iter().filter_map(procedure);
                match statement.op {
                    Op::Store(Place::Global(global)) if !is_read[global] => {
                        waiting[global].extend(procedures);
                    }
                    Op::Load(Place::Global(global)) | Op::Check(Test::Defined(global), _) => {
                        is_read[global] = true;
                        pending.append(&mut waiting[global]);
                    }
                    Op::Lambda(nested) => pending.push(nested),
                    _ => pending.extend(procedures),
                }
            }
        }
    }
    for (function, is_reached) in program.functions.iter_mut().zip(is_reached) {
        if !is_reached {
            function.conts = Vec::new();
        }
        for cont in &mut function.conts {
            cont.statements
                .retain(|it| !matches!(it.op, Op::Store(Place::Global(id)) if !is_read[id]));
        }
    }
}
