//! A page's parts, their bounds, and the size of its letters.

use crate::edit::quantile;
use crate::{Bitmap, Connectivity, Region, Result};

/// A rectangle, without its `bottom` row and `right` column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub top: i32,
    pub bottom: i32,
    pub left: i32,
    pub right: i32,
}

impl Bounds {
    pub fn of(part: &Bitmap) -> Bounds {
        let (top, left) = (part.metadata.orow as i32, part.metadata.ocol as i32);
        Bounds { top, left, bottom: top + part.height() as i32, right: left + part.width() as i32 }
    }

    pub fn whole(page: &Bitmap) -> Bounds {
        Bounds { top: 0, left: 0, bottom: page.height() as i32, right: page.width() as i32 }
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn area(self) -> usize {
        self.height() as usize * self.width() as usize
    }

    /// The row halfway down.
    pub fn middle(self) -> i32 {
        (self.top + self.bottom) / 2
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds {
            top: self.top.min(other.top),
            bottom: self.bottom.max(other.bottom),
            left: self.left.min(other.left),
            right: self.right.max(other.right),
        }
    }

    pub fn intersection(self, other: Bounds) -> Option<Bounds> {
        let (top, left) = (self.top.max(other.top), self.left.max(other.left));
        let (bottom, right) = (self.bottom.min(other.bottom), self.right.min(other.right));
        (top < bottom && left < right).then_some(Bounds { top, bottom, left, right })
    }

    pub fn contains(self, other: Bounds) -> bool {
        self.union(other) == self
    }

    pub fn grown(self, down: i32, across: i32) -> Bounds {
        let Bounds { top, bottom, left, right } = self;
        Bounds {
            top: top - down,
            bottom: bottom + down,
            left: left - across,
            right: right + across,
        }
    }

    /// How many rows the two share, or less than 0 by the rows between them.
    pub fn shared_rows(self, other: Bounds) -> i32 {
        self.bottom.min(other.bottom) - self.top.max(other.top)
    }

    pub fn shared_columns(self, other: Bounds) -> i32 {
        self.right.min(other.right) - self.left.max(other.left)
    }

    /// Measured from the corner of `outer`, within which it must lie.
    pub fn within(self, outer: Bounds) -> Region {
        let [row, col, height, width] =
            [self.top - outer.top, self.left - outer.left, self.height(), self.width()]
                .map(|it| it as usize);
        Region { row, col, height, width }
    }
}

pub fn parts_of(page: &Bitmap) -> Result<Vec<Bitmap>> {
    page.explode(Connectivity::Eight)
}

/// The ink of some parts in a bitmap of these bounds, which records its position and the rest of
/// `like`'s metadata.
pub fn assemble<'a>(
    parts: impl IntoIterator<Item = &'a Bitmap>,
    bounds: Bounds,
    like: &Bitmap,
) -> Result<Bitmap> {
    let metadata = like.metadata.placed(bounds.top as usize, bounds.left as usize);
    let mut whole =
        Bitmap::with_metadata(bounds.height() as usize, bounds.width() as usize, metadata)?;
    for part in parts {
        let at = Bounds::of(part);
        whole.overlay(part, (at.top - bounds.top).into(), (at.left - bounds.left).into());
    }
    Ok(whole)
}

/// Print that is smaller than this cannot be told from noise.
const SMALLEST_LETTER: usize = 5;
const LARGEST_LETTER: usize = 300;

/// About the height of an x in the page's main type. Each part votes with its height, so that
/// specks and the dots of a halftone are outvoted.
pub fn letter_height(parts: &[Bitmap]) -> i32 {
    let mut votes = [0; LARGEST_LETTER];
    for part in parts {
        if (SMALLEST_LETTER..LARGEST_LETTER).contains(&part.height()) {
            votes[part.height()] += part.height();
        }
    }
    match quantile(votes.iter(), 0.35) {
        // That of 10-point type at 300 DPI.
        0 => 20,
        height => height as i32,
    }
}
