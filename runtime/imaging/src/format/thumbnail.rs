//! Reads a picture at a size that fits in a box.
//!
//! It is resized as it is stored, and only then converted to sRGB and turned upright. A JPEG file is
//! shrunk part of the way as it is decoded.

use super::read::{Format, Input, Options, Reader, Source, no_such_page};
use super::stored::{Stored, add_exif};
use super::{exif, jpeg};
use crate::filter::Filter;
use crate::filter::resample::Resampling;
use crate::filter::weights::{Grid, Weights};
use crate::geometry::Orientation;
use crate::picture::Operation;
use crate::{Greymap, Picture, Raster, Result, Sample};

/// The decoder's shrinking leaves traces of its blocks, so at least this factor is left to Lanczos.
const LEAST_RESIZING: usize = 2;

/// The box that the picture must fit in, once it is upright. Its sides are at least 1.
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
    fn before(self, orientation: Orientation, options: Options) -> Fit {
        if options.upright && orientation.transpose {
            Fit { height: self.width, width: self.height, ..self }
        } else {
            self
        }
    }
}

/// A bitmap becomes a greymap, since small print is lost in black and white.
pub fn read(source: Source, page: usize, fit: Fit, options: Options) -> Result<Picture> {
    let input = Input::open(source)?;
    let name = input.name.clone();
    name.concerning(|| {
        let small = match (input.format, page) {
            (Format::Jpeg, 0) => from_jpeg(input.into_bytes()?, fit, options)?,
            _ => {
                let mut pages = Reader::of(input, options)?.pages;
                let Some(stored) = pages.page(page)? else {
                    return Err(no_such_page(page, pages.count()?));
                };
                let whole = (stored.picture.view().height(), stored.picture.view().width());
                fitted(stored, whole, 1, fit, options)?
            }
        };
        small.finish(options, &|flaw| name.warn(flaw))
    })
}

fn from_jpeg(bytes: Vec<u8>, fit: Fit, options: Options) -> Result<Stored> {
    let jpeg::Header { height, width, exif, .. } = jpeg::header(&bytes)?;
    let orientation = exif.map(|it| exif::read(&it).orientation).unwrap_or_default();
    let size = fit.before(orientation, options).size_for((height, width));
    let room = (height / size.0).max(width / size.1) / LEAST_RESIZING;
    let shrink = 1 << room.clamp(1, 8).ilog2();
    let stored = jpeg::read(&bytes, shrink)?;
    drop(bytes);
    fitted(stored, (height, width), shrink, fit, options)
}

/// `stored` has what became of a picture of the size `whole` when it was divided by `shrink`.
fn fitted(
    mut stored: Stored,
    whole: (usize, usize),
    shrink: usize,
    fit: Fit,
    options: Options,
) -> Result<Stored> {
    if let Some(exif) = stored.exif.take() {
        add_exif(&exif, stored.picture.metadata_mut(), &mut stored.orientation);
    }
    if let Picture::Bitmap(bitmap) = &stored.picture {
        stored.picture = Greymap::from_bitmap(bitmap)?.into();
    }
    let size = fit.before(stored.orientation, options).size_for(whole);
    if size != whole {
        let step = |length: usize, count: usize| length as f64 / count as f64;
        let (down, across) = (step(whole.0, size.0), step(whole.1, size.1));
        let resizing = Resizing {
            down: down / shrink as f64,
            across: across / shrink as f64,
            is_cmyk: stored.is_cmyk,
        };
        let source = stored.picture.view();
        let metadata = source.metadata().scaled(1.0 / down, 1.0 / across);
        stored.picture = source.produce(size, metadata, &resizing)?;
    }
    Ok(stored)
}

/// By so many pixels of the source to each of the result. Their sizes do not tell that, as the last
/// row and column of a shrunk picture may lie partly outside the whole.
struct Resizing {
    down: f64,
    across: f64,
    /// Then the fourth channel is not alpha.
    is_cmyk: bool,
}

impl Operation for Resizing {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], width: usize) -> Result<()> {
        let weights = |length: usize, count: usize, step: f64| {
            let (grid, widening) = (Grid { first: step / 2.0 - 0.5, step, count }, step.max(1.0));
            let weight = |distance: f64| Filter::Lanczos.weight((distance / widening) as f32);
            Weights::new(length, grid, Filter::Lanczos.reach() * widening, weight, |_| 0.0)
        };
        let down = weights(source.height, target.len() / (width * source.channels), self.down)?;
        let across = weights(source.width, width, self.across)?;
        Resampling { down, across }.run(source, !self.is_cmyk && source.is_translucent(), target)
    }
}
