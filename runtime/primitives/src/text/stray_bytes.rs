//! Keeps the bytes of a name that is not UTF-8, inside a string.
//!
//! Each stray byte becomes a private-use character, which stands in for it. The system gets the
//! byte back, however the string has been cut and joined. A reader is shown the byte's Windows-1252
//! character, as if it had come from a text file. Until a stray byte has been met, those
//! private-use characters are like any others.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use caper_kernel::exit;
use caper_syntax::windows_1252;

/// A stand-in is this plus its byte, which is never ASCII.
const BASE: u32 = 0x10_FE00;

static ARE_IN_USE: AtomicBool = AtomicBool::new(false);

fn stand_in_for(byte: u8) -> char {
    ARE_IN_USE.store(true, Relaxed);
    exit::show_characters_with(readable);
    char::from_u32(BASE + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn byte_in(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(BASE)?).ok().filter(|byte| !byte.is_ascii())
}

/// The byte that a character stands in for, if it does.
fn byte_behind(character: char) -> Option<u8> {
    byte_in(character).filter(|_| ARE_IN_USE.load(Relaxed))
}

pub fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match byte_in(character) {
                // As itself, it would come back as one byte.
                Some(_) => text.extend(character.to_string().bytes().map(stand_in_for)),
                None => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(stand_in_for));
    }
    text
}

pub fn encode(text: &[char]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for &character in text {
        match byte_behind(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

/// What a reader is shown for a character.
#[inline]
pub fn readable(character: char) -> char {
    byte_behind(character).map_or(character, windows_1252)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_come_back() {
        let lookalike = "\u{10FEE9}".as_bytes();
        let pairs = (0..=u16::MAX).map(|pair| pair.to_le_bytes().to_vec());
        for bytes in pairs.chain([lookalike.into(), b"\xC3\xA9\xE9\xF0\x9F\x98".into()]) {
            assert_eq!(encode(&decode(&bytes).chars().collect::<Vec<_>>()), bytes);
        }
    }

    #[test]
    fn a_reader_sees_windows_1252() {
        let shown: String = decode(b"\xC3\xA9t\xE9 \x80").chars().map(readable).collect();
        assert_eq!(shown, "été €");
    }
}
