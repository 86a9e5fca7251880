//! Inlining: replaces a call of a small known function with a copy of its body.
//!
//! ```scheme
//! (define (second x) (car (cdr x)))
//! (+ (second a) (second b))                           ; becomes
//! (+ (car (cdr a)) (car (cdr b)))
//! ```
//!
//! A larger function is copied too if that specialises it: when the call passes a known procedure
//! for a parameter that the function calls, as with `map` and a lambda. Recursive functions are left
//! alone, though contification has made loops of most of them by now.

use rustc_hash::FxHashSet;

use super::census::Census;
use super::splice::{copy, splice};
use crate::cps::meaning::Weight;
use crate::cps::*;

/// In the units of [`weight`].
const TINY: usize = 8;
const SMALL: usize = 40;
const PER_CONSTANT_ARGUMENT: usize = 10;
pub(super) const SPECIALISED: usize = 400;
/// A caller of this size takes only tiny functions.
const CROWDED: usize = 3000;

struct Candidate {
    weight: usize,
    has_loop: bool,
    /// For each parameter, whether it is called.
    applied: Vec<bool>,
}

pub fn run(program: &mut Program) {
    let mut census = Census::new(program);
    let mut candidates: Vec<Option<Candidate>> = Vec::new();
    candidates.resize_with(program.functions.len(), || None);
    for id in census.callees_first(program) {
        if program.functions[id].clauses().is_none() {
            inline_calls(program, &mut census, id, &candidates);
            candidates[id] = as_candidate(program, &census, id);
        }
    }
}

fn inline_calls(
    program: &mut Program,
    census: &mut Census,
    id: FunctionId,
    candidates: &[Option<Candidate>],
) {
    let mut size = program.functions[id].size();
    let loops = graph::Loops::new(&graph::Graph::new(&program.functions[id]));
    for label in program.functions[id].labels() {
        let cont = &program.functions[id].conts[label];
        let Some(callee) = census.callee(program, &cont.exit) else { continue };
        let Some(Some(candidate)) = candidates.get(callee.index()) else { continue };
        let args = &cont.exit.args[1..];
        let specialises = (args.iter().zip(&candidate.applied))
            .any(|(&arg, &applied)| applied && census.function(arg).is_some());
        let runs_once = id == FunctionId::TOP_LEVEL && loops.depth(label) == 0;
        let limit = if size > CROWDED || cont.is_cold() {
            TINY
        } else if specialises {
            SPECIALISED
        } else if runs_once || candidate.has_loop {
            TINY
        } else {
            SMALL + PER_CONSTANT_ARGUMENT * args.iter().filter(|arg| arg.is_constant()).count()
        };
        if candidate.weight <= limit {
            let copies = copy(program, callee);
            census.add(program, &copies);
            size += program.functions[copies[0]].size();
            splice(program, id, &[label], copies[0]);
        }
    }
}

fn as_candidate(program: &Program, census: &Census, id: FunctionId) -> Option<Candidate> {
    let (members, weight) = light_family(program, id, SPECIALISED)?;
    let mut atoms = members.iter().flat_map(|&member| program.functions[member].atoms());
    if atoms.any(|atom| census.function(atom) == Some(id)) {
        return None;
    }
    let graph = graph::Graph::new(&program.functions[id]);
    let has_loop = graph.order.iter().any(|&label| graph.is_loop_header(label));
    Some(Candidate { weight, has_loop, applied: applied_parameters(program, &members) })
}

/// For each parameter of the first member, whether any of them calls it.
pub(super) fn applied_parameters(program: &Program, members: &[FunctionId]) -> Vec<bool> {
    let conts = members.iter().flat_map(|&member| &program.functions[member].conts);
    let calls = conts.map(|cont| &cont.exit).filter(|exit| matches!(exit.kind, ExitKind::Call(_)));
    let applied: FxHashSet<Atom> = calls.filter_map(|exit| exit.args.first().copied()).collect();
    program.functions[members[0]]
        .parameters()
        .iter()
        .map(|&var| applied.contains(&Atom::Var(var)))
        .collect()
}

/// A function's [`family`] and its weight, unless that is more than `most`.
pub(super) fn light_family(
    program: &Program,
    root: FunctionId,
    most: usize,
) -> Option<(Vec<FunctionId>, usize)> {
    let (mut members, mut total, mut next) = (vec![root], 0, 0);
    while let Some(&id) = members.get(next) {
        for cont in &program.functions[id].conts {
            total += weight(cont);
            if total > most {
                return None;
            }
        }
        members.extend(program.functions[id].lambdas().map(|(_, nested)| nested));
        next += 1;
    }
    Some((members, total))
}

/// Roughly how much code a continuation adds to the common path.
pub(super) fn weight(cont: &Cont) -> usize {
    if cont.is_cold() || cont.exit.kind == ExitKind::Unreachable {
        return 1;
    }
    let of_call = |args: &[Atom]| 2 + args.len() / 2;
    let statements = cont.statements.iter().map(|statement| match statement.op.meaning().weight {
        Weight::Fixed(weight) => weight,
        Weight::Call => of_call(&statement.args),
    });
    statements.sum::<usize>()
        + match cont.exit.kind {
            ExitKind::Jump => 0,
            ExitKind::Call(_) => of_call(&cont.exit.args),
            ExitKind::Arithmetic(_) | ExitKind::Branch(Test::Compare(_) | Test::Eqv) => 3,
            _ => 1,
        }
}
