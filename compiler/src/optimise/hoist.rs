//! Makes a constant of each lambda that has no free variables, other than lambdas like itself.
//!
//! ```scheme
//! (define (f items) (map (lambda (x) (* x x)) items)) ; becomes
//! (define (square x) (* x x))
//! (define (f items) (map square items))
//! ```
//!
//! Such a lambda can then be the value of a global, and is not copied when the function around it is
//! inlined.

use super::Substitution;
use crate::cps::nesting::Nesting;
use crate::cps::*;

pub fn run(program: &mut Program) {
    let is_open = open_functions(&Nesting::new(program));
    let mut substitution = Substitution::default();
    for cont in program.functions.iter_mut().flat_map(|function| &mut function.conts) {
        cont.statements.retain(|statement| {
            let closed = statement.lambda().filter(|&(_, id)| !is_open[id]);
            substitution.extend(closed.map(|(var, id)| (var, Atom::Procedure(id))));
            closed.is_none()
        });
    }
    substitution.apply(&mut program.functions);
}

/// For each function, whether it has a free variable. A mention opens every function between itself
/// and the binding, and the variable of a function that it opens is then free where that is mentioned.
fn open_functions(nesting: &Nesting) -> Vec<bool> {
    let mentioners = nesting.mentioners();
    let mut is_open = vec![false; mentioners.len()];
    // For an open function, one around it such that all between are open.
    let mut shortcuts = nesting.parents.clone();
    let mut pending: Vec<(FunctionId, Var)> = nesting.data_mentions().collect();
    let mut passed = Vec::new();
    while let Some((mut id, var)) = pending.pop() {
        while nesting.depths[id] > nesting.depths[nesting.owners[var]] {
            if let (false, Some(name)) = (is_open[id], nesting.names[id]) {
                is_open[id] = true;
                pending.extend(mentioners[id].iter().map(|&mentioner| (mentioner, name)));
            }
            passed.push(id);
            id = shortcuts[id];
        }
        passed.drain(..).for_each(|open| shortcuts[open] = id);
    }
    is_open
}
