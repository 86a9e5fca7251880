//! Primitives that move whole pictures between viewports and files.

use caper_abi::types::Types;
use caper_graphics::Color;
use caper_graphics::picture::{Format, Picture};

use super::arguments::{Coordinate, ViewportHandle, point};
use super::session::with_session;
use crate::error::Result;
use crate::image::console::reading;
use crate::symbol::Symbol;
use crate::system::text::FileName;
use crate::system::whole_files::writing;
use crate::value::{Foreign, ForeignClass};

impl ForeignClass for Picture {
    const CLASS: u8 = 7;
    const DESCRIPTION: &str = "a picture";

    fn label(&self) -> String {
        "picture".into()
    }

    fn weight(&self) -> usize {
        let (width, height) = self.size();
        width * height * size_of::<Color>()
    }
}

arguments! {
    Format: Types::SYMBOL, "png, jpeg, gif, bmp, xbm, xpm or xwd",
        |value| Format::named(value.cast::<Symbol>()?.name());
}

primitives! {
    /// Reads a PNG, JPEG, GIF or BMP file.
    "%load-picture" => Impure fn load_picture(file: FileName) -> Result<Foreign<Picture>> {
        reading(|| with_session(|session| session.load_picture(file.as_ref()).map(Foreign::new)))
    }

    /// Lays a picture over a viewport, given its top left corner.
    "%paint-picture" => Impure fn paint_picture(
        viewport: ViewportHandle, picture: Foreign<Picture>, x: Coordinate, y: Coordinate
    ) -> Result<()> {
        viewport.draw(|canvas| picture.borrow().draw(canvas, point(x, y)))
    }

    /// Saves a viewport's picture. If the format is false, the file's extension chooses it.
    "%save-viewport" => Impure fn save_viewport(
        viewport: ViewportHandle, file: FileName, format: Option<Format>
    ) -> Result<()> {
        writing(file, |path| {
            let format = format.unwrap_or_else(|| Format::for_path(path));
            with_session(|session| session.save_picture(&viewport.borrow(), path, format))
        })
    }
}
