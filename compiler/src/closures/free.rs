//! Finds the variables that each function needs from outside itself.

use caper_abi::machine::DIRECT_ARGUMENTS;
use rustc_hash::FxHashSet;

use crate::cps::nesting::Nesting;
use crate::cps::*;

/// A `lifted` function has no closure, so whoever calls it needs what it needs. A function that
/// needs nothing is a constant, so nobody needs its variable. None needs its own.
///
/// The answer is exact unless some lifted function needs more than there are registers. That one
/// will not stay lifted, so its callers are not told of the rest, which could be a great many.
pub fn needs(nesting: &Nesting, lifted: &[bool]) -> Vec<Vec<Var>> {
    let mentioners = nesting.mentioners();
    let mut needs: Vec<Vec<Var>> = vec![Vec::new(); lifted.len()];
    let mut found = FxHashSet::default();
    let mut pending: Vec<(FunctionId, Var)> = nesting.data_mentions().collect();
    while let Some((id, var)) = pending.pop() {
        if nesting.owners[var] == id || nesting.names[id] == Some(var) || !found.insert((id, var)) {
            continue;
        }
        let passed_on = match needs[id].len() {
            known if lifted[id] => (known <= DIRECT_ARGUMENTS).then_some(var),
            0 => nesting.names[id],
            _ => None,
        };
        if let Some(passed_on) = passed_on {
            pending.extend(mentioners[id].iter().map(|&mentioner| (mentioner, passed_on)));
        }
        if passed_on != Some(var) {
            pending.push((nesting.parents[id], var));
        }
        needs[id].push(var);
    }
    needs.iter_mut().for_each(|vars| vars.sort_unstable());
    needs
}
