//! Copies functions, and puts a function's body in the place of a call.

use rustc_hash::FxHashMap;

use crate::cps::*;

/// Copies a function and those nested in it, with new variables. Returns the copies, outermost first.
pub fn copy(program: &mut Program, root: FunctionId) -> Vec<FunctionId> {
    let originals = family(&program.functions, root);
    let copies: Vec<FunctionId> =
        originals.iter().map(|&id| program.add_function(program.functions[id].clone())).collect();
    let new_ids: FxHashMap<FunctionId, FunctionId> =
        originals.into_iter().zip(copies.iter().copied()).collect();
    let mut new_vars: FxHashMap<Var, Var> = FxHashMap::default();
    // Outer functions come first, so every variable has its new name before its uses are reached.
    for &id in &copies {
        let function = &mut program.functions[id];
        rename_variables(&mut function.conts, &mut new_vars, &mut program.variables);
        for statement in function.conts.iter_mut().flat_map(|cont| &mut cont.statements) {
            if let Op::Lambda(nested) = &mut statement.op {
                *nested = new_ids[nested];
            }
        }
    }
    copies
}

/// Replaces the variables that `conts` bind with new ones, and those that `new_vars` already maps.
pub fn rename_variables(
    conts: &mut [Cont],
    new_vars: &mut FxHashMap<Var, Var>,
    variables: &mut Variables,
) {
    for var in conts.iter_mut().flat_map(Cont::bound_mut) {
        *var = *new_vars.entry(*var).or_insert(variables.fresh());
    }
    for atom in conts.iter_mut().flat_map(Cont::atoms_mut) {
        if let Some(&var) = atom.as_var().and_then(|var| new_vars.get(&var)) {
            *atom = var.into();
        }
    }
}

/// Removes `callee`, and makes jumps to its body of the calls that end `sites` in `caller`. They
/// all have the same continuation.
pub fn splice(program: &mut Program, caller: FunctionId, sites: &[Label], callee: FunctionId) {
    let call = program.functions[caller].conts[sites[0]].exit.clone();
    // A backtrace shows no call that was in tail position, or that it cannot tell from another.
    let is_shown = !call.returns() && sites.len() == 1;
    let frame = if is_shown { call.origin } else { program.origins.get(call.origin).inlined_at };
    let mut seen = FxHashMap::default();
    for origin in program.functions[callee].origins_mut() {
        *origin = program.origins.inline(*origin, call.origin, frame, &mut seen);
    }
    let mut body = std::mem::take(&mut program.functions[callee].conts);
    let conts = &mut program.functions[caller].conts;
    let entry = Label::new(conts.len());
    for target in body.iter_mut().flat_map(|cont| &mut cont.exit.targets) {
        *target =
            if *target == Label::RETURN { call.targets[0] } else { Label(entry.0 + target.0) };
    }
    conts.extend(body);
    for &site in sites {
        conts[site].exit = Exit::jump(entry, &conts[site].exit.args[1..]);
    }
}
