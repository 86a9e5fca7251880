//! Clearing what lies around a page: the table, and the shadows of a scanner's lid or a book's spine.

use super::paper::Paper;
use super::parts::{Bounds, assemble, letter_height, parts_of};
use super::sheet::surround;
use crate::bitmap::row;
use crate::{Bitmap, Connectivity, Picture, PictureRef, Result};

impl PictureRef<'_> {
    /// Paints the paper's colour over everything that is not the page.
    pub fn clear_edges(self) -> Result<Picture> {
        self.erase(&self.ink_and_edges()?.1)
    }

    /// The parts that belong to the page, and a mask of all that does not.
    pub(super) fn ink_and_edges(self) -> Result<(Vec<Bitmap>, Bitmap)> {
        let (height, width) = (self.height(), self.width());
        let mut edges = match self {
            PictureRef::Bitmap(_) => Bitmap::new(height, width),
            PictureRef::Greymap(it) => surround(&Paper::of(it.raster()), height, width),
            PictureRef::Pixmap(it) => surround(&Paper::of(it.raster()), height, width),
            PictureRef::DeepPixmap(it) => surround(&Paper::of(it.raster()), height, width),
        }?;
        let page = match edges.black_count() {
            0 => self.binarise()?,
            _ => self.erase(&edges)?.view().binarise()?,
        };
        let (mut ink, mut shadows, beside_table) = (Vec::new(), Vec::new(), edges.dilate(7, 7)?);
        let parts = parts_of(&page)?;
        // A picture of a word or two has letters that are long beside it.
        let long = (height.max(width) as i32 / 8).max(8 * letter_height(&parts).min(60));
        for part in parts {
            if is_shadow(&part, long, &beside_table)? { &mut shadows } else { &mut ink }.push(part);
        }
        shadows.iter().try_for_each(|shadow| edges.implant(shadow))?;
        if edges.black_count() > 0 {
            let crumbs = crumb_areas(&ink, &edges)?;
            ink.extract_if(.., |part| is_marked(&crumbs, part))
                .try_for_each(|it| edges.implant(&it))?;
        }
        Ok((ink, edges))
    }
}

/// Whether a mask is black at a part's first pixel.
fn is_marked(mask: &Bitmap, part: &Bitmap) -> bool {
    let (at, first) = (Bounds::of(part), row::find(part.row(0), 0, part.width(), true));
    mask.get(at.top as usize, at.left as usize + first.unwrap_or(0))
}

/// A shadow breaks up where it fades. This marks the clusters of ink that lie by a shadow and keep to
/// the page's border.
fn crumb_areas(ink: &[Bitmap], shadows: &Bitmap) -> Result<Bitmap> {
    let (whole, reach) = (Bounds::whole(shadows), 2 * letter_height(ink) as usize + 1);
    let near_shadow = shadows.dilate(3 * reach, 3 * reach)?;
    let mut areas = parts_of(&assemble(ink, whole, shadows)?.dilate(reach, reach)?)?;
    areas.retain(|area| {
        is_marked(&near_shadow, area) && inner(whole, 16).intersection(Bounds::of(area)).is_none()
    });
    assemble(&areas, whole, shadows)
}

/// A page without a fraction of it at each side.
fn inner(page: Bounds, fraction: i32) -> Bounds {
    page.grown(-page.height() / fraction, -page.width() / fraction)
}

fn ink_within(part: &Bitmap, area: Bounds) -> Result<usize> {
    let bounds = Bounds::of(part);
    let Some(shared) = bounds.intersection(area) else { return Ok(0) };
    Ok(part.crop(shared.within(bounds))?.black_count())
}

/// A shadow is a blot on the border, or is longer than `long`. The more closely it follows the border or
/// the sheet's edge, the further into the page it may reach.
fn is_shadow(part: &Bitmap, long: i32, beside_table: &Bitmap) -> Result<bool> {
    let (page, bounds, ink) = (Bounds::whole(beside_table), Bounds::of(part), part.black_count());
    let (length, thickness) =
        (bounds.height().max(bounds.width()), bounds.height().min(bounds.width()));
    let keeps_out = |fraction: i32| ink_within(part, inner(page, fraction)).map(|ink| ink == 0);
    if length <= long {
        let is_blot = 24 * thickness > long && 4 * ink > 3 * bounds.area();
        return Ok(is_blot && !page.grown(-1, -1).contains(bounds) && keeps_out(25)?);
    }
    let on_border = ink - ink_within(part, page.grown(-1, -1))?;
    let table = beside_table.crop(bounds.within(page))?;
    let shared = part.rows().flatten().zip(table.rows().flatten());
    let on_edge: u64 = shared.map(|(ink, table)| u64::from((ink & table).count_ones())).sum();
    let fraction =
        if 2 * on_border >= page.height().min(page.width()) as usize || on_edge >= length as u64 {
            3
        } else if on_border > 0 {
            10
        } else {
            25
        };
    Ok(keeps_out(fraction)? && !has_white_letters(part, long as usize / 16)?)
}

/// Whether a part is a banner: one with several holes that are more than `least` pixels high.
fn has_white_letters(part: &Bitmap, least: usize) -> Result<bool> {
    let mut negative = part.copy()?;
    negative.invert();
    let inside = Bounds::whole(part).grown(-1, -1);
    let is_letter = |hole: &&Bitmap| {
        hole.height() > least
            && 3 * hole.black_count() > least * least
            && inside.contains(Bounds::of(hole))
    };
    Ok(negative.explode(Connectivity::Four)?.iter().filter(is_letter).count() >= 5)
}
