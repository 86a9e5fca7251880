//! A picture's samples as bytes, and its channels as pictures of their own.

use super::check_same_size;
use crate::limits::{check_sides, zeroed};
use crate::pixmap::check_shape;
use crate::{Error, Greymap, Picture, PictureRef, Pixmap, Result, Sample};
use std::borrow::Cow;

impl<'a> PictureRef<'a> {
    /// A bitmap is packed, and a 16-bit sample has its low byte first.
    pub fn to_bytes(self) -> Result<Cow<'a, [u8]>> {
        Ok(match self {
            PictureRef::Bitmap(bitmap) => bitmap.to_packed()?.into_vec().into(),
            PictureRef::Greymap(greymap) => greymap.levels().into(),
            PictureRef::Pixmap(pixmap) => pixmap.samples().into(),
            PictureRef::DeepPixmap(pixmap) => bytemuck::cast_slice(pixmap.samples()).into(),
        })
    }

    /// A picture of this kind for each channel.
    pub fn split(self) -> Result<Vec<Picture>> {
        match self {
            PictureRef::Pixmap(pixmap) => split(pixmap),
            PictureRef::DeepPixmap(pixmap) => split(pixmap),
            _ => Ok(vec![self.copy()?]),
        }
    }
}

fn check_length(needed: usize, bytes: &[u8]) -> Result<()> {
    match bytes.len() {
        given if given == needed => Ok(()),
        given => Err(Error::argument(format!("the picture takes {needed} bytes, not {given}"))),
    }
}

impl Greymap {
    pub fn from_bytes(height: usize, width: usize, bytes: &[u8]) -> Result<Greymap> {
        check_sides(height, width)?;
        check_length(height * width, bytes)?;
        let mut greymap = Greymap::new(height, width)?;
        greymap.levels_mut().copy_from_slice(bytes);
        Ok(greymap)
    }
}

impl<T: Sample> Pixmap<T> {
    pub fn from_bytes(height: usize, width: usize, channels: usize, bytes: &[u8]) -> Result<Self> {
        check_shape(height, width, channels)?;
        check_length(height * width * channels * size_of::<T>(), bytes)?;
        let mut samples = zeroed::<T>(height * width * channels)?;
        bytemuck::cast_slice_mut(&mut samples).copy_from_slice(bytes);
        Pixmap::from_samples(height, width, channels, samples)
    }
}

fn split<T: Sample>(pixmap: &Pixmap<T>) -> Result<Vec<Picture>> {
    let one = |channel: usize| {
        let mut part = Pixmap::zeroed(pixmap.height(), pixmap.width(), 1, pixmap.metadata.clone())?;
        let pixels = pixmap.samples().chunks_exact(pixmap.channels());
        part.samples_mut().iter_mut().zip(pixels).for_each(|(to, pixel)| *to = pixel[channel]);
        Ok(part.into())
    };
    (0..pixmap.channels()).map(one).collect()
}

/// A pixmap whose channels are the brightness of each picture, as deep as the deepest of them.
pub fn merge(channels: &[PictureRef]) -> Result<Picture> {
    check_shape(1, 1, channels.len())?;
    for &channel in channels {
        check_same_size(channels[0], channel)?;
        if let count @ 2.. = channel.channels() {
            return Err(Error::argument(format!("a part must have 1 channel, not {count}")));
        }
    }
    match channels.iter().any(|channel| channel.depth() == 16) {
        true => interleave::<u16>(channels),
        false => interleave::<u8>(channels),
    }
}

fn interleave<T: Sample>(channels: &[PictureRef]) -> Result<Picture> {
    let (first, count) = (channels[0], channels.len());
    let mut whole = Pixmap::zeroed(first.height(), first.width(), count, first.metadata().clone())?;
    for (index, channel) in channels.iter().enumerate() {
        let part = channel.to_pixmap::<T>(1)?;
        let pixels = whole.samples_mut().chunks_exact_mut(count);
        pixels.zip(part.samples()).for_each(|(pixel, &level)| pixel[index] = level);
    }
    Ok(whole.into())
}
