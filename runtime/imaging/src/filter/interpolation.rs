//! The curves by which a level between pixels is made from those around it.

use std::f32::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filter {
    Nearest,
    Box,
    Bilinear,
    /// Catmull and Rom's.
    Bicubic,
    /// With three lobes.
    Lanczos,
}

impl Filter {
    /// The distance from which pixels have no weight.
    pub(crate) fn reach(self) -> f64 {
        match self {
            Filter::Nearest | Filter::Box => 0.5,
            Filter::Bilinear => 1.0,
            Filter::Bicubic => 2.0,
            Filter::Lanczos => 3.0,
        }
    }

    /// How many pixels on a line are within reach of a point.
    pub(super) fn taps(self) -> usize {
        (2.0 * self.reach()) as usize
    }

    /// The weight of a pixel at a distance that is within reach.
    #[inline(always)]
    pub(crate) fn weight(self, distance: f32) -> f32 {
        let x = distance.abs();
        match self {
            Filter::Nearest | Filter::Box => 1.0,
            Filter::Bilinear => 1.0 - x,
            Filter::Bicubic if x < 1.0 => (1.5 * x - 2.5) * x * x + 1.0,
            Filter::Bicubic => ((-0.5 * x + 2.5) * x - 4.0) * x + 2.0,
            Filter::Lanczos if x < 1e-4 => 1.0,
            Filter::Lanczos => {
                // This is sinc(x) sinc(x / 3), by the formula for the sine of a triple angle.
                let angle = x * (PI / 3.0);
                let square = angle.sin().powi(2);
                square * (3.0 - 4.0 * square) / (3.0 * angle * angle)
            }
        }
    }
}
