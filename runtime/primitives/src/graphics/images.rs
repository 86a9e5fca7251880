//! Primitives that show bitmaps and greymaps on a viewport, and make a greymap of one.

use caper_graphics::Canvas;
use caper_imaging::Greymap;
use caper_kernel::error::{Error, Result};
use caper_kernel::value::Value;

use super::arguments::{Coordinate, ViewportHandle, point};
use crate::image::classes::{BitmapHandle, GreymapHandle, Image};
use crate::image::made;

primitives! {
    /// Paints a bitmap or a greymap on a viewport, given its top left corner.
    "%paint-image" => Impure fn paint_image(
        viewport: ViewportHandle, image: Value, x: Coordinate, y: Coordinate
    ) -> Result<()> {
        if let Some(bitmap) = image.cast::<BitmapHandle>() {
            viewport.draw(|canvas| canvas.draw_bitmap(point(x, y), &bitmap.borrow()))
        } else if let Some(greymap) = image.cast::<GreymapHandle>() {
            viewport.draw(|canvas| canvas.draw_greymap(point(x, y), &greymap.borrow()))
        } else {
            Err(Error::expected("a bitmap or a greymap", image))
        }
    }

    /// A new greymap of the darkness of a viewport's pixels.
    "%viewport->greymap" => Impure
    fn viewport_to_greymap(viewport: ViewportHandle) -> Result<Image<Greymap>> {
        made(viewport.with(|it| it.read(Canvas::to_greymap))?)
    }
}
