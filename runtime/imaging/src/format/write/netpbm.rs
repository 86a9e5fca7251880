//! The raw forms of PBM, PGM, PPM and PAM.

use super::Format;
use super::rows::{Rows, colours, converted};
use crate::{PictureRef, Result};
use std::io::Write;

pub fn write(out: &mut dyn Write, picture: PictureRef, format: Format) -> Result<()> {
    let (channels, depth) = match format {
        Format::Pbm => (1, 1),
        Format::Pgm => (1, picture.depth().max(8)),
        Format::Ppm => (3, picture.depth().max(8)),
        Format::Pam => (picture.channels(), picture.depth()),
        _ => (colours(picture), picture.depth()),
    };
    converted(picture, channels, depth, |picture| {
        let (height, width, white) = (picture.height(), picture.width(), (1 << depth) - 1);
        let rows = Rows::of(picture)?;
        match (format, channels, depth) {
            (Format::Pam, ..) => {
                let kinds = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"];
                let kind = if depth == 1 { "BLACKANDWHITE" } else { kinds[channels - 1] };
                writeln!(out, "P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {channels}")?;
                writeln!(out, "MAXVAL {white}\nTUPLTYPE {kind}\nENDHDR")?;
            }
            (_, _, 1) => writeln!(out, "P4\n{width} {height}")?,
            (_, 1, _) => writeln!(out, "P5\n{width} {height}\n{white}")?,
            _ => writeln!(out, "P6\n{width} {height}\n{white}")?,
        }
        match (format, depth) {
            // PAM spends a byte on each bit, and 1 is white.
            (Format::Pam, 1) => rows.bytes.chunks(rows.stride).try_for_each(|row| {
                let pixels = (0..width).map(|col| !row[col / 8] >> (7 - col % 8) & 1);
                out.write_all(&pixels.collect::<Vec<u8>>())
            })?,
            (_, 1) => out.write_all(&rows.bytes)?,
            _ => (rows.bytes.chunks(rows.band_height() * rows.stride))
                .try_for_each(|band| out.write_all(&rows.in_light(band)))?,
        }
        Ok(())
    })
}
