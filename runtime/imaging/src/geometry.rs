//! What bitmaps and greymaps share: orientations, rectangular regions and windows.

use crate::{Error, Result};

/// What makes a stored image upright: reversing its order of rows or of columns, and then making its
/// rows the columns.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Orientation {
    pub reverse_rows: bool,
    pub reverse_columns: bool,
    pub transpose: bool,
}

impl Orientation {
    /// By its number in TIFF and Exif, from 1 to 8. Any other is upright.
    pub fn numbered(number: u64) -> Orientation {
        Orientation {
            reverse_rows: matches!(number, 3 | 4 | 6 | 7),
            reverse_columns: matches!(number, 2 | 3 | 7 | 8),
            transpose: matches!(number, 5..=8),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub row: usize,
    pub col: usize,
    pub height: usize,
    pub width: usize,
}

impl Region {
    pub(crate) fn check_inside(self, image_height: usize, image_width: usize) -> Result<()> {
        let Region { row, col, height, width } = self;
        if row.saturating_add(height) <= image_height && col.saturating_add(width) <= image_width {
            return Ok(());
        }
        Err(Error::argument(format!(
            "a region of {height} by {width} at row {row}, column {col} \
             reaches outside the image of {image_height} by {image_width}"
        )))
    }
}

/// How far a window of `size` pixels reaches to each side of its centre.
pub(crate) fn window_radius(size: usize) -> Result<usize> {
    match size % 2 {
        1 => Ok(size / 2),
        _ => Err(Error::argument(format!("the size must be positive and odd, not {size}"))),
    }
}
