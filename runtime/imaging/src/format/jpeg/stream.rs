//! A JPEG stream taken apart into its frame and its scans, each with the tables that were in force
//! when it began. Junk between segments is passed over.

use super::damaged;
use super::header::{JFIF_NAME, named};
use super::segments::{self, Frame, Segment, marker};
use super::tables::{AC_CODES, CODE_LENGTHS, DC_CODES};
use crate::{Cause, Error, Result};
use std::array;

/// Files have about ten. Each costs a pass over the picture, however few bytes it has.
const MOST_SCANS: usize = 500;

/// The steps of quantization, in the order in which coefficients are coded.
pub type Steps = [u16; 64];

/// A component's part in a scan.
pub struct Member<'a> {
    /// Its place in the frame.
    pub component: usize,
    pub steps: Steps,
    pub dc_codes: Option<&'a [u8]>,
    pub ac_codes: Option<&'a [u8]>,
}

pub struct Scan<'a> {
    pub members: Vec<Member<'a>>,
    /// The first and the last coefficient that it holds.
    pub first: usize,
    pub last: usize,
    /// The lowest bit of them that it holds.
    pub low_bit: u8,
    /// Whether it holds only that bit, since earlier scans gave those above.
    pub refines: bool,
    /// The units between restart markers, or 0.
    pub restart_interval: usize,
    pub data: &'a [u8],
}

pub struct Stream<'a> {
    pub frame: Frame,
    /// Without those that make no sense.
    pub scans: Vec<Scan<'a>>,
    /// The segments that are for applications.
    pub notes: Vec<Segment<'a>>,
    pub is_progressive: bool,
    pub has_end: bool,
}

impl Stream<'_> {
    pub fn parse(bytes: &[u8]) -> Result<Stream<'_>> {
        let stream = Stream::gather(bytes, true)?;
        if stream.scans.is_empty() { Err(lacking(stream.has_end)) } else { Ok(stream) }
    }

    /// Stops at the first scan, and leaves that out.
    pub fn parse_start(bytes: &[u8]) -> Result<Stream<'_>> {
        Stream::gather(bytes, false)
    }

    fn gather(mut rest: &[u8], with_scans: bool) -> Result<Stream<'_>> {
        let (mut frame, mut scans, mut notes) = (None, Vec::new(), Vec::new());
        let (mut tables, mut is_progressive) = (Tables::standard(), false);
        let has_end = loop {
            segments::split_off_data(&mut rest);
            let Some(Segment { code, body }) = segments::split_off(&mut rest) else {
                if with_scans { break false } else { return Err(Cause::Truncated.into()) }
            };
            match code {
                marker::END => break true,
                marker::JFIF..=marker::ADOBE if !body.is_empty() => {
                    notes.try_reserve(1)?;
                    notes.push(Segment { code, body });
                }
                marker::HUFFMAN => tables.define_codes(body),
                marker::QUANTIZATION => tables.define_steps(body),
                marker::RESTART_INTERVAL => tables.restart_interval = segments::number(body),
                marker::BASELINE_FRAME..=marker::PROGRESSIVE_FRAME if frame.is_none() => {
                    frame = Some(Frame::parse(body).ok_or_else(damaged)?);
                    is_progressive = code == marker::PROGRESSIVE_FRAME;
                }
                marker::SCAN => {
                    let frame = frame.as_ref().ok_or_else(damaged)?;
                    if !with_scans {
                        break false;
                    }
                    let data = segments::split_off_data(&mut rest);
                    scans.extend(tables.scan(frame, is_progressive, body, data));
                    if scans.len() > MOST_SCANS {
                        let message = format!("the JPEG data has more than {MOST_SCANS} scans");
                        return Err(Error::format(message));
                    }
                }
                _ if marker::is_frame(code) && frame.is_none() => {
                    return Err(Error::format("arithmetic or lossless JPEG cannot be read"));
                }
                _ => {}
            }
        };
        let frame = frame.ok_or_else(|| lacking(has_end))?;
        Ok(Stream { frame, scans, notes, is_progressive, has_end })
    }

    /// Whether its markers say that the first three components are YCbCr.
    pub fn is_ycbcr(&self) -> bool {
        let has_jfif = named(&self.notes, marker::JFIF, JFIF_NAME).next().is_some();
        let transform = named(&self.notes, marker::ADOBE, b"Adobe").last().and_then(|it| it.get(6));
        match (self.frame.components.len(), transform) {
            (3, _) if has_jfif => true,
            (3, None) => !self.frame.components.iter().map(|it| it.id).eq(*b"RGB"),
            (3 | 4, Some(&transform)) => transform != 0,
            _ => false,
        }
    }

    /// Whether the scans give every coefficient of every component to its last bit.
    pub fn has_all_scans(&self) -> bool {
        let mut finished = vec![0; self.frame.components.len()];
        for scan in self.scans.iter().filter(|scan| scan.low_bit == 0) {
            scan.members.iter().for_each(|it| finished[it.component] |= scan.coefficients());
        }
        finished.iter().all(|&coefficients| coefficients == u64::MAX)
    }

    /// Whether there is a bit of data for each unit, which is the least that one takes.
    pub fn could_fill_frame(&self) -> bool {
        let bytes: usize = self.scans.iter().map(|scan| scan.data.len()).sum();
        8 * bytes >= self.frame.units_in(self.frame.height)
    }
}

/// The error for a stream that lacks something.
pub fn lacking(has_end: bool) -> Error {
    if has_end { damaged() } else { Cause::Truncated.into() }
}

impl Scan<'_> {
    /// A bit for each coefficient that it holds.
    pub fn coefficients(&self) -> u64 {
        (u64::MAX << self.first) & (u64::MAX >> (63 - self.last))
    }
}

/// What the segments so far have defined.
struct Tables<'a> {
    steps: [Option<Steps>; 4],
    /// For DC, and for AC.
    codes: [[Option<&'a [u8]>; 4]; 2],
    restart_interval: usize,
}

impl<'a> Tables<'a> {
    /// Frames of video leave out the standard's Huffman tables.
    fn standard() -> Tables<'a> {
        let codes = [DC_CODES, AC_CODES].map(|pair| array::from_fn(|at| pair.get(at).copied()));
        Tables { steps: [None; 4], codes, restart_interval: 0 }
    }

    fn define_codes(&mut self, mut body: &'a [u8]) {
        while let Some((&name, rest)) = body.split_first()
            && let Some(class) = self.codes.get_mut(usize::from(name >> 4))
            && let Some(table) = class.get_mut(usize::from(name & 15))
        {
            let count: usize = rest.iter().take(CODE_LENGTHS).map(|&it| usize::from(it)).sum();
            *table = rest.get(..CODE_LENGTHS + count);
            body = rest.get(CODE_LENGTHS + count..).unwrap_or_default();
        }
    }

    fn define_steps(&mut self, mut body: &[u8]) {
        while let Some((&name, rest)) = body.split_first()
            && let Some(table) = self.steps.get_mut(usize::from(name & 15))
            && let Some((steps, rest)) = rest.split_at_checked(if name < 16 { 64 } else { 128 })
        {
            *table = Some(array::from_fn(|at| match name {
                ..16 => steps[at].into(),
                _ => segments::number(&steps[2 * at..]) as u16,
            }));
            body = rest;
        }
    }

    /// The scan that `header` starts, if it makes sense.
    fn scan(
        &self,
        frame: &Frame,
        is_progressive: bool,
        header: &[u8],
        data: &'a [u8],
    ) -> Option<Scan<'a>> {
        let (selection, &stated) = header.split_last_chunk()?;
        // Some writers leave junk where a sequential scan says that it holds everything.
        let [first, last, bits] = if is_progressive { stated } else { [0, 63, 0] };
        let mut members: Vec<Member> = Vec::new();
        for &[id, tables] in selection.get(1..)?.as_chunks().0 {
            // And some give every component the same identifier.
            let is_free = |at: usize| members.iter().all(|member| member.component != at);
            let (component, found) =
                frame.components.iter().enumerate().find(|(at, it)| it.id == id && is_free(*at))?;
            members.push(Member {
                component,
                steps: (*self.steps.get(usize::from(found.table))?)?,
                dc_codes: *self.codes[0].get(usize::from(tables >> 4))?,
                ac_codes: *self.codes[1].get(usize::from(tables & 15))?,
            });
        }
        let is_sound = match first {
            0 => !members.is_empty() && (last == 0 || !is_progressive),
            _ => members.len() == 1 && (first..64).contains(&last),
        };
        is_sound.then_some(Scan {
            members,
            first: first.into(),
            last: last.into(),
            low_bit: bits & 15,
            refines: bits >> 4 != 0,
            restart_interval: self.restart_interval,
            data,
        })
    }
}
