//! The title, author, caption and copyright that a JPEG file has as IPTC data, which lies among
//! Photoshop's resources.

use crate::format::tiff::Text;

pub(super) const RESOURCES_NAME: &[u8] = b"Photoshop 3.0\0";
const IPTC_RESOURCE: [u8; 2] = [4, 4];
const DATASET_MARK: u8 = 0x1C;

/// What cannot be read is left out.
pub(super) fn texts(resources: &[u8]) -> Vec<(Text, &[u8])> {
    let mut rest = find_resource(resources).unwrap_or_default();
    let datasets = std::iter::from_fn(|| {
        let &[DATASET_MARK, record, number, high, low] = rest.split_off(..5)? else { return None };
        Some(((record, number), rest.split_off(..usize::from(u16::from_be_bytes([high, low])))?))
    });
    let text = |(dataset, bytes)| match dataset {
        (2, 5) => Some((Text::Title, bytes)),
        (2, 80) => Some((Text::Author, bytes)),
        (2, 116) => Some((Text::Copyright, bytes)),
        (2, 120) => Some((Text::Description, bytes)),
        _ => None,
    };
    datasets.filter_map(text).collect()
}

/// Each resource is a signature, a number, a counted name and counted data, both padded to be even.
fn find_resource(mut rest: &[u8]) -> Option<&[u8]> {
    loop {
        let number = rest.split_off(..6)?.strip_prefix(b"8BIM")?;
        rest.split_off(..(usize::from(*rest.first()?) + 1).next_multiple_of(2))?;
        let length = u32::from_be_bytes(*rest.split_off(..4)?.first_chunk()?) as usize;
        if number == IPTC_RESOURCE {
            return rest.get(..length);
        }
        rest.split_off(..length.next_multiple_of(2))?;
    }
}
