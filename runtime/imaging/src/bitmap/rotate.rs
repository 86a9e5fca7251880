//! Rotating bitmaps: quarter turns by transposing blocks of 64 by 64 pixels, and any other angle by
//! three shears (Paeth, "A Fast Algorithm for General Raster Rotation"), which move whole words and
//! neither lose nor repeat a pixel.

use super::{Bitmap, row};
use crate::geometry::Orientation;
use crate::machine::vectorized;
use crate::{Error, Result};

/// Swaps the two off-diagonal squares of side `SIDE` within each square of twice that side.
#[inline(always)]
fn swap_corners<const SIDE: usize>(block: &mut [u64; 64]) {
    let left_columns = u64::MAX / ((1 << SIDE) + 1);
    for square in block.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = square.split_at_mut(SIDE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let difference = (*upper >> SIDE ^ *lower) & left_columns;
            *upper ^= difference << SIDE;
            *lower ^= difference;
        }
    }
}

#[inline(always)]
fn transpose(block: &mut [u64; 64]) {
    swap_corners::<32>(block);
    swap_corners::<16>(block);
    swap_corners::<8>(block);
    swap_corners::<4>(block);
    swap_corners::<2>(block);
    swap_corners::<1>(block);
}

/// How far a shear moves line `index` of `count`, whose middle stays put.
fn displacement(slope: f64, index: usize, count: usize) -> i64 {
    (slope * (index as f64 - (count - 1) as f64 / 2.0)).round() as i64
}

impl Bitmap {
    pub fn rotate_left(&self) -> Result<Bitmap> {
        self.transposed::<false, true>()
    }

    pub fn rotate_right(&self) -> Result<Bitmap> {
        self.transposed::<true, false>()
    }

    pub(crate) fn upright(self, orientation: Orientation) -> Result<Bitmap> {
        if orientation == Orientation::default() {
            return Ok(self);
        }
        let turned = match (orientation.reverse_rows, orientation.reverse_columns) {
            (false, false) => self.transposed::<false, false>(),
            (false, true) => self.rotate_left(),
            (true, false) => self.rotate_right(),
            (true, true) => self.transposed::<true, true>(),
        }?;
        if orientation.transpose { Ok(turned) } else { turned.transposed::<false, false>() }
    }

    /// Makes the rows columns, after reversing the order of either.
    fn transposed<const REVERSE_ROWS: bool, const REVERSE_COLUMNS: bool>(&self) -> Result<Bitmap> {
        let (height, width) = (self.height(), self.width());
        let source_row = |row: usize| if REVERSE_ROWS { height - 1 - row } else { row };
        let target_row = |col: usize| if REVERSE_COLUMNS { width - 1 - col } else { col };
        let mut result =
            Bitmap::with_metadata(self.width(), self.height(), self.metadata.turned())?;
        let (stride, result_stride) = (self.stride(), result.stride());
        let (source, target) = (&self.words[..], &mut result.words[..]);
        vectorized!(for down in 0..result_stride {
            for across in 0..stride {
                let mut block = [0; 64];
                let mut any_black = 0;
                for (word, row) in block.iter_mut().zip(down * 64..self.height()) {
                    *word = source[source_row(row) * stride + across];
                    any_black |= *word;
                }
                if any_black != 0 {
                    transpose(&mut block);
                    for (&word, col) in block.iter().zip(across * 64..self.width()) {
                        target[target_row(col) * result_stride + down] = word;
                    }
                }
            }
        });
        Ok(result)
    }

    /// Turns the picture anticlockwise about its centre, in a frame of the same size. The angle is
    /// that on paper, where the pixels need not be square.
    pub fn rotate(&self, degrees: f64) -> Result<Bitmap> {
        if !degrees.is_finite() {
            return Err(Error::argument(format!("an angle must be finite, not {degrees}")));
        }
        let degrees = degrees % 360.0;
        let quarters = (degrees / 90.0).round();
        let turned = match (quarters as i32).rem_euclid(4) {
            0 => self,
            1 => &self.rotate_left()?,
            2 => &self.rotate_left()?.rotate_left()?,
            _ => &self.rotate_right()?,
        };
        let angle = (degrees - 90.0 * quarters).to_radians();
        let aspect = turned.metadata.pixel_aspect();
        let slope = (angle / 2.0).tan() * aspect;
        let margin = displacement(slope.abs(), 0, turned.height()).unsigned_abs() as usize;
        let mut result = turned
            .shear_rows(slope, turned.width() + 2 * margin)?
            .shear_columns(-angle.sin() / aspect, self.height())?
            .shear_rows(slope, self.width())?;
        result.metadata = turned.metadata.clone();
        Ok(result)
    }

    /// Slides rows to the right in proportion to their depth, into a centred frame of `width`.
    fn shear_rows(&self, slope: f64, width: usize) -> Result<Bitmap> {
        let mut result = Bitmap::new(self.height(), width)?;
        let centring = (width as i64 - self.width() as i64) / 2;
        for (index, (target, source)) in result.rows_mut().zip(self.rows()).enumerate() {
            let col = centring + displacement(slope, index, self.height());
            row::merge(target, source, col, |_, new| new);
            row::clear_padding(target, width);
        }
        Ok(result)
    }

    /// Slides columns down in proportion to their position, into a centred frame of `height`.
    fn shear_columns(&self, slope: f64, height: usize) -> Result<Bitmap> {
        let mut result = Bitmap::new(height, self.width())?;
        let centring = (height as i64 - self.height() as i64) / 2;
        // The columns of one word that slide equally far: the word, how far, and their mask.
        let mut strips: Vec<(usize, i64, u64)> = Vec::new();
        for col in 0..self.width() {
            let drop = centring + displacement(slope, col, self.width());
            match strips.last_mut() {
                Some(strip) if (strip.0, strip.1) == (col / 64, drop) => strip.2 |= 1 << (col % 64),
                _ => strips.push((col / 64, drop, 1 << (col % 64))),
            }
        }
        let source = &self.words[..];
        for (at, target) in (0..).zip(result.rows_mut()) {
            for &(word, drop, mask) in &strips {
                if (0..self.height() as i64).contains(&(at - drop)) {
                    target[word] |= source[(at - drop) as usize * self.stride() + word] & mask;
                }
            }
        }
        Ok(result)
    }
}
