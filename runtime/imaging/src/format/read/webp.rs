//! The frames of a WebP file.
//!
//! The `image-webp` crate decodes them, each as a file of its own. The container is read here, so that
//! a size is checked before the crate takes memory for it, and so that it need not be linked to tell
//! one.

use super::animation::{Disposal, Film, Frame, may_be_transparent};
use super::{Kind, little_endian};
use crate::format::contained::contained;
use crate::format::stored::Header;
use crate::limits::{check_room, claimed_size};
use crate::{Cause, Error, Metadata, Pixmap, Region, Result};
use image_webp::WebPDecoder;
use std::io::Cursor;
use std::ops::Range;

const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;

fn damaged(fault: &str) -> Error {
    Error::format(format!("the WebP file is damaged: {fault}"))
}

type Chunk = ([u8; 4], Range<usize>);

/// The name and place of each chunk in a part of the file. The last may reach beyond it.
fn chunks(file: &[u8], mut part: Range<usize>) -> impl Iterator<Item = Chunk> {
    std::iter::from_fn(move || {
        let head: &[u8; CHUNK_HEADER_BYTES] = file.get(part.clone())?.first_chunk()?;
        let (start, length) = (part.start + CHUNK_HEADER_BYTES, little_endian(&head[4..]));
        part.start = start + length.next_multiple_of(2);
        Some((*head.first_chunk()?, start..start + length))
    })
}

/// The chunks of one frame.
struct Coding {
    colours: Chunk,
    /// Lossless colours include it.
    alpha: Option<Range<usize>>,
}

pub struct WebP {
    file: Vec<u8>,
    header: Header,
    frames: Vec<Frame>,
    codings: Vec<Coding>,
}

impl WebP {
    pub fn parse(file: Vec<u8>) -> Result<WebP> {
        let stated_end = CHUNK_HEADER_BYTES + little_endian(&file[4..CHUNK_HEADER_BYTES]);
        // The last chunk's byte of padding may be missing.
        if file.len() + 1 < stated_end {
            return Err(Cause::Truncated.into());
        }
        let whole = FILE_HEADER_BYTES..stated_end.min(file.len());
        let (mut frames, mut codings) = (Vec::new(), Vec::new());
        let (mut screen, mut exif, mut profile) = (None, None, None);
        for (name, place) in chunks(&file, whole.clone()) {
            let body = file.get(place.clone()).ok_or(Cause::Truncated)?;
            match (&name, body.len()) {
                (b"VP8X", 10..) => screen = Some(size_at(&body[4..])),
                (b"EXIF", _) => exif = Some(body.to_vec()),
                (b"ICCP", _) => profile = Some(body.to_vec()),
                (b"ANMF", 16..) => {
                    let (mut frame, coding) = still(&file, place.start + 16..place.end)?;
                    frame.region.col = 2 * little_endian(&body[..3]);
                    frame.region.row = 2 * little_endian(&body[3..6]);
                    frame.blends = body[15] & 2 == 0;
                    frame.disposal =
                        if body[15] & 1 == 1 { Disposal::Cleared } else { Disposal::Kept };
                    frames.push(frame);
                    codings.push(coding);
                }
                _ => {}
            }
        }
        if frames.is_empty() {
            let (frame, coding) = still(&file, whole)?;
            (frames, codings, screen) = (vec![frame], vec![coding], None);
        }
        let size = screen.unwrap_or((frames[0].region.height, frames[0].region.width));
        let kind = Kind::of(if may_be_transparent(&frames, size) { 4 } else { 3 }, false);
        Ok(WebP {
            header: Header { exif, profile, ..Header::new(size, kind) },
            file,
            frames,
            codings,
        })
    }
}

/// A height and width, which are stored the other way round and less 1.
fn size_at(fields: &[u8]) -> (usize, usize) {
    (little_endian(&fields[3..6]) + 1, little_endian(&fields[..3]) + 1)
}

/// The picture among the chunks in a part of the file, at the top left of the screen.
fn still(file: &[u8], part: Range<usize>) -> Result<(Frame, Coding)> {
    const SIDE_MASK: usize = (1 << 14) - 1;
    let mut alpha = None;
    for (name, place) in chunks(file, part.clone()) {
        let body =
            file[..part.end].get(place.clone()).ok_or_else(|| damaged("a frame is too long"))?;
        let (height, width, is_opaque) = match (&name, body) {
            (b"VP8 ", [_, _, _, 0x9D, 0x01, 0x2A, sides @ ..]) if sides.len() >= 4 => {
                let side = |at: usize| little_endian(&sides[at..at + 2]) & SIDE_MASK;
                (side(2), side(0), alpha.is_none())
            }
            (b"VP8L", [0x2F, fields @ ..]) if fields.len() >= 4 => {
                let bits = little_endian(&fields[..4]);
                alpha = None;
                ((bits >> 14 & SIDE_MASK) + 1, (bits & SIDE_MASK) + 1, bits >> 28 & 1 == 0)
            }
            (b"ALPH", _) => {
                alpha = Some(place);
                continue;
            }
            _ => continue,
        };
        let region = Region { row: 0, col: 0, height, width };
        let frame = Frame { region, is_opaque, blends: false, disposal: Disposal::Kept };
        return Ok((frame, Coding { colours: (name, place), alpha }));
    }
    Err(damaged("its pixels are missing"))
}

impl WebP {
    /// A file that holds nothing but this frame.
    fn alone(&self, number: usize) -> Vec<u8> {
        const HAS_ALPHA: u8 = 0x10;
        let (Coding { colours, alpha }, region) =
            (&self.codings[number], self.frames[number].region);
        let mut file = b"RIFF\0\0\0\0WEBP".to_vec();
        let mut add = |name: &[u8; 4], body: &[u8]| {
            for part in [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]] {
                file.extend_from_slice(part);
            }
        };
        if let Some(alpha) = alpha {
            let [width, height] = [region.width, region.height].map(|it| (it - 1).to_le_bytes());
            add(b"VP8X", &[&[HAS_ALPHA, 0, 0, 0], &width[..3], &height[..3]].concat());
            add(b"ALPH", &self.file[alpha.clone()]);
        }
        add(&colours.0, &self.file[colours.1.clone()]);
        let length = (file.len() - CHUNK_HEADER_BYTES) as u32;
        file[4..CHUNK_HEADER_BYTES].copy_from_slice(&length.to_le_bytes());
        file
    }
}

impl Film for WebP {
    fn header(&self) -> &Header {
        &self.header
    }

    fn frames(&self) -> &[Frame] {
        &self.frames
    }

    fn frame_count(&self) -> Result<usize> {
        Ok(self.frames.len())
    }

    fn decode(&self, number: usize) -> Result<Pixmap<u8>> {
        let Frame { region, is_opaque, .. } = self.frames[number];
        let (height, width) = claimed_size(region.height as u64, region.width as u64)?;
        let channels = if is_opaque { 3 } else { 4 };
        let mut pixmap = Pixmap::zeroed(height, width, channels, Metadata::default())?;
        let file = Cursor::new(self.alone(number));
        // The crate decodes to four channels of its own first.
        check_room(5 * height * width)?;
        match contained(|| WebPDecoder::new(file)?.read_image(pixmap.samples_mut())) {
            Some(Ok(())) => Ok(pixmap),
            _ => Err(damaged("its pixels are corrupt")),
        }
    }
}
