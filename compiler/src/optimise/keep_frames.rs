//! Makes some tail calls into ordinary calls, so that errors can give their line.
//!
//! ```scheme
//! (define (f x) (list-tail x 5))                      ; becomes
//! (define (f x) (let ((result (list-tail x 5))) result))
//! ```
//!
//! An error finds its position from the frames on the stack, and a tail call leaves none. So if
//! `list-tail` failed, the error would point at the caller of `f`.
//!
//! Keeping the frame must not let a loop of tail calls grow the stack. It is kept only if the callee is
//! a library procedure that never ends by calling a procedure of the program's. `list-tail` is one, and
//! `(apply g items)` is not.
//!
//! The same is done where the library hands one of its procedures to another. If the library's `zip`
//! ends with `(apply map list lists)`, an error in `map` should say `zip`. By the rule of
//! [blame](caper_abi::blame), only a call that names `map` can take its errors over. That is this
//! call, so it must stay on the stack.

use crate::cps::*;

pub fn run(program: &mut Program) {
    let leaves_library = may_leave_library(program);
    for id in program.function_ids() {
        for label in program.functions[id].labels() {
            let exit = &program.functions[id].conts[label].exit;
            let is_programs = program.origins.get(exit.origin).span.is_some();
            let callee = handed(program, exit).or(exit.closed_callee().filter(|_| is_programs));
            if exit.returns() && callee.is_some_and(|id| !leaves_library[id]) {
                let function = &mut program.functions[id];
                let result = function.add_variable(Representation::Value);
                let back = function.add_cont(vec![result]);
                function.conts[back].exit = Exit::jump(Label::RETURN, &[result.into()]);
                function.conts[label].exit.targets[0] = back;
            }
        }
    }
}

/// The procedure that a call in the library was written with as its first operand.
fn handed(program: &Program, exit: &Exit) -> Option<FunctionId> {
    let name = program.origins.get(exit.origin).named.first_operand?;
    let mut procedures = exit.args.iter().filter_map(|arg| arg.as_procedure());
    procedures.find(|&id| program.functions[id].name == Some(name))
}

/// For each function, whether its tail calls can lead anywhere but to the library's own code.
fn may_leave_library(program: &Program) -> Vec<bool> {
    let mut callers = vec![Vec::new(); program.functions.len()];
    let mut pending = Vec::new();
    for id in program.function_ids() {
        let function = &program.functions[id];
        pending.extend((!function.built_in).then_some(id));
        for exit in function.conts.iter().map(|cont| &cont.exit).filter(|exit| exit.returns()) {
            let is_programs = program.origins.get(exit.origin).span.is_some();
            match (&exit.kind, handed(program, exit).or(exit.closed_callee())) {
                (_, Some(callee)) if !is_programs => callers[callee].push(id),
                (ExitKind::Call(_), _) => pending.push(id),
                _ => {}
            }
        }
    }
    let mut leaves = vec![false; program.functions.len()];
    while let Some(id) = pending.pop() {
        leaves[id] = true;
        pending.append(&mut callers[id]);
    }
    leaves
}
