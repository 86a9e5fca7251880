//! What a JPEG stream says of itself outside its scans: its size, its colour space, its resolution,
//! and the Exif data and colour profile that it carries.

use super::iptc;
use super::segments::{self, Segment, marker};
use super::stream::Stream;
use crate::format::tiff::{Description, decoded};
use crate::{Metadata, Result};

pub(crate) const EXIF_NAME: &[u8] = b"Exif\0\0";
pub(super) const JFIF_NAME: &[u8] = b"JFIF\0";
const PROFILE_NAME: &[u8] = b"ICC_PROFILE\0";

#[derive(Debug, PartialEq)]
pub struct Header {
    pub height: usize,
    pub width: usize,
    /// 1 for grey, 3 for colour and 4 for inks.
    pub components: usize,
    pub is_progressive: bool,
    /// The resolution in the JFIF segment, and the texts in the IPTC data.
    pub metadata: Metadata,
    /// From the byte-order mark on.
    pub exif: Option<Vec<u8>>,
    /// An ICC profile.
    pub profile: Option<Vec<u8>>,
}

/// Needs only the bytes before the first scan's data, and decodes nothing.
pub fn header(bytes: &[u8]) -> Result<Header> {
    Stream::parse_start(bytes).map(|stream| Header::of(&stream))
}

impl Header {
    pub(super) fn of(stream: &Stream) -> Header {
        let frame = &stream.frame;
        Header {
            height: frame.height,
            width: frame.width,
            components: frame.components.len(),
            is_progressive: stream.is_progressive,
            metadata: metadata(&stream.notes),
            exif: named(&stream.notes, marker::EXIF, EXIF_NAME).next().map(<[u8]>::to_vec),
            profile: profile(&stream.notes),
        }
    }
}

/// What follows `name` in each segment that has this marker and starts with it.
pub(super) fn named<'a>(
    notes: &[Segment<'a>],
    code: u8,
    name: &[u8],
) -> impl Iterator<Item = &'a [u8]> {
    notes.iter().filter(move |it| it.code == code).filter_map(move |it| it.body.strip_prefix(name))
}

fn metadata(notes: &[Segment]) -> Metadata {
    let [xres, yres] =
        named(notes, marker::JFIF, JFIF_NAME).find_map(resolution).unwrap_or_default();
    let texts = named(notes, marker::RESOURCES, iptc::RESOURCES_NAME).flat_map(iptc::texts);
    let texts = texts.map(|(which, bytes)| (which.keyword(), decoded(bytes)));
    Metadata::with_resolution(xres, yres).described(Description::of_texts(texts))
}

fn resolution(jfif: &[u8]) -> Option<[f64; 2]> {
    let [_, _, unit, densities @ ..] = jfif.first_chunk::<7>()?;
    let units_per_inch = match unit {
        1 => 1.0,
        2 => 2.54,
        _ => return None,
    };
    let dpi = [0, 2].map(|at| segments::number(&densities[at..]) as f64 * units_per_inch);
    (!dpi.contains(&0.0)).then_some(dpi)
}

/// A profile comes in numbered parts, in any order. It is of no use unless each is there.
fn profile(notes: &[Segment]) -> Option<Vec<u8>> {
    let parts = named(notes, marker::PROFILE, PROFILE_NAME).filter_map(<[u8]>::split_first_chunk);
    let mut parts: Vec<(&[u8; 2], &[u8])> = parts.take(256).collect();
    parts.sort_by_key(|([number, _], _)| *number);
    let count = parts.first()?.0[1];
    let is_whole = parts.iter().map(|([number, _], _)| *number).eq(1..=count);
    is_whole.then(|| parts.iter().flat_map(|(_, part)| *part).copied().collect())
}
