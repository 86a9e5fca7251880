//! What a decoder gives: the pixels as the file holds them, and what the file says about them. And
//! the steps from there to the picture that a program gets.

use super::full_colour::mix_inks;
use super::kind::Kind;
use super::profile::Conversion;
use super::read::Options;
use super::tiff::Description;
use crate::geometry::Orientation;
use crate::{Metadata, Picture, Result};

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

/// The same without the pixels. Its size has not been checked against any limit.
#[derive(Clone)]
pub(crate) struct Header {
    pub height: usize,
    pub width: usize,
    pub kind: Kind,
    pub metadata: Metadata,
    pub orientation: Orientation,
    pub exif: Option<Vec<u8>>,
    pub profile: Option<Vec<u8>>,
    pub is_cmyk: bool,
}

impl From<Picture> for Stored {
    fn from(picture: Picture) -> Stored {
        let orientation = Orientation::default();
        Stored { picture, orientation, exif: None, profile: None, is_cmyk: false, flaw: None }
    }
}

impl Header {
    pub fn new((height, width): (usize, usize), kind: Kind) -> Header {
        Header {
            height,
            width,
            kind,
            metadata: Metadata::default(),
            orientation: Orientation::default(),
            exif: None,
            profile: None,
            is_cmyk: false,
        }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.height, self.width)
    }

    pub fn with(self, mut picture: Picture) -> Stored {
        let Header { metadata, orientation, exif, profile, is_cmyk, .. } = self;
        *picture.metadata_mut() = metadata;
        Stored { picture, orientation, exif, profile, is_cmyk, flaw: None }
    }
}

/// Adds what Exif data says. Where the format has said something too, that counts.
pub(crate) fn add_exif(exif: &[u8], metadata: &mut Metadata, orientation: &mut Orientation) {
    let exif = super::exif::read(exif);
    if *orientation == Orientation::default() {
        *orientation = exif.orientation;
    }
    // JFIF has only whole numbers, so Exif's count where they round to the same.
    let agrees = |own: Option<f64>, exact: f64| own.is_none_or(|own| own == exact.round());
    let [xres, yres] = metadata.resolution();
    if let Some(dpi) = exif.dpi.filter(|dpi| agrees(xres, dpi[0]) && agrees(yres, dpi[1])) {
        metadata.set_dpi(dpi);
    }
    let description = Description::merged(metadata.description(), exif.description);
    *metadata = metadata.clone().described(description);
}

impl Stored {
    /// The picture as a program gets it. `warn` is told of any flaws, in one line.
    pub fn finish(self, options: Options, warn: &dyn Fn(&str)) -> Result<Picture> {
        let Stored { mut picture, mut orientation, exif, profile, is_cmyk, flaw } = self;
        if let Some(exif) = exif {
            add_exif(&exif, picture.metadata_mut(), &mut orientation);
        }
        let mut flaws = Vec::from_iter(flaw);
        let usable = profile.filter(|_| options.srgb).and_then(|profile| {
            let conversion = Conversion::new(&profile, picture.view(), is_cmyk);
            conversion.inspect_err(|&flaw| flaws.push(flaw.into())).ok()
        });
        picture = match usable {
            Some(conversion) => conversion.apply(picture)?,
            None if is_cmyk => mix_inks(picture)?,
            None => picture,
        };
        if !flaws.is_empty() {
            warn(&flaws.join("; "));
        }
        if options.upright { picture.upright(orientation) } else { Ok(picture) }
    }
}
