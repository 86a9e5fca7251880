//! Reads some of the bits of an exact integer where it lies, in time proportional to their number.

use std::cell::Cell;

use caper_abi::word::Word;
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Bignum, Value};
use caper_number::limbs::Limbs;
use caper_number::{Error as Fault, MAX_BITS};

use super::convert::explain;
use super::integer;

const LIMB_BITS: usize = u64::BITS as usize;

thread_local! {
    /// A bignum's address, the count of collections while that holds, and its lowest limb that is
    /// not zero. Without this, each bit of a number such as -2^n would cost a search.
    static LATEST_LOWEST: Cell<(Word, usize, usize)> = const { Cell::new((0, 0, 0)) };
}

fn lowest_limb(n: Bignum) -> usize {
    if n.limbs()[0] != 0 {
        return 0;
    }
    let (address, collections) = (Value::from(n).word(), n.heap().statistics().collections);
    match LATEST_LOWEST.get() {
        (latest, when, lowest) if (latest, when) == (address, collections) => lowest,
        _ => {
            let lowest = n.limbs().iter().take_while(|&&limb| limb == 0).count();
            LATEST_LOWEST.set((address, collections, lowest));
            lowest
        }
    }
}

/// An exact integer in two's complement.
#[derive(Clone, Copy)]
pub enum Bits<'h> {
    Fixnum(i64),
    Positive(Bignum<'h>),
    /// With the index of its lowest limb that is not zero. Negating it borrows up to there.
    Negative(Bignum<'h>, usize),
}

impl<'a> Bits<'a> {
    pub fn new(n: Value<'a>) -> Result<Self> {
        match (n.as_fixnum(), n.cast::<Bignum>()) {
            (Some(n), _) => Ok(Bits::Fixnum(n)),
            (_, Some(n)) if n.is_negative() => Ok(Bits::Negative(n, lowest_limb(n))),
            (_, Some(n)) => Ok(Bits::Positive(n)),
            _ => Err(explain(Fault::NotExactInteger, &[n])),
        }
    }

    fn is_negative(self) -> bool {
        matches!(self, Bits::Fixnum(..0) | Bits::Negative(..))
    }

    fn limb(self, index: usize) -> u64 {
        let magnitude = |n: Bignum| n.limbs().get(index).copied().unwrap_or(0);
        match self {
            Bits::Fixnum(n) => (if index == 0 { n } else { n >> (LIMB_BITS - 1) }) as u64,
            Bits::Positive(n) => magnitude(n),
            Bits::Negative(n, lowest) if index <= lowest => magnitude(n).wrapping_neg(),
            Bits::Negative(n, _) => !magnitude(n),
        }
    }

    /// The 64 bits from one on.
    pub fn word_at(self, start: usize) -> u64 {
        let [low, high] = [0, 1].map(|next| u128::from(self.limb(start / LIMB_BITS + next)));
        ((high << LIMB_BITS | low) >> (start % LIMB_BITS)) as u64
    }

    /// How many bits it needs besides its sign bit.
    pub fn length(self) -> usize {
        let top = match self {
            Bits::Fixnum(_) => 0,
            Bits::Positive(n) | Bits::Negative(n, _) => n.limbs().len() - 1,
        };
        let limb = if self.is_negative() { !self.limb(top) } else { self.limb(top) };
        (top + 1) * LIMB_BITS - limb.leading_zeros() as usize
    }

    pub fn lowest_one(self) -> Option<usize> {
        let index = match self {
            Bits::Fixnum(0) => return None,
            Bits::Fixnum(_) => 0,
            Bits::Positive(n) | Bits::Negative(n, _) => lowest_limb(n),
        };
        Some(index * LIMB_BITS + self.limb(index).trailing_zeros() as usize)
    }

    /// The non-negative integer of `width` bits from `start` on.
    pub fn field<'h>(self, heap: Heap<'h>, start: usize, width: usize) -> Result<Value<'h>> {
        let zeros_follow = !self.is_negative();
        let width =
            if zeros_follow { width.min(self.length().saturating_sub(start)) } else { width };
        let limb = |index: usize| {
            let wanted = width.saturating_sub(index * LIMB_BITS).min(LIMB_BITS);
            self.word_at(start + index * LIMB_BITS) & ((1_u128 << wanted) - 1) as u64
        };
        if width <= LIMB_BITS {
            return integer::from_i128(heap, limb(0).into());
        }
        from_fn(heap, width, limb)
    }
}

/// The non-negative integer of `width` bits whose limbs `limb` gives, lowest first.
pub fn from_fn(heap: Heap, width: usize, mut limb: impl FnMut(usize) -> u64) -> Result<Value> {
    let built = (width <= MAX_BITS).then(|| {
        integer::build(heap, width.div_ceil(LIMB_BITS).max(1), |room| {
            room.iter_mut().enumerate().for_each(|(index, slot)| *slot = limb(index));
            Limbs::new(false, room)
        })
    });
    built.flatten().unwrap_or_else(|| Err(explain(Fault::TooLarge, &[])))
}
