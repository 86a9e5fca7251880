//! The rows that a filter is working on, each prepared once as the filter moves down the picture.

use crate::Result;
use crate::limits::zeroed;
use bytemuck::Pod;

pub struct Window<E> {
    cells: Box<[E]>,
    length: usize,
    /// The number of the row in each place.
    held: Vec<Option<usize>>,
}

impl<E: Pod> Window<E> {
    /// Holds any `count` consecutive rows of `length` cells.
    pub fn new(count: usize, length: usize) -> Result<Window<E>> {
        Ok(Window { cells: zeroed(count.saturating_mul(length))?, length, held: vec![None; count] })
    }

    /// Where a row starts in `cells`. `prepare` fills it if it is not there yet.
    #[inline(always)]
    pub fn place(&mut self, row: usize, prepare: impl FnOnce(&mut [E])) -> usize {
        let place = row % self.held.len();
        if self.held[place].replace(row) != Some(row) {
            prepare(&mut self.cells[place * self.length..][..self.length]);
        }
        place * self.length
    }

    pub fn cells(&self) -> &[E] {
        &self.cells
    }
}

/// Has `fill` set `length` cells of `row`, after a margin of `before` pixels, and then fills the
/// margins on both sides by repeating the pixels at the edges.
#[inline(always)]
pub fn with_margins<E: Copy>(
    row: &mut [E],
    (before, length): (usize, usize),
    channels: usize,
    fill: impl FnOnce(&mut [E]),
) {
    let (left, rest) = row.split_at_mut(before * channels);
    let (middle, right) = rest.split_at_mut(length);
    fill(middle);
    for (margin, edge) in [(left, &middle[..channels]), (right, &middle[length - channels..])] {
        margin.iter_mut().zip(edge.iter().cycle()).for_each(|(cell, &level)| *cell = level);
    }
}
