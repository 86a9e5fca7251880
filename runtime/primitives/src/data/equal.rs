//! `eqv?` on boxed numbers, and `equal?` on data of any length, depth or circularity.
//!
//! Small data is compared by plain recursion. Larger data is compared with a stack of its own, and
//! now and then with union-find, which notices cycles and sharing (Adams and Dybvig, "Efficient
//! Nondestructive Equality Checking for Trees and Graphs").

use caper_kernel::value::{Pair, Value, Vector, View};
use rustc_hash::FxHashMap;

/// How many pairs and vector elements recursion may visit. This also bounds its depth.
const RECURSION_BUDGET: isize = 200;
/// The most steps between two spells of union-find, and how many new classes end a spell.
const LONGEST_UNCHECKED_RUN: usize = 4096;
const SPELL: usize = 16;

primitives! {
    /// Whether two values are the same object, or numbers of the same exactness and value.
    "%general-eqv?" => Pure fn general_eqv(a: Value, b: Value) -> bool {
        a == b || same_number(a, b)
    }

    /// Whether two values would print the same, were their pairs and vectors unfolded into trees.
    "%equal?" => Pure fn is_equal(a: Value, b: Value) -> bool {
        match compare_small(a, b, RECURSION_BUDGET) {
            DIFFERENT => false,
            EXHAUSTED => Comparison::default().run(a, b),
            _ => true,
        }
    }
}

fn same_number(a: Value, b: Value) -> bool {
    match (a.view(), b.view()) {
        (View::Flonum(x), View::Flonum(y)) => x.to_bits() == y.to_bits(),
        (View::Bignum(m), View::Bignum(n)) => {
            m.is_negative() == n.is_negative() && m.limbs() == n.limbs()
        }
        (View::Ratio(p), View::Ratio(q)) => {
            general_eqv(p.numerator(), q.numerator())
                && general_eqv(p.denominator(), q.denominator())
        }
        (View::Complex(z), View::Complex(w)) => {
            general_eqv(z.real(), w.real()) && general_eqv(z.imaginary(), w.imaginary())
        }
        _ => false,
    }
}

/// For distinct values that are not both pairs or both vectors.
#[inline]
fn same_leaf(a: Value, b: Value) -> bool {
    caper_abi::word::is_pointer(a.word() & b.word())
        && match (a.view(), b.view()) {
            (View::String(s), View::String(t)) => *s.chars() == *t.chars(),
            (View::Bytevector(s), View::Bytevector(t)) => *s.bytes() == *t.bytes(),
            _ => same_number(a, b),
        }
}

const EXHAUSTED: isize = -1;
const DIFFERENT: isize = -2;

/// What is left of the budget if the values are equal, and otherwise one of the codes above.
fn compare_small(mut a: Value, mut b: Value, mut budget: isize) -> isize {
    while a != b {
        let (Some(p), Some(q)) = (a.cast::<Pair>(), b.cast::<Pair>()) else {
            return match (a.cast(), b.cast()) {
                (Some(v), Some(w)) => compare_small_vectors(v, w, budget),
                _ if same_leaf(a, b) => budget,
                _ => DIFFERENT,
            };
        };
        budget -= 1;
        if budget >= 0 && p.car() != q.car() {
            budget = compare_small(p.car(), q.car(), budget);
        }
        if budget < 0 {
            break;
        }
        (a, b) = (p.cdr(), q.cdr());
    }
    budget
}

fn compare_small_vectors(v: Vector, w: Vector, mut budget: isize) -> isize {
    if v.elements().len() != w.elements().len() {
        return DIFFERENT;
    }
    for (a, b) in v.elements().iter().zip(w.elements().iter()) {
        budget -= 1;
        if budget >= 0 && a != b {
            budget = compare_small(a, b, budget);
        }
        if budget < 0 {
            break;
        }
    }
    budget
}

enum Pending<'h> {
    Values(Value<'h>, Value<'h>),
    /// Vectors of one length, from an index on.
    Elements(Vector<'h>, Vector<'h>, usize),
}

#[derive(Default)]
struct Comparison<'h> {
    pending: Vec<Pending<'h>>,
    /// Leads from an object towards the representative of those that are taken to be equal to it.
    parents: FxHashMap<Value<'h>, Value<'h>>,
    unchecked_steps: usize,
    new_classes: usize,
}

impl<'h> Comparison<'h> {
    fn run(mut self, a: Value<'h>, b: Value<'h>) -> bool {
        let mut next = Some((a, b));
        while let Some((a, b)) = next {
            if !self.descend(a, b) {
                return false;
            }
            next = self.take_pending();
        }
        true
    }

    fn take_pending(&mut self) -> Option<(Value<'h>, Value<'h>)> {
        loop {
            match self.pending.pop()? {
                Pending::Values(a, b) => return Some((a, b)),
                Pending::Elements(v, w, start) => {
                    let (these, those) = (v.elements(), w.elements());
                    let differs = |&index: &usize| these.at(index) != those.at(index);
                    if let Some(index) = (start..these.len()).find(differs) {
                        self.pending.push(Pending::Elements(v, w, index + 1));
                        return Some((these.at(index), those.at(index)));
                    }
                }
            }
        }
    }

    /// Follows one path to its end, and leaves the branches off it pending.
    fn descend(&mut self, mut a: Value<'h>, mut b: Value<'h>) -> bool {
        while a != b {
            if let (Some(p), Some(q)) = (a.cast::<Pair>(), b.cast::<Pair>()) {
                if self.has_met(a, b, 1) {
                    break;
                }
                (a, b) = (p.cdr(), q.cdr());
                if p.car() != q.car() {
                    if a != b {
                        self.pending.push(Pending::Values(a, b));
                    }
                    (a, b) = (p.car(), q.car());
                }
            } else if let (Some(v), Some(w)) = (a.cast::<Vector>(), b.cast::<Vector>()) {
                let length = v.elements().len();
                if length == w.elements().len() && !self.has_met(a, b, length) {
                    self.pending.push(Pending::Elements(v, w, 0));
                }
                return length == w.elements().len();
            } else {
                return same_leaf(a, b);
            }
        }
        true
    }

    /// Whether the objects, whose comparison takes `steps`, are known to need no more of it.
    #[inline]
    fn has_met(&mut self, a: Value<'h>, b: Value<'h>, steps: usize) -> bool {
        match self.unchecked_steps.checked_sub(steps) {
            Some(left) => {
                self.unchecked_steps = left;
                false
            }
            None => self.unite(a, b),
        }
    }

    /// A spell lasts for as long as it keeps finding objects that were united before.
    #[inline(never)]
    fn unite(&mut self, a: Value<'h>, b: Value<'h>) -> bool {
        let (a, b) = (self.representative(a), self.representative(b));
        if a == b {
            self.new_classes = 0;
            return true;
        }
        self.parents.insert(a, b);
        self.new_classes += 1;
        if self.new_classes == SPELL {
            self.new_classes = 0;
            // Runs grow with the data, and vary so as not to keep step with a cycle's length.
            let longest = (4 * self.parents.len()).min(LONGEST_UNCHECKED_RUN);
            self.unchecked_steps = (self.parents.len().wrapping_mul(0x9E37_79B9) >> 12) % longest;
        }
        false
    }

    fn representative(&mut self, mut object: Value<'h>) -> Value<'h> {
        while let Some(&parent) = self.parents.get(&object) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(object, grandparent);
            object = grandparent;
        }
        object
    }
}
