//! Turning a file's rows of grey, indexed or colour samples into greymap levels.

use super::colour_spaces::{Lab, YCbCr};
use super::palette::Palette;
use crate::machine::vectorized;

pub enum Colour {
    Grey {
        zero_is_white: bool,
        /// The level of each value of a sample of up to 8 bits, or of the high byte of a wider one.
        levels: Box<[u8; 256]>,
    },
    Palette(Palette),
    Rgb,
    Cmyk,
    YCbCr(Box<YCbCr>),
    Lab(Box<Lab>),
}

pub enum Transparency {
    Opaque,
    /// The sample after the colour's is alpha.
    Alpha {
        premultiplied: bool,
    },
    /// Pixels with exactly these bytes are transparent.
    Key(Vec<u8>),
}

/// How a row holds its pixels: top bit first, and 16-bit samples with the high byte first.
pub struct PixelFormat {
    /// Bits in a sample: 1, 2 or 4 for a pixel of one sample, or 8 or 16.
    pub depth: usize,
    pub samples: usize,
    pub colour: Colour,
    pub transparency: Transparency,
}

#[inline(always)]
pub fn level_of_rgb(red: u8, green: u8, blue: u8) -> u8 {
    let luma = (299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue) + 500) / 1000;
    255 - luma as u8
}

/// `level` drawn on white.
pub fn faded(level: u8, alpha: u8) -> u8 {
    ((u32::from(level) * u32::from(alpha) + 127) / 255) as u8
}

impl Colour {
    pub fn grey(depth: usize, zero_is_white: bool) -> Colour {
        let step = 255 / ((1 << depth.min(8)) - 1);
        let scaled = |value: usize| (value * step) as u8;
        let level = |value| if zero_is_white { scaled(value) } else { !scaled(value) };
        Colour::Grey { zero_is_white, levels: Box::new(std::array::from_fn(level)) }
    }

    pub fn samples(&self) -> usize {
        match self {
            Colour::Grey { .. } | Colour::Palette(_) => 1,
            Colour::Rgb | Colour::YCbCr(_) | Colour::Lab(_) => 3,
            Colour::Cmyk => 4,
        }
    }
}

impl PixelFormat {
    /// The levels of a 0 and a 1, if a pixel is one bit.
    pub fn two_levels(&self) -> Option<[u8; 2]> {
        match &self.colour {
            Colour::Grey { levels, .. } if self.depth == 1 => levels.first_chunk().copied(),
            Colour::Palette(palette) if self.depth == 1 => palette.levels.first_chunk().copied(),
            _ => None,
        }
    }

    pub fn to_levels(&self, row: &[u8], levels: &mut [u8]) {
        match &self.colour {
            Colour::Grey { levels: table, .. } => self.levels_by_table(table, row, levels),
            Colour::Palette(palette) => match palette.levels[..].try_into() {
                Ok(table) => self.levels_by_table(table, row, levels),
                Err(_) => self.convert(row, levels, |pixel| palette.levels[self.index(pixel)]),
            },
            Colour::Rgb if self.is_three_bytes() => convert_triples(row, levels, |rgb| rgb),
            Colour::Rgb => self.convert_colours(row, levels, |rgb| rgb),
            Colour::YCbCr(space) => match space.full_scale().filter(|_| self.is_three_bytes()) {
                Some(to_rgb) => convert_triples(row, levels, to_rgb),
                None => self.convert_colours(row, levels, |pixel| space.to_rgb(pixel)),
            },
            Colour::Lab(space) => self.convert_colours(row, levels, |pixel| space.to_rgb(pixel)),
            Colour::Cmyk => self.convert(row, levels, |pixel| {
                let light = |ink| faded(!self.sample(pixel, ink), !self.sample(pixel, 3));
                level_of_rgb(light(0), light(1), light(2))
            }),
        }
    }

    fn levels_by_table(&self, table: &[u8; 256], row: &[u8], levels: &mut [u8]) {
        if self.depth >= 8 {
            return self.convert(row, levels, |pixel| table[usize::from(pixel[0])]);
        }
        for (group, &byte) in levels.chunks_mut(8 / self.depth).zip(row) {
            for (index, level) in group.iter_mut().enumerate() {
                *level = table[usize::from(byte << (index * self.depth) >> (8 - self.depth))];
            }
        }
    }

    /// The whole of a pixel's first sample, of 8 or 16 bits.
    pub(super) fn index(&self, pixel: &[u8]) -> usize {
        pixel[..self.depth / 8].iter().fold(0, |index, &byte| index << 8 | usize::from(byte))
    }

    pub(super) fn is_three_bytes(&self) -> bool {
        matches!((self.depth, self.samples, &self.transparency), (8, 3, Transparency::Opaque))
    }

    /// The high byte of a sample.
    pub(super) fn sample(&self, pixel: &[u8], index: usize) -> u8 {
        pixel[index * (self.depth / 8)]
    }

    fn convert_colours(&self, row: &[u8], levels: &mut [u8], to_rgb: impl Fn([u8; 3]) -> [u8; 3]) {
        self.convert(row, levels, |pixel| {
            let sample = |index| self.sample(pixel, index);
            let [red, green, blue] = to_rgb([sample(0), sample(1), sample(2)]);
            level_of_rgb(red, green, blue)
        });
    }

    fn convert(&self, row: &[u8], levels: &mut [u8], opaque_level: impl Fn(&[u8]) -> u8) {
        let pixels = levels.iter_mut().zip(row.chunks_exact(self.samples * self.depth / 8));
        let alpha = |pixel| self.sample(pixel, self.colour.samples());
        match &self.transparency {
            Transparency::Opaque => pixels.for_each(|(level, pixel)| *level = opaque_level(pixel)),
            Transparency::Key(key) => pixels.for_each(|(level, pixel)| {
                *level = if pixel == key { 0 } else { opaque_level(pixel) };
            }),
            Transparency::Alpha { premultiplied: false } => {
                pixels.for_each(|(level, pixel)| *level = faded(opaque_level(pixel), alpha(pixel)));
            }
            Transparency::Alpha { premultiplied: true } => pixels.for_each(|(level, pixel)| {
                *level = opaque_level(pixel).saturating_sub(!alpha(pixel));
            }),
        }
    }
}

/// Nearly every colour scan has such pixels.
fn convert_triples(row: &[u8], levels: &mut [u8], to_rgb: impl Fn([u8; 3]) -> [u8; 3] + Copy) {
    vectorized!({
        // A copy stays in registers, where no store of a level could change it.
        let own_to_rgb = to_rgb;
        for (level, &[a, b, c]) in levels.iter_mut().zip(row.as_chunks().0) {
            let [red, green, blue] = own_to_rgb([a, b, c]);
            *level = level_of_rgb(red, green, blue);
        }
    });
}
