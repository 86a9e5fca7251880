//! How bytes stand for characters, in files and in the names and arguments that the system passes.

use std::cell::Cell;

use caper_syntax::windows_1252;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// On input, a byte that is not part of UTF-8 is taken as Windows-1252.
    Utf8,
    Latin1,
    Utf16Little,
    Utf16Big,
}

thread_local! {
    static LATIN_1: Cell<bool> = const { Cell::new(false) };
}

/// Has each byte outside the program stand for one character, as `--encoding latin-1` asks.
pub fn use_latin_1(wanted: bool) {
    LATIN_1.set(wanted);
}

/// How much of a file tells whether it is UTF-16 without a byte-order mark.
pub(crate) const SAMPLE_BYTES: usize = 256;
/// Nearly every text has one of these, and a list of items that end in nulls has none as an item.
const SEPARATORS: &[u8] = b" \t\r\n,;(\"";

pub enum Decoded {
    /// With how many bytes it took.
    Character(char, usize),
    /// More bytes are needed to tell.
    Incomplete,
}

impl Encoding {
    /// The encoding of everything written, and of what is read unless it shows signs of another.
    pub fn external() -> Encoding {
        if LATIN_1.get() { Encoding::Latin1 } else { Encoding::Utf8 }
    }

    pub fn extends_ascii(self) -> bool {
        matches!(self, Encoding::Utf8 | Encoding::Latin1)
    }

    /// Whether `start` could be the first part of a byte-order mark.
    pub fn awaits_mark(start: &[u8]) -> bool {
        matches!(start, [] | [0xEF] | [0xEF, 0xBB] | [0xFE] | [0xFF])
    }

    /// The encoding of a stream that starts so, and the length of its byte-order mark.
    pub fn detect(start: &[u8]) -> (Encoding, usize) {
        match start {
            _ if LATIN_1.get() => (Encoding::Latin1, 0),
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
            [0xFF, 0xFE, ..] => (Encoding::Utf16Little, 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16Big, 2),
            _ if resembles_utf16(start, u16::from_le_bytes) => (Encoding::Utf16Little, 0),
            _ if resembles_utf16(start, u16::from_be_bytes) => (Encoding::Utf16Big, 0),
            _ => (Encoding::Utf8, 0),
        }
    }

    /// Decodes the character at the start of `bytes`. Every byte ends up in some character, so the
    /// result is incomplete only if more bytes may come or there are none.
    #[inline]
    pub fn decode(self, bytes: &[u8], more_may_come: bool) -> Decoded {
        let Some(&first) = bytes.first() else { return Decoded::Incomplete };
        match self {
            Encoding::Latin1 => Decoded::Character(first.into(), 1),
            Encoding::Utf8 => match decode_utf8(bytes) {
                Some(Decoded::Incomplete) if more_may_come => Decoded::Incomplete,
                Some(Decoded::Incomplete) | None => Decoded::Character(windows_1252(first), 1),
                Some(character) => character,
            },
            Encoding::Utf16Little => decode_utf16(bytes, u16::from_le_bytes, more_may_come),
            Encoding::Utf16Big => decode_utf16(bytes, u16::from_be_bytes, more_may_come),
        }
    }

    pub fn decode_all(self, mut bytes: &[u8]) -> String {
        let mut text = String::with_capacity(bytes.len());
        while let Decoded::Character(character, length) = self.decode(bytes, false) {
            text.push(character);
            bytes = &bytes[length..];
        }
        text
    }
}

/// Whether the text, taken as UTF-16, has no null and is mostly in the first 256 characters.
/// So is a list of one-letter items that end in nulls, and therefore the text must also have a
/// separator, or not be UTF-8.
fn resembles_utf16(start: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, odd_byte) = start[..start.len().min(SAMPLE_BYTES)].as_chunks();
    let units = || pairs.iter().copied().map(unit);
    let is_separator = |&pair| u8::try_from(unit(pair)).is_ok_and(|it| SEPARATORS.contains(&it));
    let breaks_utf8 = || str::from_utf8(start).is_err_and(|error| error.error_len().is_some());
    odd_byte.is_empty()
        && pairs.len() >= 2
        && units().all(|unit| unit >= 0x20 || matches!(unit, 0x09..=0x0D | 0x1A))
        && units().filter(|&unit| unit < 0x100).count() * 4 >= pairs.len() * 3
        && (start.as_chunks().0.iter().any(is_separator) || breaks_utf8())
}

/// `None` if the bytes are not UTF-8.
#[inline]
fn decode_utf8(bytes: &[u8]) -> Option<Decoded> {
    let (length, smallest) = match bytes[0] {
        ascii @ 0..0x80 => return Some(Decoded::Character(ascii.into(), 1)),
        0xC2..=0xDF => (2, 0x80),
        0xE0..=0xEF => (3, 0x800),
        0xF0..=0xF4 => (4, 0x1_0000),
        _ => return None,
    };
    let mut code = u32::from(bytes[0] & (0x7F >> length));
    for index in 1..length {
        match bytes.get(index) {
            Some(byte @ 0x80..0xC0) => code = code << 6 | u32::from(byte & 0x3F),
            Some(_) => return None,
            None => return Some(Decoded::Incomplete),
        }
    }
    let character = char::from_u32(code).filter(|_| code >= smallest)?;
    Some(Decoded::Character(character, length))
}

/// Half a surrogate pair, or half a unit, shows as U+FFFD.
fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, more_may_come: bool) -> Decoded {
    let units = bytes.as_chunks().0;
    match char::decode_utf16(units.iter().copied().map(unit)).next() {
        Some(Ok(character)) => Decoded::Character(character, 2 * character.len_utf16()),
        _ if more_may_come && units.len() < 2 => Decoded::Incomplete,
        _ => Decoded::Character(char::REPLACEMENT_CHARACTER, bytes.len().min(2)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_decodes_from_utf8() {
        let text: String = (char::MIN..=char::MAX).collect();
        assert_eq!(Encoding::Utf8.decode_all(text.as_bytes()), text);
    }

    #[test]
    fn bytes_that_are_not_utf8_are_windows_1252() {
        assert_eq!(Encoding::Utf8.decode_all(b"caf\xE9 \x80 \xE2\x82"), "café € â‚");
        assert_eq!(Encoding::Utf8.decode_all(b"\xE0\x80\xAF\xED\xA0\x80"), "à€¯í\u{A0}€");
    }

    #[test]
    fn broken_utf16_leaves_a_mark() {
        let bytes = b"a\0\x3D\xD8\x00\xDE\x3D\xD8b\0c";
        assert_eq!(Encoding::Utf16Little.decode_all(bytes), "a😀\u{FFFD}b\u{FFFD}");
    }

    #[test]
    fn a_few_nulls_do_not_make_utf16() {
        assert_eq!(Encoding::detect(b"h\0i\0\n\0").0, Encoding::Utf16Little);
        assert_eq!(Encoding::detect(b"\0(\0a\0)").0, Encoding::Utf16Big);
        assert_eq!(Encoding::detect(b"\xE9\0t\0\xE9\0").0, Encoding::Utf16Little);
        assert_eq!(Encoding::detect(b"a\0b\0c\0").0, Encoding::Utf8);
        assert_eq!(Encoding::detect(b"\0a\0b").0, Encoding::Utf8);
        assert_eq!(Encoding::detect(b".\0./one\0./two\0").0, Encoding::Utf8);
        assert_eq!(Encoding::detect(b"\0\x01\0\x02").0, Encoding::Utf8);
    }
}
