//! How objects are laid out in memory.
//!
//! A pair is two bare words. Every other object starts with a header: its [`Kind`] in the low byte
//! and its length above. No value looks like a header, so the collector can scan memory in order.

use crate::word::{self, WORD_BYTES, Word, subtag};

pub const LENGTH_SHIFT: u32 = 8;

/// Where things are, in words from the start of their object.
pub mod field {
    pub const CAR: usize = 0;
    pub const CDR: usize = 1;
    pub const HEADER: usize = 0;
    /// The first element, field, character, byte or limb.
    pub const FIRST: usize = 1;

    pub const CLOSURE_CODE: usize = 1;
    pub const CLOSURE_CAPTURES: usize = 2;

    /// The segment to return to after this one, or `#f`.
    pub const FRAMES_NEXT: usize = 1;
    /// The stack address that the words were copied from, and go back to.
    pub const FRAMES_ADDRESS: usize = 2;
    /// The frame pointer of the newest frame.
    pub const FRAMES_POINTER: usize = 3;
    pub const FRAMES_WORDS: usize = 4;

    /// The address of the Rust value.
    pub const FOREIGN_OWNER: usize = 1;
    /// The number of an [`InlineClass`](crate::foreign::InlineClass), or `#f`.
    pub const FOREIGN_CLASS: usize = 2;
    /// Fixnums that Scheme code may read inline, such as an image's size.
    pub const FOREIGN_SLOTS: usize = 3;
}

pub const FOREIGN_SLOT_COUNT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Kind {
    /// Its byte is below 32, so that one shift turns a header into the length as a fixnum.
    Vector = subtag(0),
    Closure = subtag(16),
    Record = subtag(17),
    /// The location of an assigned variable.
    Cell = subtag(18),
    /// What `values` returns when it is given other than one value.
    Values = subtag(19),
    Ratio = subtag(20),
    Complex = subtag(21),
    /// A segment of a captured stack.
    Frames = subtag(22),
    /// Characters are 32 bits each, so that indexing takes constant time.
    String = subtag(23),
    Bytevector = subtag(24),
    Flonum = subtag(25),
    PositiveBignum = subtag(26),
    NegativeBignum = subtag(27),
    /// Owns a Rust value, such as a port.
    Foreign = subtag(28),
}

impl Kind {
    const BY_BYTE: [Option<Kind>; 256] = {
        use Kind::*;
        #[rustfmt::skip]
        let kinds = [
            Vector, Closure, Record, Cell, Values, Ratio, Complex, Frames, String, Bytevector,
            Flonum, PositiveBignum, NegativeBignum, Foreign,
        ];
        let mut table = [None; 256];
        let mut index = 0;
        while index < kinds.len() {
            table[kinds[index] as usize] = Some(kinds[index]);
            index += 1;
        }
        table
    };

    /// The kind that `word` announces, if it is a header and not a value.
    #[inline]
    pub const fn of_header(word: Word) -> Option<Kind> {
        Self::BY_BYTE[word as u8 as usize]
    }

    /// The length counts characters or bytes where there are those, and otherwise words.
    #[inline]
    pub const fn header(self, length: usize) -> Word {
        (length as Word) << LENGTH_SHIFT | self as Word
    }

    #[inline]
    pub const fn pointer_tag(self) -> Word {
        match self {
            Kind::Vector => word::VECTOR_TAG,
            Kind::Closure => word::CLOSURE_TAG,
            _ => word::OBJECT_TAG,
        }
    }
}

#[inline]
pub const fn length(header: Word) -> usize {
    let length = (header >> LENGTH_SHIFT) as usize;
    if header as u8 == Kind::Record as u8 { length & record::MAX_FIELDS } else { length }
}

/// The size of an object, header included.
#[inline]
pub const fn size_in_words(header: Word) -> usize {
    let length = length(header);
    1 + if header as u8 == Kind::String as u8 {
        length.div_ceil(WORD_BYTES / size_of::<char>())
    } else if header as u8 == Kind::Bytevector as u8 {
        length.div_ceil(WORD_BYTES)
    } else {
        length
    }
}

/// A record's header is its type, so one comparison checks it. Above the kind come the field
/// count, the index of the type's definition, and a serial number that tells apart the types made
/// by evaluating one definition many times. As a value, a type is that header with another low byte.
pub mod record {
    use super::{Kind, LENGTH_SHIFT};
    use crate::word::{RECORD_TYPE_BYTE, Word};

    pub const MAX_FIELDS: usize = (1 << 12) - 1;
    pub const MAX_DEFINITIONS: usize = 1 << 20;
    const DEFINITION_SHIFT: u32 = LENGTH_SHIFT + 12;
    const SERIAL_SHIFT: u32 = DEFINITION_SHIFT + 20;

    /// Exclusive or with this turns a type into its records' header, and back.
    pub const TYPE_TO_HEADER: Word = (RECORD_TYPE_BYTE ^ Kind::Record as u8) as Word;

    pub const fn type_word(definition: usize, field_count: usize) -> Word {
        (definition as Word) << DEFINITION_SHIFT
            | (field_count as Word) << LENGTH_SHIFT
            | RECORD_TYPE_BYTE as Word
    }

    /// Serial numbers wrap, which can only confuse types that have the same layout.
    pub const fn with_serial(type_word: Word, serial: u64) -> Word {
        type_word | serial << SERIAL_SHIFT
    }

    pub const fn serial(type_word: Word) -> u64 {
        type_word >> SERIAL_SHIFT
    }

    pub const fn definition(type_word: Word) -> usize {
        (type_word >> DEFINITION_SHIFT) as usize % MAX_DEFINITIONS
    }
}
