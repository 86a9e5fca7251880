//! Straightening a page of any kind, but only if it has lines of print to go by.

use super::parts::{Bounds, assemble, letter_height};
use crate::edit::check_share;
use crate::filter::Rotation;
use crate::{Bitmap, Picture, PictureRef, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Skew {
    /// Anticlockwise, and within 15 either way.
    pub degrees: f64,
    /// From 0 to 1: how much more sharply the letters line up at this angle than at any other.
    pub confidence: f64,
}

/// A few marks line up by chance.
const FEWEST_LETTERS: usize = 8;
/// Turning by less would only blur the page.
const LEAST_DEGREES: f64 = 0.05;

impl PictureRef<'_> {
    pub fn skew(self) -> Result<Skew> {
        let (parts, mut page) = self.ink_and_edges()?;
        page.metadata = self.metadata().clone();
        // Pictures, frames and horizons have long edges that would outvote the text.
        let tallest = 5 * letter_height(&parts) as usize;
        let is_letter = |part: &&Bitmap| {
            (4..=tallest).contains(&part.height()) && part.width() <= 6 * part.height()
        };
        let letters = || parts.iter().filter(is_letter);
        if letters().count() < FEWEST_LETTERS {
            return Ok(Skew { degrees: 0.0, confidence: 0.0 });
        }
        let print = assemble(letters(), Bounds::whole(&page), &page)?;
        let degrees = print.skew()?;
        Ok(Skew { degrees, confidence: print.skew_confidence(degrees)? })
    }

    /// A copy, unless the skew is found with at least this `confidence`.
    pub fn deskew(self, confidence: f64, rotation: &Rotation) -> Result<Picture> {
        check_share("confidence", confidence)?;
        rotation.background.check(self)?;
        match self.skew()? {
            skew if skew.confidence < confidence || skew.degrees.abs() < LEAST_DEGREES => {
                self.copy()
            }
            skew => self.rotate(-skew.degrees, rotation),
        }
    }
}
