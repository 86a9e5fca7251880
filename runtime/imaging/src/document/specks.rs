//! Removing dust and noise, but not dots and full stops.

use super::parts::{Bounds, assemble, letter_height, parts_of};
use crate::{Bitmap, Picture, PictureRef, Result};

/// A page with a few large marks and no text must not lose marks of a letter's size.
const LARGEST_LETTER: i32 = 48;

impl PictureRef<'_> {
    /// Erases each part that has at most `largest` pixels. By default that is a quarter of a full
    /// stop, or up to a whole one for a part that is far from any letter.
    pub fn despeckle(self, largest: Option<usize>) -> Result<Picture> {
        let page = self.binarise()?;
        let parts = parts_of(&page)?;
        let specks = match largest {
            Some(largest) => parts.iter().filter(|part| part.black_count() <= largest).collect(),
            None => specks_among(&parts, &page)?,
        };
        self.erase(&assemble(specks, Bounds::whole(&page), &page)?)
    }
}

fn specks_among<'a>(parts: &'a [Bitmap], page: &Bitmap) -> Result<Vec<&'a Bitmap>> {
    let letter = letter_height(parts).min(LARGEST_LETTER) as usize;
    let full_stop = letter * letter / 20;
    let (small, large): (Vec<_>, Vec<_>) =
        parts.iter().partition(|it| it.black_count() <= full_stop);
    // The dots that lead across a table of contents are far from letters, but level with them.
    let near_print =
        assemble(large, Bounds::whole(page), page)?.dilate(2 * letter + 1, 80 * letter + 1)?;
    let is_speck = |part: &&Bitmap| {
        let (at, ink) = (Bounds::of(part), part.black_count());
        4 * ink <= full_stop || !near_print.get(at.middle() as usize, at.left as usize)
    };
    Ok(small.into_iter().filter(is_speck).collect())
}
