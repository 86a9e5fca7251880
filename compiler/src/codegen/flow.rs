//! What code generation knows of a function's control flow: what is live, which paths are hot, and
//! what each hot loop needs.

use rustc_hash::FxHashSet;

use crate::cps::graph::{Graph, Loops};
use crate::cps::liveness::live_variables;
use crate::cps::*;

/// How many variables a loop can carry in registers, and still have some for its own work.
const MOST_CARRIED: usize = 8;

pub(super) struct Flow {
    graph: Graph,
    hot: Graph,
    loops: Loops,
    live: Vec<Vec<Var>>,
    /// These go by the headers of hot loops, and describe only their hot paths.
    calls: Vec<bool>,
    is_crowded: Vec<bool>,
    uses: FxHashSet<(Label, Var)>,
}

impl Flow {
    pub fn new(function: &Function) -> Flow {
        let graph = Graph::new(function);
        let live = live_variables(function, &graph);
        let is_hot = hot_continuations(function, &graph);
        let loops = Loops::new(&Graph::ordered_by(function, |label| is_hot[label].then_some(0)));
        let hot = Graph::ordered_by(function, |label| is_hot[label].then(|| loops.depth(label)));
        let mut calls = vec![false; function.conts.len()];
        let mut uses = FxHashSet::default();
        for &label in &hot.order {
            let cont = &function.conts[label];
            let makes_call = matches!(cont.exit.kind, ExitKind::Call(_))
                || cont.statements.iter().any(|statement| matches!(statement.op, Op::Runtime(_)));
            for header in loops.around(label) {
                calls[header] |= makes_call;
                uses.extend(variables_read(cont).map(|var| (header, var)));
            }
        }
        let is_crowded = |label: Label| {
            let carried = live[label].iter().chain(&function.conts[label].parameters);
            let words =
                carried.filter(|&&var| function.representations[var] != Representation::Float);
            loops.innermost(label) == Some(label) && !calls[label] && words.count() > MOST_CARRIED
        };
        let is_crowded = function.labels().map(is_crowded).collect();
        Flow { graph, hot, loops, live, calls, is_crowded, uses }
    }

    /// Hot continuations come first.
    pub fn order(&self) -> Vec<Label> {
        let cold = self.graph.order.iter().filter(|&&label| !self.is_hot(label));
        self.hot.order.iter().chain(cold).copied().collect()
    }

    pub fn live(&self, label: Label) -> &[Var] {
        &self.live[label]
    }

    pub fn arrivals(&self, label: Label) -> usize {
        self.graph.predecessors[label].len()
    }

    pub fn is_hot(&self, label: Label) -> bool {
        self.hot.reaches(label)
    }

    pub fn is_hot_loop(&self, header: Label) -> bool {
        self.is_hot(header) && self.hot.is_loop_header(header)
    }

    pub fn loop_calls(&self, header: Label) -> bool {
        self.calls[header]
    }

    pub fn loop_uses(&self, header: Label, var: Var) -> bool {
        self.uses.contains(&(header, var))
    }

    /// Whether it would keep everything in registers, if only there were enough.
    pub fn is_crowded_loop(&self, header: Label) -> bool {
        self.is_crowded[header]
    }

    /// Whether an edge enters a crowded loop, or leaves one for cold code.
    pub fn crosses_crowded_loop(&self, from: Label, to: Label) -> bool {
        let enters = self.is_crowded[to] && !self.loops.around(from).any(|header| header == to);
        let is_inside = self.loops.innermost(from).is_some_and(|header| self.is_crowded[header]);
        enters || (is_inside && !self.is_hot(to))
    }
}

/// Those that are not marked cold, and do not lead only to such code or to a failure.
fn hot_continuations(function: &Function, graph: &Graph) -> Vec<bool> {
    let mut is_hot = vec![true; function.conts.len()];
    for &label in graph.order.iter().rev() {
        let cont = &function.conts[label];
        let goes_on = cont.exit.returns() || cont.exit.successors().any(|next| is_hot[next]);
        is_hot[label] = goes_on && !cont.is_cold();
    }
    is_hot
}

fn variables_read(cont: &Cont) -> impl Iterator<Item = Var> {
    let operands = cont.statements.iter().flat_map(|Statement { op, args, .. }| {
        args.iter().enumerate().filter(|it| op.reads_operand(it.0)).map(|it| it.1)
    });
    operands.chain(&cont.exit.args).filter_map(|arg| arg.as_var())
}
