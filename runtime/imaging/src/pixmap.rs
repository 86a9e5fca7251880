//! The pixmap type: colour, alpha and 16-bit samples.

use crate::limits::{check_sides, copied, unfilled, zeroed};
use crate::machine::spares::Reusable;
use crate::{Error, Metadata, Picture, Raster, Result};
use std::fmt::Debug;
use std::ops::{BitXor, Not};

/// One channel of one pixel: a `u8` or a `u16`.
pub trait Sample:
    bytemuck::Pod
    + Ord
    + Debug
    + Send
    + Sync
    + Into<u32>
    + Into<f32>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    const BITS: u32;
    /// The brightest level, and full opacity.
    const FULL: Self;

    /// `level` must fit.
    fn from_level(level: u32) -> Self;

    fn into_picture(pixmap: Pixmap<Self>) -> Picture;

    #[inline(always)]
    fn level(self) -> u32 {
        self.into()
    }
}

impl Sample for u8 {
    const BITS: u32 = 8;
    const FULL: u8 = u8::MAX;

    #[inline(always)]
    fn from_level(level: u32) -> u8 {
        level as u8
    }

    fn into_picture(pixmap: Pixmap<u8>) -> Picture {
        Picture::Pixmap(pixmap)
    }
}

impl Sample for u16 {
    const BITS: u32 = 16;
    const FULL: u16 = u16::MAX;

    #[inline(always)]
    fn from_level(level: u32) -> u16 {
        level as u16
    }

    fn into_picture(pixmap: Pixmap<u16>) -> Picture {
        Picture::DeepPixmap(pixmap)
    }
}

/// An image that counts light, so that 0 is black. Its channels are grey, grey and alpha, RGB or
/// RGBA, and alpha is not premultiplied. They lie pixel after pixel and row after row, with no gaps,
/// and never move while the pixmap lives.
#[derive(Clone, Debug, PartialEq)]
pub struct Pixmap<T: Sample> {
    height: usize,
    width: usize,
    channels: usize,
    samples: Reusable<T>,
    pub metadata: Metadata,
}

pub(crate) fn check_shape(height: usize, width: usize, channels: usize) -> Result<()> {
    check_sides(height, width)?;
    match channels {
        1..=4 => Ok(()),
        _ => Err(Error::argument(format!("a pixmap has 1 to 4 channels, not {channels}"))),
    }
}

impl<T: Sample> Pixmap<T> {
    /// A white and opaque pixmap.
    pub fn new(height: usize, width: usize, channels: usize) -> Result<Pixmap<T>> {
        let mut pixmap = Pixmap::unfilled(height, width, channels, Metadata::default())?;
        pixmap.samples.fill(T::FULL);
        Ok(pixmap)
    }

    pub(crate) fn zeroed(
        height: usize,
        width: usize,
        channels: usize,
        metadata: Metadata,
    ) -> Result<Pixmap<T>> {
        check_shape(height, width, channels)?;
        let samples = Reusable(zeroed(height * width * channels)?);
        Ok(Pixmap { height, width, channels, samples, metadata })
    }

    /// One whose samples are anything, for a caller that sets them all.
    pub(crate) fn unfilled(
        height: usize,
        width: usize,
        channels: usize,
        metadata: Metadata,
    ) -> Result<Pixmap<T>> {
        check_shape(height, width, channels)?;
        let samples = Reusable(unfilled(height * width * channels)?);
        Ok(Pixmap { height, width, channels, samples, metadata })
    }

    pub fn from_samples(
        height: usize,
        width: usize,
        channels: usize,
        samples: Box<[T]>,
    ) -> Result<Pixmap<T>> {
        check_shape(height, width, channels)?;
        let (needed, given) = (height * width * channels, samples.len());
        if given != needed {
            return Err(Error::argument(format!(
                "a pixmap of {height} by {width} by {channels} has {needed} samples, not {given}"
            )));
        }
        Ok(Pixmap {
            height,
            width,
            channels,
            samples: Reusable(samples),
            metadata: Metadata::default(),
        })
    }

    /// Like `clone`, but running out of memory is an error.
    pub fn copy(&self) -> Result<Pixmap<T>> {
        Ok(Pixmap {
            samples: Reusable(copied(&self.samples)?),
            metadata: self.metadata.clone(),
            ..*self
        })
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn channels(&self) -> usize {
        self.channels
    }

    pub fn samples(&self) -> &[T] {
        &self.samples
    }

    pub fn samples_mut(&mut self) -> &mut [T] {
        &mut self.samples
    }

    pub fn raster(&self) -> Raster<'_, T> {
        let Pixmap { height, width, channels, .. } = *self;
        Raster { height, width, channels, samples: &self.samples, counts_ink: false }
    }
}
