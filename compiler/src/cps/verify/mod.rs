//! Checks that a program is well formed:
//!
//! - Every variable is bound once, and used only where its binding dominates.
//! - Every exit passes each target as many values as it takes, and nothing jumps to an entry.
//! - Every function that is mentioned exists, and direct calls match its parameters.
//! - Before closure conversion, every loop has one entry.
//! - Every operation is one of its stage's, and has the right number of operands.
//! - After lowering, every operand and result has the representation that its operation needs.
//!
//! It does not check that unchecked operations get the types they need. Registers are assigned
//! later, so `codegen/verify.rs` checks the collector's rule about them.

mod operations;
mod representations;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;

use super::graph::{Dominators, Graph};
use super::*;

pub fn verify(program: &Program) -> Result<(), String> {
    program.outermost_functions().into_iter().try_for_each(|id| {
        Verifier { program, scope: FxHashSet::default(), bound: FxHashSet::default() }.function(id)
    })
}

struct Verifier<'a> {
    program: &'a Program,
    scope: FxHashSet<Var>,
    bound: FxHashSet<Var>,
}

fn require(holds: bool, problem: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(problem()) }
}

impl Verifier<'_> {
    fn function(&mut self, id: FunctionId) -> Result<(), String> {
        let function = &self.program.functions[id];
        require(!function.is_removed(), || format!("{id:?} has been removed"))?;
        let graph = Graph::new(function);
        let (dominators, stage) = (Dominators::new(&graph), self.program.stage);
        let children = dominators.children();
        require((function.convention == Convention::Open) == (stage == Stage::Open), || {
            format!("{id:?} has the wrong convention for the stage {stage:?}")
        })?;
        let mut stack = vec![(Label::ENTRY, false)];
        while let Some((label, finished)) = stack.pop() {
            if finished {
                function.conts[label].bound().for_each(|var| _ = self.scope.remove(&var));
                continue;
            }
            let has_one_entry =
                || graph.latches(label).all(|it| dominators.common(it, label) == label);
            require(stage != Stage::Open || has_one_entry(), || {
                "its loop has a second entry".into()
            })
            .and_then(|()| self.cont(function, label))
            .map_err(|problem| format!("in {id:?} at {label:?}: {problem}"))?;
            stack.push((label, true));
            stack.extend(children[label].iter().map(|&child| (child, false)));
        }
        Ok(())
    }

    fn cont(&mut self, function: &Function, label: Label) -> Result<(), String> {
        let (cont, stage) = (&function.conts[label], self.program.stage);
        cont.parameters.iter().try_for_each(|&var| self.bind(var))?;
        let both_lambdas = |a: &Statement, b: &Statement| a.lambda().and(b.lambda()).is_some();
        for group in cont.statements.chunk_by(both_lambdas) {
            for statement in group {
                operations::statement(stage, statement)?;
                self.atoms(&statement.args)?;
                statement.var.iter().try_for_each(|&var| self.bind(var))?;
            }
            group.iter().filter_map(Statement::lambda).try_for_each(|(_, id)| self.function(id))?;
        }
        self.atoms(&cont.exit.args)?;
        operations::exit(stage, &cont.exit)?;
        self.exit(function, &cont.exit)?;
        if stage == Stage::Lowered { representations::cont(function, label) } else { Ok(()) }
    }

    fn bind(&mut self, var: Var) -> Result<(), String> {
        self.scope.insert(var);
        require(self.bound.insert(var), || format!("{var:?} is bound twice"))
    }

    fn atoms(&self, atoms: &[Atom]) -> Result<(), String> {
        atoms.iter().try_for_each(|atom| match *atom {
            Atom::Var(var) => {
                require(self.scope.contains(&var), || format!("{var:?} is out of scope"))
            }
            Atom::Procedure(id) => require(!self.program.functions[id].is_removed(), || {
                format!("{id:?} has been removed")
            }),
            _ => Ok(()),
        })
    }

    fn exit(&self, function: &Function, exit: &Exit) -> Result<(), String> {
        let passed: Vec<usize> = match &exit.kind {
            ExitKind::Unreachable => vec![],
            ExitKind::Jump => vec![exit.args.len()],
            ExitKind::Branch(_) => vec![0, 0],
            ExitKind::Switch(words) => vec![0; words.len() + 1],
            ExitKind::Call(_) | ExitKind::Arithmetic(_) => vec![1],
            ExitKind::Try(_) => vec![1, 0],
            ExitKind::Dispatch(arities) => {
                arities.iter().map(|it| it.required + usize::from(it.rest)).collect()
            }
        };
        let takes = |&target: &Label| match target {
            Label::RETURN => 1,
            _ => function.conts[target].parameters.len(),
        };
        let taken: Vec<usize> = exit.targets.iter().map(takes).collect();
        require(passed == taken, || {
            format!("it passes {passed:?} values to {taken:?} parameters")
        })?;
        require(!exit.targets.contains(&Label::ENTRY), || "it goes to the entry".into())?;
        let may_return = matches!(exit.kind, ExitKind::Jump | ExitKind::Call(_));
        require(may_return || !exit.targets.contains(&Label::RETURN), || "it returns".into())?;

        if let ExitKind::Call(Callee::Direct(id)) = exit.kind {
            let callee = &self.program.functions[id];
            require(!callee.is_removed() && callee.parameters().len() == exit.args.len(), || {
                format!("the arguments do not match {id:?}")
            })?;
        }
        Ok(())
    }
}
