//! Replaces each continuation parameter that only ever gets one value with that value.
//!
//! ```scheme
//! (let loop ((i 0) (limit n)) (if (< i limit) (loop (+ i 1) limit)))     ; becomes
//! (let loop ((i 0)) (if (< i n) (loop (+ i 1))))
//! ```
//!
//! It starts by assuming that every parameter has one value, which is what finds those that go
//! unchanged round a nest of loops. Each walk of the function gives up on the parameters that are passed
//! two values even so. The next starts afresh without them, since an assumption that lingered would
//! spoil the inner loops.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Substitution;
use crate::cps::graph::Graph;
use crate::cps::*;

/// A loop that shifts values along its parameters gives up only one on each walk. After a few walks
/// and this much more work, it gives up on those of every loop.
const MOST_WALKED: usize = 200_000;
const FEW_WALKS: usize = 16;

pub fn run(program: &mut Program) {
    let mut substitution = Substitution::default();
    for function in program.functions.iter().filter(|it| !it.is_removed()) {
        substitution.extend(redundant_parameters(function));
    }
    substitution.apply(&mut program.functions);
}

pub fn run_closed(function: &mut Function) {
    let mut substitution = Substitution::default();
    substitution.extend(redundant_parameters(function));
    substitution.apply(std::slice::from_mut(function));
}

fn redundant_parameters(function: &Function) -> FxHashMap<Var, Atom> {
    let graph = Graph::new(function);
    let mut varying: FxHashSet<Var> = FxHashSet::default();
    let work: usize = function.conts.iter().map(|cont| 1 + cont.parameters.len()).sum();
    let mut walks = 0;
    loop {
        walks += 1;
        if walks == FEW_WALKS + MOST_WALKED / work {
            let headers = graph.order.iter().filter(|&&label| graph.is_loop_header(label));
            varying.extend(headers.flat_map(|&header| &function.conts[header].parameters));
        }
        let mut values: FxHashMap<Var, Atom> = FxHashMap::default();
        let passed = |values: &FxHashMap<Var, Atom>, from: Label, position: usize| {
            let exit = &function.conts[from].exit;
            let arg = exit.is_jump().then(|| exit.args[position])?;
            Some(arg.as_var().and_then(|var| values.get(&var).copied()).unwrap_or(arg))
        };
        for &label in &graph.order[1..] {
            let arrivals = graph.predecessors[label].iter();
            let earlier = arrivals.filter(|&&from| graph.rank(from) < graph.rank(label));
            for (position, &var) in function.conts[label].parameters.iter().enumerate() {
                let mut args = earlier.clone().map(|&from| passed(&values, from, position));
                let only = args.next().filter(|&first| args.all(|other| other == first)).flatten();
                values.extend(only.filter(|_| !varying.contains(&var)).map(|value| (var, value)));
            }
        }
        let known = varying.len();
        for &header in &graph.order {
            for latch in graph.latches(header) {
                for (position, &var) in function.conts[header].parameters.iter().enumerate() {
                    if values
                        .get(&var)
                        .is_some_and(|&it| passed(&values, latch, position) != Some(it))
                    {
                        varying.insert(var);
                    }
                }
            }
        }
        if varying.len() == known {
            return values;
        }
    }
}
