//! Writing pictures: their pixels in each format, and their metadata.

mod formats;
mod metadata;

use caper_imaging::Picture;
use caper_imaging::format::read::{self, Source};
use caper_imaging::format::write::{Format, Options, encode};

fn decoded(bytes: &[u8], page: usize) -> Picture {
    read::read(Source::Bytes(bytes.to_vec()), page, Default::default()).unwrap()
}

/// The picture as it comes back from a file.
fn by_way_of(format: Format, picture: &Picture, options: &Options) -> Picture {
    decoded(&encode(picture.view(), format, options).unwrap(), 0)
}

fn contains(bytes: &[u8], wanted: impl AsRef<[u8]>) -> bool {
    bytes.windows(wanted.as_ref().len()).any(|window| window == wanted.as_ref())
}
