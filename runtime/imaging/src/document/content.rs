//! Finding the rectangle that holds a page's print.

use super::parts::{Bounds, letter_height};
use crate::{Picture, PictureRef, Region, Result};

impl PictureRef<'_> {
    /// It ignores what is around the page, stray marks, and a sliver of the facing page. `None` if
    /// the page is blank.
    pub fn content(self) -> Result<Option<Region>> {
        let (parts, edges) = self.ink_and_edges()?;
        let (page, letter) = (Bounds::whole(&edges), letter_height(&parts));
        let all = || parts.iter().map(Bounds::of);
        let is_print = |part: &Bounds| {
            let (short, long) = (part.height().min(part.width()), part.height().max(part.width()));
            (4 * long >= 3 * letter && 5 * short >= letter) || part.width() >= 3 * letter
        };
        let mut strips = upright_strips(all().filter(is_print).collect(), 3 * letter);
        // A scratch, or the shadow of a fold.
        strips.retain(|strip| 2 * strip.width() > letter);
        let is_sliver = |near: i32, far: i32| 30 * near <= page.width() && 12 * far <= page.width();
        if let [first, _, ..] = strips[..]
            && is_sliver(first.left, first.right)
        {
            strips.remove(0);
        }
        if let [_, .., last] = strips[..]
            && is_sliver(page.right - last.right, page.right - last.left)
        {
            strips.pop();
        }
        let Some(print) = strips.into_iter().reduce(Bounds::union) else { return Ok(None) };
        let reach = print.grown(letter, letter);
        let with_marks = all().filter(|&part| reach.contains(part)).fold(print, Bounds::union);
        Ok(Some(with_marks.within(page)))
    }

    /// The content and up to `margin` pixels around it. A blank page stays whole.
    pub fn trim(self, margin: usize) -> Result<Picture> {
        let Some(content) = self.content()? else { return self.copy() };
        let (row, col) = (content.row.saturating_sub(margin), content.col.saturating_sub(margin));
        let height = (content.row + content.height).saturating_add(margin).min(self.height()) - row;
        let width = (content.col + content.width).saturating_add(margin).min(self.width()) - col;
        self.crop(Region { row, col, height, width })
    }
}

/// The bounds of the groups that white bands wider than `gap` separate, from the left.
fn upright_strips(mut parts: Vec<Bounds>, gap: i32) -> Vec<Bounds> {
    parts.sort_unstable_by_key(|part| part.left);
    let mut strips: Vec<Bounds> = Vec::new();
    for part in parts {
        match strips.last_mut() {
            Some(strip) if part.left - strip.right <= gap => *strip = strip.union(part),
            _ => strips.push(part),
        }
    }
    strips
}
