//! Ward's LogL and 32-bit LogLuv, which hold the logarithm of a pixel's luminance and perhaps its
//! chromaticity. A luminance of 1 or more is shown as white, with a gamma of 2.

use super::compression::corrupt_chunk;
use crate::Result;
use crate::limits::zeroed;

/// Returns a byte of grey, or three of RGB, for each pixel.
pub fn expand(mut data: &[u8], rows: usize, width: usize, samples: usize) -> Result<Box<[u8]>> {
    let (mut out, mut codes) = (zeroed::<u8>(rows * width * samples)?, zeroed::<u32>(width)?);
    for row in out.chunks_exact_mut(width * samples) {
        codes.fill(0);
        for _ in 0..if samples == 1 { 2 } else { 4 } {
            append_bytes(&mut data, &mut codes).ok_or_else(corrupt_chunk)?;
        }
        for (pixel, &code) in row.chunks_exact_mut(samples).zip(&codes) {
            match pixel {
                [grey] => *grey = displayed(luminance(code)),
                _ => pixel.copy_from_slice(&linear_rgb(code).map(displayed)),
            }
        }
    }
    Ok(out)
}

/// A row holds the high bytes of all its codes, then their next bytes, each in runs and literals.
fn append_bytes(data: &mut &[u8], mut codes: &mut [u32]) -> Option<()> {
    while !codes.is_empty() {
        let control = usize::from(*data.split_off_first()?);
        let (count, stored) = if control < 128 { (control, control) } else { (control - 126, 1) };
        let bytes = data.split_off(..stored)?.iter().cycle();
        for (code, &byte) in codes.split_off_mut(..count.min(codes.len()))?.iter_mut().zip(bytes) {
            *code = *code << 8 | u32::from(byte);
        }
    }
    Some(())
}

fn luminance(code: u32) -> f64 {
    const NEGATIVE: u32 = 0x8000;
    if code == 0 || code >= NEGATIVE {
        0.0
    } else {
        ((f64::from(code) + 0.5) / 256.0 - 64.0).exp2()
    }
}

fn linear_rgb(code: u32) -> [f64; 3] {
    const RGB_OF_XYZ: [[f64; 3]; 3] =
        [[2.690, -1.276, -0.414], [-1.022, 1.978, 0.044], [0.061, -0.224, 1.163]];
    let y = luminance(code >> 16);
    let [u, v] = [code >> 8, code].map(|byte| (f64::from(byte as u8) + 0.5) / 410.0);
    let (x, z) = (y * 9.0 * u / (4.0 * v), y * (12.0 - 3.0 * u - 20.0 * v) / (4.0 * v));
    RGB_OF_XYZ.map(|[of_x, of_y, of_z]| of_x * x + of_y * y + of_z * z)
}

fn displayed(light: f64) -> u8 {
    (256.0 * light.max(0.0).sqrt()) as u8
}
