//! Resampling and filters, as methods of [`crate::PictureRef`].
//!
//! Most have two forms. One works in floating point and serves any picture. The other works in
//! fixed point on opaque samples of 8 bits, which is what photographs and scans have.

mod batch;
mod blur;
mod convolve;
mod curve;
mod interpolation;
mod median;
mod median_counts;
pub(crate) mod real;
pub(crate) mod resample;
mod resize;
mod rotate;
mod sampler;
mod warp;
pub(crate) mod weights;
mod window;

pub use interpolation::Filter;
pub use rotate::Rotation;
pub use warp::Warp;
