//! A tag with its values, and laying a list of them out as a directory.

use super::layout::Layout;
use super::tag::{self, kind};
use crate::Metadata;

/// It starts with 8 bytes that name its encoding.
const USER_COMMENT: u16 = 37510;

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

    pub fn short(tag: u16, value: u16) -> Field {
        Field::new(tag, kind::SHORT, &[value.into()])
    }

    /// Text is stored as UTF-8, without the null characters that would end it.
    pub fn text(tag: u16, text: &str) -> Field {
        let bytes = text.bytes().filter(|&byte| byte != 0).chain([0]).collect();
        Field { tag, kind: kind::ASCII, bytes }
    }

    /// The unit, and each resolution that is defined.
    pub fn of_resolution(metadata: &Metadata) -> Vec<Field> {
        const INCH: u16 = 2;
        let tags = [tag::X_RESOLUTION, tag::Y_RESOLUTION].into_iter().zip(metadata.resolution());
        let dots =
            tags.filter_map(|(tag, dpi)| Some(Field::new(tag, kind::RATIONAL, &fraction(dpi?))));
        dots.chain([Field::short(tag::RESOLUTION_UNIT, INCH)]).collect()
    }

    fn number_bytes(kind: u16) -> usize {
        if matches!(kind, kind::RATIONAL | kind::SIGNED_RATIONAL) { 4 } else { kind::size(kind) }
    }

    /// Changes between the byte order of a field and that of a file.
    pub fn in_order(mut self, big_endian: bool) -> Field {
        if big_endian && self.tag == USER_COMMENT && self.bytes.starts_with(b"UNICODE\0") {
            self.bytes[8..].chunks_mut(2).for_each(<[u8]>::reverse);
        } else if big_endian {
            self.bytes.chunks_mut(Field::number_bytes(self.kind)).for_each(<[u8]>::reverse);
        }
        self
    }
}

/// A numerator and a denominator, with the fewest decimal places that are exact or that fit.
fn fraction(value: f64) -> [u64; 2] {
    let largest = f64::from(u32::MAX);
    let mut scale = 1.0;
    while (value * scale).round() / scale != value && value.max(1.0) * scale * 10.0 <= largest {
        scale *= 10.0;
    }
    [(value * scale).round().clamp(1.0, largest) as u64, scale as u64]
}

/// The bytes of a directory that lies at `start`, and where its link lies. Each of the `children`
/// that has fields is a directory that comes after it, and that it points to with the given tag.
pub fn lay_out(
    fields: Vec<Field>,
    children: &[(u16, &[Field])],
    layout: Layout,
    start: u64,
) -> (Vec<u8>, u64) {
    let children = children.iter().filter(|(_, fields)| !fields.is_empty());
    let pointer = |tag, offset| Field::new(tag, kind_of_offsets(layout), &[offset]);
    // The directory's length does not depend on where its children are.
    let pointers = children.clone().map(|&(tag, _)| pointer(tag, 0));
    let (draft, _) = lay_out_one(fields.iter().cloned().chain(pointers).collect(), layout, start);
    let (mut fields, mut after) = (fields, Vec::new());
    for &(tag, child) in children {
        let offset = start + (draft.len() + after.len()) as u64;
        fields.push(pointer(tag, offset));
        after.extend(lay_out_one(child.to_vec(), layout, offset).0);
    }
    let (mut bytes, link) = lay_out_one(fields, layout, start);
    bytes.extend(after);
    (bytes, link)
}

/// The type of a field that holds offsets.
pub fn kind_of_offsets(layout: Layout) -> u16 {
    if layout.big_tiff { kind::LONG8 } else { kind::LONG }
}

/// The entries, the link and the values too long for their entries, and where that link lies.
fn lay_out_one(mut fields: Vec<Field>, layout: Layout, start: u64) -> (Vec<u8>, u64) {
    fields.sort_by_key(|field| field.tag);
    let offset_bytes = layout.offset_bytes();
    let link = start + (layout.count_bytes() + fields.len() * layout.entry_bytes()) as u64;
    let (mut bytes, mut long_values) = (Vec::new(), Vec::new());
    layout.put(&mut bytes, fields.len() as u64, layout.count_bytes());
    for field in fields {
        let Field { tag, kind, bytes: mut value } = field.in_order(layout.big_endian);
        layout.put(&mut bytes, tag.into(), 2);
        layout.put(&mut bytes, kind.into(), 2);
        layout.put(&mut bytes, (value.len() / kind::size(kind)) as u64, offset_bytes);
        value.resize(value.len().next_multiple_of(offset_bytes), 0);
        if value.len() == offset_bytes {
            bytes.extend(value);
        } else {
            layout.put(&mut bytes, link + (offset_bytes + long_values.len()) as u64, offset_bytes);
            long_values.extend(value);
        }
    }
    layout.put(&mut bytes, 0, offset_bytes);
    bytes.extend(long_values);
    (bytes, link)
}
