//! Writes the coefficients of blocks as Huffman codes.

use crate::Result;
use crate::format::jpeg::dct::{LANES, Lanes};
use crate::format::jpeg::tables::{self, END_OF_BLOCK, SIXTEEN_ZEROS, ZIGZAG};

/// No coefficient takes more than four bytes.
const MOST_BLOCK_BYTES: usize = 4 * 64;

/// Where the transform leaves each coefficient, by the order in which they are coded.
const SLOTS: [u8; 64] = {
    let mut slots = ZIGZAG;
    let mut at = 0;
    while at < 64 {
        slots[at] = slots[at] % 8 * 8 + slots[at] / 8;
        at += 1;
    }
    slots
};

/// For each symbol, its code with room after it for its number, and their length together.
pub struct Codes {
    dc: [(u32, u32); 256],
    ac: [(u32, u32); 256],
}

impl Codes {
    pub fn new(dc: &[u8], ac: &[u8]) -> Codes {
        let [dc, ac] = [dc, ac].map(|table| {
            let mut codes = [(0, 0); 256];
            for (symbol, code, length) in tables::codes(table) {
                let bits = u32::from(symbol & 15);
                codes[usize::from(symbol)] = (code << bits, length + bits);
            }
            codes
        });
        Codes { dc, ac }
    }
}

/// `LANES` blocks that lie side by side.
pub struct Group {
    pub coefficients: [Lanes; 64],
    /// For each 16 coefficients in the order of coding, a bit for each that is not 0.
    nonzero: [[u16; LANES]; 4],
}

impl Group {
    pub const BLANK: Group = Group { coefficients: [[0; LANES]; 64], nonzero: [[0; LANES]; 4] };

    #[inline(always)]
    pub fn find_nonzero(&mut self) {
        for (nonzero, slots) in self.nonzero.iter_mut().zip(SLOTS.as_chunks::<16>().0) {
            let mut found = [0; LANES];
            for &slot in slots.iter().rev() {
                for (found, &value) in found.iter_mut().zip(&self.coefficients[usize::from(slot)]) {
                    *found = *found << 1 | u16::from(value != 0);
                }
            }
            *nonzero = found;
        }
    }
}

#[derive(Default)]
pub struct Writer {
    /// As yet without the zero that must follow each 255.
    bytes: Vec<u8>,
    tail: Tail,
}

/// How far the writing has come.
#[derive(Clone, Copy, Default)]
struct Tail {
    whole_bytes: usize,
    /// The lowest `count` of these follow them.
    bits: u64,
    count: u32,
}

impl Tail {
    /// Writes a word each time, which is faster than asking whether one is full.
    #[inline(always)]
    fn put(&mut self, bytes: &mut [u8], (code, length): (u32, u32)) {
        self.bits = self.bits << length | u64::from(code);
        self.count += length;
        let word = self.bits.rotate_right(self.count);
        bytes[self.whole_bytes..self.whole_bytes + 8].copy_from_slice(&word.to_be_bytes());
        self.whole_bytes += self.count as usize / 8;
        self.count %= 8;
    }
}

/// The code and the number for `value`, after so many `zeros`.
#[inline(always)]
fn coded(codes: &[(u32, u32); 256], zeros: u32, value: i32) -> (u32, u32) {
    // A float's exponent counts the bits faster than some processors' instruction for that does.
    let size = (((2 * value.abs() + 1) as f32).to_bits() >> 23) - 127;
    let number = (value + (value >> 31)) as u32 & ((1 << size) - 1);
    let (code, length) = codes[(zeros << 4 | size) as usize % 256];
    (code | number, length)
}

impl Writer {
    /// Must be called before so many blocks are put.
    pub fn make_room(&mut self, blocks: usize) -> Result<()> {
        let length = self.tail.whole_bytes + (blocks + 1) * MOST_BLOCK_BYTES;
        if length > self.bytes.len() {
            self.bytes.try_reserve(length - self.bytes.len())?;
            self.bytes.resize(length, 0);
        }
        Ok(())
    }

    /// `mean` is the first coefficient of the component's last block.
    #[inline(always)]
    pub fn put_block(&mut self, group: &Group, lane: usize, codes: &Codes, mean: &mut i16) {
        let (bytes, mut tail, lane) = (&mut self.bytes[..], self.tail, lane % LANES);
        let own = group.coefficients[0][lane];
        tail.put(bytes, coded(&codes.dc, 0, i32::from(own - std::mem::replace(mean, own))));
        let nonzero = group.nonzero.iter().rev().fold(0, |all, it| all << 16 | u64::from(it[lane]));
        let (mut left, mut last) = (nonzero & !1, 0);
        while left != 0 {
            let position = left.trailing_zeros();
            let mut zeros = position - last - 1;
            while zeros >= 16 {
                tail.put(bytes, codes.ac[usize::from(SIXTEEN_ZEROS)]);
                zeros -= 16;
            }
            let value = group.coefficients[usize::from(SLOTS[position as usize]) % 64][lane];
            tail.put(bytes, coded(&codes.ac, zeros, value.into()));
            (left, last) = (left & (left - 1), position);
        }
        if last < 63 {
            tail.put(bytes, codes.ac[usize::from(END_OF_BLOCK)]);
        }
        self.tail = tail;
    }

    /// Fills the last byte with ones, and puts a zero after each 255.
    #[inline(always)]
    pub fn finish(mut self) -> Result<Vec<u8>> {
        self.tail.put(&mut self.bytes, (0x7F, 7));
        let bytes = &self.bytes[..self.tail.whole_bytes];
        let mut out = Vec::new();
        out.try_reserve_exact(bytes.len() + bytes.iter().filter(|&&byte| byte == 0xFF).count())?;
        for piece in bytes.split_inclusive(|&byte| byte == 0xFF) {
            out.extend_from_slice(piece);
            out.extend(piece.ends_with(&[0xFF]).then_some(0));
        }
        Ok(out)
    }
}
