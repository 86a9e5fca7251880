//! All of Netpbm's formats: PBM, PGM, PPM and PAM. A file may hold several images, of any of them, and
//! is read as a stream, so those of a pipe are given as they come.

use super::{Kind, Pages};
use crate::format::netpbm::{Samples, first_of_token, next_byte, number, read_bits};
use crate::format::stored::{Header, Stored};
use crate::limits::{check_sides, claimed_size};
use crate::{Cause, Error, Result};
use std::io::{self, BufRead, Read};

fn damaged(fault: &str) -> Error {
    Error::format(format!("the PAM file is damaged: {fault}"))
}

enum Coding {
    Bits { raw: bool },
    Samples(Samples),
}

pub struct Images<R> {
    input: R,
    /// How many have been read or passed over.
    passed: usize,
    has_ended: bool,
}

impl<R: BufRead> Images<R> {
    pub fn new(input: R) -> Images<R> {
        Images { input, passed: 0, has_ended: false }
    }

    /// Goes through the whole file.
    pub fn header_and_count(mut self, number: usize) -> Result<(Option<Header>, usize)> {
        self.pass_to(number)?;
        let header = self.pass_one()?;
        self.pass_to(usize::MAX)?;
        Ok((header, self.passed))
    }

    fn pass_to(&mut self, number: usize) -> Result<()> {
        while self.passed < number && self.pass_one()?.is_some() {}
        Ok(())
    }

    fn pass_one(&mut self) -> Result<Option<Header>> {
        let Some((header, coding)) = self.next_header()? else { return Ok(None) };
        let (input, (height, width)) = (&mut self.input, header.size());
        let count = height * width * header.kind.channels();
        let mut pass_bytes = |count: usize| -> Result<()> {
            let passed = io::copy(&mut input.take(count as u64), &mut io::sink())?;
            if passed == count as u64 { Ok(()) } else { Err(Cause::Truncated.into()) }
        };
        match coding {
            Coding::Bits { raw: true } => pass_bytes(height * width.div_ceil(8)),
            Coding::Samples(samples) if samples.raw => pass_bytes(count * samples.bytes()),
            Coding::Bits { .. } => (0..count).try_for_each(|_| first_of_token(input).map(drop)),
            Coding::Samples(_) => (0..count).try_for_each(|_| number(input).map(drop)),
        }?;
        Ok(Some(header))
    }

    /// `None` at the end, and at anything that does not start an image.
    fn next_header(&mut self) -> Result<Option<(Header, Coding)>> {
        let input = &mut self.input;
        let start = (!self.has_ended).then(|| first_of_token(input));
        let digit = match start {
            Some(Ok(b'P')) => next_byte(input)?,
            Some(Err(error @ Error { cause: Cause::Io(_), .. })) => return Err(error),
            _ => None,
        };
        let (header, coding) = match digit {
            Some(digit @ b'1'..=b'6') => short_header(input, digit)?,
            Some(b'7') => pam_header(input)?,
            _ => {
                self.has_ended = true;
                return Ok(None);
            }
        };
        check_sides(header.height, header.width)?;
        self.passed += 1;
        Ok(Some((header, coding)))
    }
}

impl<R: BufRead> Pages for Images<R> {
    fn page(&mut self, number: usize) -> Result<Option<Stored>> {
        self.pass_to(number)?;
        let Some((header, coding)) = self.next_header()? else { return Ok(None) };
        let size = claimed_size(header.height as u64, header.width as u64)?;
        let (input, kind) = (&mut self.input, header.kind);
        let picture = match coding {
            Coding::Bits { raw } => read_bits(input, size, raw)?.into(),
            Coding::Samples(samples) => {
                kind.build(size, &mut |it| samples.read(input, kind, it))?
            }
        };
        Ok(Some(header.with(picture)))
    }

    fn count(&mut self) -> Result<usize> {
        Ok(self.passed)
    }
}

fn with_samples(size: (usize, usize), channels: usize, samples: Samples) -> (Header, Coding) {
    let kind = match (channels, samples.maximum) {
        (1, 1) => Kind::Bitmap,
        _ => Kind::of(channels, samples.bytes() == 2),
    };
    (Header::new(size, kind), Coding::Samples(samples))
}

fn short_header(input: &mut impl BufRead, digit: u8) -> Result<(Header, Coding)> {
    let width = number(input)? as usize;
    let (size, raw) = ((number(input)? as usize, width), digit >= b'4');
    let (format, channels) = match digit {
        b'1' | b'4' => return Ok((Header::new(size, Kind::Bitmap), Coding::Bits { raw })),
        b'2' | b'5' => ("PGM", 1),
        _ => ("PPM", 3),
    };
    Ok(with_samples(size, channels, Samples::new(format, number(input)?, raw)?))
}

/// Lines of a name and a value.
fn pam_header(input: &mut impl BufRead) -> Result<(Header, Coding)> {
    const LONGEST_LINE: u64 = 1 << 16;
    const NAMES: [&str; 4] = ["HEIGHT", "WIDTH", "DEPTH", "MAXVAL"];
    let (mut numbers, mut is_cmyk) = ([None; NAMES.len()], false);
    loop {
        let mut line = Vec::new();
        match input.take(LONGEST_LINE).read_until(b'\n', &mut line)? as u64 {
            _ if line.ends_with(b"\n") => {}
            LONGEST_LINE => return Err(damaged("a line of its header is too long")),
            _ => return Err(Cause::Truncated.into()),
        }
        let line = String::from_utf8_lossy(&line);
        let mut words = line.split_ascii_whitespace();
        match words.next() {
            Some("ENDHDR") => break,
            Some("TUPLTYPE") => is_cmyk = words.next() == Some("CMYK"),
            name => {
                if let Some(index) = NAMES.iter().position(|&known| Some(known) == name) {
                    numbers[index] = words.next().and_then(|word| word.parse::<usize>().ok());
                }
            }
        }
    }
    let [Some(height), Some(width), Some(channels), Some(maximum)] = numbers else {
        return Err(damaged("its header lacks a height, width, depth or maximum"));
    };
    if !(1..=4).contains(&channels) {
        return Err(Error::format(format!("a PAM file of {channels} channels cannot be read")));
    }
    let samples = Samples::new("PAM", maximum as u64, true)?;
    let (header, coding) = with_samples((height, width), channels, samples);
    Ok((Header { is_cmyk: is_cmyk && channels == 4, ..header }, coding))
}
