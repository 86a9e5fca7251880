//! The Rust values that foreign objects own. Each is dropped when its object is found dead.

use caper_abi::word::Word;

use crate::value::Owner;

struct Owned {
    object: Word,
    owner: Owner,
}

pub struct Owners {
    /// The old ones come first.
    all: Vec<Owned>,
    old_count: usize,
    pub young_weight: usize,
    pub old_weight: usize,
}

impl Owners {
    pub const fn new() -> Owners {
        Owners { all: Vec::new(), old_count: 0, young_weight: 0, old_weight: 0 }
    }

    pub fn adopt(&mut self, object: Word, owner: Owner, weight: usize) {
        self.all.push(Owned { object, owner });
        self.young_weight += weight;
    }

    /// None of the present values will be dropped or weighed again.
    pub fn forget_all(&mut self) {
        std::mem::forget(std::mem::replace(self, Owners::new()));
    }

    pub fn sweep(&mut self, full: bool, survivor: impl Fn(Word) -> Option<Word>) {
        if full {
            (self.old_count, self.old_weight) = (0, 0);
        }
        let is_dead = |owned: &mut Owned| {
            let Some(object) = survivor(owned.object) else { return true };
            owned.object = object;
            self.old_weight += owned.owner.weight();
            false
        };
        self.all.extract_if(self.old_count.., is_dead).for_each(drop);
        (self.old_count, self.young_weight) = (self.all.len(), 0);
    }
}
