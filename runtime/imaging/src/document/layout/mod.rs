//! Finding the columns, lines and words of a level page, in the order in which they are read: from
//! left to right, and downwards.
//!
//! Rules and pictures are set aside. Letters are chained into runs, runs are joined into lines except
//! across a gutter, and dots and commas go to the nearest line. Lines are stacked into blocks, which
//! are put in order and joined into columns.

mod blocks;
mod lines;
mod order;
mod runs;
mod words;

use self::runs::Run;
use super::parts::{Bounds, assemble, letter_height};
use crate::{Bitmap, PictureRef, Result};

/// Each bitmap that this gives has only the ink of its own text, and records its position.
pub struct Layout {
    parts: Vec<Bitmap>,
    columns: Vec<Vec<Run>>,
}

impl PictureRef<'_> {
    pub fn layout(self) -> Result<Layout> {
        let mut parts = self.ink_and_edges()?.0;
        let letter = letter_height(&parts);
        let Graphics { walls, pictures } = set_aside_graphics(&mut parts, letter);
        let bounds: Vec<Bounds> = parts.iter().map(Bounds::of).collect();
        let mut lines = lines::find(&bounds, &walls, letter);
        // Text may flow into a picture's rectangle, but scraps that lie there belong to the picture.
        lines.retain(|line| {
            line.bounds.width() > 12 * line.letter
                || !pictures.iter().any(|it| it.contains(line.bounds))
        });
        let blocks = blocks::stack(lines);
        Ok(Layout { parts, columns: blocks::into_columns(order::for_reading(blocks)) })
    }
}

impl Layout {
    pub fn columns(&self) -> Result<Vec<Bitmap>> {
        let members = |column: &[Run]| {
            column.iter().flat_map(|line| line.members.clone()).collect::<Vec<_>>()
        };
        self.columns.iter().map(|column| self.cut_out(&members(column))).collect()
    }

    pub fn lines(&self) -> Result<Vec<Bitmap>> {
        self.columns.iter().flatten().map(|line| self.cut_out(&line.members)).collect()
    }

    /// The words of each line of each column.
    pub fn words(&self) -> Result<Vec<Vec<Vec<Bitmap>>>> {
        let of_line = |line: &Run| {
            let words = words::split(line, |member| Bounds::of(&self.parts[member]));
            words.iter().map(|word| self.cut_out(word)).collect()
        };
        self.columns.iter().map(|column| column.iter().map(of_line).collect()).collect()
    }

    fn cut_out(&self, members: &[usize]) -> Result<Bitmap> {
        let parts = || members.iter().map(|&member| &self.parts[member]);
        let bounds = parts().map(Bounds::of).reduce(Bounds::union).expect("text has a part");
        assemble(parts(), bounds, &self.parts[members[0]])
    }
}

struct Graphics {
    /// Upright rules, which no line crosses.
    walls: Vec<Bounds>,
    pictures: Vec<Bounds>,
}

/// Takes out rules, frames and pictures.
fn set_aside_graphics(parts: &mut Vec<Bitmap>, letter: i32) -> Graphics {
    let (mut walls, mut pictures) = (Vec::new(), Vec::new());
    parts.retain(|part| {
        let bounds = Bounds::of(part);
        let (height, width, ink) = (bounds.height(), bounds.width(), part.black_count());
        // A rule may slope, so its thickness is judged by its ink.
        let is_rule = |length: i32, breadth: i32| {
            length > 3 * letter
                && length > 12 * breadth
                && 2 * ink < length as usize * letter as usize
        };
        let is_large = height > 12 * letter || (height > 4 * letter && width > 20 * letter);
        if is_rule(height, width) {
            walls.push(bounds);
        } else if is_large && 4 * ink > bounds.area() {
            pictures.push(bounds);
        }
        !(is_large || is_rule(height, width) || is_rule(width, height))
    });
    Graphics { walls, pictures }
}
