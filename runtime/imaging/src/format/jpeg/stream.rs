//! A JPEG stream taken apart into its frame and scans, and put together again with only what decoding
//! needs. Junk between segments, and segments that say nothing of the pixels, are left behind.

use super::damaged;
use super::segments::{self, Frame, Segment, marker};
use crate::{Cause, Error, Result};

pub struct Scan<'a> {
    /// The segments of tables that come between the scan before and this one.
    tables: Vec<u8>,
    /// A count, and then each component's identifier and tables.
    selection: &'a [u8],
    /// The first and last coefficient that it holds, and which of their bits.
    range: [u8; 3],
    data: &'a [u8],
}

impl Scan<'_> {
    pub fn has_component(&self, id: u8) -> bool {
        self.selection.iter().skip(1).step_by(2).any(|&selected| selected == id)
    }
}

pub struct Stream<'a> {
    pub frame: Frame,
    pub scans: Vec<Scan<'a>>,
    pub notes: Vec<Segment<'a>>,
    pub is_progressive: bool,
    pub has_end: bool,
    /// Whether its markers say that the first three components are YCbCr.
    pub is_ycbcr: bool,
}

impl Stream<'_> {
    pub fn parse_start(bytes: &[u8]) -> Result<Stream<'_>> {
        Stream::parse(bytes)
    }

    pub fn parse(mut rest: &[u8]) -> Result<Stream<'_>> {
        let (mut frame, mut scans, mut tables) = (None, Vec::new(), Vec::new());
        let (mut is_progressive, mut has_huffman_tables) = (false, false);
        let (mut has_jfif, mut adobe_transform) = (false, None);
        let mut notes = Vec::new();
        let has_end = loop {
            segments::split_off_data(&mut rest);
            let Some(Segment { code, body }) = segments::split_off(&mut rest) else { break false };
            if (marker::JFIF..=marker::PROFILE).contains(&code) {
                notes.push(Segment { code, body });
            }
            match code {
                marker::END => break true,
                marker::JFIF => has_jfif |= body.starts_with(b"JFIF\0"),
                marker::ADOBE if body.starts_with(b"Adobe") => adobe_transform = body.get(11),
                marker::HUFFMAN | marker::QUANTIZATION | marker::RESTART_INTERVAL => {
                    has_huffman_tables |= code == marker::HUFFMAN;
                    segments::put(&mut tables, code, body);
                }
                marker::BASELINE_FRAME..=marker::PROGRESSIVE_FRAME if frame.is_none() => {
                    frame = Some(Frame::parse(body).ok_or_else(damaged)?);
                    is_progressive = code == marker::PROGRESSIVE_FRAME;
                }
                marker::SCAN => {
                    if !std::mem::replace(&mut has_huffman_tables, true) {
                        // Frames of video leave out the standard tables, which this calls for.
                        segments::put(&mut tables, marker::JFIF, b"AVI1\0\0");
                    }
                    let (selection, &stated) = body.split_last_chunk().ok_or_else(damaged)?;
                    // Some writers leave junk where a sequential scan says that it holds everything.
                    let range = if is_progressive { stated } else { [0, 63, 0] };
                    let data = segments::split_off_data(&mut rest);
                    scans.push(Scan {
                        tables: std::mem::take(&mut tables),
                        selection,
                        range,
                        data,
                    });
                }
                _ if marker::is_frame(code) && frame.is_none() => {
                    return Err(Error::format("arithmetic or lossless JPEG cannot be read"));
                }
                _ => {}
            }
        };
        let Some(frame) = frame.filter(|_| !scans.is_empty()) else {
            return Err(if has_end { damaged() } else { Cause::Truncated.into() });
        };
        let is_ycbcr = match (frame.components.len(), adobe_transform) {
            (3, _) if has_jfif => true,
            (3, None) => !frame.components.iter().map(|it| it.id).eq(*b"RGB"),
            (3 | 4, Some(&transform)) => transform != 0,
            _ => false,
        };
        Ok(Stream { frame, scans, notes, is_progressive, has_end, is_ycbcr })
    }

    /// Whether the scans give every coefficient of every component to its last bit.
    pub fn has_all_scans(&self) -> bool {
        let finished = |scan: &Scan| match scan.range {
            [first, last, bits] if bits & 15 == 0 => {
                scan.selection.len() / 2 * (first..=last).len()
            }
            _ => 0,
        };
        self.scans.iter().map(finished).sum::<usize>() >= 64 * self.frame.components.len()
    }

    /// Whether there is a bit of data for each block, which is the least that one takes.
    pub fn could_fill_frame(&self) -> bool {
        let bytes: usize = self.scans.iter().map(|scan| scan.data.len()).sum();
        8 * bytes >= self.frame.units_in(self.frame.height)
    }

    /// A stream of `frame` and the chosen scans, without an end marker.
    pub fn rebuild(&self, frame: &Frame, chosen: std::ops::Range<usize>) -> Result<Vec<u8>> {
        let mut out = vec![0xFF, marker::START];
        let code =
            if self.is_progressive { marker::PROGRESSIVE_FRAME } else { marker::SEQUENTIAL_FRAME };
        segments::put(&mut out, code, &frame.to_bytes().ok_or_else(damaged)?);
        for (index, scan) in self.scans[..chosen.end].iter().enumerate() {
            out.extend(&scan.tables);
            if chosen.contains(&index) {
                segments::put(&mut out, marker::SCAN, &[scan.selection, &scan.range].concat());
                out.extend(scan.data);
            }
        }
        Ok(out)
    }
}
