//! The static argument transformation (Santos, "Compilation by Transformation in Non-Strict
//! Functional Languages"), for recursive functions that are given procedures.
//!
//! ```scheme
//! (define (walk f x) ... (f x) ... (walk f y) ...)    ; becomes
//! (define (walk f x) (let inner ((x x)) ... (f x) ... (inner y) ...))
//! ```
//!
//! An argument is *static* if every recursive call passes it on unchanged, as with `f`. The outer
//! function is no longer recursive, so inlining can specialise it to its procedure.

use rustc_hash::FxHashSet;

use super::census::Census;
use super::inline::{SPECIALISED, applied_parameters, light_family};
use crate::cps::*;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let mut given_procedure: FxHashSet<(FunctionId, usize)> = FxHashSet::default();
    for exit in program.functions.iter().flat_map(|it| &it.conts).map(|cont| &cont.exit) {
        if let Some(callee) = census.callee(program, exit) {
            let known = exit.args[1..]
                .iter()
                .enumerate()
                .filter(|(_, arg)| census.function(**arg).is_some());
            given_procedure.extend(known.map(|(position, _)| (callee, position)));
        }
    }
    let mut candidates: Vec<FunctionId> = given_procedure.iter().map(|&(id, _)| id).collect();
    candidates.sort_unstable();
    candidates.dedup();
    for id in candidates {
        let Some((members, _)) = light_family(program, id, SPECIALISED) else { continue };
        let mut is_static = applied_parameters(program, &members);
        (0..)
            .zip(&mut is_static)
            .for_each(|(position, it)| *it &= given_procedure.contains(&(id, position)));
        let conts = members.iter().flat_map(|&member| &program.functions[member].conts);
        let self_calls: Vec<&Exit> = conts
            .map(|cont| &cont.exit)
            .filter(|exit| census.callee(program, exit) == Some(id))
            .collect();
        for (position, &parameter) in program.functions[id].parameters().iter().enumerate() {
            is_static[position] &=
                self_calls.iter().all(|call| call.args[1 + position] == parameter.into());
        }
        if !self_calls.is_empty() && is_static.contains(&true) {
            transform(program, &census, &members, &is_static);
        }
    }
}

fn transform(program: &mut Program, census: &Census, members: &[FunctionId], is_static: &[bool]) {
    let (outer, inner_var) = (members[0], program.variables.fresh());
    let varying = |args: &[Atom]| -> Args {
        let kept = args.iter().zip(is_static).filter(|(_, is_static)| !**is_static);
        [inner_var.into()].into_iter().chain(kept.map(|(&arg, _)| arg)).collect()
    };
    for &member in members {
        for label in program.functions[member].labels() {
            if census.callee(program, &program.functions[member].conts[label].exit) == Some(outer) {
                let exit = &mut program.functions[member].conts[label].exit;
                exit.args = varying(&exit.args[1..]);
            }
        }
    }
    let emptied = program.functions[outer].emptied();
    let origin = program.origins.of_handover(&emptied);
    let mut inner = std::mem::replace(&mut program.functions[outer], emptied);
    let old = std::mem::take(&mut inner.conts[Label::ENTRY].parameters);
    let mut parameters = Vec::new();
    for (var, &is_static) in old.into_iter().zip(is_static) {
        parameters.push(if is_static { var } else { program.variables.fresh() });
        inner.conts[Label::ENTRY].parameters.extend((!is_static).then_some(var));
    }
    let args = varying(&parameters.iter().map(|&var| var.into()).collect::<Args>());
    let lambda = Statement::new(
        Some(inner_var),
        Op::Lambda(program.add_function(inner)),
        &[],
        OriginId::NONE,
    );
    let exit = Exit::new(ExitKind::Call(Callee::Value), &args, &[Label::RETURN], origin);
    program.functions[outer].conts.push(Cont { parameters, statements: vec![lambda], exit });
}
