//! Turning a picture about its centre.

use super::{Filter, Warp};
use crate::geometry::Orientation;
use crate::{Colour, Error, Picture, PictureRef, Result};

#[derive(Clone, Debug)]
pub struct Rotation {
    /// Whether the result is as large as its corners need, or keeps the picture's height and width.
    pub grow: bool,
    pub filter: Filter,
    pub background: Colour,
}

impl Default for Rotation {
    fn default() -> Rotation {
        Rotation { grow: true, filter: Filter::Bilinear, background: Colour::Blank }
    }
}

impl PictureRef<'_> {
    /// Anticlockwise, by the angle on paper, where pixels need not be square.
    pub fn rotate(self, degrees: f64, options: &Rotation) -> Result<Picture> {
        if !degrees.is_finite() {
            return Err(Error::argument(format!("an angle must be finite, not {degrees}")));
        }
        options.background.check(self)?;
        let degrees = degrees.rem_euclid(360.0);
        let (mut filter, (mut sin, mut cos)) = (options.filter, degrees.to_radians().sin_cos());
        if degrees % 90.0 == 0.0 {
            let orientation = Orientation::numbered([1, 8, 3, 6][(degrees / 90.0) as usize % 4]);
            if options.grow || !orientation.transpose {
                return self.oriented(orientation);
            }
            (filter, sin, cos) = (Filter::Nearest, sin.round(), 0.0);
        }
        let aspect = self.metadata().pixel_aspect();
        let (x_by_y, y_by_x) = (-sin * aspect, sin / aspect);
        let (height, width) = (self.height() as f64, self.width() as f64);
        // A hundredth of a pixel is not worth another row.
        let side = |extent: f64| (extent - 0.01).ceil().max(1.0);
        let (new_height, new_width) = match options.grow {
            true => (
                side(cos.abs() * height + y_by_x.abs() * width),
                side(cos.abs() * width + x_by_y.abs() * height),
            ),
            false => (height, width),
        };
        let centred = |by_x: f64, by_y: f64, length: f64| {
            [by_x, by_y, (length - by_x * new_width - by_y * new_height) / 2.0]
        };
        let to_source =
            [centred(cos, x_by_y, width), centred(y_by_x, cos, height), [0.0, 0.0, 1.0]];
        let metadata = match options.grow {
            true => self.metadata().scaled(1.0, 1.0),
            false => self.metadata().clone(),
        };
        let warp = Warp { to_source, filter, background: options.background.clone() };
        self.warp((new_height as usize, new_width as usize), metadata, &warp)
    }
}
