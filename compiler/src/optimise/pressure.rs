//! Lowers register pressure, by doing an operation on two fixnums as soon as it has its operands.
//!
//! ```text
//! a = ...; b = ...; c = ...; s = a + b; t = s + c     becomes
//! a = ...; b = ...; s = a + b; c = ...; t = s + c
//! ```
//!
//! All the terms of `(+ a b c ...)` are evaluated before any is added, and this turns that back into a
//! running total. An operation moves only if nothing else uses its operands, so that one register then
//! holds the result where two held those. It runs on lowered functions, where it cannot fail.

use rustc_hash::FxHashMap;

use super::tidy::count_uses;
use crate::cps::graph::Graph;
use crate::cps::*;

/// Where a variable is made: its continuation, and how many of the original statements come first.
type Position = (Label, usize);

pub fn run(program: &mut Program) {
    program.functions.iter_mut().filter(|it| !it.is_removed()).for_each(relieve);
}

fn relieve(function: &mut Function) {
    let graph = Graph::new(function);
    let uses = count_uses(std::slice::from_ref(function), function.representations.len());
    let mut made_at: FxHashMap<Var, Position> = FxHashMap::default();
    let mut placed: Vec<Vec<(usize, Statement)>> = vec![Vec::new(); function.conts.len()];
    for &label in &graph.order {
        let is_cold = function.conts[label].is_cold();
        for (index, statement) in function.conts[label].statements.drain(..).enumerate() {
            let last_use = |arg: Atom| made_at.get(&arg.as_var().filter(|&it| uses[it] == 1)?);
            let earlier = match (statement.op, &statement.args[..]) {
                (Op::Fixnum(FixnumOp::Quotient | FixnumOp::Remainder), _) => None,
                (Op::Fixnum(_), &[a, b]) if !is_cold => last_use(a).zip(last_use(b)),
                _ => None,
            };
            let position = earlier.map_or((label, index), |(&a, &b)| {
                std::cmp::max_by_key(a, b, |&(label, index)| (graph.rank(label), index))
            });
            made_at.extend(statement.var.map(|var| (var, position)));
            placed[position.0].push((position.1, statement));
        }
    }
    for (cont, mut statements) in function.conts.iter_mut().zip(placed) {
        // The sort is stable, so what has moved follows its operands.
        statements.sort_by_key(|&(index, _)| index);
        cont.statements.extend(statements.into_iter().map(|(_, statement)| statement));
    }
}
