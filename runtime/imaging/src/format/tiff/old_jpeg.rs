//! The JPEG compression of TIFF 6.0, which was withdrawn but which office copiers still write.
//!
//! Writers read its specification in many ways. The tables and headers may lie in a stream that a tag
//! points to, at the start of the strips, or bare in tags of their own. The coded data may lie in that
//! stream or in the strips, each of which starts afresh. This gathers them into one ordinary stream.

use super::directory::Directory;
use super::layout::TiffFile;
use super::page::Chunk;
use super::{colour, damaged, tag, unsupported};
use crate::format::jpeg::segments::{self, Frame, Segment, marker};
use crate::{Cause, Result};

pub struct OldJpeg {
    /// The stream that a tag points to.
    stream: Option<Chunk>,
    /// The offsets of each component's quantization, DC and AC tables.
    tables: [Vec<u64>; 3],
    subsampling: (usize, usize),
    restart_interval: u64,
    /// Those after the first, which stands for the whole page.
    later_strips: Vec<Chunk>,
    strip_rows: usize,
}

/// The segments that come before the coded data.
#[derive(Default)]
struct Headers {
    tables: Vec<u8>,
    frame: Option<(u8, Frame)>,
    restart_interval: u64,
    scan: Option<Vec<u8>>,
}

impl Headers {
    /// Takes any segments at the start of `bytes`, and returns the coded data after them.
    fn absorb<'a>(&mut self, mut bytes: &'a [u8]) -> &'a [u8] {
        while let Some(Segment { code, body }) = segments::split_off(&mut bytes) {
            match code {
                marker::QUANTIZATION | marker::HUFFMAN => {
                    segments::put(&mut self.tables, code, body)
                }
                marker::RESTART_INTERVAL => self.restart_interval = segments::number(body) as u64,
                marker::SCAN => {
                    self.scan.get_or_insert_with(|| body.to_vec());
                    break;
                }
                _ if marker::is_frame(code) && self.frame.is_none() => {
                    self.frame = Frame::parse(body).map(|frame| (code, frame));
                }
                _ => {}
            }
        }
        bytes
    }
}

impl OldJpeg {
    pub fn read(tags: &Directory) -> Result<OldJpeg> {
        const LOSSLESS: u64 = 14;
        if tags.option(tag::JPEG_PROCESS) == Some(LOSSLESS) {
            return Err(unsupported("lossless JPEG compression"));
        }
        let length = tags.option(tag::JPEG_STREAM_LENGTH).unwrap_or(0);
        let offset = tags.option(tag::JPEG_STREAM).filter(|&offset| offset > 0);
        Ok(OldJpeg {
            stream: offset.map(|offset| Chunk { offset, length }),
            tables: [tag::JPEG_QUANTIZATION_TABLES, tag::JPEG_DC_TABLES, tag::JPEG_AC_TABLES]
                .map(|tag| tags.numbers(tag, 4).unwrap_or_default()),
            subsampling: colour::subsampling(tags).unwrap_or((2, 2)),
            restart_interval: tags.option(tag::JPEG_RESTART_INTERVAL).unwrap_or(0),
            later_strips: Vec::new(),
            strip_rows: 0,
        })
    }

    /// Leaves one chunk, to stand for the whole page.
    pub fn take_strips(&mut self, strips: &mut Vec<Chunk>, strip_rows: usize) {
        if strips.is_empty() {
            strips.push(Chunk { offset: 0, length: 0 });
        }
        (self.later_strips, self.strip_rows) = (strips.split_off(1), strip_rows);
    }

    /// The stream for a chunk of `rows` by `width` pixels of `samples` components.
    pub fn assemble(
        &self,
        file: &TiffFile,
        chunk: Chunk,
        (rows, width, samples): (usize, usize, usize),
    ) -> Result<Vec<u8>> {
        // No honest stream is longer, even if lengths are missing and chunks run into one another.
        let mut room = 8 * (rows + 32) * (width + 32) * samples + (1 << 20);
        let file_length = file.length()?;
        let mut read = |Chunk { offset, length }| -> Result<Vec<u8>> {
            let rest = if offset == 0 { 0 } else { file_length.saturating_sub(offset) };
            let length = if length == 0 { rest } else { length.min(rest) };
            let bytes = file.read(offset, room.min(length as usize))?;
            room -= bytes.len();
            Ok(bytes)
        };
        let mut headers = Headers::default();
        let stream = self.stream.map(&mut read).transpose()?.unwrap_or_default();
        let in_stream = headers.absorb(&stream);
        let is_whole = headers.scan.is_some()
            && headers.frame.as_ref().is_some_and(|(_, frame)| frame.height >= rows)
            && self.stream.is_some_and(|stream| stream.length > 0 && self.strip_rows > 0)
            && segments::end_of_image(in_stream).is_some();
        let mut data = Vec::new();
        if is_whole || chunk.offset == 0 {
            data.extend(in_stream);
        } else {
            let mut end = None;
            for (index, &strip) in [chunk].iter().chain(&self.later_strips).enumerate() {
                let bytes = read(strip)?;
                let coded = headers.absorb(&bytes);
                end = segments::end_of_image(coded);
                let has_restart = matches!(data[..], [.., 0xFF, code] if marker::is_restart(code));
                if index > 0 && !has_restart {
                    data.extend([0xFF, marker::FIRST_RESTART + (index - 1) as u8 % 8]);
                }
                data.extend(&coded[..end.unwrap_or(coded.len())]);
            }
            data.extend(end.iter().flat_map(|_| [0xFF, marker::END]));
        }
        if data.is_empty() {
            return Err(Cause::Truncated.into());
        }
        let mut stream = self.complete(file, headers, (rows, width, samples), &data)?;
        stream.extend(data);
        Ok(stream)
    }

    /// The start of a stream, with what the headers lack supplied from the tags.
    fn complete(
        &self,
        file: &TiffFile,
        headers: Headers,
        (rows, width, samples): (usize, usize, usize),
        data: &[u8],
    ) -> Result<Vec<u8>> {
        let mut out = vec![0xFF, marker::START];
        if headers.tables.is_empty() {
            self.put_tables(&mut out, file, samples)?;
        }
        out.extend(headers.tables);
        let (code, mut frame) = headers.frame.unwrap_or_else(|| {
            let first = if samples == 3 { self.subsampling } else { (1, 1) };
            (marker::SEQUENTIAL_FRAME, Frame::new(rows, width, samples, first))
        });
        frame.height = rows;
        segments::put(&mut out, code, &frame.to_bytes().ok_or_else(|| damaged("it is too large"))?);
        let per_strip = frame.units_in(self.strip_rows);
        let restarts = data.windows(2).any(|pair| pair[0] == 0xFF && marker::is_restart(pair[1]));
        let stated = [headers.restart_interval, self.restart_interval, per_strip as u64];
        if let Some(interval) = stated.into_iter().find(|&interval| restarts && interval > 0) {
            segments::put(&mut out, marker::RESTART_INTERVAL, &(interval as u16).to_be_bytes());
        }
        let scan = headers.scan.unwrap_or_else(|| {
            let tables = (0..).zip(&frame.components).flat_map(|(index, it)| [it.id, index * 0x11]);
            [frame.components.len() as u8].into_iter().chain(tables).chain([0, 63, 0]).collect()
        });
        segments::put(&mut out, marker::SCAN, &scan);
        Ok(out)
    }

    /// Each component gets tables of its own number. Where it has none, it shares the last.
    fn put_tables(&self, out: &mut Vec<u8>, file: &TiffFile, samples: usize) -> Result<()> {
        const CODE_LENGTHS: usize = 16;
        for component in 0..samples.min(4) {
            let offset = |offsets: &[u64]| {
                let found = offsets.iter().take(component + 1).rfind(|&&offset| offset > 0);
                found.copied().ok_or_else(|| damaged("its JPEG tables are missing"))
            };
            let steps = file.read(offset(&self.tables[0])?, 64)?;
            segments::put(out, marker::QUANTIZATION, &[&[component as u8], &steps[..]].concat());
            for (class, offsets) in [0, 0x10].into_iter().zip(&self.tables[1..]) {
                let counts = file.read(offset(offsets)?, CODE_LENGTHS)?;
                let codes: usize = counts.into_iter().map(usize::from).sum();
                let table = file.read(offset(offsets)?, CODE_LENGTHS + codes)?;
                let body = [&[class | component as u8], &table[..]].concat();
                segments::put(out, marker::HUFFMAN, &body);
            }
        }
        Ok(())
    }
}
