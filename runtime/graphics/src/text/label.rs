//! Lines of smooth text as a pixmap with alpha, to lay over a picture.

use ab_glyph::{Font as _, OutlinedGlyph};
use caper_imaging::{Cause, Colour, Pixmap, Result};

use super::Font;
use super::scalable::{glyphs, units_per_em};
use crate::Point;

/// A glyph is rasterised whole, which at this size takes a few hundred megabytes.
const LARGEST_SIZE: f64 = 10_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub font: Font,
    pub align: Align,
    /// From one baseline to the next, in ems.
    pub spacing: f64,
    pub colour: Colour,
}

impl Label {
    /// An RGBA pixmap that is as wide as the longest line, and reaches from the font's ascent above
    /// the first line to its descent below the last. It grows to hold any ink beyond that.
    pub fn render(&self, text: &str) -> Result<Pixmap<u8>> {
        let (em, spacing) = (self.font.size, self.spacing);
        if !(em > 0.0 && em <= LARGEST_SIZE) {
            let fault = format!("the size must be above 0 and at most {LARGEST_SIZE}, not {em}");
            return Err(Cause::Argument(fault).into());
        }
        if !(0.0..=100.0).contains(&spacing) {
            let fault = format!("the spacing must be from 0 to 100, not {spacing}");
            return Err(Cause::Argument(fault).into());
        }
        let (mut top, mut left, mut bottom, mut right) = (0, 0, 1, 1);
        let (height, width) = self.lay_out(text, &mut |glyph, row, col| {
            let bounds = glyph.px_bounds();
            (top, bottom) = (top.min(row), bottom.max(row + bounds.height() as i64));
            (left, right) = (left.min(col), right.max(col + bounds.width() as i64));
        });
        let (height, width) = (bottom.max(height) - top, right.max(width) - left);
        let mut pixmap = Pixmap::new(height as usize, width as usize, 4)?;
        let [red, green, blue, alpha] = self.colour.pixel::<u8>(pixmap.raster())?;
        let pixels = pixmap.samples_mut().as_chunks_mut::<4>().0;
        pixels.fill([red, green, blue, 0]);
        self.lay_out(text, &mut |glyph, row, col| {
            glyph.draw(|x, y, coverage| {
                let at = (row - top + i64::from(y)) * width + col - left + i64::from(x);
                let covered = &mut pixels[at as usize][3];
                *covered =
                    covered.saturating_add((coverage * f32::from(alpha) + 0.5) as u8).min(alpha);
            });
        });
        Ok(pixmap)
    }

    /// Gives each glyph and the row and column of its top left corner, and returns the height and
    /// width of the lines.
    fn lay_out(&self, text: &str, place: &mut dyn FnMut(OutlinedGlyph, i64, i64)) -> (i64, i64) {
        let (face, em) = (self.font.face(), self.font.size);
        let pixels = |units: f32| f64::from(units) * em / units_per_em(&face);
        let advance = |glyph| pixels(face.h_advance_unscaled(glyph));
        let length = |line| glyphs(&face, line).map(advance).sum::<f64>();
        let width = text.lines().map(length).fold(0.0, f64::max);
        let ascent = pixels(face.ascent_unscaled()).ceil();
        let mut baseline = ascent as i64;
        for (index, line) in text.lines().enumerate() {
            baseline = (ascent + index as f64 * self.spacing * em).round() as i64;
            let mut pen = match self.align {
                Align::Left => 0.0,
                Align::Centre => (width - length(line)) / 2.0,
                Align::Right => width - length(line),
            };
            for id in glyphs(&face, line) {
                // The rasteriser's numbers are short, so it gets only the fraction of the position.
                if let Some(glyph) = self.font.outlined(&face, id, em, Point::new(pen.fract(), 0.0))
                {
                    let corner = glyph.px_bounds().min;
                    place(glyph, baseline + corner.y as i64, pen as i64 + corner.x as i64);
                }
                pen += advance(id);
            }
        }
        (baseline + pixels(-face.descent_unscaled()).ceil() as i64, width.ceil() as i64)
    }
}
