//! Putting blocks in the order in which they are read.
//!
//! The best gutter is the upright line that crosses least text. The blocks that it does cross, such as
//! titles, part the rest into bands. Each band is read on the left of the gutter and then on its
//! right, and each side is ordered in the same way.

use super::blocks::Block;
use crate::document::parts::Bounds;

/// No real page nests its columns more deeply.
const DEEPEST: usize = 24;

pub fn for_reading(mut blocks: Vec<Block>) -> Vec<Block> {
    let head = take_margin_line(&mut blocks, |it| it);
    let foot =
        take_margin_line(&mut blocks, |it| Bounds { top: -it.bottom, bottom: -it.top, ..it });
    let mut ordered = head;
    arrange(blocks, DEEPEST, &mut ordered);
    ordered.extend(foot);
    ordered
}

/// Takes out a running head: single lines that stand clear above all the rest, as `seen`.
fn take_margin_line(blocks: &mut Vec<Block>, seen: fn(Bounds) -> Bounds) -> Vec<Block> {
    blocks.sort_by_key(|block| seen(block.bounds).top);
    let Some(first) = blocks.first().map(|block| seen(block.bounds)) else { return Vec::new() };
    let count = blocks.partition_point(|block| seen(block.bounds).top < first.bottom);
    if blocks[..count].iter().any(|block| block.lines.len() > 1) {
        return Vec::new();
    }
    // In double-spaced columns every line stands clear, but by no more than the next does.
    let gap_after = |count: usize| {
        Some(seen(blocks.get(count)?.bounds).top - seen(blocks[count - 1].bounds).bottom)
    };
    if let (Some(gap), Some(second)) =
        (gap_after(count), blocks.get(count).filter(|it| it.lines.len() == 1))
    {
        let next =
            blocks.partition_point(|block| seen(block.bounds).top < seen(second.bounds).bottom);
        if gap_after(next).is_some_and(|later| 2 * gap < 3 * later) {
            return Vec::new();
        }
    }
    let mut line: Vec<Block> = blocks.drain(..count).collect();
    line.sort_by_key(|block| block.bounds.left);
    line
}

fn arrange(mut blocks: Vec<Block>, depth: usize, ordered: &mut Vec<Block>) {
    blocks.sort_by_key(|block| block.bounds.middle());
    let Some(gutter) = best_gutter(&blocks).filter(|_| depth > 0) else {
        return ordered.extend(blocks);
    };
    let crosses = |block: Bounds| block.left < gutter && gutter < block.right;
    let mut bands = bands(blocks, crosses);
    if bands.len() > 1 {
        return bands.into_iter().for_each(|band| arrange(band, depth - 1, ordered));
    }
    let mut blocks = bands.remove(0);
    blocks.sort_by_key(|block| block.bounds.middle());
    let sides: Vec<Bounds> =
        blocks.iter().map(|block| block.bounds).filter(|&it| !crosses(it)).collect();
    // A quotation that is set into the columns has them on both sides, and does not end them.
    let is_inset = |block: Bounds| {
        let mut beside = sides.iter().filter(|side| 2 * side.shared_rows(block) > block.height());
        beside.clone().any(|side| side.left < block.left)
            && beside.any(|side| side.right > block.right)
    };
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for block in blocks {
        if !crosses(block.bounds) {
            if block.bounds.right <= gutter { &mut left } else { &mut right }.push(block);
            continue;
        }
        if !is_inset(block.bounds) {
            arrange_sides(
                std::mem::take(&mut left),
                std::mem::take(&mut right),
                depth - 1,
                ordered,
            );
        }
        ordered.push(block);
    }
    arrange_sides(left, right, depth - 1, ordered);
}

/// Cuts the page where white runs right across it, but not between two strips that the gutter passes
/// through.
fn bands(mut blocks: Vec<Block>, crosses: impl Fn(Bounds) -> bool) -> Vec<Vec<Block>> {
    blocks.sort_by_key(|block| block.bounds.top);
    let (mut strips, mut bottom) = (Vec::<Vec<Block>>::new(), i32::MIN);
    for block in blocks {
        let bounds = block.bounds;
        match strips.last_mut() {
            Some(strip) if bounds.top < bottom => strip.push(block),
            _ => strips.push(vec![block]),
        }
        bottom = bottom.max(bounds.bottom);
    }
    let (mut bands, mut was_open) = (Vec::<Vec<Block>>::new(), false);
    for strip in strips {
        let is_open = !strip.iter().any(|block| crosses(block.bounds));
        match bands.last_mut() {
            Some(band) if is_open && was_open => band.extend(strip),
            _ => bands.push(strip),
        }
        was_open = is_open;
    }
    bands
}

fn arrange_sides(left: Vec<Block>, right: Vec<Block>, depth: usize, ordered: &mut Vec<Block>) {
    // A letter's date, on the right, comes before its greeting.
    let top = left.iter().map(|block| block.bounds.top).min();
    let is_higher = right.iter().all(|block| Some(block.bounds.bottom) <= top);
    for side in if is_higher { [right, left] } else { [left, right] } {
        arrange(side, depth, ordered);
    }
}

/// Of the columns that have whole blocks on both sides, the one that crosses the fewest rows of text.
fn best_gutter(blocks: &[Block]) -> Option<i32> {
    let all = || blocks.iter().map(|block| block.bounds);
    let last_start = all().map(|block| block.left).max()?;
    let mut edges: Vec<(i32, i64)> = all()
        .flat_map(|block| {
            [(block.left, block.height().into()), (block.right, (-block.height()).into())]
        })
        .collect();
    edges.sort_unstable();
    let (mut crossed, mut gutters) = (0, Vec::new());
    for (col, change) in edges {
        crossed += change;
        if change < 0 && col <= last_start {
            gutters.push((crossed, col));
        }
    }
    Some(gutters.into_iter().min()?.1)
}
