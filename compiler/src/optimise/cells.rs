//! Turns an assigned variable that no lambda captures back into plain variables. Its value is passed
//! from continuation to continuation, and its cell in the heap goes.
//!
//! ```scheme
//! (let ((sum 0)) (do ((i 0 (+ i 1))) ((= i n) sum) (set! sum (+ sum i))))    ; becomes
//! (do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((= i n) sum))
//! ```
//!
//! Resuming a continuation for a second time must not undo assignments. So in a program that can do
//! that, a variable that is live across a call keeps its cell. So does a long-lived one in a
//! [crowded](crate::cps::crowding) function.

use caper_abi::primitive::Effect;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Substitution;
use crate::cps::crowding::long_lived;
use crate::cps::graph::Graph;
use crate::cps::*;

pub fn run(program: &mut Program) {
    let mut exits = program.functions.iter().flat_map(|it| &it.conts).map(|cont| &cont.exit);
    let may_resume = exits.any(
        |it| matches!(it.kind, ExitKind::Call(Callee::Control(it)) if it.effect == Effect::Capture),
    );
    let mut substitution = Substitution::default();
    for (id, mut cells) in private_cells(program) {
        let function = &mut program.functions[id];
        split_edges(function, &mut program.variables);
        let graph = Graph::new(function);
        let kept = long_lived(function, &graph, &cells);
        cells.retain(|cell| kept.binary_search(cell).is_err());
        let live = live_cells(function, &graph, cells, may_resume);
        promote(function, &graph, &live, &mut program.variables, &mut substitution);
    }
    substitution.apply(&mut program.functions);
}

/// For each function, the cells that only its own loads and stores use.
fn private_cells(program: &Program) -> Vec<(FunctionId, Vec<Var>)> {
    let mut owners: FxHashMap<Var, FunctionId> = FxHashMap::default();
    for id in program.function_ids() {
        let made = program.functions[id]
            .statements()
            .filter(|it| matches!(it.op, Op::Make(Shape::Cell(_))));
        owners.extend(made.filter_map(|statement| Some((statement.var?, id))));
    }
    for id in program.function_ids() {
        for var in program.functions[id].atoms().filter_map(Atom::as_var) {
            if owners.get(&var).is_some_and(|&owner| owner != id) {
                owners.remove(&var);
            }
        }
    }
    let mut cells: Vec<(FunctionId, Var)> = owners.into_iter().map(|(var, id)| (id, var)).collect();
    cells.sort_unstable();
    let groups = cells.chunk_by(|a, b| a.0 == b.0);
    groups.map(|group| (group[0].0, group.iter().map(|&(_, var)| var).collect())).collect()
}

/// Makes every edge into a join a jump, so that it can pass more values.
fn split_edges(function: &mut Function, variables: &mut Variables) {
    let graph = Graph::new(function);
    for &label in &graph.order {
        let exit = &function.conts[label].exit;
        let targets: Vec<Label> =
            if exit.is_jump() { Vec::new() } else { exit.successors().collect() };
        for (position, target) in targets.into_iter().enumerate() {
            if graph.predecessors[target].len() > 1 {
                let passed: Vec<Var> =
                    function.conts[target].parameters.iter().map(|_| variables.fresh()).collect();
                let jump =
                    Exit::jump(target, &passed.iter().map(|&var| var.into()).collect::<Args>());
                let edge = function.add_cont(passed);
                function.conts[edge].exit = jump;
                function.conts[label].exit.targets[position] = edge;
            }
        }
    }
}

struct Liveness {
    promoted: FxHashSet<Var>,
    /// For each continuation, the promoted cells that are live on entry.
    on_entry: Vec<Vec<Var>>,
}

fn live_cells(function: &Function, graph: &Graph, cells: Vec<Var>, may_resume: bool) -> Liveness {
    let mut users: FxHashMap<Var, Vec<Label>> =
        cells.iter().map(|&cell| (cell, Vec::new())).collect();
    let mut makers = FxHashMap::default();
    for &label in &graph.order {
        let cont = &function.conts[label];
        makers.extend(cont.bound().filter(|var| users.contains_key(var)).map(|cell| (cell, label)));
        cont.atoms()
            .filter_map(Atom::as_var)
            .for_each(|var| _ = users.entry(var).and_modify(|it| it.push(label)));
    }
    let mut live = Liveness {
        promoted: FxHashSet::default(),
        on_entry: vec![Vec::new(); function.conts.len()],
    };
    for cell in cells {
        let (mut pending, mut region) =
            (users.remove(&cell).unwrap_or_default(), FxHashSet::default());
        let mut crosses_call = false;
        while let Some(label) = pending.pop() {
            if makers.get(&cell) != Some(&label) && region.insert(label) {
                let mut before = graph.predecessors[label].iter();
                crosses_call |=
                    before.any(|&it| matches!(function.conts[it].exit.kind, ExitKind::Call(_)));
                pending.extend(&graph.predecessors[label]);
            }
        }
        if !(may_resume && crosses_call) {
            live.promoted.insert(cell);
            region.into_iter().for_each(|label| live.on_entry[label].push(cell));
        }
    }
    live
}

fn promote(
    function: &mut Function,
    graph: &Graph,
    live: &Liveness,
    variables: &mut Variables,
    substitution: &mut Substitution,
) {
    let is_join = |label: Label| graph.predecessors[label].len() > 1;
    let mut arriving: Vec<Args> = vec![Args::new(); function.conts.len()];
    for &label in &graph.order {
        let cont = &mut function.conts[label];
        if is_join(label) {
            let added: Vec<Var> = live.on_entry[label].iter().map(|_| variables.fresh()).collect();
            arriving[label] = added.iter().map(|&var| var.into()).collect();
            cont.parameters.extend(added);
        }
        let mut contents: FxHashMap<Var, Atom> = live.on_entry[label]
            .iter()
            .copied()
            .zip(std::mem::take(&mut arriving[label]))
            .collect();
        cont.statements.retain(|Statement { var, op, args, .. }| {
            let cell =
                if let Op::Make(_) = op { *var } else { args.first().and_then(|it| it.as_var()) };
            let Some(cell) = cell.filter(|cell| live.promoted.contains(cell)) else { return true };
            match op {
                Op::Load(_) => substitution.extend(var.map(|var| (var, contents[&cell]))),
                _ => _ = contents.insert(cell, args[args.len() - 1]),
            }
            false
        });
        for target in cont.exit.clone().successors() {
            let values = live.on_entry[target].iter().map(|cell| contents[cell]);
            if is_join(target) { &mut cont.exit.args } else { &mut arriving[target] }
                .extend(values);
        }
    }
}
