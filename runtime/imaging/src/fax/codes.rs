//! The code words of T.4, and the tables that are computed from them for each direction.

/// Runs of 0 to 63 pixels, and then of 64 to 1728 in steps of 64.
const WHITE_RUNS: &str = "\
    00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100 \
    110101 101010 101011 0100111 0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011 \
    0100100 0011000 00000010 00000011 00011010 00011011 00010010 00010011 00010100 00010101 \
    00010110 00010111 00101000 00101001 00101010 00101011 00101100 00101101 00000100 00000101 \
    00001010 00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000 01011001 \
    01011010 01011011 01001010 01001011 00110010 00110011 00110100 11011 10010 010111 0110111 \
    00110110 00110111 01100100 01100101 01101000 01100111 011001100 011001101 011010010 \
    011010011 011010100 011010101 011010110 011010111 011011000 011011001 011011010 011011011 \
    010011000 010011001 010011010 011000 010011011";
const BLACK_RUNS: &str = "\
    0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100 \
    00000111 000011000 0000010111 0000011000 0000001000 00001100111 00001101000 00001101100 \
    00000110111 00000101000 00000010111 00000011000 000011001010 000011001011 000011001100 \
    000011001101 000001101000 000001101001 000001101010 000001101011 000011010010 000011010011 \
    000011010100 000011010101 000011010110 000011010111 000001101100 000001101101 000011011010 \
    000011011011 000001010100 000001010101 000001010110 000001010111 000001100100 000001100101 \
    000001010010 000001010011 000000100100 000000110111 000000111000 000000100111 000000101000 \
    000001011000 000001011001 000000101011 000000101100 000001011010 000001100110 000001100111 \
    0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101 \
    0000001101100 0000001101101 0000001001010 0000001001011 0000001001100 0000001001101 \
    0000001110010 0000001110011 0000001110100 0000001110101 0000001110110 0000001110111 \
    0000001010010 0000001010011 0000001010100 0000001010101 0000001011010 0000001011011 \
    0000001100100 0000001100101";
/// Runs of either colour from 1792 to 2560 pixels, in steps of 64.
const LONG_RUNS: &str = "\
    00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101 \
    000000010110 000000010111 000000011100 000000011101 000000011110 000000011111";
/// a1 from 3 left of b1 to 3 right of it, and then `PASS` and `HORIZONTAL`.
const MODE_WORDS: &str = "0000010 000010 010 1 011 000011 0000011 0001 001";

/// Modes 0 to 6 are vertical, and this one has a1 directly below b1.
pub const VERTICAL: usize = 3;
pub const PASS: usize = 7;
pub const HORIZONTAL: usize = 8;
pub const END_OF_LINE: Code = Code { bits: 1, length: 12 };
/// No code but the end of a line starts with this many zeros.
pub const END_OF_LINE_ZEROS: u32 = END_OF_LINE.length as u32 - 1;
pub const LONGEST_RUN: u32 = 2560;
pub const RUN_BITS: u32 = 13;
pub const MODE_BITS: u32 = 7;

#[derive(Clone, Copy)]
pub struct Code {
    pub bits: u16,
    pub length: u8,
}

/// What some bits start with: the index of a code, and its length. Both are 0 if there is none.
#[derive(Clone, Copy)]
pub struct Match {
    pub index: u8,
    pub length: u8,
}

/// White, then black. A run under 64 is its own index, and 64 n has index 63 + n.
pub static RUNS: [[Code; 104]; 2] =
    [parse(&[WHITE_RUNS, LONG_RUNS]), parse(&[BLACK_RUNS, LONG_RUNS])];
pub static MODES: [Code; 9] = parse(&[MODE_WORDS]);
pub static RUN_MATCHES: [[Match; 1 << RUN_BITS]; 2] = [matches(&RUNS[0]), matches(&RUNS[1])];
pub static MODE_MATCHES: [Match; 1 << MODE_BITS] = matches(&MODES);

const fn parse<const N: usize>(lists: &[&str]) -> [Code; N] {
    let mut codes = [Code { bits: 0, length: 0 }; N];
    let (mut list, mut index) = (0, 0);
    while list < lists.len() {
        let mut rest = lists[list].as_bytes();
        while let [digit, later @ ..] = rest {
            if *digit == b' ' {
                index += 1;
            } else {
                codes[index].bits = codes[index].bits << 1 | (*digit - b'0') as u16;
                codes[index].length += 1;
            }
            rest = later;
        }
        index += 1;
        list += 1;
    }
    assert!(index == N);
    codes
}

const fn matches<const N: usize>(codes: &[Code]) -> [Match; N] {
    let mut table = [Match { index: 0, length: 0 }; N];
    let mut index = 0;
    while index < codes.len() {
        let Code { bits, length } = codes[index];
        let endings = N >> length;
        let mut entry = bits as usize * endings;
        while entry < (bits as usize + 1) * endings {
            assert!(table[entry].length == 0, "no code starts with another");
            table[entry] = Match { index: index as u8, length };
            entry += 1;
        }
        index += 1;
    }
    table
}
