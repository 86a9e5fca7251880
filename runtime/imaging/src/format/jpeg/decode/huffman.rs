//! Tables that decode a Huffman code, and the number that follows it, in one look.

use super::bits::Bits;
use crate::format::jpeg::tables::{self, SIXTEEN_ZEROS};

/// Longer codes than this are rare, and are searched for.
const LOOKUP_BITS: u32 = 11;

/// The `advance` of the code that ends a block, and that of bits which are no code. They are so far
/// apart that a position which has had either added to it tells which.
pub const ENDED: usize = 96;
pub const INVALID: usize = 192;

/// Coefficients of 8-bit samples need 10. With more than this, two might not fit in one refill.
const MOST_AC_BITS: u8 = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Dc,
    Ac,
    /// The code that ends a block is followed by how many more are empty.
    ProgressiveAc,
}

/// What a code means.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
pub struct Symbol {
    /// The bits of the code and its number, or 0 if it must be searched for.
    length: u8,
    /// One more than the zeros that come before its coefficient.
    pub advance: u8,
    /// A 1 for each bit of its number.
    pub mask: u16,
}

/// As many symbols as one look covers, for passing over coefficients that are not wanted.
#[derive(Clone, Copy)]
#[repr(C, align(4))]
struct Leap {
    length: u8,
    advance: u8,
    /// The advance of all but the last. They must not fill the block, or the last is the next one's.
    lead: u8,
}

pub struct Table {
    short: [Symbol; 1 << LOOKUP_BITS],
    /// Each long code in order, after the least 16 bits that are beyond it.
    long: Vec<(u32, Symbol)>,
}

pub struct Leaps([Leap; 1 << LOOKUP_BITS]);

impl Symbol {
    const UNKNOWN: Symbol = Symbol { length: 0, advance: INVALID as u8, mask: 0 };

    fn new(byte: u8, code_length: u32, purpose: Purpose) -> Symbol {
        let (advance, bits) = match (purpose, byte >> 4, byte & 15) {
            (Purpose::Dc, 0, bits) => (0, bits),
            (Purpose::Dc, ..) => (INVALID as u8, 0),
            _ if byte == SIXTEEN_ZEROS => (16, 0),
            (Purpose::Ac, _, 0) => (ENDED as u8, 0),
            (Purpose::ProgressiveAc, bits, 0) => (ENDED as u8, bits),
            (_, zeros, bits @ ..=MOST_AC_BITS) => (zeros + 1, bits),
            _ => (INVALID as u8, 0),
        };
        Symbol { length: code_length as u8 + bits, advance, mask: (1 << bits) - 1 }
    }

    /// The coefficient that a number stands for. The lower half of the numbers are the negative ones.
    #[inline(always)]
    pub fn signed(self, number: u16) -> i16 {
        let is_negative = number <= self.mask >> 1;
        number.wrapping_sub(std::hint::select_unpredictable(is_negative, self.mask, 0)) as i16
    }
}

impl Table {
    /// `None` if the definition has more codes than can be told apart.
    pub fn new(definition: &[u8], purpose: Purpose) -> Option<Box<Table>> {
        let mut table =
            Box::new(Table { short: [Symbol::UNKNOWN; 1 << LOOKUP_BITS], long: Vec::new() });
        for (byte, code, length) in tables::codes(definition) {
            if code >> length != 0 {
                return None;
            }
            let symbol = Symbol::new(byte, length, purpose);
            match LOOKUP_BITS.checked_sub(length) {
                Some(spare) => table.short[(code << spare) as usize..][..1 << spare].fill(symbol),
                None => table.long.push(((code + 1) << (16 - length), symbol)),
            }
        }
        Some(table)
    }

    /// Takes a code and its number, which together have at most 31 bits, or 28 for `Purpose::Ac`.
    #[inline(always)]
    pub fn take(&self, bits: &mut Bits) -> (Symbol, u16) {
        let mut symbol = self.short[bits.peek(LOOKUP_BITS) as usize];
        if symbol.length == 0 {
            symbol = self.search(bits.peek(16) as u32);
        }
        (symbol, bits.take(symbol.length.into()) as u16 & symbol.mask)
    }

    #[cold]
    #[inline(never)]
    fn search(&self, next: u32) -> Symbol {
        let found = self.long.partition_point(|&(beyond, _)| beyond <= next);
        self.long.get(found).map_or(Symbol::UNKNOWN, |&(_, symbol)| symbol)
    }
}

impl Leaps {
    pub fn new(table: &Table) -> Box<Leaps> {
        Box::new(Leaps(std::array::from_fn(|next| {
            let mut leap = Leap { length: 0, advance: 0, lead: u8::MAX };
            while u32::from(leap.length) < LOOKUP_BITS && leap.advance < 32 {
                let symbol = table.short[(next << leap.length) % (1 << LOOKUP_BITS)];
                let length = leap.length + symbol.length;
                // The last number need not be in sight, but its code must.
                if symbol.length == 0 || u32::from(length) - symbol.mask.count_ones() > LOOKUP_BITS
                {
                    break;
                }
                leap = Leap { length, advance: leap.advance + symbol.advance, lead: leap.advance };
            }
            leap
        })))
    }

    /// Passes over one or more of the symbols that follow the coefficient at `position`, of at most
    /// 28 bits in all, and gives the new position.
    #[inline(always)]
    pub fn pass(&self, table: &Table, bits: &mut Bits, position: usize) -> usize {
        let leap = self.0[bits.peek(LOOKUP_BITS) as usize];
        if position + usize::from(leap.lead) >= 63 {
            std::hint::cold_path();
            return position + usize::from(table.take(bits).0.advance);
        }
        bits.skip(leap.length.into());
        position + usize::from(leap.advance)
    }
}
