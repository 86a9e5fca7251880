//! Making a quadrilateral fill a picture, as if a camera had faced it squarely.

use crate::filter::{Filter, Warp};
use crate::limits::check_sides;
use crate::{Colour, Error, Metadata, Picture, PictureRef, Result};

#[derive(Clone, Debug)]
pub struct Perspective {
    /// The row and column of what becomes the top left, top right, bottom right and bottom left. They
    /// count edges, so a whole picture runs from (0, 0) to (height, width).
    pub corners: [[f64; 2]; 4],
    /// By default, the longer of the quadrilateral's two sides that run that way.
    pub height: Option<usize>,
    pub width: Option<usize>,
    pub filter: Filter,
    pub background: Colour,
}

impl PictureRef<'_> {
    /// The result has no resolution, as the scale varies across it.
    pub fn perspective(self, options: &Perspective) -> Result<Picture> {
        let [a, b, c, d] = options.corners;
        let from_square = from_unit_square(options.corners)?;
        let distance = |from: [f64; 2], to: [f64; 2]| (to[0] - from[0]).hypot(to[1] - from[1]);
        let down = distance(a, d).max(distance(b, c));
        let across = distance(a, b).max(distance(d, c));
        let height = options.height.unwrap_or(down.round().max(1.0) as usize);
        let width = options.width.unwrap_or(across.round().max(1.0) as usize);
        check_sides(height, width)?;
        // A warp does not smooth what it shrinks, so a small result is the mean of a larger one.
        let enlarged = |side: usize, length: f64, most: usize| match options.filter {
            Filter::Nearest => side,
            _ => side * ((length.min(most as f64) / side as f64).round() as usize).max(1),
        };
        let longest = self.height().max(self.width());
        let size = (enlarged(height, down, longest), enlarged(width, across, longest));
        let to_source = from_square.map(|[x, y, one]| [x / size.1 as f64, y / size.0 as f64, one]);
        let warp =
            Warp { to_source, filter: options.filter, background: options.background.clone() };
        let metadata = Metadata::default().described(self.metadata().description());
        let warped = self.warp(size, metadata, &warp)?;
        if size == (height, width) {
            Ok(warped)
        } else {
            warped.view().resize(height, width, Filter::Box)
        }
    }
}

/// The projective mapping that takes the corners of the unit square to these, in the form of a warp's.
fn from_unit_square(corners: [[f64; 2]; 4]) -> Result<[[f64; 3]; 3]> {
    // Twice the signed area of the triangle that a corner makes with its neighbours.
    let turn = |at: usize| {
        let [before, here, after] = [3, 0, 1].map(|step| corners[(at + step) % 4]);
        (before[0] - here[0]) * (after[1] - here[1]) - (before[1] - here[1]) * (after[0] - here[0])
    };
    // A corner's W is in proportion to the triangle opposite it.
    let weights = [2, 3, 0, 1].map(|opposite| turn(opposite) / turn(2));
    if !weights.iter().all(|&weight| weight > 0.0 && weight.is_finite()) {
        return Err(Error::argument("the corners must go in order round a convex quadrilateral"));
    }
    let [origin, right, below] =
        [0, 1, 3].map(|at| [corners[at][1], corners[at][0], 1.0].map(|it| it * weights[at]));
    Ok([0, 1, 2].map(|axis| [right[axis] - origin[axis], below[axis] - origin[axis], origin[axis]]))
}
