//! Hash functions that agree with `eqv?` and `equal?`.

use caper_abi::word::{self, Word};
use caper_kernel::heap::Heap;
use caper_kernel::value::{Pair, Str, Value, View};

use super::unicode;

/// Every hash is below this, so that it is a fixnum with room for a flag.
pub const HASH_LIMIT: usize = 1 << 40;
/// How many pairs and vector elements of a key count, unless a table finds that too few.
pub const USUAL_BUDGET: usize = 512;
/// Lists and vectors that lie deeper in a key do not count, which bounds the recursion.
const DEEPEST: usize = 512;
/// 2^64 divided by the golden ratio.
const SPREAD: Word = 0x9E37_79B9_7F4A_7C15;

/// What is made of an object that is equal only to itself.
#[derive(Clone, Copy, PartialEq)]
pub enum Identity {
    /// The hash is good only until the object moves.
    Address,
    /// The hash is lasting, and shared by all objects of one kind.
    Kind,
}

pub struct Hasher {
    state: Word,
    budget: usize,
    depth: usize,
    identity: Identity,
    pub used_address: bool,
}

impl Hasher {
    #[inline]
    pub fn new(identity: Identity, budget: usize) -> Hasher {
        Hasher { state: SPREAD, budget, depth: 0, identity, used_address: false }
    }

    #[inline]
    pub fn finish(&self) -> usize {
        self.state as usize % HASH_LIMIT
    }

    /// Both halves of the product are kept, so that high bits reach the low ones.
    #[inline]
    fn add(&mut self, word: Word) {
        let product = u128::from(self.state ^ word) * u128::from(SPREAD);
        self.state = product as Word ^ (product >> Word::BITS) as Word;
    }

    #[inline]
    fn add_chars(&mut self, chars: &[char]) {
        let (twos, rest) = chars.as_chunks::<2>();
        self.add(rest.first().map_or(1, |&odd| Word::from(odd) << 1));
        twos.iter().for_each(|&[low, high]| self.add(Word::from(low) | Word::from(high) << 32));
    }

    fn add_bytes(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.add(Word::from_le_bytes(word)));
        self.add(rest.iter().fold(1, |word, &byte| word << 8 | Word::from(byte)));
    }

    #[inline]
    pub fn add_eqv(&mut self, value: Value) {
        if !is_known_by_address(value) {
            self.add_number(value);
        } else if self.identity == Identity::Kind {
            self.add(value.word() & word::TAG_MASK);
        } else {
            // Neighbours in memory get neighbouring hashes, which spares the cache.
            self.used_address = true;
            self.add(value.word() >> 10);
            self.state = self.state.wrapping_add(value.word() >> 4);
        }
    }

    /// Anything else that is not a pointer counts as its word, as a fixnum does.
    fn add_number(&mut self, number: Value) {
        match number.view() {
            View::Flonum(x) => self.add(x.to_bits()),
            View::Bignum(n) => n.limbs().iter().for_each(|&limb| self.add(limb)),
            View::Ratio(q) => {
                self.add_number(q.numerator());
                self.add_number(q.denominator());
            }
            View::Complex(z) => {
                self.add_number(z.real());
                self.add_number(z.imaginary());
            }
            _ => self.add(number.word()),
        }
    }

    #[inline]
    pub fn add_equal(&mut self, value: Value) {
        if !word::is_pointer(value.word()) {
            self.add(value.word());
        } else if let Some(string) = value.cast::<Str>() {
            self.add_chars(&string.chars());
        } else {
            self.add_structure(value);
        }
    }

    fn add_structure(&mut self, value: Value) {
        self.depth += 1;
        match value.view() {
            View::Pair(_) | View::Vector(_) if self.depth > DEEPEST => {}
            View::Pair(_) => {
                let (mut rest, mut length) = (value, 0);
                while let Some(pair) = rest.cast::<Pair>().filter(|it| self.add_element(it.car())) {
                    (rest, length) = (pair.cdr(), length + 1);
                }
                self.add_element(rest);
                // Without this, trees with the same leaves would collide whatever their shapes.
                self.add(length);
            }
            View::Vector(vector) => {
                self.add(vector.elements().len() as Word);
                let _ = vector.elements().iter().all(|element| self.add_element(element));
            }
            View::Bytevector(bytevector) => self.add_bytes(&bytevector.bytes()),
            _ => self.add_eqv(value),
        }
        self.depth -= 1;
    }

    /// Returns false once the budget is spent.
    #[inline]
    fn add_element(&mut self, element: Value) -> bool {
        let Some(left) = self.budget.checked_sub(1) else { return false };
        self.budget = left;
        self.add_equal(element);
        true
    }
}

/// Whether a value is `eqv?` only to the object at its address.
#[inline]
fn is_known_by_address(value: Value) -> bool {
    use View::{Bignum, Complex, Flonum, Ratio};
    word::is_pointer(value.word())
        && !matches!(value.view(), Flonum(_) | Bignum(_) | Ratio(_) | Complex(_))
}

fn lasting_hash(add: impl FnOnce(&mut Hasher)) -> usize {
    let mut hasher = Hasher::new(Identity::Kind, USUAL_BUDGET);
    add(&mut hasher);
    hasher.finish()
}

primitives! {
    /// A hash that is the same for values that are `eqv?`, and seldom for others.
    "%eqv-hash" => Pure fn eqv_hash(heap: Heap, value: Value) -> usize {
        lasting_hash(|hasher| match is_known_by_address(value) {
            true => hasher.add(heap.identity(value) as Word),
            false => hasher.add_eqv(value),
        })
    }

    /// A hash that is the same for values that are `equal?`.
    "%equal-hash" => Pure fn equal_hash(value: Value) -> usize {
        lasting_hash(|hasher| hasher.add_equal(value))
    }

    /// A hash of two numbers, such as other hashes, which depends on their order.
    "%hash-two" => Pure fn hash_two(first: Value, second: Value) -> usize {
        lasting_hash(|hasher| [first, second].into_iter().for_each(|it| hasher.add_eqv(it)))
    }

    /// A hash that is the same for strings that differ only in case.
    "%folded-hash" => Pure fn folded_hash(string: Str) -> usize {
        lasting_hash(|hasher| {
            unicode::folded_string(&string.chars()).for_each(|c| hasher.add(c.into()))
        })
    }
}
