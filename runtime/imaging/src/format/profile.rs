//! Converting colours to sRGB by an ICC profile, on the `moxcms` crate.

use super::contained::contained;
use crate::machine::threads;
use crate::{Error, Picture, PictureRef, Pixmap, Result, Sample};
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformExecutor, TransformOptions};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const DAMAGED: &str = "its colour profile cannot be read, and was ignored";
const MISFIT: &str = "its colour profile is for another kind of picture, and was ignored";

/// Simple operations that it takes to convert a sample.
const WORK: usize = 8;

type Transform<T> = Arc<dyn TransformExecutor<T> + Send + Sync>;

/// Made for one picture.
pub enum Conversion {
    Needless,
    Bytes(Method<u8>),
    Deep(Method<u16>),
}

pub enum Method<T> {
    /// The new amount of light for each old one.
    Greys(Vec<T>),
    Colours(Transform<T>),
    Inks(Transform<T>),
}

impl Conversion {
    /// The error is a warning for the user.
    pub fn new(
        profile: &[u8],
        picture: PictureRef,
        is_cmyk: bool,
    ) -> std::result::Result<Conversion, &'static str> {
        if picture.depth() == 1 {
            return Ok(Conversion::Needless);
        }
        let profile = contained(|| ColorProfile::new_from_slice(profile).ok());
        let profile = profile.flatten().ok_or(DAMAGED)?;
        let channels = picture.channels();
        match profile.color_space {
            DataColorSpace::Cmyk if is_cmyk => {}
            // A palette of greys may have a profile for colours.
            DataColorSpace::Rgb if !is_cmyk => {}
            DataColorSpace::Gray if channels <= 2 => {}
            _ => return Err(MISFIT),
        }
        let planned = contained(|| {
            let (srgb, options) = (ColorProfile::new_srgb(), TransformOptions::default());
            let bytes = |from, to| profile.create_transform_8bit(from, &srgb, to, options).ok();
            let deep = |from, to| profile.create_transform_16bit(from, &srgb, to, options).ok();
            let method = Method::new(profile.color_space, channels, &bytes)?;
            Some(match picture.depth() {
                _ if method.changes_nothing(channels)? => Conversion::Needless,
                8 => Conversion::Bytes(method),
                _ => Conversion::Deep(Method::new(profile.color_space, channels, &deep)?),
            })
        });
        planned.flatten().ok_or(DAMAGED)
    }

    pub fn apply(self, picture: Picture) -> Result<Picture> {
        match (self, picture) {
            (Conversion::Bytes(Method::Greys(lights)), Picture::Greymap(mut greymap)) => {
                let levels: Vec<u8> = lights.iter().rev().map(|light| !light).collect();
                look_up(&levels, greymap.levels_mut(), 1);
                Ok(greymap.into())
            }
            (Conversion::Bytes(method), Picture::Pixmap(pixmap)) => method.apply(pixmap),
            (Conversion::Deep(method), Picture::DeepPixmap(pixmap)) => method.apply(pixmap),
            (_, unchanged) => Ok(unchanged),
        }
    }
}

impl<T: Sample + Default> Method<T> {
    fn new(
        space: DataColorSpace,
        channels: usize,
        transform: &dyn Fn(Layout, Layout) -> Option<Transform<T>>,
    ) -> Option<Method<T>> {
        Some(match (space, channels) {
            // The crate knows four inks by the name of four channels.
            (DataColorSpace::Cmyk, _) => Method::Inks(transform(Layout::Rgba, Layout::Rgb)?),
            (_, 4) => Method::Colours(transform(Layout::Rgba, Layout::Rgba)?),
            (_, 3) => Method::Colours(transform(Layout::Rgb, Layout::Rgb)?),
            _ => {
                let layout = if space == DataColorSpace::Gray { Layout::Gray } else { Layout::Rgb };
                let levels = (0..=T::FULL.level()).map(T::from_level);
                let greys: Vec<T> =
                    levels.flat_map(|it| std::iter::repeat_n(it, layout.channels())).collect();
                let mut colours = vec![[T::default(); 3]; 1 << T::BITS];
                transform(layout, Layout::Rgb)?
                    .transform(&greys, colours.as_flattened_mut())
                    .ok()?;
                Method::Greys(colours.iter().map(|&[_, green, _]| green).collect())
            }
        })
    }

    fn apply(self, mut pixmap: Pixmap<T>) -> Result<Picture> {
        let (height, width, channels) = (pixmap.height(), pixmap.width(), pixmap.channels());
        let (stride, work) = (width * channels, WORK * pixmap.samples().len());
        let has_failed = AtomicBool::new(false);
        let convert = |transform: &Transform<T>, source: &[T], target: &mut [T]| {
            if !matches!(contained(|| transform.transform(source, target)), Some(Ok(()))) {
                has_failed.store(true, Ordering::Relaxed);
            }
        };
        // Row by row, as the crate may round the last few pixels of a slice in another way.
        match self {
            Method::Greys(lights) => look_up(&lights, pixmap.samples_mut(), channels),
            Method::Colours(transform) => {
                threads::for_bands(pixmap.samples_mut(), stride, work, |_, band| {
                    let mut source = Vec::new();
                    for row in band.chunks_exact_mut(stride) {
                        row.clone_into(&mut source);
                        convert(&transform, &source, row);
                    }
                });
            }
            Method::Inks(transform) => {
                let mut mixed = Pixmap::zeroed(height, width, 3, pixmap.metadata.clone())?;
                threads::for_bands(mixed.samples_mut(), width * 3, work, |first, band| {
                    let sources = pixmap.raster().rows().skip(first);
                    for (row, source) in band.chunks_exact_mut(width * 3).zip(sources) {
                        convert(&transform, source, row);
                    }
                });
                pixmap = mixed;
            }
        }
        match has_failed.into_inner() {
            true => Err(Error::format("its colour profile fails on some of its colours")),
            false => Ok(pixmap.into()),
        }
    }
}

impl Method<u8> {
    /// Whether the profile is one of the many that describe sRGB, which differ in their rounding.
    fn changes_nothing(&self, channels: usize) -> Option<bool> {
        let are_close =
            |old: &[u8], new: &[u8]| old.iter().zip(new).all(|(a, b)| a.abs_diff(*b) <= 1);
        Some(match self {
            Method::Greys(lights) => are_close(&Vec::from_iter(0..=u8::MAX), lights),
            Method::Colours(transform) => {
                let lattice = (0..216).map(|at| [at / 36, at / 6 % 6, at % 6, 5].map(|it| it * 51));
                let colours = lattice.chain((0..=u8::MAX).map(|grey| [grey; 4]));
                let old: Vec<u8> = colours.flat_map(|it| it.into_iter().take(channels)).collect();
                let mut new = vec![0; old.len()];
                transform.transform(&old, &mut new).ok()?;
                are_close(&old, &new)
            }
            Method::Inks(_) => false,
        })
    }
}

/// Replaces the first channel of each pixel.
fn look_up<T: Sample>(table: &[T], samples: &mut [T], channels: usize) {
    threads::for_bands(samples, channels, samples.len(), |_, band| {
        band.iter_mut().step_by(channels).for_each(|it| *it = table[it.level() as usize]);
    });
}
