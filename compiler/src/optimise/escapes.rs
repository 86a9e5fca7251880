//! Compiles a continuation that only escapes to a jump.
//!
//! ```scheme
//! (call/cc (lambda (return) (if (negative? x) (return 0)) (sqrt x)))     ; becomes
//! (if (negative? x) 0 (sqrt x))
//! ```
//!
//! It works once `call/cc` has been inlined, on the primitive that captures the stack's frames and
//! passes them to a *receiver*. If the receiver uses them only to resume them, and does that itself,
//! then resuming is the same as returning from the receiver. So nothing need be captured.

use rustc_hash::FxHashMap;

use super::census::Census;
use super::tidy::count_uses;
use crate::cps::*;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    let uses = count_uses(&program.functions, program.variables.count);
    let mut captures: FxHashMap<FunctionId, Vec<(FunctionId, Label)>> = FxHashMap::default();
    for id in program.function_ids() {
        for (label, cont) in program.functions[id].labels().zip(&program.functions[id].conts) {
            if cont.exit.role() == Some(Role::CallWithFrames)
                && let Some(receiver) = census.function(cont.exit.args[0])
            {
                captures.entry(receiver).or_default().push((id, label));
            }
        }
    }
    // The library passes the primitive a lambda of its own, which is used for nothing else.
    for (receiver, sites) in captures {
        if program.functions[receiver].takes(1)
            && return_instead(&mut program.functions[receiver], &uses)
        {
            for (id, label) in sites {
                let exit = &mut program.functions[id].conts[label].exit;
                exit.kind = ExitKind::Call(Callee::Value);
                exit.args.push(Atom::FALSE);
            }
        }
    }
}

/// Returns whether every use of the frames could be rewritten. If not, none is.
fn return_instead(receiver: &mut Function, uses: &[usize]) -> bool {
    let frames = receiver.parameters()[0];
    let exits = receiver.conts.iter_mut().map(|cont| &mut cont.exit);
    let throws: Vec<&mut Exit> = exits
        .filter(|exit| {
            matches!(exit.role(), Some(Role::Resume | Role::CallInFrames))
                && exit.args[0] == frames.into()
        })
        .collect();
    if throws.len() != uses[frames] {
        return false;
    }
    for exit in throws {
        let kind = if exit.role() == Some(Role::Resume) {
            ExitKind::Jump
        } else {
            ExitKind::Call(Callee::Value)
        };
        *exit = Exit::new(kind, &exit.args[1..], &[Label::RETURN], exit.origin);
    }
    true
}
