//! Primitives for Alter's diagrams: paths drawn with a pen, and text in the scalable fonts.

use caper_abi::types::Types;
use caper_graphics::text::{Family, Font};
use caper_graphics::{Color, Ink, Pen, Shape};
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::value::{Value, Vector};

use super::arguments::{Coordinate, HeldViewport, Size, ViewportHandle, point, points};
use super::session::with_session;
use crate::system::text::Caption;

pub struct ChosenFont(Font);

arguments! {
    ChosenFont: Types::VECTOR, "a typeface's name, a size, and whether bold and italic",
        |value| to_font(value).map(ChosenFont);
}

fn to_font(value: Value) -> Option<Font> {
    let parts: Vector = value.cast()?;
    let [face, size, bold, italic] = parts.elements().to_vec()[..] else { return None };
    let family = match face.cast::<String>()?.as_str() {
        "Helvetica" => Family::Sans,
        "Courier" => Family::Mono,
        _ => Family::Serif,
    };
    let plain = Font::plain(family, size.cast::<Size>()?.0);
    Some(Font { bold: bold.cast()?, italic: italic.cast()?, ..plain })
}

primitives! {
    /// Opens a viewport, shown or off screen, whether or not graphics have been opened.
    "%open-diagram" => Impure fn open_diagram(
        title: Caption, width: Coordinate, height: Coordinate, shown: bool
    ) -> Result<HeldViewport> {
        let viewport = with_session(|session| match shown {
            true => session.open_viewport(&title.0, width.0, height.0),
            false => session.open_pixmap(&title.0, width.0, height.0),
        })?;
        Ok(if shown { HeldViewport::shown(viewport) } else { HeldViewport::off_screen(viewport) })
    }

    /// Whether neither the program nor the user has closed a viewport.
    "%diagram-open?" => Impure fn is_diagram_open(viewport: ViewportHandle) -> bool {
        viewport.borrow().is_ok_and(|viewport| viewport.is_showing())
    }

    /// Paints a path, given a vector of its points' x and y in turn, and a vector of dashes.
    "%stroke-path" => Impure fn stroke_path(
        viewport: ViewportHandle, color: usize, coordinates: Vector, width: Size, dashes: Vector
    ) -> Result<()> {
        let points = points(coordinates)?;
        let lengths = dashes.elements().iter().map(|dash| Ok(argument::<Size>(dash)?.0));
        let pen = Pen { width: width.0, dashes: &lengths.collect::<Result<Vec<_>>>()? };
        let ink = Ink::Solid(Color::from_packed(color as u32));
        viewport.draw(|canvas| canvas.paint(Shape::Path(&points, pen), ink))
    }

    /// Paints text, given the left end of its baseline.
    "%paint-text" => Impure fn paint_text(
        viewport: ViewportHandle, color: usize, x: Coordinate, y: Coordinate, text: Caption,
        font: ChosenFont
    ) -> Result<()> {
        viewport.draw(|canvas| {
            font.0.draw(canvas, point(x, y), &text.0, Color::from_packed(color as u32))
        })
    }

    /// A character's shape as a list of cubic curves, each a list of four points, or false if the
    /// font lacks it.
    "%character-outline" => Impure
    fn character_outline(heap: Heap, character: char, font: ChosenFont) -> Option<Value> {
        let pair =
            |(x, y): (f64, f64)| Value::cons(heap, Value::flonum(heap, x), Value::flonum(heap, y));
        let curves =
            font.0.outline(character)?.into_iter().map(|curve| Value::list(heap, curve.map(pair)));
        Some(Value::list(heap, curves.collect::<Vec<_>>()))
    }

    /// A list of the width, ascent and descent of a text.
    "%measure-text" => Impure
    fn measure_text(heap: Heap, text: Caption, font: ChosenFont) -> Value {
        let metrics = font.0.measure(&text.0);
        let sizes = [metrics.width, metrics.ascent, metrics.descent];
        Value::list(heap, sizes.map(|it| Value::flonum(heap, it)))
    }
}
