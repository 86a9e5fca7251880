//! Reads a picture at a size that fits in a box.
//!
//! It is resized as it is stored, and only then converted to sRGB and turned upright. A JPEG file is
//! shrunk part of the way as it is decoded.

use super::jpeg;
use super::read::{self, Format, Input, Options, Source};
use super::stored::Stored;
use crate::filter::Filter;
use crate::filter::resample::Resampling;
use crate::filter::weights::{Grid, Weights};
use crate::geometry::Orientation;
use crate::limits::check_sides;
use crate::picture::Operation;
use crate::{Greymap, Picture, Raster, Result, Sample};

/// The decoder's shrinking leaves traces of its blocks, so at least this factor is left to Lanczos.
const LEAST_RESIZING: usize = 2;

/// The box that the picture must fit in, once it is upright.
#[derive(Clone, Copy)]
pub struct Fit {
    pub height: usize,
    pub width: usize,
    /// Whether a picture that is smaller grows to fit.
    pub enlarge: bool,
}

impl Fit {
    /// What a picture of this height and width becomes.
    fn size_for(self, (height, width): (usize, usize)) -> (usize, usize) {
        let factor = (self.height as f64 / height as f64).min(self.width as f64 / width as f64);
        let factor = if self.enlarge { factor } else { factor.min(1.0) };
        let scaled = |side: usize| ((side as f64 * factor).round() as usize).max(1);
        (scaled(height), scaled(width))
    }

    /// The same box, for the picture as it is stored.
    fn before(self, orientation: Orientation) -> Fit {
        if orientation.transpose {
            Fit { height: self.width, width: self.height, ..self }
        } else {
            self
        }
    }
}

/// A bitmap becomes a greymap, since small print is lost in black and white.
pub fn read(source: Source, page: usize, fit: Fit, options: Options) -> Result<Picture> {
    check_sides(fit.height, fit.width)?;
    let input = Input::open(source)?;
    if (input.format, page) != (Format::Jpeg, 0) {
        let picture = read::read_input(input, page, options)?;
        let whole = (picture.view().height(), picture.view().width());
        return resized(picture, whole, 1, fit.size_for(whole));
    }
    let name = input.name.clone();
    name.concerning(|| {
        let bytes = input.into_bytes()?;
        let header = jpeg::header(&bytes)?;
        let exif = header.exif.as_deref().filter(|_| options.upright).map(super::exif::read);
        let orientation = exif.unwrap_or_default().orientation;
        let whole = (header.height, header.width);
        let size = fit.before(orientation).size_for(whole);
        let room = (whole.0 / size.0).max(whole.1 / size.1) / LEAST_RESIZING;
        let shrink = 1 << room.clamp(1, 8).ilog2();
        let stored = jpeg::read(&bytes, shrink)?;
        drop(bytes);
        let picture = resized(stored.picture, whole, shrink, size)?;
        Stored { picture, ..stored }.finish(options, &|flaw| name.warn(flaw))
    })
}

/// `picture` is what became of one of the size `whole` when it was divided by `shrink`.
fn resized(
    picture: Picture,
    whole: (usize, usize),
    shrink: usize,
    size: (usize, usize),
) -> Result<Picture> {
    let picture = match picture {
        Picture::Bitmap(bitmap) => Greymap::from_bitmap(&bitmap)?.into(),
        other => other,
    };
    if size == whole && shrink == 1 {
        return Ok(picture);
    }
    let view = picture.view();
    let factors = (size.0 as f64 / whole.0 as f64, size.1 as f64 / whole.1 as f64);
    let steps = Steps(1.0 / (factors.0 * shrink as f64), 1.0 / (factors.1 * shrink as f64));
    view.produce(size, view.metadata().scaled(factors.0, factors.1), &steps)
}

/// Resizing by so many pixels of the source, down and across, to each of the result. The sizes do
/// not tell that, as the last row and column of a shrunk picture may lie partly outside the whole.
struct Steps(f64, f64);

impl Operation for Steps {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        let weights = |length: usize, count: usize, step: f64| {
            let (grid, widening) = (Grid { first: step / 2.0 - 0.5, step, count }, step.max(1.0));
            let weight = |distance: f64| Filter::Lanczos.weight((distance / widening) as f32);
            Weights::new(length, grid, Filter::Lanczos.reach() * widening, weight, |_| 0.0)
        };
        let down = weights(source.height, target.len() / (width * source.channels), self.0)?;
        let across = weights(source.width, width, self.1)?;
        Resampling { down, across }.run(source, source.is_translucent(), target)
    }
}
