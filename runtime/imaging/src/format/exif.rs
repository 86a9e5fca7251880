//! Exif data, in which JPEG, PNG and WebP files describe a picture. It is a TIFF file that has tags
//! and no pixels.

use super::tiff::description::{Description, Section};
use super::tiff::directory::Directory;
use super::tiff::field::{Field, lay_out};
use super::tiff::writer::HEADER;
use super::tiff::{TiffFile, page, tag};
use crate::Metadata;
use crate::geometry::Orientation;
use std::sync::Arc;

/// What fits in a segment of a JPEG file.
const MOST_BYTES: usize = 65527;
const ENTRY_BYTES: usize = 12;

#[derive(Default)]
pub(crate) struct Exif {
    pub orientation: Orientation,
    /// Across and down, before the picture is turned upright.
    pub dpi: Option<[f64; 2]>,
    pub description: Option<Arc<Description>>,
}

/// What cannot be read is left out.
pub(crate) fn read(bytes: &[u8]) -> Exif {
    let parse = || {
        // Some writers put the start of JPEG's segment in other formats too.
        let bytes = bytes.strip_prefix(super::jpeg::EXIF_NAME).unwrap_or(bytes);
        let file = TiffFile::in_memory(bytes.to_vec()).ok()?;
        let link = file.layout.offset_bytes();
        let tags = Directory::read(&file, file.layout.get(bytes.get(link..2 * link)?)).ok()?;
        let metadata = page::metadata(&tags, &mut Default::default());
        let [xres, yres] = metadata.resolution();
        Some(Exif {
            orientation: Orientation::numbered(tags.option(tag::ORIENTATION).unwrap_or(1)),
            dpi: xres.zip(yres).map(<[f64; 2]>::from),
            description: metadata.description(),
        })
    };
    parse().unwrap_or_default()
}

/// All that `metadata` says, a position too, or `None` if that is nothing. If it is too much for a
/// JPEG file, the longest fields are left out.
pub(crate) fn write(metadata: &Metadata) -> Option<Vec<u8>> {
    let description = metadata.description().as_deref().cloned().unwrap_or_default();
    let description = description.without_packets();
    if description == Description::default() && metadata.resolution() == [None; 2] {
        return None;
    }
    let description = shortened(&description);
    let mut fields = Field::of_resolution(metadata);
    fields.extend_from_slice(description.section(Section::Page));
    let start = HEADER.len() as u64;
    let (directories, _) = lay_out(fields, &description.children(), Default::default(), start);
    Some([HEADER, &directories].concat())
}

fn shortened(description: &Description) -> Description {
    /// For the header, the resolution and the frames of three directories.
    const RESERVED_BYTES: usize = 128;
    let mut fields: Vec<_> = description.fields().collect();
    fields.sort_by_key(|(_, field)| field.bytes.len());
    let (mut kept, mut length) = (Description::default(), RESERVED_BYTES);
    for (section, field) in fields {
        length += ENTRY_BYTES + field.bytes.len().next_multiple_of(4);
        if length <= MOST_BYTES {
            kept.add(section, field.clone());
        }
    }
    kept
}
