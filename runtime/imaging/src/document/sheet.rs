//! Finding what surrounds a sheet of paper in a photograph, such as the table.
//!
//! A sheet is convex. So whatever reaches the picture's border and lies outside the convex hull of
//! the paper is not part of it.

use super::grid::Grid;
use super::paper::Paper;
use crate::bitmap::row;
use crate::{Bitmap, Result};

/// In cells. What touches the border for less may be a letter.
const LEAST_ON_BORDER: usize = 24;

/// Black where a picture of this size shows something other than the sheet.
pub fn surround(paper: &Paper, height: usize, width: usize) -> Result<Bitmap> {
    let (cells, side) = (surrounding_cells(&paper.is_seen), paper.cell);
    let mut mask = Bitmap::new(height, width)?;
    for at in (0..cells.cells.len()).filter(|&at| cells.cells[at]) {
        let (top, left) = (at / cells.width * side, at % cells.width * side);
        for row in top..height.min(top + side) {
            row::fill(mask.row_mut(row), left, width.min(left + side));
        }
    }
    Ok(mask)
}

fn surrounding_cells(is_paper: &Grid<bool>) -> Grid<bool> {
    let (hull, mut result) = (convex_hull(is_paper), is_paper.like(|_| false));
    let count = |grid: &Grid<bool>| grid.cells.iter().filter(|&&cell| cell).count();
    let (sheet, paper) = (count(&hull), count(is_paper));
    // A light patch in a photograph of something else is small, or ragged.
    if 6 * sheet < hull.cells.len() || 3 * paper < sheet {
        return result;
    }
    for region in is_paper.regions(|a, b| a == b) {
        // A thumb covers a little of the sheet. What covers more is a picture that runs off its edge.
        let covered = region.iter().filter(|&&at| hull.cells[at]).count();
        let on_border = region.iter().filter(|&&at| hull.is_on_border(at)).count();
        if !is_paper.cells[region[0]] && 16 * covered <= sheet && on_border >= LEAST_ON_BORDER {
            region.into_iter().for_each(|at| result.cells[at] = true);
        }
    }
    // The sheet's own edge lies somewhere in the first cell of paper.
    result.spread(1, |a, b| a || b)
}

fn convex_hull(shape: &Grid<bool>) -> Grid<bool> {
    let rows = || shape.cells.chunks_exact(shape.width);
    let lefts = convex_margins(rows().map(|row| row.iter().position(|&cell| cell)).collect());
    let rights =
        convex_margins(rows().map(|row| row.iter().rev().position(|&cell| cell)).collect());
    shape.like(|at| {
        let (row, col) = (at / shape.width, at % shape.width);
        col >= lefts[row] && shape.width - 1 - col >= rights[row]
    })
}

/// The hull's margin on one side in each row, from the shape's in the rows that it has.
fn convex_margins(margins: Vec<Option<usize>>) -> Vec<usize> {
    let mut corners: Vec<(i64, i64)> = Vec::new();
    for (row, margin) in (0..).zip(&margins) {
        let Some(margin) = margin.map(|it| it as i64) else { continue };
        while let [.., a, b] = corners[..]
            && (b.1 - a.1) * (row - a.0) >= (margin - a.1) * (b.0 - a.0)
        {
            corners.pop();
        }
        corners.push((row, margin));
    }
    let mut result = vec![usize::MAX; margins.len()];
    for (a, b) in corners.iter().zip(corners.iter().skip(1).chain(corners.last())) {
        for row in a.0..=b.0 {
            result[row as usize] = (a.1 + (b.1 - a.1) * (row - a.0) / (b.0 - a.0).max(1)) as usize;
        }
    }
    result
}
