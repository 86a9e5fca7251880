//! Closure conversion: leaves no function with a free variable, and makes every known call direct.
//!
//! ```scheme
//! (define (f n) (define (add x) (+ x n)) (g (add 1) (lambda () n)))      ; becomes
//! (define (f n) (g (add 1 n) (closure get n)))
//! (define (add x n) (+ x n))
//! (define (get self) (capture self 0))
//! ```
//!
//! A function whose calls are all known, like `add`, is *lifted*: it takes its free variables as extra
//! arguments, if they fit in registers. Any other function that has some gets a flat closure, which
//! holds a copy of each, as its first parameter. Each such *capture* is loaded as late as it can be,
//! but outside any loop.

pub mod deep;
mod free;

use caper_abi::machine::DIRECT_ARGUMENTS;
use caper_abi::types::Types;
use rustc_hash::FxHashMap;

use crate::cps::graph::{Dominators, Graph, Loops};
use crate::cps::nesting::Nesting;
use crate::cps::*;
use crate::optimise::census::Census;

pub fn convert(program: &mut Program) {
    let plan = Plan::new(program);
    let close = |id: FunctionId| match program.functions[id].is_removed() {
        true => Function::default(),
        false => Closer::new(program, &plan, id).close(),
    };
    program.functions = (0..program.functions.len()).map(FunctionId::new).map(close).collect();
    program.stage = Stage::Closed;
}

struct Plan {
    census: Census,
    lifted: Vec<bool>,
    needs: Vec<Vec<Var>>,
}

impl Plan {
    fn new(program: &Program) -> Plan {
        let (mut census, nesting) = (Census::new(program), Nesting::new(program));
        for id in program.function_ids() {
            census.escapes[id] |= program.functions[id].clauses().is_some();
        }
        let mut lifted: Vec<bool> = census.escapes.iter().map(|escapes| !escapes).collect();
        loop {
            let needs = free::needs(&nesting, &lifted);
            let mut too_wide = program.function_ids();
            too_wide.retain(|&id| {
                let width = program.functions[id].parameters().len() + needs[id].len();
                lifted[id] && needs[id].len() > 1 && width > DIRECT_ARGUMENTS
            });
            if too_wide.is_empty() {
                return Plan { census, lifted, needs };
            }
            too_wide.into_iter().for_each(|id| lifted[id] = false);
        }
    }

    fn has_closure(&self, id: FunctionId) -> bool {
        !self.lifted[id] && !self.needs[id].is_empty()
    }
}

/// Makes the closed version of one function.
struct Closer<'a> {
    program: &'a Program,
    plan: &'a Plan,
    id: FunctionId,
    closed: Function,
    names: FxHashMap<Var, Var>,
    /// Its own closure, which is the first variable.
    closure: Var,
}

impl<'a> Closer<'a> {
    fn new(program: &'a Program, plan: &'a Plan, id: FunctionId) -> Closer<'a> {
        let convention =
            if plan.census.escapes[id] { Convention::Value } else { Convention::Direct };
        let mut closed = Function { convention, ..program.functions[id].emptied() };
        let closure = closed.add_variable(Representation::Value);
        Closer { program, plan, id, closed, names: FxHashMap::default(), closure }
    }

    fn close(mut self) -> Function {
        for cont in &self.program.functions[self.id].conts {
            let parameters = cont.parameters.iter().map(|&var| self.name(var)).collect();
            let (statements, exit) = (self.statements(&cont.statements), self.exit(&cont.exit));
            self.closed.conts.push(Cont { parameters, statements, exit });
        }
        let needs: Vec<Var> = self.plan.needs[self.id].iter().map(|&var| self.name(var)).collect();
        let parameters = &mut self.closed.conts[Label::ENTRY].parameters;
        if self.plan.lifted[self.id] {
            parameters.extend(needs);
        } else {
            parameters.insert(0, self.closure);
            self.load_captures(&needs);
        }
        self.closed
    }

    fn name(&mut self, var: Var) -> Var {
        *self.names.entry(var).or_insert_with(|| self.closed.add_variable(Representation::Value))
    }

    fn atom(&mut self, atom: Atom) -> Atom {
        match (atom, self.plan.census.function(atom)) {
            (_, Some(id)) if !self.plan.has_closure(id) => Atom::Procedure(id),
            (_, Some(id)) if id == self.id => self.closure.into(),
            (Atom::Var(var), _) => self.name(var).into(),
            (constant, _) => constant,
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Args {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn statements(&mut self, old: &[Statement]) -> Vec<Statement> {
        let mut new = Vec::with_capacity(old.len());
        for group in old.chunk_by(|a, b| a.lambda().and(b.lambda()).is_some()) {
            let Statement { var, op, ref args, origin } = group[0];
            match op {
                Op::Lambda(_) => self.closures(group, &mut new),
                Op::Check(Test::Is(Types::PROCEDURE), _)
                    if self.plan.census.function(args[0]).is_some() => {}
                _ => {
                    let (var, args) = (var.map(|var| self.name(var)), self.atoms(args));
                    new.push(Statement { var, op, args, origin });
                }
            }
        }
        new
    }

    /// A closure that captures a later one of its group is completed once that has been made.
    fn closures(&mut self, group: &[Statement], out: &mut Vec<Statement>) {
        let lambdas = || group.iter().filter_map(Statement::lambda);
        let mut unmade: FxHashMap<Var, FunctionId> = lambdas().collect();
        let mut completions = Vec::new();
        for (var, id) in lambdas().filter(|&(_, id)| self.plan.has_closure(id)) {
            let (closure, mut captures) = (self.name(var), Args::new());
            for (index, &needed) in (0..).zip(&self.plan.needs[id]) {
                let mut value = self.atom(needed.into());
                if unmade.contains_key(&needed) {
                    let args = [closure.into(), std::mem::replace(&mut value, Atom::UNBOUND)];
                    let store = Op::Store(Place::Capture(id, index));
                    completions.push(Statement::new(None, store, &args, OriginId::NONE));
                }
                captures.push(value);
            }
            unmade.remove(&var);
            out.push(Statement::new(Some(closure), Op::Closure(id), &captures, OriginId::NONE));
        }
        out.extend(completions);
    }

    fn exit(&mut self, old: &Exit) -> Exit {
        let mut exit = Exit { args: self.atoms(&old.args), ..old.clone() };
        if let Some(callee) = self.plan.census.callee(self.program, old) {
            exit.kind = ExitKind::Call(Callee::Direct(callee));
            if self.plan.lifted[callee] {
                exit.args.remove(0);
                exit.args.extend(self.plan.needs[callee].iter().map(|&var| self.atom(var.into())));
            }
        }
        exit
    }

    fn load_captures(&mut self, captures: &[Var]) {
        let graph = Graph::new(&self.closed);
        let (dominators, loops) = (Dominators::new(&graph), Loops::new(&graph));
        let mut homes: FxHashMap<Var, Option<Label>> =
            captures.iter().map(|&it| (it, None)).collect();
        for &label in &graph.order {
            for var in self.closed.conts[label].atoms().filter_map(Atom::as_var) {
                homes.entry(var).and_modify(|home| {
                    *home = Some(home.map_or(label, |other| dominators.common(label, other)));
                });
            }
        }
        let mut loads: FxHashMap<Label, FxHashMap<Var, u32>> = FxHashMap::default();
        for (index, &var) in (0..).zip(captures) {
            let Some(mut home) = homes[&var] else { continue };
            while let Some(header) = loops.innermost(home) {
                home = dominators.parent(header);
            }
            loads.entry(home).or_default().insert(var, index);
        }
        loads.into_iter().for_each(|(label, captures)| self.load_in(label, captures));
    }

    /// Loads each capture before the first statement that uses it, or else at the end.
    fn load_in(&mut self, label: Label, mut captures: FxHashMap<Var, u32>) {
        let load = |(var, index): (Var, u32)| {
            let load = Op::Load(Place::Capture(self.id, index));
            Statement::new(Some(var), load, &[self.closure.into()], OriginId::NONE)
        };
        let statements = &mut self.closed.conts[label].statements;
        for statement in std::mem::take(statements) {
            let used =
                statement.args.iter().filter_map(|arg| captures.remove_entry(&arg.as_var()?));
            statements.extend(used.map(load));
            statements.push(statement);
        }
        let mut later: Vec<(Var, u32)> = captures.into_iter().collect();
        later.sort_unstable_by_key(|&(_, index)| index);
        statements.extend(later.into_iter().map(load));
    }
}
