//! Moving and looking up bytes. Each has an AVX2 form that gives the same result.

use super::prefer_avx2;

/// Where the rows of a block of pixels start, counted in bytes.
#[derive(Clone, Copy)]
pub struct Rows {
    pub first: usize,
    pub step: isize,
}

impl Rows {
    pub fn every(stride: usize) -> Rows {
        Rows { first: 0, step: stride as isize }
    }

    /// Those of a whole picture, from the top or from the bottom.
    pub fn of(height: usize, stride: usize, backwards: bool) -> Rows {
        match backwards {
            true => Rows { first: (height - 1) * stride, step: -(stride as isize) },
            false => Rows::every(stride),
        }
    }

    /// Those from a row on, each from a byte on.
    #[inline(always)]
    pub fn at(self, row: usize, byte: usize) -> Rows {
        Rows { first: self.start(row) + byte, ..self }
    }

    #[inline(always)]
    pub fn start(self, row: usize) -> usize {
        self.first.wrapping_add_signed(row as isize * self.step)
    }
}

/// Makes the columns of a block of pixels of `SIZE` bytes, of a height and width, the rows of another.
pub fn transpose<const SIZE: usize>(
    source: (&[u8], Rows),
    (height, width): (usize, usize),
    target: (&mut [u8], Rows),
) {
    let size = (height, width);
    prefer_avx2!(if SIZE == 1 && height >= 32 && width >= 16 => transpose_bytes(source, size, target));
    prefer_avx2!(if (3..=4).contains(&SIZE) && height >= 8 && width >= 8
        => transpose_colours(source, SIZE, size, target));
    let ((source, from), (target, to)) = (source, target);
    for col in 0..width {
        let pixels = target[to.start(col)..][..height * SIZE].as_chunks_mut::<SIZE>().0;
        for (row, pixel) in pixels.iter_mut().enumerate() {
            pixel.copy_from_slice(&source[from.start(row) + col * SIZE..][..SIZE]);
        }
    }
}

/// Copies a row of pixels of `SIZE` bytes from last to first.
pub fn reverse<const SIZE: usize>(source: &[u8], target: &mut [u8]) {
    prefer_avx2!(if SIZE == 3 && source.len() >= 24 => reverse_triples(source, target));
    let pixels = source.as_chunks::<SIZE>().0.iter().rev();
    super::vectorized!(for (to, from) in target.as_chunks_mut().0.iter_mut().zip(pixels) {
        *to = *from;
    });
}

pub fn look_up(table: &[u8; 256], source: &[u8], target: &mut [u8]) {
    prefer_avx2!(if source.len() >= 128 => look_up(table, source, target));
    target.iter_mut().zip(source).for_each(|(to, &from)| *to = table[usize::from(from)]);
}

/// Sets a greymap's levels from pixels of 3 or 4 bytes, whose alpha it ignores.
pub fn levels_of_colours(pixels: &[u8], channels: usize, levels: &mut [u8]) {
    prefer_avx2!(if levels.len() >= 32 => levels_of_colours(pixels, channels, levels));
    for (level, pixel) in levels.iter_mut().zip(pixels.chunks_exact(channels)) {
        *level = crate::format::samples::level_of_rgb(pixel[0], pixel[1], pixel[2]);
    }
}
