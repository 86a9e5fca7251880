//! How a picture is to be written, and what its file is to say about it.

use crate::format::tiff::{Description, Text};
use crate::{Metadata, PictureRef};

/// For a page of a TIFF or PDF file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compression {
    None,
    Deflate,
    Lzw,
    Jpeg,
}

/// A format ignores what does not concern it, so that one set of options can serve any file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Of JPEG data, from 1 to 100.
    pub quality: Option<u8>,
    /// Whether JPEG data has one colour for two by two pixels. By default the quality decides.
    pub subsampling: Option<bool>,
    pub compression: Option<Compression>,
    /// The dots per inch of a picture that has none.
    pub resolution: Option<f64>,
    /// Whether a position on Earth may be written.
    pub position: bool,
    /// Whether to leave out all of the picture's own metadata.
    pub strip: bool,
    /// These replace the picture's own. An empty one removes it.
    pub texts: Vec<(Text, String)>,
}

impl Options {
    /// What the file is to say.
    pub(super) fn metadata(&self, picture: PictureRef) -> Metadata {
        let own = if self.strip { &Metadata::default() } else { picture.metadata() };
        let mut description = own.description().as_deref().cloned().unwrap_or_default();
        description = description.without_stale();
        if !self.position {
            description = description.without_position();
        }
        let replace =
            |old: Description, (which, text): &(Text, String)| old.with_text(*which, text);
        let [xres, yres] = self.dpi(own).unwrap_or_default();
        let description = self.texts.iter().fold(description, replace);
        Metadata::with_resolution(xres, yres).described(description.shared())
    }

    /// Across and down. If only one is known, pixels are taken to be square.
    pub(super) fn dpi(&self, own: &Metadata) -> Option<[f64; 2]> {
        let [xres, yres] = own.resolution();
        let either = xres.or(yres).or(self.resolution)?;
        Some([either, yres.unwrap_or(either)])
    }
}
