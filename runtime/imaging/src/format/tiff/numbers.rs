//! How a page stores each sample as a number: its depth, type and byte order, and the predictor that
//! has replaced it with a difference.
//!
//! Signed integers count as unsigned ones, as in libtiff. Programs that write them mostly change the
//! tag alone.

use super::compression::Compression;
use super::directory::Directory;
use super::layout::Layout;
use super::{damaged, tag, unsupported};
use crate::Result;
use crate::limits::zeroed;

const MOST_SAMPLES: u64 = 255;

#[derive(Clone, Copy, PartialEq)]
pub enum Predictor {
    None,
    /// Each sample is its difference from that of the pixel on its left.
    Horizontal,
    /// A row has all its samples' high bytes first, and so on down, and the bytes are differences.
    FloatingPoint,
}

pub struct Numbers {
    /// How many are in a pixel.
    pub samples: usize,
    /// The bits in each.
    pub depth: usize,
    pub floating: bool,
    pub predictor: Predictor,
    layout: Layout,
}

impl Numbers {
    pub fn read(tags: &Directory, compression: &Compression) -> Result<Numbers> {
        let (usual_samples, usual_depth) = match (compression, tags.option(tag::PHOTOMETRIC)) {
            (Compression::OldJpeg(_), Some(0 | 1)) => (1, 8),
            (Compression::OldJpeg(_), _) => (3, 8),
            _ => (1, 1),
        };
        let samples = tags.number(tag::SAMPLES_PER_PIXEL)?.unwrap_or(usual_samples);
        if !(1..=MOST_SAMPLES).contains(&samples) {
            return Err(unsupported(format_args!("{samples} samples in a pixel")));
        }
        let (samples, layout) = (samples as usize, tags.file.layout);
        if let Compression::LogLuminance = compression {
            // Its decoder gives bytes, whatever form the writer had the samples in.
            let (samples, predictor) = (if samples == 1 { 1 } else { 3 }, Predictor::None);
            return Ok(Numbers { samples, depth: 8, floating: false, predictor, layout });
        }
        let depths = tags.numbers(tag::BITS_PER_SAMPLE, samples)?;
        let depth = depths.first().copied().unwrap_or(usual_depth);
        if depths.iter().any(|&other| other != depth) {
            return Err(unsupported("samples of different depths"));
        }
        let floating = match (tags.number(tag::SAMPLE_FORMAT)?, depth) {
            (Some(5 | 6), 2..) => return Err(unsupported("complex samples")),
            (Some(3), 16 | 24 | 32 | 64) => true,
            (Some(3), 2..) | (_, 0 | 65..) => {
                return Err(unsupported(format_args!("samples of {depth} bits")));
            }
            _ => false,
        };
        if matches!(compression, Compression::Fax(_) | Compression::Jbig) && depth != 1 {
            return Err(damaged("fax compression needs pixels of one bit"));
        }
        if compression.is_jpeg() && depth != 8 {
            return Err(unsupported("JPEG samples that are not of 8 bits"));
        }
        let predictor = match tags.option(tag::PREDICTOR).filter(|_| compression.takes_predictor())
        {
            None | Some(1) => Predictor::None,
            Some(2) if depth >= 8 => Predictor::Horizontal,
            Some(3) if floating => Predictor::FloatingPoint,
            Some(other) => return Err(unsupported(format_args!("predictor {other} at its depth"))),
        };
        Ok(Numbers { samples, depth: depth as usize, floating, predictor, layout })
    }

    /// For integers of 8 or 16 bits: undoes any predictor in rows of `count` samples, `step` to a
    /// pixel, and puts each high byte first.
    pub fn decode_in_place(&self, bytes: &mut [u8], count: usize, step: usize) {
        let differenced = self.predictor == Predictor::Horizontal;
        if self.depth == 8 && differenced {
            bytes.chunks_mut(count).for_each(|row| accumulate(row, step, u8::wrapping_add));
        } else if self.depth == 16 {
            let samples = bytes.as_chunks_mut::<2>().0;
            if !self.layout.big_endian {
                samples.iter_mut().for_each(|sample| sample.reverse());
            }
            let sum =
                |a, b| u16::from_be_bytes(a).wrapping_add(u16::from_be_bytes(b)).to_be_bytes();
            if differenced {
                samples.chunks_mut(count).for_each(|row| accumulate(row, step, sum));
            }
        }
    }

    /// For any depth and type: calls `visit` with the bits of each such row's samples.
    pub fn for_each_row(
        &self,
        bytes: &mut [u8],
        (count, step): (usize, usize),
        mut visit: impl FnMut(&[u64]),
    ) -> Result<()> {
        let mut values = zeroed::<u64>(count)?;
        for row in bytes.chunks_exact_mut((count * self.depth).div_ceil(8)) {
            if self.predictor == Predictor::FloatingPoint {
                accumulate(row, step, u8::wrapping_add);
            }
            for (index, value) in values.iter_mut().enumerate() {
                *value = self.stored_value(row, index, count);
            }
            if self.predictor == Predictor::Horizontal {
                accumulate(&mut values, step, |a, b| a.wrapping_add(b) & self.largest());
            }
            visit(&values);
        }
        Ok(())
    }

    fn largest(&self) -> u64 {
        u64::MAX >> (64 - self.depth)
    }

    fn stored_value(&self, row: &[u8], index: usize, count: usize) -> u64 {
        let (start, end) = (index * self.depth, (index + 1) * self.depth);
        let append = |value: u128, &byte: &u8| value << 8 | u128::from(byte);
        if self.predictor == Predictor::FloatingPoint {
            row[index..].iter().step_by(count).fold(0, append) as u64
        } else if self.depth.is_multiple_of(8) {
            self.layout.get(&row[start / 8..end / 8])
        } else {
            let covering = row[start / 8..end.div_ceil(8)].iter().fold(0, append);
            (covering >> (end.wrapping_neg() % 8)) as u64 & self.largest()
        }
    }

    /// The same share of full scale in 16 bits, of which the high 8 are the share in a byte.
    pub fn widened(&self, value: u64) -> u16 {
        match self.depth {
            ..=8 => (value * 255 / self.largest() * 257) as u16,
            depth @ ..16 => (value << (16 - depth) | value >> (2 * depth - 16)) as u16,
            depth => (value >> (depth - 16)) as u16,
        }
    }

    /// The value of a floating-point sample.
    pub fn real(&self, bits: u64) -> f64 {
        let exponent_bits = match self.depth {
            64 => return f64::from_bits(bits),
            32 => return f32::from_bits(bits as u32).into(),
            24 => 7,
            _ => 5,
        };
        let (fraction_bits, top) = (self.depth - 1 - exponent_bits, (1 << exponent_bits) - 1);
        let fraction = (bits % (1 << fraction_bits)) as f64 / f64::from(1 << fraction_bits);
        let size = match (bits >> fraction_bits) as i32 & top {
            0 => fraction * 2f64.powi(1 - top / 2),
            exponent if exponent < top => (1.0 + fraction) * 2f64.powi(exponent - top / 2),
            _ if fraction == 0.0 => f64::INFINITY,
            _ => f64::NAN,
        };
        if bits >> (self.depth - 1) == 1 { -size } else { size }
    }
}

/// Adds to each item the sum so far of those a multiple of `step` before it.
pub(super) fn accumulate<T: Copy>(row: &mut [T], step: usize, sum: impl Fn(T, T) -> T) {
    /// With the step known, the sums stay in registers.
    fn by_pixels<T: Copy, const N: usize>(row: &mut [T], sum: impl Fn(T, T) -> T) {
        let Some((first, rest)) = row.as_chunks_mut::<N>().0.split_first_mut() else { return };
        let mut sums = *first;
        for pixel in rest {
            sums = std::array::from_fn(|at| sum(pixel[at], sums[at]));
            *pixel = sums;
        }
    }
    match step {
        1 => by_pixels::<T, 1>(row, sum),
        3 if row.len().is_multiple_of(3) => by_pixels::<T, 3>(row, sum),
        4 if row.len().is_multiple_of(4) => by_pixels::<T, 4>(row, sum),
        _ => (step..row.len()).for_each(|at| row[at] = sum(row[at], row[at - step])),
    }
}
