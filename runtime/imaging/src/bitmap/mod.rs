//! The bitmap type: its storage, single pixels, and conversion to and from packed bytes.

mod components;
mod compose;
mod draw;
mod measure;
mod morphology;
mod resize;
mod rotate;
pub(crate) mod row;
mod skew;
mod words;

pub use components::Connectivity;

use self::words::Words;
use crate::limits::{check_sides, zeroed};
use crate::{Error, Metadata, Result};
use std::slice::{ChunksExact, ChunksExactMut};

const _: () = assert!(cfg!(target_endian = "little"), "rows are read both as words and as bytes");

/// A black and white image.
///
/// Each row is a whole number of 64-bit words. Column c is bit c % 64 of word c / 64, which is also
/// bit c % 8 of byte c / 8: the order in which the processor counts bits and gathers vector lanes.
/// Bits past the width are always 0. The words move only if the bitmap does.
#[derive(Clone, Debug, PartialEq)]
pub struct Bitmap {
    height: u32,
    width: u32,
    words: Words,
    pub metadata: Metadata,
}

impl Bitmap {
    /// An all-white bitmap.
    pub fn new(height: usize, width: usize) -> Result<Bitmap> {
        Bitmap::with_metadata(height, width, Metadata::default())
    }

    pub(crate) fn with_metadata(height: usize, width: usize, metadata: Metadata) -> Result<Bitmap> {
        check_sides(height, width)?;
        let words = Words::zeroed(height * width.div_ceil(64))?;
        Ok(Bitmap { height: height as u32, width: width as u32, words, metadata })
    }

    /// Like `clone`, but running out of memory is an error.
    pub fn copy(&self) -> Result<Bitmap> {
        Ok(Bitmap { words: self.words.copy()?, metadata: self.metadata.clone(), ..*self })
    }

    #[inline]
    pub fn height(&self) -> usize {
        self.height as usize
    }

    #[inline]
    pub fn width(&self) -> usize {
        self.width as usize
    }

    /// The words in a row.
    #[inline]
    pub fn stride(&self) -> usize {
        self.width().div_ceil(64)
    }

    /// The bytes in a row of the packed form.
    pub fn row_bytes(&self) -> usize {
        self.width().div_ceil(8)
    }

    /// Every row's words, for code that reads and writes pixels in place. It must keep the bits
    /// past the width 0.
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride()..][..self.stride()]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let stride = self.stride();
        &mut self.words[row * stride..][..stride]
    }

    #[inline]
    pub(crate) fn rows(&self) -> ChunksExact<'_, u64> {
        self.words.chunks_exact(self.stride())
    }

    #[inline]
    pub(crate) fn rows_mut(&mut self) -> ChunksExactMut<'_, u64> {
        let stride = self.stride();
        self.words.chunks_exact_mut(stride)
    }

    /// Whether the pixel is black. Panics outside the image.
    pub fn get(&self, row: usize, col: usize) -> bool {
        assert!(col < self.width());
        self.row(row)[col / 64] >> (col % 64) & 1 == 1
    }

    /// Panics outside the image.
    pub fn set(&mut self, row: usize, col: usize, black: bool) {
        assert!(col < self.width());
        let word = &mut self.row_mut(row)[col / 64];
        *word = *word & !(1 << (col % 64)) | u64::from(black) << (col % 64);
    }

    fn check_pixel(&self, row: usize, col: usize) -> Result<()> {
        if row < self.height() && col < self.width() {
            return Ok(());
        }
        Err(Error::argument(format!(
            "row {row}, column {col} is outside the image of {} by {}",
            self.height, self.width
        )))
    }

    /// Reads the packed form: rows of whole bytes, with the leftmost pixel in the top bit.
    pub fn from_packed(height: usize, width: usize, bytes: &[u8]) -> Result<Bitmap> {
        check_sides(height, width)?;
        let needed = height * width.div_ceil(8);
        if bytes.len() != needed {
            return Err(Error::argument(format!(
                "a bitmap of {height} by {width} takes {needed} bytes, not {}",
                bytes.len()
            )));
        }
        let mut bitmap = Bitmap::new(height, width)?;
        for (words, packed) in bitmap.rows_mut().zip(bytes.chunks_exact(width.div_ceil(8))) {
            row::unpack(packed, words, width);
        }
        Ok(bitmap)
    }

    pub fn to_packed(&self) -> Result<Box<[u8]>> {
        let mut bytes = zeroed(self.height() * self.row_bytes())?;
        for (words, packed) in self.rows().zip(bytes.chunks_exact_mut(self.row_bytes())) {
            row::pack(words, packed);
        }
        Ok(bytes)
    }
}
