//! Finding the angle of a page's text lines.
//!
//! Summed along the lines' true direction, black pixels change most sharply from one row to the
//! next (Postl's criterion). The page is cut into narrow upright strips whose rows are counted
//! once, so that trying an angle only adds up the strips, each slid by its own distance.

use super::Bitmap;
use crate::Result;
use crate::limits::zeroed;
use crate::machine::vectorized;

/// The search covers this many degrees each way.
const WIDEST_SKEW: f64 = 15.0;
const STRIP_WIDTH: usize = 32;

struct Strips {
    /// For each strip in turn, how its count of black pixels changes from each band to the next.
    changes: Box<[i16]>,
    bands: usize,
    /// How high a band is on paper, in widths of a pixel.
    band_height: f64,
}

impl Strips {
    fn new(page: &Bitmap, band_height: usize) -> Result<Strips> {
        let bands = (page.height() / band_height).max(1);
        let mut changes = zeroed::<i16>(bands * page.width().div_ceil(STRIP_WIDTH))?;
        vectorized!(for (at, words) in page.rows().take(bands * band_height).enumerate() {
            let pieces: &[u32] = bytemuck::cast_slice(words);
            for (strip, piece) in changes.chunks_exact_mut(bands).zip(pieces) {
                strip[at / band_height] += piece.count_ones() as i16;
            }
        });
        for strip in changes.chunks_exact_mut(bands) {
            for band in 1..bands {
                strip[band - 1] -= strip[band];
            }
            // The image's own border is level whatever the text does, and must not vote.
            strip[bands - 1] = 0;
        }
        let band_height = band_height as f64 * page.metadata.pixel_aspect();
        Ok(Strips { changes, bands, band_height })
    }

    /// Bands blur the peak enough that coarse steps cannot pass over it.
    fn coarse(page: &Bitmap) -> Result<Strips> {
        let band_height = page.width() as f64 / 600.0 / page.metadata.pixel_aspect();
        Strips::new(page, (band_height as usize).clamp(1, 64))
    }

    fn sharpness(&self, degrees: f64) -> f64 {
        let count = self.changes.len() / self.bands;
        let slope = degrees.to_radians().tan() * STRIP_WIDTH as f64 / self.band_height;
        let reach = (slope.abs() * count as f64 / 2.0) as usize + 1;
        let mut profile = vec![0i32; self.bands + 2 * reach];
        vectorized!(for (index, strip) in self.changes.chunks_exact(self.bands).enumerate() {
            let slide = (slope * (index as f64 - (count - 1) as f64 / 2.0)).round() as isize;
            for (sum, &change) in profile[reach.wrapping_add_signed(slide)..].iter_mut().zip(strip)
            {
                *sum += i32::from(change);
            }
        });
        profile.iter().map(|&sum| f64::from(sum) * f64::from(sum)).sum()
    }

    /// The sharpest angle within `span` of `centre`, and of equals the nearest to it.
    fn sharpest(&self, centre: f64, span: f64, step: f64) -> f64 {
        let offsets = (1..=(span / step).round() as i32).flat_map(|n| [n, -n]);
        let mut best = (centre, self.sharpness(centre));
        for angle in offsets.map(|n| centre + f64::from(n) * step) {
            let sharpness = self.sharpness(angle);
            if sharpness > best.1 {
                best = (angle, sharpness);
            }
        }
        best.0
    }
}

impl Bitmap {
    /// How many degrees the text lines are turned anticlockwise on paper, to a hundredth. 0 on a
    /// blank page.
    pub fn skew(&self) -> Result<f64> {
        let coarse = Strips::coarse(self)?.sharpest(0.0, WIDEST_SKEW, 0.2);
        let rows = Strips::new(self, 1)?;
        let fine = rows.sharpest(rows.sharpest(coarse, 0.3, 0.05), 0.05, 0.01);
        Ok((fine * 100.0).round() / 100.0 + 0.0)
    }

    /// From 0 to 1: how far the sharpness at other angles, well away from this one, falls short of
    /// its own. They go beyond the search, so that an angle at its limit is not trusted.
    pub(crate) fn skew_confidence(&self, degrees: f64) -> Result<f64> {
        let strips = Strips::coarse(self)?;
        let others = (-20..=20).map(f64::from).filter(|other| (other - degrees).abs() >= 4.0);
        let rival = others.map(|other| strips.sharpness(other)).fold(0.0, f64::max);
        let peak = strips.sharpness(degrees);
        Ok(if peak > rival { 1.0 - rival / peak } else { 0.0 })
    }
}
