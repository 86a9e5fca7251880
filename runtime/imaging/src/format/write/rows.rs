//! A picture's rows as the bytes that files hold, with no copy of them where none is needed.

use crate::machine::threads;
use crate::{Picture, PictureRef, Result};
use std::borrow::Cow;

const _: () = assert!(cfg!(target_endian = "little"), "TIFF gets 16-bit samples as they lie");

/// Calls `write` with the picture, converted if it has other channels or more than `depth` bits.
/// Alpha that is dropped is laid on white. A bitmap stays one only if `depth` is 1.
pub fn converted<T>(
    picture: PictureRef,
    channels: usize,
    depth: u32,
    write: impl FnOnce(PictureRef) -> Result<T>,
) -> Result<T> {
    let made: Picture = match (picture, channels, depth) {
        _ if (picture.channels(), picture.depth()) == (channels, depth) => return write(picture),
        (_, _, 1) => picture.to_bitmap()?.into(),
        (PictureRef::Bitmap(_), 1, 8) => picture.to_greymap()?.into(),
        (_, _, 8) => picture.to_pixmap::<u8>(channels)?.into(),
        _ => picture.to_pixmap::<u16>(channels)?.into(),
    };
    write(made.view())
}

/// The channels of a picture, not counting alpha.
pub fn colours(picture: PictureRef) -> usize {
    if picture.channels() < 3 { 1 } else { 3 }
}

/// Rows in which a bitmap or a greymap counts ink, and a 16-bit sample has its low byte first.
pub struct Rows<'a> {
    pub picture: PictureRef<'a>,
    pub bytes: Cow<'a, [u8]>,
    /// The bytes in a row.
    pub stride: usize,
}

impl<'a> Rows<'a> {
    pub fn of(picture: PictureRef<'a>) -> Result<Rows<'a>> {
        let bytes: Cow<[u8]> = match picture {
            PictureRef::Bitmap(bitmap) => bitmap.to_packed()?.into_vec().into(),
            PictureRef::Greymap(greymap) => greymap.levels().into(),
            PictureRef::Pixmap(pixmap) => pixmap.samples().into(),
            PictureRef::DeepPixmap(pixmap) => bytemuck::cast_slice(pixmap.samples()).into(),
        };
        Ok(Rows { picture, stride: bytes.len() / picture.height(), bytes })
    }

    pub fn counts_ink(&self) -> bool {
        matches!(self.picture, PictureRef::Bitmap(_) | PictureRef::Greymap(_))
    }

    /// The bytes in a pixel, rounded up.
    pub fn pixel_bytes(&self) -> usize {
        (self.picture.channels() * self.picture.depth() as usize).div_ceil(8)
    }

    /// Some of the bytes as PNG and Netpbm have them: counting light, and with the high byte first.
    pub fn in_light<'b>(&self, bytes: &'b [u8]) -> Cow<'b, [u8]> {
        match self.picture {
            PictureRef::Pixmap(_) => bytes.into(),
            PictureRef::DeepPixmap(_) => {
                bytes.as_chunks().0.iter().flat_map(|&[low, high]| [high, low]).collect()
            }
            _ => bytes.iter().map(|byte| !byte).collect(),
        }
    }

    /// The rows in a band, which is large enough to compress well, and small enough for the cache.
    pub fn band_height(&self) -> usize {
        const BAND_BYTES: usize = 256 << 10;
        (BAND_BYTES / self.stride).clamp(1, self.picture.height())
    }

    /// What `compress` makes of each band of `height` rows, on threads. It also gets the band's offset.
    pub fn compress_bands<T: Send>(
        &self,
        height: usize,
        compress: &(dyn Fn(usize, &[u8]) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        const WORK_PER_BYTE: usize = 32;
        let length = height * self.stride;
        let mut results: Vec<_> = self.bytes.chunks(length).map(|_| None).collect();
        let threads = threads::worthwhile(WORK_PER_BYTE * self.bytes.len()).min(results.len());
        let jobs = self.bytes.chunks(length).enumerate().zip(&mut results);
        threads::for_each(threads, jobs, |((index, band), result)| {
            *result = Some(compress(index * length, band));
        });
        results.into_iter().flatten().collect()
    }
}
