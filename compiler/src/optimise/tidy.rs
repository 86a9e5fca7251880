//! Tidies the control flow of a function.
//!
//! ```text
//! k0:     branch[is,pair] v0 -> k1 k2
//! k1:     jump #true -> k3                    becomes      k0:  branch[is,pair] v0 -> yes no
//! k2:     jump #false -> k3
//! k3 v1:  branch[is,false] v1 -> no yes
//! ```
//!
//! It sends a constant straight to the arm that a test of it would choose, as here. It also skips
//! continuations that only pass control on, skips a repeated test, joins a continuation to its only
//! predecessor, and drops the unreachable. The rest are renumbered in order.

use caper_abi::types::Types;

use crate::cps::graph::Graph;
use crate::cps::*;

pub fn run(program: &mut Program) {
    let mut uses = count_uses(&program.functions, program.variables.count);
    for function in program.functions.iter_mut().filter(|it| !it.is_removed()) {
        tidy(function, &mut uses);
    }
    // A function goes if its lambda was in unreachable code.
    let mut is_made = vec![false; program.functions.len()];
    for root in program.outermost_functions() {
        family(&program.functions, root).into_iter().for_each(|id| is_made[id] = true);
    }
    for (function, _) in program.functions.iter_mut().zip(is_made).filter(|(_, is_made)| !is_made) {
        function.conts = Vec::new();
    }
}

pub fn run_closed(function: &mut Function) {
    let mut uses = count_uses(std::slice::from_ref(function), function.representations.len());
    tidy(function, &mut uses);
}

pub(super) fn count_uses(functions: &[Function], variable_count: usize) -> Vec<usize> {
    let mut uses = vec![0; variable_count];
    let vars = functions.iter().flat_map(Function::atoms).filter_map(Atom::as_var);
    vars.for_each(|var| uses[var] += 1);
    uses
}

fn tidy(function: &mut Function, uses: &mut [usize]) {
    if function.clauses().is_none() {
        thread_jumps(function, uses);
        merge(function);
    }
    renumber(function);
}

/// Going backwards, each target has already been threaded, so no chain is followed twice.
fn thread_jumps(function: &mut Function, uses: &mut [usize]) {
    let graph = Graph::new(function);
    for &label in graph.order.iter().rev() {
        for position in 0..function.conts[label].exit.targets.len() {
            let mut is_own_edge = true;
            while let Some((target, args)) =
                (Threader { conts: &function.conts, graph: &graph, uses })
                    .shortcut(&function.conts[label].exit, position)
            {
                let exit = &mut function.conts[label].exit;
                let skipped = std::mem::replace(&mut exit.targets[position], target);
                if exit.is_jump() {
                    args.iter().filter_map(|arg| arg.as_var()).for_each(|var| uses[var] += 1);
                    let old = std::mem::replace(&mut exit.args, args);
                    old.iter().filter_map(|arg| arg.as_var()).for_each(|var| uses[var] -= 1);
                } else if graph.predecessors[skipped][..] == [label] && is_own_edge {
                    // Nothing else leads there, so its uses are gone.
                    let old = std::mem::take(&mut function.conts[skipped].exit).args;
                    old.iter().filter_map(|arg| arg.as_var()).for_each(|var| uses[var] -= 1);
                }
                is_own_edge = false;
            }
        }
        let exit = &mut function.conts[label].exit;
        if matches!(exit.kind, ExitKind::Branch(test) if !matches!(test, Test::Compare(_)))
            && exit.targets[0] == exit.targets[1]
        {
            *exit = Exit::jump(exit.targets[0], &[]);
        }
    }
}

struct Threader<'a> {
    conts: &'a [Cont],
    graph: &'a Graph,
    uses: &'a [usize],
}

impl Threader<'_> {
    /// A better target for an exit, and the arguments for it if the exit is a jump.
    fn shortcut(&self, exit: &Exit, position: usize) -> Option<(Label, Args)> {
        let label = exit.targets[position];
        let cont = self.empty_cont(label)?;
        let onward = match cont.exit.kind {
            ExitKind::Jump => self.is_sealed(cont, &[]).then_some(&cont.exit)?,
            ExitKind::Branch(Test::Is(Types::FALSE)) if exit.is_jump() => {
                return self.through_test(label, &exit.args);
            }
            ExitKind::Branch(_) if cont.exit.kind == exit.kind && cont.exit.args == exit.args => {
                return Some((cont.exit.targets[position], Args::new()));
            }
            _ => return None,
        };
        if exit.is_jump() {
            return Some((onward.targets[0], substitute(cont, &exit.args, &onward.args)));
        }
        let forwards = onward.args.iter().copied().eq(cont.parameters.iter().map(|&it| it.into()));
        let may_go = !onward.returns() || matches!(exit.kind, ExitKind::Call(_));
        (forwards && may_go).then(|| (onward.targets[0], Args::new()))
    }

    /// The arm for a true value may pass that value on, as `or` does.
    fn through_test(&self, label: Label, args: &[Atom]) -> Option<(Label, Args)> {
        let cont = &self.conts[label];
        let tested = substitute(cont, args, &cont.exit.args)[0];
        let [if_false, if_true] = cont.exit.targets[..] else { return None };
        let passing = (self.empty_cont(if_true).map(|arm| &arm.exit))
            .filter(|exit| exit.is_jump() && self.graph.predecessors[if_true][..] == [label]);
        if !tested.is_constant() || !self.is_sealed(cont, passing.map_or(&[], |exit| &exit.args)) {
            return None;
        }
        Some(match passing {
            _ if tested == Atom::FALSE => (if_false, Args::new()),
            Some(exit) => (exit.targets[0], substitute(cont, args, &exit.args)),
            None => (if_true, Args::new()),
        })
    }

    fn empty_cont(&self, label: Label) -> Option<&Cont> {
        let cont = self.conts.get(label.index())?;
        (cont.statements.is_empty() && !self.graph.is_loop_header(label)).then_some(cont)
    }

    /// Whether nothing uses a continuation's parameters but its own exit and `others`.
    fn is_sealed(&self, cont: &Cont, others: &[Atom]) -> bool {
        cont.parameters.iter().all(|&var| {
            let seen = cont.exit.args.iter().chain(others).filter(|&&arg| arg == var.into());
            seen.count() == self.uses[var]
        })
    }
}

/// What `atoms` stand for when `cont` is passed `args`.
fn substitute(cont: &Cont, args: &[Atom], atoms: &[Atom]) -> Args {
    let position = |atom: Atom| cont.parameters.iter().position(|&var| atom == var.into());
    atoms.iter().map(|&atom| position(atom).map_or(atom, |position| args[position])).collect()
}

fn merge(function: &mut Function) {
    let graph = Graph::new(function);
    for &label in &graph.order {
        while let Exit { kind: ExitKind::Jump, args, targets, .. } = &function.conts[label].exit
            && args.is_empty()
            && let next = targets[0]
            && graph.predecessors[next].len() == 1
        {
            let Cont { statements, exit, .. } = std::mem::take(&mut function.conts[next]);
            function.conts[label].statements.extend(statements);
            function.conts[label].exit = exit;
        }
    }
}

fn renumber(function: &mut Function) {
    let graph = Graph::new(function);
    let conts = graph.order.iter().map(|&label| std::mem::take(&mut function.conts[label]));
    function.conts = conts.collect();
    for target in function.conts.iter_mut().flat_map(|cont| &mut cont.exit.targets) {
        if *target != Label::RETURN {
            *target = Label(graph.rank(*target));
        }
    }
}
