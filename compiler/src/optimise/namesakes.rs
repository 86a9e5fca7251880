//! Keeps the right name on the errors of a library function that is reached by a tail call.
//!
//! Suppose that the public `assq` and `assv` both end by calling a helper, `search`. An error in that
//! should name whichever the program called, but a tail call leaves no frame to tell which it was. So
//! each calls its own *namesake*, a copy of the helper that [blames](caper_abi::blame) the caller:
//!
//! ```scheme
//! (define (assq key entries) (search eq? key entries))                   ; becomes
//! (define (assq key entries) (search-that-says-assq eq? key entries))
//! ```

use rustc_hash::FxHashMap;

use crate::cps::*;

pub fn run(program: &mut Program) {
    let mut namesakes: FxHashMap<(FunctionId, Blame), FunctionId> = FxHashMap::default();
    // Each namesake is made from a function as it was, before its own calls were redirected.
    let mut redirections = Vec::new();
    let mut pending = program.function_ids();
    while let Some(id) = pending.pop() {
        for label in program.functions[id].labels() {
            let exit = &program.functions[id].conts[label].exit;
            let call = program.origins.get(exit.origin);
            let Some(callee) = exit.closed_callee().filter(|_| exit.returns()) else { continue };
            let Some(blame) = new_blame(&program.functions[callee], call) else { continue };
            let namesake = *namesakes.entry((callee, blame)).or_insert_with(|| {
                pending.push(FunctionId::new(program.functions.len()));
                copy(program, callee, blame, call)
            });
            redirections.push((id, label, namesake));
        }
    }
    for (id, label, namesake) in redirections {
        let exit = &mut program.functions[id].conts[label].exit;
        match &mut exit.kind {
            ExitKind::Call(Callee::Direct(callee)) => *callee = namesake,
            _ => exit.args[0] = Atom::Procedure(namesake),
        }
    }
    remove_unused(program);
}

/// What the function would blame if the call left a frame, where it would not come to that anyway.
fn new_blame(function: &Function, call: Origin) -> Option<Blame> {
    let (old, new) = (function.blame, function.blame.called_from(call.blame, call.named));
    (function.built_in && old != new && (old.is_public || new.is_public)).then_some(new)
}

fn copy(program: &mut Program, id: FunctionId, blame: Blame, call: Origin) -> FunctionId {
    let mut function = Function { blame, ..program.functions[id].clone() };
    for origin in function.origins_mut().filter(|origin| **origin != OriginId::NONE) {
        let old = program.origins.get(*origin);
        if old.span.is_none() {
            let blame = old.blame.called_from(call.blame, call.named);
            *origin = program.origins.add(Origin { blame, ..old });
        }
    }
    program.add_function(function)
}

/// Most helpers have only one caller, and so are replaced by their namesakes.
fn remove_unused(program: &mut Program) {
    let mut is_used = vec![false; program.functions.len()];
    let mut pending = vec![FunctionId::TOP_LEVEL];
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_used[id], true) {
            continue;
        }
        let function = &program.functions[id];
        pending.extend(function.conts.iter().filter_map(|cont| cont.exit.closed_callee()));
        pending.extend(function.atoms().filter_map(Atom::as_procedure));
        pending.extend(function.statements().filter_map(|statement| match statement.op {
            Op::Closure(made) => Some(made),
            _ => None,
        }));
    }
    let unused = program.functions.iter_mut().zip(is_used).filter(|(_, is_used)| !is_used);
    unused.for_each(|(function, _)| function.conts = Vec::new());
}
