//! Smooth text of any size. The three families have the widths of Helvetica, Times and Courier,
//! so a label measured here also fits when it is written to PostScript or SVG.

use ab_glyph::{Font as _, FontRef, GlyphId, OutlineCurve, OutlinedGlyph, PxScaleFactor, point};

use super::printable;
use crate::{Canvas, Color, Ink, Point, Rectangle, Shape};

/// The tangent of twelve degrees, the slant of Helvetica Oblique.
const SLANT: f32 = 0.2126;
/// A glyph is rasterised whole, so its size needs a limit.
const LARGEST_SIZE: f64 = 2048.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Sans,
    Serif,
    Mono,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    pub family: Family,
    /// Pixels to the em. On a canvas it is at most 2048.
    pub size: f64,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub strikeout: bool,
}

/// The room that a text takes, in pixels. Ascent and descent are both positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Metrics {
    pub width: f64,
    pub ascent: f64,
    pub descent: f64,
}

impl Font {
    pub fn plain(family: Family, size: f64) -> Self {
        Self { family, size, bold: false, italic: false, underline: false, strikeout: false }
    }

    pub fn measure(&self, text: &str) -> Metrics {
        let face = self.face();
        let scale = self.pixels_per_unit(&face);
        let advance = |glyph| f64::from(face.h_advance_unscaled(glyph));
        Metrics {
            width: scale * glyphs(&face, text).map(advance).sum::<f64>(),
            ascent: scale * f64::from(face.ascent_unscaled()),
            descent: scale * f64::from(-face.descent_unscaled()),
        }
    }

    /// Draws `text` with the left end of its baseline at `origin`.
    pub fn draw(&self, canvas: &mut Canvas, origin: Point, text: &str, color: Color) {
        let (face, em) = (self.face(), self.em());
        let scale = self.pixels_per_unit(&face);
        let reaches = |at: f64, limit: usize| (-2.0 * em..limit as f64 + 2.0 * em).contains(&at);
        let mut pen = Point::new(origin.x, origin.y.round());
        for glyph in glyphs(&face, text) {
            if reaches(pen.x, canvas.width()) && reaches(pen.y, canvas.height()) {
                self.draw_glyph(canvas, &face, glyph, pen, color);
            }
            pen = pen.moved(scale * f64::from(face.h_advance_unscaled(glyph)), 0.0);
        }
        for (wanted, drop) in [(self.underline, 0.11), (self.strikeout, -0.3)] {
            if wanted {
                let start = Point::new(origin.x, pen.y + drop * em);
                let rule = Rectangle::new(start, pen.x - origin.x, (em / 16.0).ceil());
                canvas.paint(Shape::SolidRectangle(rule), Ink::Solid(color));
            }
        }
    }

    /// A character's shape as cubic curves, from the left end of its baseline and with y downwards.
    /// `None` if the font lacks it.
    pub fn outline(&self, character: char) -> Option<Vec<[(f64, f64); 4]>> {
        let face = self.face();
        let id = Some(face.glyph_id(character)).filter(|id| id.0 != 0)?;
        let scale = self.pixels_per_unit(&face);
        let placed = |at: ab_glyph::Point| (scale * f64::from(at.x), -scale * f64::from(at.y));
        let mut curves = face.outline(id).map_or(Vec::new(), |outline| outline.curves);
        if self.italic {
            curves.iter_mut().for_each(slant);
        }
        Some(curves.iter().map(|curve| as_cubic(curve).map(placed)).collect())
    }

    /// A glyph that is ready to rasterise, at `em` pixels to the em. `None` if it has no ink.
    pub(super) fn outlined(
        &self,
        face: &FontRef,
        id: GlyphId,
        em: f64,
        at: Point,
    ) -> Option<OutlinedGlyph> {
        let mut outline = face.outline(id)?;
        if self.italic {
            outline.curves.iter_mut().for_each(slant);
            // The bounds are in font units, with the top of the glyph in `min`.
            outline.bounds.min.x += SLANT * outline.bounds.max.y;
            outline.bounds.max.x += SLANT * outline.bounds.min.y;
        }
        let scale = (em / units_per_em(face)) as f32;
        let glyph = id.with_scale_and_position(em as f32, point(at.x as f32, at.y as f32));
        let factor = PxScaleFactor { horizontal: scale, vertical: scale };
        Some(OutlinedGlyph::new(glyph, outline, factor))
    }

    fn draw_glyph(&self, canvas: &mut Canvas, face: &FontRef, id: GlyphId, at: Point, ink: Color) {
        let Some(outlined) = self.outlined(face, id, self.em(), at) else { return };
        let corner = outlined.px_bounds().min;
        let corner = Point::new(corner.x.into(), corner.y.into());
        outlined.draw(|x, y, coverage| {
            canvas.blend_pixel(
                corner.moved(x.into(), y.into()),
                ink,
                (coverage * 255.0 + 0.5) as u8,
            );
        });
    }

    fn em(&self) -> f64 {
        if self.size > 0.0 { self.size.min(LARGEST_SIZE) } else { 0.0 }
    }

    fn pixels_per_unit(&self, face: &FontRef) -> f64 {
        self.em() / units_per_em(face)
    }

    pub(super) fn face(&self) -> FontRef<'static> {
        let file: &[u8] = match (self.family, self.bold) {
            (Family::Sans, false) => include_bytes!("../../fonts/sans.ttf"),
            (Family::Sans, true) => include_bytes!("../../fonts/sans-bold.ttf"),
            (Family::Serif, false) => include_bytes!("../../fonts/serif.ttf"),
            (Family::Serif, true) => include_bytes!("../../fonts/serif-bold.ttf"),
            (Family::Mono, false) => include_bytes!("../../fonts/mono.ttf"),
            (Family::Mono, true) => include_bytes!("../../fonts/mono-bold.ttf"),
        };
        FontRef::try_from_slice(file).expect("a built-in font is well formed")
    }
}

pub(super) fn units_per_em(face: &FontRef) -> f64 {
    face.units_per_em().expect("a built-in font has an em size").into()
}

pub(super) fn glyphs(face: &FontRef, text: &str) -> impl Iterator<Item = GlyphId> {
    text.chars().map(|character| face.glyph_id(printable(character)))
}

fn as_cubic(curve: &OutlineCurve) -> [ab_glyph::Point; 4] {
    let towards = |from: ab_glyph::Point, to: ab_glyph::Point| {
        point((from.x + 2.0 * to.x) / 3.0, (from.y + 2.0 * to.y) / 3.0)
    };
    match *curve {
        OutlineCurve::Line(a, b) => [a, a, b, b],
        OutlineCurve::Quad(a, b, c) => [a, towards(a, b), towards(c, b), c],
        OutlineCurve::Cubic(a, b, c, d) => [a, b, c, d],
    }
}

fn slant(curve: &mut OutlineCurve) {
    let lean = |point: &mut ab_glyph::Point| point.x += SLANT * point.y;
    match curve {
        OutlineCurve::Line(a, b) => [a, b].into_iter().for_each(lean),
        OutlineCurve::Quad(a, b, c) => [a, b, c].into_iter().for_each(lean),
        OutlineCurve::Cubic(a, b, c, d) => [a, b, c, d].into_iter().for_each(lean),
    }
}
