//! What a decoder gives: the pixels as the file holds them, and what the file says about them.

use super::read::Options;
use crate::geometry::Orientation;
use crate::{Picture, Result};

pub(crate) struct Stored {
    /// Its metadata has whatever the format says outside `exif`.
    pub picture: Picture,
    /// What the format says outside `exif`.
    pub orientation: Orientation,
    /// From the byte-order mark on.
    pub exif: Option<Vec<u8>>,
    /// An ICC profile.
    pub profile: Option<Vec<u8>>,
    /// The picture's four channels are amounts of cyan, magenta, yellow and black ink.
    pub is_cmyk: bool,
    /// What was missing or had to be guessed.
    pub flaw: Option<String>,
}

impl From<Picture> for Stored {
    fn from(picture: Picture) -> Stored {
        let orientation = Orientation::default();
        Stored { picture, orientation, exif: None, profile: None, is_cmyk: false, flaw: None }
    }
}

impl Stored {
    /// The picture as a program gets it. `warn` is told of any flaws, in one line.
    pub fn finish(self, options: Options, warn: &dyn Fn(&str)) -> Result<Picture> {
        self.flaw.inspect(|flaw| warn(flaw));
        if options.upright { self.picture.upright(self.orientation) } else { Ok(self.picture) }
    }
}
