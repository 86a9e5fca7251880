//! Primitives that move whole pictures between viewports and files.

use caper_abi::types::Types;
use caper_graphics::Color;
use caper_graphics::picture::{Format, Picture};
use caper_kernel::error::Result;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Foreign, ForeignClass};

use super::arguments::{Coordinate, ViewportHandle, point};
use super::session::with_session;
use crate::image::warnings::reading;
use crate::system::text::FileName;
use crate::system::whole_files::writing;

pub struct HeldPicture(Picture);

impl ForeignClass for HeldPicture {
    const DESCRIPTION: &str = "a picture";

    fn label(&self) -> String {
        "picture".into()
    }

    fn weight(&self) -> usize {
        let (width, height) = self.0.size();
        width * height * size_of::<Color>()
    }
}

pub struct ChosenFormat(Format);

arguments! {
    ChosenFormat: Types::SYMBOL, "png, jpeg, gif, bmp, xbm, xpm or xwd",
        |value| Format::named(value.cast::<Symbol>()?.name()).map(ChosenFormat);
}

primitives! {
    /// Reads a PNG, JPEG, GIF or BMP file.
    "%load-picture" => Impure fn load_picture(file: FileName) -> Result<HeldPicture> {
        reading(|| with_session(|session| session.load_picture(file.as_ref()).map(HeldPicture)))
    }

    /// Lays a picture over a viewport, given its top left corner.
    "%paint-picture" => Impure fn paint_picture(
        viewport: ViewportHandle, picture: Foreign<HeldPicture>, x: Coordinate, y: Coordinate
    ) -> Result<()> {
        viewport.draw(|canvas| picture.borrow().0.draw(canvas, point(x, y)))
    }

    /// Saves a viewport's picture. If the format is false, the file's extension chooses it.
    "%save-viewport" => Impure fn save_viewport(
        viewport: ViewportHandle, file: FileName, format: Option<ChosenFormat>
    ) -> Result<()> {
        writing(file, |path| {
            let format = format.map_or_else(|| Format::for_path(path), |chosen| chosen.0);
            let viewport = viewport.borrow()?;
            with_session(|session| session.save_picture(&viewport, path, format))
        })
    }
}
