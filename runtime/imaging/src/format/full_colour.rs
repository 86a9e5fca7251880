//! Turning a file's rows of samples into those of the kind of picture that loses none of their colour,
//! alpha or depth. Four inks stay inks, so that a profile can say what colours they make.

use super::kind::Kind;
use super::palette::{Palette, index_in};
use super::samples::{Colour, PixelFormat, Transparency};
use crate::machine::{threads, vectorized};
use crate::{Picture, Pixmap, Result, Sample};

impl PixelFormat {
    pub fn kind(&self) -> Kind {
        let alpha = usize::from(!matches!(self.transparency, Transparency::Opaque));
        let is_deep = self.depth == 16;
        match &self.colour {
            Colour::Grey { .. } if self.depth == 1 => Kind::Bitmap,
            Colour::Grey { .. } => Kind::of(1 + alpha, is_deep),
            Colour::Palette(palette) if self.depth == 1 => palette.kind,
            Colour::Palette(palette) => Kind::of(palette.kind.channels() + alpha, false),
            Colour::Rgb => Kind::of(3 + alpha, is_deep),
            Colour::Cmyk => Kind::of(4, is_deep),
            Colour::YCbCr(_) | Colour::Lab(_) => Kind::of(3 + alpha, false),
        }
    }

    /// A pixmap has no room for alpha beside four inks, so such pixels become RGBA at once.
    pub fn keeps_inks(&self) -> bool {
        matches!((&self.colour, &self.transparency), (Colour::Cmyk, Transparency::Opaque))
    }

    /// Whether the rows have the picture's own layout, so that `settle` can convert them in place.
    pub fn is_in_place(&self) -> bool {
        let is_plain = matches!(
            (&self.colour, &self.transparency),
            (Colour::Grey { .. } | Colour::Rgb | Colour::Cmyk, Transparency::Opaque)
                | (
                    Colour::Grey { zero_is_white: false, .. } | Colour::Rgb,
                    Transparency::Alpha { premultiplied: false }
                )
        );
        is_plain && self.depth >= 8 && self.samples == self.kind().channels()
    }

    pub fn settle(&self, bytes: &mut [u8]) {
        let counts_ink = matches!(self.colour, Colour::Grey { zero_is_white: true, .. });
        if counts_ink != (self.kind() == Kind::Greymap) {
            vectorized!(bytes.iter_mut().for_each(|byte| *byte = !*byte));
        }
        if self.depth == 16 {
            let samples = bytes.as_chunks_mut().0.iter_mut();
            vectorized!(samples.for_each(|it| *it = u16::from_be_bytes(*it).to_ne_bytes()));
        }
    }

    /// Fills `target`, which is part of a row of what `kind().build` gives.
    pub fn to_picture(&self, row: &[u8], target: &mut [u8]) {
        if self.is_in_place() {
            target.copy_from_slice(&row[..target.len()]);
            return self.settle(target);
        }
        let Kind::Pixmap { channels, is_deep } = self.kind() else {
            return self.to_levels(row, target);
        };
        match &self.colour {
            Colour::Palette(palette) if self.samples == 1 && self.depth <= 8 => match channels {
                2 => self.look_up(palette, row, target, |[grey, _, _, alpha]| [grey, alpha]),
                3 => self.look_up(palette, row, target, |[red, green, blue, _]| [red, green, blue]),
                _ => self.look_up(palette, row, target, |colour| colour),
            },
            Colour::YCbCr(space) if self.is_three_bytes() => {
                let pixels = target.as_chunks_mut().0.iter_mut().zip(row.as_chunks().0);
                match space.full_scale() {
                    Some(to_rgb) => vectorized!(pixels.for_each(|(rgb, &it)| *rgb = to_rgb(it))),
                    None => pixels.for_each(|(rgb, &pixel)| *rgb = space.to_rgb(pixel)),
                }
            }
            _ => self.pixel_by_pixel(row, target, channels, is_deep),
        }
    }

    fn look_up<const N: usize>(
        &self,
        palette: &Palette,
        row: &[u8],
        target: &mut [u8],
        channels: impl Fn([u8; 4]) -> [u8; N],
    ) {
        for (col, pixel) in target.as_chunks_mut().0.iter_mut().enumerate() {
            *pixel = channels(palette.colours[usize::from(index_in(row, col, self.depth))]);
        }
    }

    fn pixel_by_pixel(&self, row: &[u8], target: &mut [u8], channels: usize, is_deep: bool) {
        let targets = target.chunks_exact_mut(channels << usize::from(is_deep));
        for (target, pixel) in targets.zip(row.chunks_exact(self.samples * self.depth / 8)) {
            let mut levels = self.four_levels(pixel, is_deep);
            if channels == 2 {
                levels[1] = levels[3];
            }
            if is_deep {
                let samples = target.as_chunks_mut().0.iter_mut().zip(levels);
                samples.for_each(|(sample, level)| *sample = (level as u16).to_ne_bytes());
            } else {
                target.iter_mut().zip(levels).for_each(|(sample, level)| *sample = level as u8);
            }
        }
    }

    /// A pixel's red, green, blue and alpha, or its inks.
    #[inline]
    fn four_levels(&self, pixel: &[u8], is_deep: bool) -> [u32; 4] {
        let full = if is_deep { 65535 } else { 255 };
        let byte = |index: usize| self.sample(pixel, index);
        let level = |index: usize| match is_deep {
            true => u16::from_be_bytes([pixel[2 * index], pixel[2 * index + 1]]).into(),
            false => u32::from(byte(index)),
        };
        let colour: [u32; 3] = match &self.colour {
            Colour::Grey { zero_is_white: true, .. } => [full - level(0); 3],
            Colour::Grey { .. } => [level(0); 3],
            Colour::Palette(palette) => {
                let [red, green, blue, _] = palette.colours[self.index(pixel)];
                [red, green, blue].map(u32::from)
            }
            Colour::Rgb => [0, 1, 2].map(level),
            Colour::Cmyk if self.keeps_inks() => return [0, 1, 2, 3].map(level),
            Colour::Cmyk => [0, 1, 2].map(|ink| light_through(level(ink), level(3), full)),
            Colour::YCbCr(space) => space.to_rgb([0, 1, 2].map(byte)).map(u32::from),
            Colour::Lab(space) => space.to_rgb([0, 1, 2].map(byte)).map(u32::from),
        };
        let alpha = match &self.transparency {
            Transparency::Key(key) if pixel == key => 0,
            Transparency::Opaque | Transparency::Key(_) => full,
            Transparency::Alpha { .. } => level(self.colour.samples()),
        };
        let [red, green, blue] = match self.transparency {
            Transparency::Alpha { premultiplied: true } if alpha > 0 => {
                colour.map(|level| ((level * full + alpha / 2) / alpha).min(full))
            }
            _ => colour,
        };
        [red, green, blue, alpha]
    }
}

/// How much of its opposite colour an ink lets through together with black, if no profile says.
#[inline(always)]
fn light_through(ink: u32, black: u32, full: u32) -> u32 {
    ((full - ink) * (full - black) + full / 2) / full
}

/// From a pixmap of four inks to one of red, green and blue, without a profile.
pub fn mix_inks(inks: Picture) -> Result<Picture> {
    fn mix<T: Sample>(inks: &Pixmap<T>) -> Result<Picture> {
        let (height, width, work) = (inks.height(), inks.width(), 2 * inks.samples().len());
        let mut mixed = Pixmap::<T>::zeroed(height, width, 3, inks.metadata.clone())?;
        threads::for_bands(mixed.samples_mut().as_chunks_mut().0, width, work, |first, band| {
            let pixels = &inks.samples().as_chunks::<4>().0[first * width..];
            for (rgb, &[cyan, magenta, yellow, black]) in band.iter_mut().zip(pixels) {
                let light = |ink: T| light_through(ink.level(), black.level(), T::FULL.level());
                *rgb = [cyan, magenta, yellow].map(|ink| T::from_level(light(ink)));
            }
        });
        Ok(mixed.into())
    }
    match inks {
        Picture::Pixmap(inks) => mix(&inks),
        Picture::DeepPixmap(inks) => mix(&inks),
        grey => Ok(grey),
    }
}
