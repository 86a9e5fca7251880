//! Counts how the functions of a program are used, before closure conversion. Several passes start
//! from this.
//!
//! A call is *known* if its operator is a variable that a lambda binds, or a constant procedure. A
//! function *escapes* if it is used in any other way, as when it is stored or passed, so that it may
//! have calls that are not known.

use caper_abi::types::Types;

use crate::cps::*;

pub struct Census {
    /// The function that each variable names, if a lambda binds it.
    lambdas: Vec<Option<FunctionId>>,
    /// For each function, how many calls name it with the right number of arguments.
    pub calls: Vec<u32>,
    /// For each function, whether it is used in any other way.
    pub escapes: Vec<bool>,
}

impl Census {
    pub fn new(program: &Program) -> Census {
        let mut census = Census { lambdas: Vec::new(), calls: Vec::new(), escapes: Vec::new() };
        census.add(program, &program.function_ids());
        census
    }

    /// Counts in some new functions.
    pub fn add(&mut self, program: &Program, ids: &[FunctionId]) {
        let conts = || ids.iter().flat_map(|&id| &program.functions[id].conts);
        self.lambdas.resize(program.variables.count, None);
        self.calls.resize(program.functions.len(), 0);
        self.escapes.resize(program.functions.len(), false);
        for (var, id) in conts().flat_map(|it| &it.statements).filter_map(Statement::lambda) {
            self.lambdas[var] = Some(id);
        }
        for cont in conts() {
            let callee = self.callee(program, &cont.exit);
            callee.into_iter().for_each(|id| self.calls[id] += 1);
            let is_call_check = |statement: &&Statement| {
                matches!(statement.op, Op::Check(Test::Is(Types::PROCEDURE), _))
            };
            let used =
                cont.statements.iter().filter(|it| !is_call_check(it)).flat_map(|it| &it.args);
            for &atom in used.chain(&cont.exit.args[usize::from(callee.is_some())..]) {
                self.function(atom).into_iter().for_each(|id| self.escapes[id] = true);
            }
        }
    }

    pub fn function(&self, atom: Atom) -> Option<FunctionId> {
        match atom {
            Atom::Var(var) => self.lambdas.get(var.index()).copied().flatten(),
            Atom::Procedure(id) => Some(id),
            _ => None,
        }
    }

    /// The function that an exit calls, if it is known and takes those arguments.
    pub fn callee(&self, program: &Program, exit: &Exit) -> Option<FunctionId> {
        let (procedure, args) = exit.call()?;
        let id = self.function(procedure)?;
        let function = &program.functions[id];
        (!function.is_removed() && function.takes(args.len())).then_some(id)
    }

    /// The functions that the top level leads to, each after those it mentions, apart from cycles.
    pub fn callees_first(&self, program: &Program) -> Vec<FunctionId> {
        let mut visited = vec![false; program.functions.len()];
        let mut order = Vec::new();
        let mut stack = vec![(FunctionId::TOP_LEVEL, false)];
        while let Some((id, finished)) = stack.pop() {
            if finished {
                order.push(id);
            } else if !std::mem::replace(&mut visited[id], true) {
                stack.push((id, true));
                let mentioned = program.functions[id].atoms().filter_map(|it| self.function(it));
                stack.extend(mentioned.filter(|&it| !visited[it]).map(|it| (it, false)));
            }
        }
        order
    }
}
