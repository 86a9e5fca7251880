//! The tags that describe a page, such as its title and date, which go with its image from the file
//! that it was read from to any that it is written to.

use super::directory::{Directory, Entry};
use super::flaws::Flaws;
use super::tag::kind;

const DOCUMENT_NAME: u16 = 269;
const PAGE_NUMBER: u16 = 297;
const FIRST_PRIVATE_TAG: u16 = 32768;
/// Entries may share their values, so without a bound a small file could fill any memory.
const MOST_BYTES: u64 = 64 << 20;

/// A tag with its values.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub tag: u16,
    pub kind: u16,
    /// Each number has its low byte first. A fraction is two numbers.
    pub bytes: Vec<u8>,
}

impl Field {
    pub fn new(tag: u16, kind: u16, numbers: &[u64]) -> Field {
        let width = Field::number_bytes(kind);
        let bytes = numbers.iter().flat_map(|number| number.to_le_bytes().into_iter().take(width));
        Field { tag, kind, bytes: bytes.collect() }
    }

    fn number_bytes(kind: u16) -> usize {
        if kind == kind::RATIONAL { 4 } else { kind::size(kind) }
    }

    /// Changes between the byte order of a field and that of a file.
    pub fn in_order(mut self, big_endian: bool) -> Field {
        if big_endian {
            self.bytes.chunks_mut(Field::number_bytes(self.kind)).for_each(<[u8]>::reverse);
        }
        self
    }
}

#[derive(Debug, PartialEq)]
pub struct Description(pub(super) Vec<Field>);

/// Whether a tag stays true when the pixels change, and holds no offset into its file.
fn is_descriptive(entry: &Entry) -> bool {
    match entry.tag {
        DOCUMENT_NAME | PAGE_NUMBER => true,
        // Description, make, model, page name, software, date, artist, computer and printer.
        270..=272 | 285 | 305 | 306 | 315 | 316 | 337 => true,
        // XMP, IPTC, how a fax was received, and Windows' rating, title, author and keywords.
        700 | 33723 | 34908..=34911 | 18246 | 18249 | 40091..=40095 => true,
        // The copyright is among these.
        tag => tag >= FIRST_PRIVATE_TAG && entry.kind == kind::ASCII,
    }
}

impl Description {
    pub(crate) fn of_page(document: &str, number: u16, count: u16) -> Description {
        let bytes = document.bytes().chain([0]).collect();
        Description(vec![
            Field { tag: DOCUMENT_NAME, kind: kind::ASCII, bytes },
            Field::new(PAGE_NUMBER, kind::SHORT, &[number.into(), count.into()]),
        ])
    }

    pub(super) fn read(directory: &Directory, flaws: &mut Flaws) -> Option<Description> {
        let (mut fields, mut room) = (Vec::new(), MOST_BYTES);
        let is_kept = |entry: &&Entry| is_descriptive(entry) && entry.kind <= kind::SIGNED_LONG;
        for entry in directory.entries.iter().filter(is_kept) {
            let stored = room.checked_sub(entry.bytes()).and_then(|left| {
                room = left;
                directory.stored(entry, usize::MAX).ok()
            });
            let Some(mut bytes) = stored else {
                flaws.remark("a descriptive tag cannot be read");
                continue;
            };
            if entry.kind == kind::ASCII && bytes.last() != Some(&0) {
                bytes.push(0);
            }
            let field = Field { tag: entry.tag, kind: entry.kind, bytes };
            fields.push(field.in_order(directory.file.layout.big_endian));
        }
        fields.sort_by_key(|field| field.tag);
        fields.dedup_by_key(|field| field.tag);
        (!fields.is_empty()).then_some(Description(fields))
    }
}
