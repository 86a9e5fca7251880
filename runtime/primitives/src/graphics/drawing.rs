//! Primitives that paint shapes on a viewport, and read its pixels.

use caper_graphics::text::screen;
use caper_graphics::{Color, Rectangle, Shape};
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Value, Vector};

use super::arguments::{Coordinate, Size, ViewportHandle, point, points, to_ink};
use crate::system::text::Caption;

fn paint(viewport: ViewportHandle, ink: Value, shape: Shape<'_>) -> Result<()> {
    let ink = to_ink(ink)?;
    viewport.draw(|canvas| canvas.paint(shape, ink))
}

fn bounds(x: Coordinate, y: Coordinate, width: Size, height: Size) -> Rectangle {
    Rectangle::new(point(x, y), width.0, height.0)
}

primitives! {
    /// Paints a whole viewport. An ink is a packed colour, a colour's name, or false to invert.
    "%paint-viewport" => Impure
    fn paint_viewport(viewport: ViewportHandle, ink: Value) -> Result<()> {
        let ink = to_ink(ink)?;
        viewport.draw(|canvas| canvas.paint_all(ink))
    }

    /// Paints one pixel of a viewport.
    "%paint-pixel" => Impure fn paint_pixel(
        viewport: ViewportHandle, ink: Value, x: Coordinate, y: Coordinate
    ) -> Result<()> {
        let ink = to_ink(ink)?;
        viewport.draw(|canvas| canvas.paint_pixel(point(x, y), ink))
    }

    /// Paints a line, with both its ends.
    "%paint-line" => Impure fn paint_line(
        viewport: ViewportHandle, ink: Value, from_x: Coordinate, from_y: Coordinate,
        to_x: Coordinate, to_y: Coordinate
    ) -> Result<()> {
        paint(viewport, ink, Shape::Line(point(from_x, from_y), point(to_x, to_y)))
    }

    /// Paints the outline of a rectangle.
    "%paint-rectangle" => Impure fn paint_rectangle(
        viewport: ViewportHandle, ink: Value, x: Coordinate, y: Coordinate, across: Size,
        down: Size
    ) -> Result<()> {
        paint(viewport, ink, Shape::Rectangle(bounds(x, y, across, down)))
    }

    /// Paints a solid rectangle.
    "%paint-solid-rectangle" => Impure fn paint_solid_rectangle(
        viewport: ViewportHandle, ink: Value, x: Coordinate, y: Coordinate, across: Size,
        down: Size
    ) -> Result<()> {
        paint(viewport, ink, Shape::SolidRectangle(bounds(x, y, across, down)))
    }

    /// Paints the outline of the ellipse inscribed in a rectangle.
    "%paint-ellipse" => Impure fn paint_ellipse(
        viewport: ViewportHandle, ink: Value, x: Coordinate, y: Coordinate, across: Size,
        down: Size
    ) -> Result<()> {
        paint(viewport, ink, Shape::Ellipse(bounds(x, y, across, down)))
    }

    /// Paints the solid ellipse inscribed in a rectangle.
    "%paint-solid-ellipse" => Impure fn paint_solid_ellipse(
        viewport: ViewportHandle, ink: Value, x: Coordinate, y: Coordinate, across: Size,
        down: Size
    ) -> Result<()> {
        paint(viewport, ink, Shape::SolidEllipse(bounds(x, y, across, down)))
    }

    /// Paints a polygon, given a vector of its corners' x and y in turn, and an offset.
    "%paint-polygon" => Impure fn paint_polygon(
        viewport: ViewportHandle, ink: Value, coordinates: Vector, right: Coordinate,
        down: Coordinate, solid: bool
    ) -> Result<()> {
        let mut corners = points(coordinates)?;
        corners.iter_mut().for_each(|corner| *corner = corner.moved(right.0, down.0));
        let shape = if solid { Shape::SolidPolygon(&corners) } else { Shape::Polygon(&corners) };
        paint(viewport, ink, shape)
    }

    /// Paints text, given the lower left corner of its box.
    "%paint-string" => Impure fn paint_string(
        viewport: ViewportHandle, ink: Value, x: Coordinate, y: Coordinate, text: Caption
    ) -> Result<()> {
        paint(viewport, ink, Shape::Text(point(x, y), &text.0))
    }

    /// The width and height of the box that text takes on a viewport, as a list.
    "%viewport-text-size" => Impure fn viewport_text_size<'h>(
        heap: Heap<'h>, viewport: ViewportHandle, text: Caption
    ) -> Result<Value<'h>> {
        let size = viewport.with(|it| it.read(|_| [screen::width(&text.0), screen::HEIGHT]))?;
        Ok(Value::list(heap, size.map(Value::from)))
    }

    /// The packed colour of a pixel. Outside the viewport it is white.
    "%viewport-pixel" => Impure
    fn viewport_pixel(viewport: ViewportHandle, x: Coordinate, y: Coordinate) -> Result<usize> {
        let color = viewport.with(|it| it.read(|canvas| canvas.pixel(point(x, y))))?;
        Ok(color.unwrap_or(Color::WHITE).packed() as usize)
    }

    /// Copies one viewport's picture onto another, in one step.
    "%copy-viewport" => Impure
    fn copy_viewport(from: ViewportHandle, to: ViewportHandle) -> Result<()> {
        let to = to.borrow()?;
        from.with(|source| source.copy_to(&to))
    }
}
