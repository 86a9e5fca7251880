//! Decodes what one scan holds of one block. Each function gives `None` if the data is damaged.
//!
//! A *position* is a coefficient's number in the order in which they are coded. That at position 0
//! is called DC, and is the block's mean. The others are called AC.

use super::bits::Bits;
use super::huffman::{ENDED, INVALID, Leaps, Table};
use super::layout::{Layout, Store};
use crate::format::jpeg::stream::Scan;

pub struct Block<'a> {
    /// From its first on.
    coefficients: &'a mut [i16],
    nonzero: Option<&'a mut u64>,
    layout: &'a Layout,
}

/// What passes from one block to the next, until a restart marker.
#[derive(Clone, Copy, Default)]
pub struct Carried {
    /// The last DC of each member of the scan.
    pub means: [i16; 4],
    /// How many more blocks have no new coefficients.
    pub empty_blocks: u32,
}

impl<'a> Block<'a> {
    #[inline(always)]
    pub fn new(layout: &'a Layout, store: &'a mut Store, number: usize) -> Block<'a> {
        let coefficients = &mut store.coefficients[layout.start_of(number)..];
        Block { coefficients, nonzero: store.nonzero.get_mut(number), layout }
    }

    #[inline(always)]
    fn at(&mut self, position: usize) -> &mut i16 {
        &mut self.coefficients[usize::from(self.layout.places[position % 256])]
    }

    #[inline(always)]
    pub fn first_dc(
        &mut self,
        bits: &mut Bits,
        table: &Table,
        mean: &mut i16,
        low_bit: u8,
    ) -> Option<()> {
        bits.refill();
        let (symbol, number) = table.take(bits);
        *mean = mean.wrapping_add(symbol.signed(number));
        self.coefficients[0] = *mean << low_bit;
        (symbol.advance == 0).then_some(())
    }

    #[inline(always)]
    pub fn refine_dc(&mut self, bits: &mut Bits, low_bit: u8) -> Option<()> {
        bits.refill();
        self.coefficients[0] |= (bits.take(1) as i16) << low_bit;
        Some(())
    }

    /// Every AC coefficient of a sequential scan. `leaps` passes over those that are not wanted.
    #[inline(always)]
    pub fn whole_ac(
        &mut self,
        bits: &mut Bits,
        table: &Table,
        leaps: Option<&Leaps>,
    ) -> Option<()> {
        let last = if leaps.is_some() { self.layout.last_wanted } else { 63 };
        let mut position = 0;
        while position < last {
            bits.refill();
            for _ in 0..2 {
                let (symbol, number) = table.take(bits);
                position += usize::from(symbol.advance);
                *self.at(position) = symbol.signed(number);
                if position >= last {
                    break;
                }
            }
        }
        while let (Some(leaps), ..63) = (leaps, position) {
            bits.refill();
            position = leaps.pass(table, bits, position);
            if position < 63 {
                position = leaps.pass(table, bits, position);
            }
        }
        matches!(position, 63 | ENDED..INVALID).then_some(())
    }

    #[inline(always)]
    pub fn first_ac(
        &mut self,
        bits: &mut Bits,
        table: &Table,
        scan: &Scan,
        empty_blocks: &mut u32,
    ) -> Option<()> {
        if *empty_blocks > 0 {
            *empty_blocks -= 1;
            return Some(());
        }
        let (mut position, mut found) = (scan.first - 1, 0);
        while position < scan.last {
            bits.refill();
            let (symbol, number) = table.take(bits);
            position += usize::from(symbol.advance);
            if position > scan.last {
                *empty_blocks = u32::from(symbol.mask + number);
                (usize::from(symbol.advance) == ENDED).then_some(())?;
                break;
            }
            *self.at(position) = symbol.signed(number) << scan.low_bit;
            found |= u64::from(symbol.mask & 1) << position;
        }
        **self.nonzero.as_mut()? |= found;
        Some(())
    }

    /// One more bit of each AC coefficient. A symbol counts only the coefficients that are still 0,
    /// and is followed by a bit for each other one that it passes. Those bits are gathered, and
    /// applied at the end to the coefficients that are wanted.
    #[inline(always)]
    pub fn refine_ac(
        &mut self,
        bits: &mut Bits,
        table: &Table,
        scan: &Scan,
        empty_blocks: &mut u32,
    ) -> Option<()> {
        let known = **self.nonzero.as_ref()? & scan.coefficients();
        let (mut corrections, mut uncorrected) = (0, known.count_ones());
        if *empty_blocks > 0 {
            *empty_blocks -= 1;
        } else {
            let mut zeros = [0; 72];
            let zero_count = list_bits(!known & scan.coefficients(), &mut zeros);
            let (mut position, mut zeros_passed, mut found) = (scan.first - 1, 0, 0);
            while position < scan.last {
                bits.refill();
                let (symbol, number) = table.take(bits);
                let advance = usize::from(symbol.advance);
                zeros_passed += advance;
                if zeros_passed > zero_count || symbol.mask > 1 {
                    *empty_blocks = u32::from(symbol.mask + number);
                    (advance == ENDED).then_some(())?;
                    break;
                }
                let next = usize::from(zeros[zeros_passed - 1]);
                let passed = (next - position - advance) as u32;
                corrections = append(corrections, bits, passed);
                (position, uncorrected) = (next, uncorrected - passed);
                *self.at(position) = symbol.signed(number) << scan.low_bit;
                found |= u64::from(symbol.mask) << position;
            }
            **self.nonzero.as_mut()? |= found;
        }
        if known != 0 {
            bits.refill();
            corrections = append(corrections, bits, uncorrected) << (64 - known.count_ones());
            let mut wanted = known & (u64::MAX >> (63 - self.layout.last_wanted));
            while wanted != 0 {
                let coefficient = self.at(wanted.trailing_zeros() as usize);
                let away_from_zero = (*coefficient >> 15 | 1) << scan.low_bit;
                let change = away_from_zero & (corrections as i64 >> 63) as i16;
                *coefficient = coefficient.wrapping_add(change);
                (wanted, corrections) = (wanted & (wanted - 1), corrections << 1);
            }
        }
        Some(())
    }
}

/// Puts `count` more bits after `gathered`. The reader must have 32 ready.
#[inline(always)]
fn append(mut gathered: u64, bits: &mut Bits, mut count: u32) -> u64 {
    if count > 32 {
        std::hint::cold_path();
        (gathered, count) = (gathered << 32 | bits.take(32), count - 32);
        bits.refill();
    }
    gathered << count | bits.take(count)
}

/// Lists the numbers of the bits that are set, and says how many there are.
#[inline(always)]
fn list_bits(set: u64, list: &mut [u8; 72]) -> usize {
    const IN_BYTE: [u64; 256] = {
        let mut lists = [0; 256];
        let mut byte = 1usize;
        while byte < 256 {
            lists[byte] = lists[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
            byte += 1;
        }
        lists
    };
    let mut count = 0;
    for (index, byte) in (0..).zip(set.to_le_bytes()) {
        let numbers = IN_BYTE[usize::from(byte)] + index * 0x0808_0808_0808_0808;
        list[count..][..8].copy_from_slice(&numbers.to_le_bytes());
        count += byte.count_ones() as usize;
    }
    count
}
