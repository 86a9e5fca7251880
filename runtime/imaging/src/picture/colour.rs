//! A colour that a caller names, such as a background's, before it is fitted to a picture.

use crate::{Error, PictureRef, Raster, Result, Sample};

/// Levels count as the picture's own do. A bitmap's count as a greymap's.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Colour {
    /// White, and transparent if the picture has alpha.
    #[default]
    Blank,
    /// Black and opaque.
    Black,
    /// One level for all the colour channels, or one for each, or one for each and then alpha. It is
    /// opaque unless alpha is given.
    Levels(Vec<u32>),
}

impl Colour {
    /// The samples of one pixel of `picture`, and then any others, to make four.
    pub fn pixel<T: Sample>(&self, picture: Raster<T>) -> Result<[T; 4]> {
        let levels = self.levels(picture.channels, T::FULL.level(), picture.counts_ink)?;
        Ok(levels.map(T::from_level))
    }

    /// Whether it suits a picture.
    pub(crate) fn check(&self, picture: PictureRef) -> Result<()> {
        self.levels(picture.channels(), (1 << picture.depth().max(8)) - 1, false).map(drop)
    }

    fn levels(&self, channels: usize, full: u32, counts_ink: bool) -> Result<[u32; 4]> {
        let colours = if channels < 3 { 1 } else { 3 };
        let white = if counts_ink { 0 } else { full };
        let mut pixel = [full; 4];
        match self {
            Colour::Blank => (pixel, pixel[colours]) = ([white; 4], 0),
            Colour::Black => pixel[..colours].fill(full - white),
            Colour::Levels(levels) => match levels[..] {
                [level] => pixel[..colours].fill(level),
                _ if [colours, channels].contains(&levels.len()) => {
                    pixel[..levels.len()].copy_from_slice(levels);
                }
                _ => {
                    return Err(Error::argument(format!(
                        "a colour has one level for each channel, which is {channels}, not {}",
                        levels.len()
                    )));
                }
            },
        }
        match pixel.iter().find(|&&level| level > full) {
            Some(level) => {
                Err(Error::argument(format!("a colour's level is at most {full}, not {level}")))
            }
            None => Ok(pixel),
        }
    }
}
