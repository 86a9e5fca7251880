//! Reads the bits of a scan's data, in which a zero follows each byte of 255 that is not a marker.

/// How many bits can be taken after each `refill`.
pub const REFILLED: i32 = 56;

/// At a marker, or at the end, it gives zeros and `is_overrun`.
#[derive(Clone, Copy)]
pub struct Bits<'a> {
    /// The next bit is the highest.
    waiting: u64,
    /// How many of them have left `rest`.
    count: i32,
    rest: &'a [u8],
}

impl<'a> Bits<'a> {
    pub fn new(data: &'a [u8]) -> Bits<'a> {
        Bits { waiting: 0, count: 0, rest: data }
    }

    #[inline(always)]
    pub fn refill(&mut self) {
        const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
        let has_full_byte =
            |word: u64| (!word).wrapping_sub(EACH_BYTE) & word & EACH_BYTE << 7 != 0;
        match self.rest.first_chunk().map(|&bytes| u64::from_be_bytes(bytes)) {
            Some(word) if !has_full_byte(word) => {
                // Part of a byte may come in too. The next refill puts the same bits over it.
                self.waiting |= word >> self.count;
                self.rest = &self.rest[(!self.count >> 3 & 7) as usize..];
                self.count |= REFILLED;
            }
            _ => {
                let (added, count, used) = bytewise(self.rest, self.count);
                *self = Bits { waiting: self.waiting | added, count, rest: &self.rest[used..] };
            }
        }
    }

    /// The next `count` bits, which may be none.
    #[inline(always)]
    pub fn peek(&self, count: u32) -> u64 {
        self.waiting >> 1 >> (63 - count)
    }

    #[inline(always)]
    pub fn skip(&mut self, count: u32) {
        self.waiting <<= count;
        self.count -= count as i32;
    }

    #[inline(always)]
    pub fn take(&mut self, count: u32) -> u64 {
        let taken = self.peek(count);
        self.skip(count);
        taken
    }

    #[inline(always)]
    pub fn is_overrun(&self) -> bool {
        self.count < 0
    }

    /// The bytes that it has not looked at. It never passes a marker.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// Whether a whole byte that it has read was not taken, and is more than padding.
    pub fn has_surplus(&self) -> bool {
        let mut bytes =
            (0..self.count / 8).map(|at| self.waiting << (self.count % 8 + 8 * at) >> 56);
        bytes.any(|byte| !matches!(byte, 0 | 0xFF))
    }
}

/// The bits to add to `count` that are waiting, the new count, and how many bytes they came from.
/// It does not borrow the reader, which can therefore stay in registers.
#[cold]
#[inline(never)]
fn bytewise(bytes: &[u8], mut count: i32) -> (u64, i32, usize) {
    let (mut added, mut used) = (0, 0);
    while count < REFILLED {
        let (byte, length) = match bytes[used..] {
            [0xFF, 0, ..] => (0xFF, 2),
            [] | [0xFF, ..] => break,
            [byte, ..] => (byte, 1),
        };
        added |= u64::from(byte) << (56 - count);
        (count, used) = (count + 8, used + length);
    }
    (added, count, used)
}
