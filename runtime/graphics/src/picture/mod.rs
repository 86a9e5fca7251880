//! Picture files: reading them to place on a canvas, and saving a canvas as one.

mod decode;
mod encode;
mod palette;

use std::path::Path;

use caper_imaging::Pixmap;

use crate::{Canvas, Color, Error, Point, Result};

/// A decoded picture, with its transparency.
pub struct Picture {
    /// Of red, green, blue and opacity.
    pixels: Pixmap<u8>,
}

impl Picture {
    /// Reads a PNG, JPEG, GIF or BMP, known by its contents and not by its name.
    pub fn load(path: &Path) -> Result<Self> {
        decode::read(path)
            .map(|pixels| Picture { pixels })
            .map_err(|reason| Error::Read { path: path.into(), reason: reason.to_string() })
    }

    pub fn size(&self) -> (usize, usize) {
        (self.pixels.width(), self.pixels.height())
    }

    pub fn draw(&self, canvas: &mut Canvas, top_left: Point) {
        let (pixels, _) = self.pixels.samples().as_chunks();
        canvas.draw_image(top_left, self.size(), |column, row| {
            let [red, green, blue, opacity] = pixels[row * self.pixels.width() + column];
            (Color::new(red, green, blue), opacity)
        });
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Jpeg,
    Gif,
    Bmp,
    Xbm,
    Xpm,
    Xwd,
}

impl Format {
    /// The format with this name or extension, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "png" => Self::Png,
            "jpeg" | "jpg" => Self::Jpeg,
            "gif" => Self::Gif,
            "bmp" => Self::Bmp,
            "xbm" => Self::Xbm,
            "xpm" => Self::Xpm,
            "xwd" => Self::Xwd,
            _ => return None,
        })
    }

    /// The format that the extension names, or else PNG.
    pub fn for_path(path: &Path) -> Self {
        path.extension().and_then(|extension| Self::named(extension.to_str()?)).unwrap_or(Self::Png)
    }
}

/// Saves a canvas. If that fails, any earlier file at `path` is left whole.
pub fn save(canvas: &Canvas, path: &Path, format: Format) -> Result<()> {
    encode::write(canvas, path, format)
        .map_err(|reason| Error::Write { path: path.into(), reason: reason.to_string() })
}

/// The codecs' errors are only ever shown, so their types do not matter.
type Fallible<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// What went wrong, without the file's name, which [`Error`] adds.
fn cause(error: caper_imaging::Error) -> String {
    error.cause.to_string()
}
