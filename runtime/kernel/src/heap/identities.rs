//! Gives an object a number that stays the same when the object moves, as `hash-by-identity` needs.
//! An object gets its number when that is first asked for.

use std::mem;

use caper_abi::word::Word;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::is_young_pointer;

pub struct Identities {
    /// By address. They are apart so that a minor collection need not look at the old ones.
    young: FxHashMap<Word, usize>,
    old: FxHashMap<Word, usize>,
    issued: usize,
    /// Set with the first number, so that a program that asks for none does not carry the code.
    sweeper: Option<Sweeper>,
}

type Sweeper = fn(&mut Identities, bool, &dyn Fn(Word) -> Option<Word>);

impl Identities {
    pub const fn new() -> Identities {
        Identities {
            young: FxHashMap::with_hasher(FxBuildHasher),
            old: FxHashMap::with_hasher(FxBuildHasher),
            issued: 0,
            sweeper: None,
        }
    }

    pub fn of(&mut self, object: Word) -> usize {
        self.sweeper = Some(Identities::follow);
        let known = if is_young_pointer(object) { &mut self.young } else { &mut self.old };
        *known.entry(object).or_insert_with(|| {
            self.issued += 1;
            self.issued
        })
    }

    /// Follows the objects that have moved, and forgets those that have died.
    pub fn sweep(&mut self, full: bool, survivor: &dyn Fn(Word) -> Option<Word>) {
        if let Some(sweep) = self.sweeper {
            sweep(self, full, survivor);
        }
    }

    fn follow(&mut self, full: bool, survivor: &dyn Fn(Word) -> Option<Word>) {
        let old = if full { mem::take(&mut self.old) } else { FxHashMap::default() };
        for (object, number) in mem::take(&mut self.young).into_iter().chain(old) {
            if let Some(moved) = survivor(object) {
                self.old.insert(moved, number);
            }
        }
    }
}
