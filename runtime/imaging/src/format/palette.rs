//! The colours for which a file's pixels are indices.

use super::kind::Kind;
use super::samples::{faded, level_of_rgb};

const BLACK: [u8; 4] = [0, 0, 0, u8::MAX];

pub struct Palette {
    /// Red, green, blue and alpha for every index that a pixel can hold.
    pub colours: Vec<[u8; 4]>,
    /// The same as levels of a greymap.
    pub levels: Vec<u8>,
    /// The least that shows every colour.
    pub kind: Kind,
}

impl Palette {
    /// For indices of `depth` bits. Those beyond the list are black.
    pub fn new(depth: usize, listed: impl Iterator<Item = [u8; 4]>) -> Palette {
        let mut colours: Vec<[u8; 4]> = listed.take(1 << depth).collect();
        let is_grey = colours.iter().all(|[red, green, blue, _]| red == green && green == blue);
        let has_alpha = colours.iter().any(|colour| colour[3] != u8::MAX);
        let kind = match depth == 1 && colours.iter().all(|it| [BLACK, [u8::MAX; 4]].contains(it)) {
            true => Kind::Bitmap,
            false => Kind::of(if is_grey { 1 } else { 3 } + usize::from(has_alpha), false),
        };
        colours.resize(1 << depth.next_multiple_of(8), BLACK);
        let level =
            |&[red, green, blue, alpha]: &[u8; 4]| faded(level_of_rgb(red, green, blue), alpha);
        Palette { levels: colours.iter().map(level).collect(), colours, kind }
    }
}

/// The index in a column of a row that has its top bits first, in pixels of up to 8 bits.
#[inline(always)]
pub fn index_in(row: &[u8], col: usize, depth: usize) -> u8 {
    row[col * depth / 8] << (col * depth % 8) >> (8 - depth)
}
