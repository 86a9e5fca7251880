//! Finds the variables that make a function too costly to compile.
//!
//! A `let*` of 5,000 variables, each made by a call and all used at the end, has thousands of them
//! live across each of thousands of calls. The back end does some work for every variable that is live
//! at a *point*, which is an edge or a call of the runtime, so it would take quadratic time.
//!
//! A function is *crowded* if that work comes to much more than its size, or if its loops nest so
//! deeply that the work would be repeated too often. Its *long-lived* variables are those that are
//! live at many points, and the passes leave them in memory.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Graph, Loops};
use super::*;

/// How many live variables the points may have in all, beyond a few each.
const MOST_LIVE: usize = 100_000;
const FEW_LIVE: usize = 24;
/// The example among the tests of the passes has to be small.
const DEEPEST_LOOP: u32 = if cfg!(test) { 1 } else { 12 };
const MOST_POINTS: usize = if cfg!(test) { 4 } else { 48 };

/// Where a variable is made and used.
#[derive(Default)]
struct Life {
    maker: Label,
    /// How many of its maker's calls come before it is made, and before its last use there.
    start: usize,
    end: usize,
    other_users: SmallVec<[Label; 2]>,
}

struct Survey<'a> {
    graph: &'a Graph,
    /// For each continuation, how many calls of the runtime it makes.
    calls: Vec<usize>,
    /// For each continuation, the last walk that reached it.
    visits: Vec<usize>,
    walks: usize,
}

/// Those of the `candidates` that are to blame, in order. There are none unless it is crowded.
pub fn long_lived(function: &Function, graph: &Graph, candidates: &[Var]) -> Vec<Var> {
    let is_call = |statement: &&Statement| matches!(statement.op, Op::Runtime(_));
    let calls = function.conts.iter().map(|it| it.statements.iter().filter(is_call).count());
    let visits = vec![0; function.conts.len()];
    let mut survey = Survey { graph, calls: calls.collect(), visits, walks: 0 };
    let points: usize = graph.order.iter().map(|&label| survey.points_of(label)).sum();
    let mut allowance = MOST_LIVE + FEW_LIVE * points;
    let loops = Loops::new(graph);
    let is_deep = graph.order.iter().any(|&label| loops.depth(label) > DEEPEST_LOOP);
    if !is_deep && candidates.len() * points <= allowance {
        return Vec::new();
    }
    let lives = lives(function, graph, candidates);
    let is_affordable = |var: &Var| {
        survey.points_within(&lives[var], allowance).map(|points| allowance -= points).is_some()
    };
    if !is_deep && candidates.iter().all(is_affordable) {
        return Vec::new();
    }
    let is_long = |var: &Var| survey.points_within(&lives[var], MOST_POINTS).is_none();
    candidates.iter().copied().filter(is_long).collect()
}

fn lives(function: &Function, graph: &Graph, candidates: &[Var]) -> FxHashMap<Var, Life> {
    let mut lives: FxHashMap<Var, Life> =
        candidates.iter().map(|&var| (var, Life::default())).collect();
    for &label in &graph.order {
        let mut note = |used: &[Atom], made: &[Var], calls: usize| {
            for var in used.iter().filter_map(|atom| atom.as_var()) {
                lives.entry(var).and_modify(|life| match life.maker == label {
                    true => life.end = calls,
                    false => life.other_users.push(label),
                });
            }
            for &var in made {
                let new = Life { maker: label, start: calls, end: calls, ..Life::default() };
                lives.entry(var).and_modify(|life| *life = new);
            }
        };
        let (cont, mut calls) = (&function.conts[label], 0);
        note(&[], &cont.parameters, calls);
        for statement in &cont.statements {
            calls += usize::from(matches!(statement.op, Op::Runtime(_)));
            note(&statement.args, statement.var.as_slice(), calls);
        }
        note(&cont.exit.args, &[], calls);
    }
    lives
}

impl Survey<'_> {
    fn points_of(&self, label: Label) -> usize {
        self.graph.predecessors[label].len() + self.calls[label]
    }

    /// How many points a variable is live at, unless that is more than `most`.
    fn points_within(&mut self, life: &Life, most: usize) -> Option<usize> {
        self.walks += 1;
        let end = if life.other_users.is_empty() { life.end } else { self.calls[life.maker] };
        let (mut points, mut pending) = (end - life.start, life.other_users.to_vec());
        while let Some(label) = pending.pop() {
            let is_new = std::mem::replace(&mut self.visits[label], self.walks) != self.walks;
            if is_new && label != life.maker {
                points += self.points_of(label);
                if points > most {
                    return None;
                }
                pending.extend(&self.graph.predecessors[label]);
            }
        }
        (points <= most).then_some(points)
    }
}
