//! How a Scheme value is encoded in one 64-bit word.
//!
//! | Low bits | Value                                                      |
//! |----------|------------------------------------------------------------|
//! | `000`    | a 61-bit fixnum                                            |
//! | `x10`    | a self-tagged flonum                                       |
//! | `100`    | an immediate or an object header, told apart by a low byte |
//! | `001`    | a pointer to a pair                                        |
//! | `011`    | a pointer to any other object, whose header gives its kind |
//! | `101`    | a pointer to a closure                                     |
//! | `111`    | a pointer to a vector                                      |
//!
//! So a word is a pointer exactly when it is odd.

pub type Word = u64;

pub const WORD_BYTES: usize = 8;
pub const TAG_BITS: u32 = 3;
pub const TAG_MASK: Word = 7;

pub const FIXNUM_TAG: Word = 0;
pub const PAIR_TAG: Word = 1;
pub const OBJECT_TAG: Word = 3;
pub const IMMEDIATE_TAG: Word = 4;
pub const CLOSURE_TAG: Word = 5;
pub const VECTOR_TAG: Word = 7;

pub const FIXNUM_MIN: i64 = i64::MIN >> TAG_BITS;
pub const FIXNUM_MAX: i64 = i64::MAX >> TAG_BITS;

/// The low byte of the immediates, or headers, of one sort.
pub(crate) const fn subtag(index: u8) -> u8 {
    index << TAG_BITS | IMMEDIATE_TAG as u8
}

pub const FALSE: Word = subtag(2) as Word;
pub const TRUE: Word = subtag(3) as Word;
/// The one bit in which the booleans differ.
pub const BOOLEAN_BIT: Word = TRUE ^ FALSE;
pub const NULL: Word = subtag(4) as Word;
pub const UNSPECIFIED: Word = subtag(5) as Word;
pub const EOF: Word = subtag(6) as Word;
/// What a variable holds before its definition has run. Programs never see it.
pub const UNBOUND: Word = subtag(7) as Word;
/// What the collector leaves in the car of a pair that it has moved.
pub const MOVED: Word = subtag(8) as Word;

/// Characters, symbols and record types keep a payload above one of these low bytes.
pub const CHARACTER_BYTE: u8 = subtag(9);
pub const SYMBOL_BYTE: u8 = subtag(10);
pub const RECORD_TYPE_BYTE: u8 = subtag(11);
pub const PAYLOAD_SHIFT: u32 = 8;

#[inline]
pub const fn is_pointer(word: Word) -> bool {
    word & 1 == 1
}

#[inline]
pub const fn fits_fixnum(integer: i64) -> bool {
    FIXNUM_MIN <= integer && integer <= FIXNUM_MAX
}

#[inline]
pub const fn fixnum(integer: i64) -> Word {
    (integer << TAG_BITS) as Word
}

#[inline]
pub const fn boolean(truth: bool) -> Word {
    if truth { TRUE } else { FALSE }
}

#[inline]
pub const fn character(character: char) -> Word {
    (character as Word) << PAYLOAD_SHIFT | CHARACTER_BYTE as Word
}

/// A symbol is its index in the symbol table, so comparing and hashing one touch no memory.
#[inline]
pub const fn symbol(index: u32) -> Word {
    (index as Word) << PAYLOAD_SHIFT | SYMBOL_BYTE as Word
}

/// Self-tagging (Melançon, Feeley and Serrano, "Float Self-Tagging") adds a bias to a flonum's
/// exponent and rotates its top bits to the bottom. They spell the tag for zero, the infinities,
/// NaN and every magnitude from about 1e-38 to 1e38. Other flonums are boxed.
pub const FLONUM_TAG: Word = 2;
pub const FLONUM_MASK: Word = 3;
pub const FLONUM_BIAS: Word = (1 + 2 * FLONUM_TAG) << 59;
pub const FLONUM_ROTATION: u32 = 4;

/// Every NaN has this word. Their signs and payloads depend on the processor and on how they arose,
/// and would otherwise show through `eqv?` and everything else that compares words.
pub const NAN: Word = self_tagged(f64::NAN);

const fn self_tagged(number: f64) -> Word {
    number.to_bits().wrapping_add(FLONUM_BIAS).rotate_left(FLONUM_ROTATION)
}

#[inline]
pub const fn immediate_flonum(number: f64) -> Option<Word> {
    let word = if number.is_nan() { NAN } else { self_tagged(number) };
    if word & FLONUM_MASK == FLONUM_TAG { Some(word) } else { None }
}

#[inline]
pub const fn decode_flonum(word: Word) -> f64 {
    f64::from_bits(word.rotate_right(FLONUM_ROTATION).wrapping_sub(FLONUM_BIAS))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_flonums_are_immediate_and_decode_exactly() {
        for number in [0.0, -0.0, 1.0, -0.1, 1e-37, 1e38, f64::INFINITY, f64::NAN, 5e-324] {
            let word = immediate_flonum(number).unwrap();
            assert!(!is_pointer(word));
            assert_eq!(decode_flonum(word).to_bits(), number.to_bits());
        }
    }

    #[test]
    fn extreme_flonums_are_boxed() {
        assert_eq!(immediate_flonum(1e40), None);
        assert_eq!(immediate_flonum(-1e-40), None);
    }
}
