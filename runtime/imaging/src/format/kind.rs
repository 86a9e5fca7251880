//! The kind of picture that a file's pixels become, and a way to fill one that is the same for each.

use crate::limits::claimed_size;
use crate::{Greymap, Metadata, Picture, Pixmap, Result, Sample};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Bitmap,
    Greymap,
    Pixmap { channels: usize, is_deep: bool },
}

impl Kind {
    /// For samples of 16 bits if `is_deep`, and otherwise of 8.
    pub(crate) fn of(channels: usize, is_deep: bool) -> Kind {
        if channels == 1 && !is_deep { Kind::Greymap } else { Kind::Pixmap { channels, is_deep } }
    }

    pub fn channels(self) -> usize {
        match self {
            Kind::Bitmap | Kind::Greymap => 1,
            Kind::Pixmap { channels, .. } => channels,
        }
    }

    /// The bits in a sample.
    pub fn depth(self) -> usize {
        match self {
            Kind::Bitmap => 1,
            Kind::Pixmap { is_deep: true, .. } => 16,
            _ => 8,
        }
    }

    /// In what `build` gives to be filled.
    pub(crate) fn pixel_bytes(self) -> usize {
        self.channels() * self.depth().div_ceil(8)
    }

    /// A picture of the size that a file claims, whose bytes `fill` has set. A bitmap is filled as a
    /// greymap is, and 16-bit samples are in the machine's byte order.
    pub(crate) fn build(
        self,
        (height, width): (usize, usize),
        fill: &mut dyn FnMut(&mut [u8]) -> Result<()>,
    ) -> Result<Picture> {
        fn filled<T: Sample>(
            mut pixmap: Pixmap<T>,
            fill: &mut dyn FnMut(&mut [u8]) -> Result<()>,
        ) -> Result<Picture> {
            fill(bytemuck::cast_slice_mut(pixmap.samples_mut()))?;
            Ok(pixmap.into())
        }
        claimed_size(height as u64, width as u64)?;
        let Kind::Pixmap { channels, is_deep } = self else {
            let mut greymap = Greymap::new(height, width)?;
            fill(greymap.levels_mut())?;
            return match self {
                Kind::Bitmap => greymap.threshold(128).map(Picture::from),
                _ => Ok(greymap.into()),
            };
        };
        match is_deep {
            false => {
                filled::<u8>(Pixmap::zeroed(height, width, channels, Metadata::default())?, fill)
            }
            true => {
                filled::<u16>(Pixmap::zeroed(height, width, channels, Metadata::default())?, fill)
            }
        }
    }
}
