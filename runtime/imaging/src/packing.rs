//! A whole picture as bytes, for another process that runs the same executable.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{Bitmap, Error, Greymap, Metadata, Picture, PictureRef, Pixmap, Result};

/// The depth, the channels of a pixmap or else 0, the height, the width, and the metadata's length.
type Header = [usize; 5];

impl PictureRef<'_> {
    pub fn pack(self, bytes: &mut Vec<u8>) {
        let metadata = self.metadata().to_bytes();
        let is_pixmap = matches!(self, PictureRef::Pixmap(_) | PictureRef::DeepPixmap(_));
        let channels = if is_pixmap { self.channels() } else { 0 };
        let header: Header =
            [self.depth() as usize, channels, self.height(), self.width(), metadata.len()];
        bytes.extend(cast_slice(&header));
        bytes.extend(metadata);
        match self {
            PictureRef::Bitmap(bitmap) => {
                bitmap.rows().for_each(|row| bytes.extend(cast_slice(row)))
            }
            PictureRef::Greymap(greymap) => bytes.extend(greymap.levels()),
            PictureRef::Pixmap(pixmap) => bytes.extend(pixmap.samples()),
            PictureRef::DeepPixmap(pixmap) => bytes.extend(cast_slice(pixmap.samples())),
        }
    }
}

impl Picture {
    /// Panics unless [`PictureRef::pack`] made the bytes.
    pub fn unpack(bytes: &[u8]) -> Result<Picture> {
        let (header, rest) = bytes.split_at(size_of::<Header>());
        let [depth, channels, height, width, length]: Header = bytemuck::pod_read_unaligned(header);
        let (metadata, pixels) = rest.split_at(length);
        let metadata =
            Metadata::from_bytes(metadata).ok_or(Error::argument("its metadata is damaged"))?;
        let mut picture: Picture = match (depth, channels) {
            (1, _) => Bitmap::with_metadata(height, width, metadata)?.into(),
            (_, 0) => Greymap::with_metadata(height, width, metadata)?.into(),
            (8, _) => Pixmap::<u8>::zeroed(height, width, channels, metadata)?.into(),
            _ => Pixmap::<u16>::zeroed(height, width, channels, metadata)?.into(),
        };
        match &mut picture {
            Picture::Bitmap(bitmap) => cast_slice_mut(bitmap.words_mut()),
            Picture::Greymap(greymap) => greymap.levels_mut(),
            Picture::Pixmap(pixmap) => pixmap.samples_mut(),
            Picture::DeepPixmap(pixmap) => cast_slice_mut(pixmap.samples_mut()),
        }
        .copy_from_slice(pixels);
        Ok(picture)
    }
}
