//! The optimisations, one to a file. [`crate::pipeline`] gives their order.
//!
//! Each opens with a small example, in Scheme where that can show it and otherwise in the notation of
//! [`crate::cps`]. `compiler/tests/passes` has an exact one for each, which is run as a test.

pub mod cells;
pub mod census;
pub mod contify;
pub mod counted_loops;
pub mod dead_code;
pub mod escapes;
pub mod globals;
pub mod hoist;
pub mod inline;
pub mod keep_frames;
pub mod namesakes;
pub mod parameters;
pub mod pressure;
pub mod redundancy;
pub mod residents;
pub mod shrink;
mod splice;
pub mod static_arguments;
pub mod switches;
pub mod tidy;
pub mod unroll;

use rustc_hash::FxHashMap;

use crate::cps::{Atom, Function, Var};

/// Variables to replace wherever they are used.
#[derive(Default)]
struct Substitution(FxHashMap<Var, Atom>);

impl Substitution {
    fn extend(&mut self, replacements: impl IntoIterator<Item = (Var, Atom)>) {
        self.0.extend(replacements);
    }

    fn resolve(&self, mut atom: Atom) -> Atom {
        while let Some(&next) = atom.as_var().and_then(|var| self.0.get(&var)) {
            atom = next;
        }
        atom
    }

    fn apply(&self, functions: &mut [Function]) {
        if !self.0.is_empty() {
            let atoms = functions.iter_mut().flat_map(Function::atoms_mut);
            atoms.for_each(|atom| *atom = self.resolve(*atom));
        }
    }
}
