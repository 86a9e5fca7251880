//! Stacking lines into blocks, and blocks into columns.

use super::runs::Run;
use crate::document::parts::Bounds;

/// Lines that follow one another closely.
pub struct Block {
    pub bounds: Bounds,
    pub lines: Vec<Run>,
}

/// A line goes on the block above it if each is the other's only close neighbour. So a title does not
/// join the columns under it.
pub fn stack(mut lines: Vec<Run>) -> Vec<Block> {
    lines.sort_by_key(|line| line.bounds.middle());
    let mut below = vec![Vec::new(); lines.len()];
    let mut above = vec![Vec::new(); lines.len()];
    for (upper, line) in lines.iter().enumerate() {
        let reach = line.bounds.bottom + 5 * line.letter / 2;
        let later = lines.iter().enumerate().skip(upper + 1);
        for (lower, next) in later.take_while(|(_, next)| next.bounds.middle() <= reach) {
            let is_hidden = |&other: &usize| lines[other].bounds.shared_columns(next.bounds) > 0;
            if line.bounds.shared_columns(next.bounds) > 0 && !below[upper].iter().any(is_hidden) {
                below[upper].push(lower);
                above[lower].push(upper);
            }
        }
    }
    let (mut blocks, mut homes) = (Vec::<Block>::new(), Vec::new());
    for (line, above) in lines.into_iter().zip(above) {
        let home = match above[..] {
            [upper] if below[upper].len() == 1 => homes[upper],
            _ => {
                blocks.push(Block { bounds: line.bounds, lines: Vec::new() });
                blocks.len() - 1
            }
        };
        homes.push(home);
        blocks[home].bounds = blocks[home].bounds.union(line.bounds);
        blocks[home].lines.push(line);
    }
    blocks
}

/// Joins each block to the one before it in reading order, if it lies under that and nothing stands
/// beside one of them that the other reaches across.
pub fn into_columns(blocks: Vec<Block>) -> Vec<Vec<Run>> {
    let mut all: Vec<Bounds> = blocks.iter().map(|block| block.bounds).collect();
    all.sort_by_key(|block| block.top);
    let spans_neighbour = |wide: Bounds, narrow: Bounds| {
        let mut beside = all.iter().take_while(|other| other.top < narrow.bottom);
        beside.any(|&other| {
            other.shared_rows(narrow) > 0
                && other.shared_columns(narrow) <= 0
                && other.shared_columns(wide) > 0
        })
    };
    let (mut columns, mut last) = (Vec::<Vec<Run>>::new(), None::<Bounds>);
    for Block { bounds, lines } in blocks {
        let continues = last.is_some_and(|last| {
            last.shared_columns(bounds) > 0
                && last.bottom < bounds.middle()
                && !spans_neighbour(last, bounds)
                && !spans_neighbour(bounds, last)
        });
        match columns.last_mut() {
            Some(column) if continues => column.extend(lines),
            _ => columns.push(lines),
        }
        last = Some(bounds);
    }
    columns
}
