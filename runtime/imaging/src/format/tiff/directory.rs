//! One directory of a TIFF file, and the values of its tags.
//!
//! A value is read only when it is asked for, so a broken tag that nothing needs does no harm. Tags
//! may come in any order and with any type of number. Of two with one number, the first counts.

use super::damaged;
use super::layout::{Layout, TiffFile};
use super::tag::{self, kind};
use crate::{Cause, Result};
use std::ops::Range;

pub struct Entry {
    pub tag: u16,
    pub kind: u16,
    pub count: u64,
    /// The values if they fit, or else their offset.
    field: [u8; 8],
}

pub struct Directory<'a> {
    pub file: &'a TiffFile,
    pub offset: u64,
    /// Those that have a value of a known type.
    pub entries: Vec<Entry>,
    /// Where the offset of the next directory is stored.
    pub link: u64,
    /// That offset, unless the file ends before it.
    pub next: Option<u64>,
}

impl Entry {
    fn parse(bytes: &[u8], layout: Layout) -> Entry {
        let (count, value) = bytes[4..].split_at(layout.offset_bytes());
        let mut field = [0; 8];
        field[..value.len()].copy_from_slice(value);
        let [tag, kind] = [0, 2].map(|at| layout.get(&bytes[at..at + 2]) as u16);
        Entry { tag, kind, count: layout.get(count), field }
    }

    pub fn bytes(&self) -> u64 {
        self.count.saturating_mul(kind::size(self.kind) as u64)
    }

    /// Where the values are, if not in the entry itself.
    fn offset(&self, layout: Layout) -> Option<u64> {
        let room = layout.offset_bytes();
        (self.bytes() > room as u64).then(|| layout.get(&self.field[..room]))
    }

    fn real(&self, bytes: &[u8], layout: Layout) -> f64 {
        let (bits, spare) = (layout.get(bytes), 64 - 8 * bytes.len());
        let halves = || [0, 4].map(|at| layout.get(&bytes[at..at + 4]) as u32);
        let quotient = |[above, below]: [f64; 2]| above / below;
        match self.kind {
            kind::SIGNED_BYTE | kind::SIGNED_SHORT | kind::SIGNED_LONG | kind::SIGNED_LONG8 => {
                ((bits << spare).cast_signed() >> spare) as f64
            }
            kind::RATIONAL => quotient(halves().map(f64::from)),
            kind::SIGNED_RATIONAL => quotient(halves().map(|half| half.cast_signed().into())),
            kind::FLOAT => f32::from_bits(bits as u32).into(),
            kind::DOUBLE => f64::from_bits(bits),
            _ => bits as f64,
        }
    }
}

impl Directory<'_> {
    pub fn read(file: &TiffFile, offset: u64) -> Result<Directory<'_>> {
        /// Enough for most directories, which then take one read.
        const USUAL_BYTES: usize = 512;
        let layout = file.layout;
        let mut bytes = file.read_up_to(offset, USUAL_BYTES)?;
        let count = layout.get(bytes.get(..layout.count_bytes()).ok_or(Cause::Truncated)?);
        if !(1..=u64::from(u16::MAX)).contains(&count) {
            return Err(damaged(format_args!("a directory has {count} entries")));
        }
        let link = layout.count_bytes() + count as usize * layout.entry_bytes();
        let end = link + layout.offset_bytes();
        if end > USUAL_BYTES {
            bytes = file.read_up_to(offset, end)?;
        }
        let entries = (bytes.get(layout.count_bytes()..link).ok_or(Cause::Truncated)?)
            .chunks_exact(layout.entry_bytes())
            .map(|entry| Entry::parse(entry, layout))
            .filter(|entry| entry.bytes() > 0)
            .collect();
        let next = bytes.get(link..end).map(|field| layout.get(field));
        Ok(Directory { file, offset, entries, link: offset + link as u64, next })
    }

    pub fn entry(&self, tag: u16) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.tag == tag)
    }

    /// The bytes of an entry's first values, at most `most` of them.
    pub fn stored(&self, entry: &Entry, most: usize) -> Result<Vec<u8>> {
        let length = entry.count.min(most as u64).saturating_mul(kind::size(entry.kind) as u64);
        match entry.offset(self.file.layout) {
            None => Ok(entry.field[..length as usize].to_vec()),
            Some(_) if length > self.file.length()? => Err(Cause::Truncated.into()),
            Some(offset) => self.file.read(offset, length as usize),
        }
    }

    /// A tag's first values, at most `most` of them, and none if it is missing.
    pub fn reals(&self, tag: u16, most: usize) -> Result<Vec<f64>> {
        let Some(entry) = self.entry(tag) else { return Ok(Vec::new()) };
        let bytes = self.stored(entry, most)?;
        let values = bytes.chunks_exact(kind::size(entry.kind));
        Ok(values.map(|value| entry.real(value, self.file.layout)).collect())
    }

    /// The same as whole numbers, with 0 for a negative one. No size or offset reaches 2^53.
    pub fn numbers(&self, tag: u16, most: usize) -> Result<Vec<u64>> {
        Ok(self.reals(tag, most)?.into_iter().map(|real| real as u64).collect())
    }

    pub fn number(&self, tag: u16) -> Result<Option<u64>> {
        Ok(self.numbers(tag, 1)?.first().copied())
    }

    /// The value of a tag that a page can do without, which counts as missing if it is broken.
    pub fn option(&self, tag: u16) -> Option<u64> {
        self.number(tag).ok().flatten()
    }

    /// The same for several values, which must all be finite.
    pub fn options<const N: usize>(&self, tag: u16) -> Option<[f64; N]> {
        let values: [f64; N] = self.reals(tag, N).ok()?.try_into().ok()?;
        values.iter().all(|value| value.is_finite()).then_some(values)
    }

    /// Whether the image is a thumbnail of another, or its mask.
    pub fn is_auxiliary(&self) -> bool {
        const REDUCED_OR_MASK: u64 = 0b101;
        match self.option(tag::NEW_SUBFILE_TYPE) {
            Some(flags) => flags & REDUCED_OR_MASK != 0,
            None => self.option(tag::SUBFILE_TYPE) == Some(2),
        }
    }

    /// The parts of the file that the entries, their values and the image's data claim.
    pub fn claims(&self) -> Vec<Range<u64>> {
        let span = |start: u64, length: u64| start..start.saturating_add(length);
        let all = |tag| self.numbers(tag, usize::MAX).unwrap_or_default();
        let values = (self.entries.iter())
            .filter_map(|entry| Some(span(entry.offset(self.file.layout)?, entry.bytes())));
        let mut claims: Vec<_> = values.chain(std::iter::once(self.offset..self.link)).collect();
        for (offsets, lengths) in [
            (tag::STRIP_OFFSETS, tag::STRIP_BYTE_COUNTS),
            (tag::TILE_OFFSETS, tag::TILE_BYTE_COUNTS),
            (tag::JPEG_STREAM, tag::JPEG_STREAM_LENGTH),
        ] {
            // Data of no stated length may reach to the end of the file.
            let lengths = all(lengths).into_iter().chain(std::iter::repeat(u64::MAX));
            claims.extend(all(offsets).into_iter().zip(lengths).map(|(at, bytes)| span(at, bytes)));
        }
        claims
    }
}
