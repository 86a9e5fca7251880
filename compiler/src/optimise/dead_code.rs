//! Removes the statements, lambdas and continuation parameters whose values nothing needs.
//!
//! ```scheme
//! (do ((i 0 (+ i 1)) (seen '() (cons i seen))) ((= i n)) (display i))    ; becomes
//! (do ((i 0 (+ i 1))) ((= i n)) (display i))
//! ```
//!
//! It marks from the effects backwards, so values that only feed each other round a loop go too, as
//! `seen` does. But a loop that never ends keeps what it passes round. One that only builds a list
//! then runs out of memory, as it would unoptimised, and does not spin for ever.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cps::graph::Graph;
use crate::cps::*;

pub fn run(program: &mut Program) {
    for root in program.outermost_functions() {
        sweep(&mut program.functions, root);
    }
}

pub fn run_closed(function: &mut Function) {
    sweep(std::slice::from_mut(function), FunctionId(0));
}

#[derive(Default)]
struct Marks {
    live: FxHashSet<Var>,
    pending: Vec<Var>,
    /// What else is needed if a variable is.
    inputs: FxHashMap<Var, Args>,
    lambdas: FxHashMap<Var, FunctionId>,
}

fn sweep(functions: &mut [Function], root: FunctionId) {
    let mut marks = Marks::default();
    let mut needed = vec![root];
    marks.enter(&functions[root]);
    while let Some(var) = marks.pending.pop() {
        if let Some(inputs) = marks.inputs.remove(&var) {
            marks.need(&inputs);
        } else if let Some(id) = marks.lambdas.remove(&var) {
            needed.push(id);
            marks.enter(&functions[id]);
        }
    }
    for &dead in marks.lambdas.values() {
        family(functions, dead).into_iter().for_each(|id| functions[id].conts.clear());
    }
    needed.into_iter().for_each(|id| remove_unmarked(&mut functions[id], &marks.live));
}

impl Marks {
    fn need(&mut self, atoms: &[Atom]) {
        let vars = atoms.iter().filter_map(|atom| atom.as_var());
        self.pending.extend(vars.filter(|&var| self.live.insert(var)));
    }

    fn enter(&mut self, function: &Function) {
        self.live.extend(function.parameters());
        let graph = Graph::new(function);
        let can_end = can_end(function, &graph);
        for &label in &graph.order {
            let Cont { parameters, statements, exit } = &function.conts[label];
            if !can_end[label] && graph.is_loop_header(label) {
                parameters.iter().for_each(|&var| self.need(&[var.into()]));
            }
            for statement in statements {
                match (statement.var, statement.op) {
                    (Some(var), Op::Lambda(id)) => _ = self.lambdas.insert(var, id),
                    (Some(var), op) if op.is_removable() => {
                        self.inputs.insert(var, statement.args.clone());
                    }
                    _ => self.need(&statement.args),
                }
            }
            if exit.is_jump() && !exit.returns() {
                for (&var, &arg) in
                    function.conts[exit.targets[0]].parameters.iter().zip(&exit.args)
                {
                    self.inputs.entry(var).or_default().push(arg);
                }
                continue;
            }
            self.need(&exit.args);
            // Only a jump can be made to pass fewer values.
            for &var in exit.successors().flat_map(|next| &function.conts[next].parameters) {
                self.need(&[var.into()]);
            }
        }
    }
}

/// For each continuation, whether some path from it leaves the function.
fn can_end(function: &Function, graph: &Graph) -> Vec<bool> {
    let mut can_end = vec![false; function.conts.len()];
    let is_last = |label: &Label| function.conts[*label].exit.successors().next().is_none();
    let mut pending: Vec<Label> = graph.order.iter().copied().filter(is_last).collect();
    while let Some(label) = pending.pop() {
        if !std::mem::replace(&mut can_end[label], true) {
            pending.extend(&graph.predecessors[label]);
        }
    }
    can_end
}

fn remove_unmarked(function: &mut Function, live: &FxHashSet<Var>) {
    for label in function.labels() {
        let exit = &function.conts[label].exit;
        if exit.is_jump() && !exit.returns() {
            let passed = function.conts[exit.targets[0]].parameters.iter().zip(&exit.args);
            let kept = passed.filter(|(var, _)| live.contains(var)).map(|(_, &arg)| arg).collect();
            function.conts[label].exit.args = kept;
        }
    }
    for cont in &mut function.conts {
        cont.parameters.retain(|var| live.contains(var));
        cont.statements
            .retain(|it| !it.op.is_removable() || it.var.is_some_and(|var| live.contains(&var)));
    }
}
