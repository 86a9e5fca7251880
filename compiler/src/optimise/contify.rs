//! Contification: a function that always returns to the same place becomes a continuation there
//! (Kennedy, "Compiling with Continuations, Continued", section 5).
//!
//! ```text
//! f1:  v1 = lambda[f2]                         f1:  jump 0 -> k2
//!      call v1 0 -> k1              becomes         k2 i:  ... jump j -> k2
//! f2 i:  ... call v1 j -> return                           ... jump i -> k1
//!        ... jump i -> return
//! ```
//!
//! Two rewrites do it. A function's tail calls of itself become jumps to the top of its body. Then,
//! if all its other calls are in one function and have one continuation, its body moves there.
//! Working from callees to callers, this turns nests of named `let` into nests of loops, and inlines
//! whatever is called only once.

use rustc_hash::FxHashMap;

use super::census::Census;
use super::splice::splice;
use crate::cps::*;

/// Functions are not merged past this size, since the back end is slower on large ones.
const LARGEST_MERGE: usize = 1500;
/// But a small function, such as a loop, gains from merging with even a large one.
const ALWAYS_MERGED: usize = 100;
/// How many times one run may move the same code, up a chain of callers. The next goes on from there.
const MOST_MOVES: u32 = 16;

pub fn run(program: &mut Program) {
    let mut census = Census::new(program);
    // For each function that is finished, the most times that any of its code has moved.
    let mut moves = vec![None; program.functions.len()];
    for id in census.callees_first(program) {
        let is_dispatcher = program.functions[id].clauses().is_some();
        moves[id] =
            Some(if is_dispatcher { 0 } else { absorb_callees(program, &mut census, id, &moves) });
    }
    // Only its lambda, and the checks before its calls, still mention a function that has moved.
    let is_gone: Vec<bool> = program.functions.iter().map(Function::is_removed).collect();
    for cont in program.functions.iter_mut().flat_map(|function| &mut function.conts) {
        cont.statements.retain(|statement| {
            let subject = statement.var.map(Atom::Var).or(statement.args.first().copied());
            !subject.and_then(|atom| census.function(atom)).is_some_and(|id| is_gone[id])
        });
    }
}

/// Returns its own entry for `moves`.
fn absorb_callees(
    program: &mut Program,
    census: &mut Census,
    id: FunctionId,
    moves: &[Option<u32>],
) -> u32 {
    let mut sites: FxHashMap<(FunctionId, Label, OriginId), Vec<Label>> = FxHashMap::default();
    let mut self_calls = Vec::new();
    let mut size = program.functions[id].size();
    let (mut next, mut most_moves) = (0, 0);
    while let Some(cont) = program.functions[id].conts.get(next) {
        let label = Label::new(next);
        next += 1;
        let Some(callee) = census.callee(program, &cont.exit) else { continue };
        if callee == id && cont.exit.returns() {
            self_calls.push(label);
        } else if let Some(moved @ ..MOST_MOVES) = moves[callee]
            && !census.escapes[callee]
        {
            // Library code reports its errors at its call, so two of the program's calls cannot share it.
            let origin = Some(cont.exit.origin).filter(|&it| {
                program.functions[callee].built_in && program.origins.get(it).span.is_some()
            });
            let sites = sites
                .entry((callee, cont.exit.targets[0], origin.unwrap_or_default()))
                .or_default();
            sites.push(label);
            if sites.len() == census.calls[callee] as usize
                && let added = program.functions[callee].size()
                && (added <= ALWAYS_MERGED || size + added <= LARGEST_MERGE)
            {
                splice(program, id, sites, callee);
                size += added;
                most_moves = most_moves.max(moved + 1);
            }
        }
    }
    census.calls[id] -= self_calls.len() as u32;
    if !self_calls.is_empty() {
        make_loop(program, id, &self_calls);
    }
    most_moves
}

fn make_loop(program: &mut Program, id: FunctionId, self_calls: &[Label]) {
    let conts = &mut program.functions[id].conts;
    let header = Label::new(conts.len());
    for &site in self_calls {
        conts[site].exit = Exit::jump(header, &conts[site].exit.args[1..]);
    }
    let parameters: Vec<Var> =
        conts[Label::ENTRY].parameters.iter().map(|_| program.variables.fresh()).collect();
    let exit = Exit::jump(header, &parameters.iter().map(|&var| var.into()).collect::<Args>());
    let body =
        std::mem::replace(&mut conts[Label::ENTRY], Cont { parameters, exit, ..Cont::default() });
    conts.push(body);
}
