//! Gives each long-lived variable of a [crowded](crate::cps::crowding) function a stack slot of its
//! own. The variable is then a *resident*: it is stored when it is made, and loaded at each use.
//!
//! ```text
//! v1 = load[car] v0                        v1 = load[car] v0
//! ...                        becomes       store[resident,f1,0] v1
//! jump v1 -> return                        ...
//!                                          v2 = load[resident,f1,0]
//!                                          jump v2 -> return
//! ```
//!
//! Few variables are then live anywhere, so the later passes stay linear. The price is that a resident
//! is never unboxed, and that its value is kept until the function returns. An ordinary program has no
//! crowded function.

use rustc_hash::FxHashMap;

use crate::cps::crowding::long_lived;
use crate::cps::graph::Graph;
use crate::cps::*;

pub fn run(program: &mut Program) {
    for id in program.function_ids() {
        let function = &mut program.functions[id];
        if function.clauses().is_some() {
            continue;
        }
        let variables: Vec<Var> = function.conts.iter().flat_map(Cont::bound).collect();
        let residents = long_lived(function, &Graph::new(function), &variables);
        if !residents.is_empty() {
            let slots = (0..).map(|index| Place::Resident(id, index));
            move_to_slots(function, &residents.into_iter().zip(slots).collect());
        }
    }
}

fn move_to_slots(function: &mut Function, slots: &FxHashMap<Var, Place>) {
    let store = |var: Var| {
        Some(Statement::new(None, Op::Store(*slots.get(&var)?), &[var.into()], OriginId::NONE))
    };
    for label in function.labels() {
        let mut cont = std::mem::take(&mut function.conts[label]);
        let mut load = |args: &mut Args, out: &mut Vec<Statement>| {
            for arg in args {
                if let Some(&slot) = arg.as_var().and_then(|var| slots.get(&var)) {
                    let copy = function.add_variable(Representation::Value);
                    out.push(Statement::new(Some(copy), Op::Load(slot), &[], OriginId::NONE));
                    *arg = copy.into();
                }
            }
        };
        let mut out: Vec<Statement> = cont.parameters.iter().filter_map(|&it| store(it)).collect();
        for mut statement in cont.statements {
            load(&mut statement.args, &mut out);
            let stored = statement.var.and_then(store);
            out.push(statement);
            out.extend(stored);
        }
        load(&mut cont.exit.args, &mut out);
        function.conts[label] = Cont { statements: out, ..cont };
    }
}
