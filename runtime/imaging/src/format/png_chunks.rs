//! The chunks of a PNG file, and what those beside the pixels say: texts, Exif data and a profile.
//!
//! They are read here because the `png` crate drops some of them when they follow the pixels, and
//! because a repaired copy has none.

use super::png::SIGNATURE;
use super::stored::Header;
use super::tiff::{Description, decoded};
use flate2::Crc;
use flate2::bufread::ZlibDecoder;
use std::io::Read;

/// For a profile, and for all the texts together. Compressed ones could fill any memory.
const MOST_BYTES: u64 = 32 << 20;

pub struct Chunk<'a> {
    pub name: &'a [u8; 4],
    pub body: &'a [u8],
    stated_checksum: Option<&'a [u8]>,
}

pub fn checksum(name: &[u8], body: &[u8]) -> [u8; 4] {
    let mut crc = Crc::new();
    crc.update(name);
    crc.update(body);
    crc.sum().to_be_bytes()
}

impl Chunk<'_> {
    pub fn has_bad_checksum(&self) -> bool {
        self.stated_checksum.is_some_and(|stated| stated != checksum(self.name, self.body))
    }
}

/// Those before the end, of which the last may be cut short.
pub fn chunks(file: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let mut rest = file.strip_prefix(SIGNATURE).unwrap_or_default();
    let chunks = std::iter::from_fn(move || {
        let length = u32::from_be_bytes(*rest.split_off(..4)?.first_chunk()?) as usize;
        let name = rest.split_off(..4)?.first_chunk()?;
        let body = rest.split_off(..length.min(rest.len()))?;
        Some(Chunk { name, body, stated_checksum: rest.split_off(..4) })
    });
    chunks.take_while(|chunk| chunk.name != b"IEND")
}

/// Adds what the file's chunks say. A profile that cannot be read is empty, which counts as damaged.
pub fn describe(mut header: Header, file: &[u8]) -> Header {
    let (mut texts, mut room) = (Vec::new(), MOST_BYTES);
    for chunk in chunks(file) {
        match chunk.name {
            b"iCCP" if header.profile.is_none() => {
                header.profile = Some(profile(chunk.body).unwrap_or_default());
            }
            b"eXIf" if !chunk.has_bad_checksum() => header.exif = Some(chunk.body.to_vec()),
            b"tEXt" | b"zTXt" | b"iTXt" if !chunk.has_bad_checksum() => {
                texts.extend(text(&chunk, &mut room));
            }
            _ => {}
        }
    }
    header.exif = header.exif.or_else(|| texts.iter().find_map(exif_in_text));
    Header { metadata: header.metadata.described(Description::of_texts(texts)), ..header }
}

fn split_at_zero(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let end = bytes.iter().position(|&byte| byte == 0)?;
    Some((&bytes[..end], &bytes[end + 1..]))
}

/// Takes the length from `room`, and gives nothing if that runs out.
fn inflated(packed: &[u8], room: &mut u64) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = ZlibDecoder::new(packed).take(*room).read_to_end(&mut bytes);
    *room -= bytes.len() as u64;
    (outcome.is_ok() && *room > 0).then_some(bytes)
}

fn profile(body: &[u8]) -> Option<Vec<u8>> {
    inflated(split_at_zero(body)?.1.get(1..)?, &mut { MOST_BYTES })
}

/// A keyword and its text.
fn text(chunk: &Chunk, room: &mut u64) -> Option<(String, String)> {
    let (keyword, rest) = split_at_zero(chunk.body)?;
    let bytes = match (chunk.name, rest) {
        (b"tEXt", _) => rest.to_vec(),
        (b"zTXt", [_method, packed @ ..]) => inflated(packed, room)?,
        (_, [is_packed, _method, rest @ ..]) => {
            let (_language, rest) = split_at_zero(rest)?;
            let (_translated_keyword, text) = split_at_zero(rest)?;
            if *is_packed == 0 { text.to_vec() } else { inflated(text, room)? }
        }
        _ => return None,
    };
    Some((decoded(keyword), decoded(&bytes)))
}

/// Before there was a chunk for Exif data, programs wrote it in a text: a name, a length, and then
/// lines of hexadecimal digits.
fn exif_in_text((keyword, text): &(String, String)) -> Option<Vec<u8>> {
    matches!(keyword.strip_prefix("Raw profile type ")?, "exif" | "APP1").then_some(())?;
    let digits: Vec<u8> = text.split_whitespace().skip(2).flat_map(str::bytes).collect();
    digits.chunks(2).map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok()).collect()
}
