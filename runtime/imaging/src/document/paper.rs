//! Finding the colour of the bare paper at each place on a page.
//!
//! The page is cut into cells, and each takes its lightest colour. A morphological closing then wipes
//! out what is narrow and dark, which is print, and keeps the edges of what is wide. Light and shadow
//! change gently, while pictures and the table begin suddenly. So the map falls into regions at its
//! sudden changes, and paper is the main region and any other that bears print. Everywhere else takes
//! the colour of the nearest paper.

use super::grid::Grid;
use crate::machine::{threads, vectorized};
use crate::{Bitmap, Raster, Sample};
use std::array::from_fn;

/// Red, green and blue light, from 0 to 1. They are equal on a grey page.
pub type Light = [f32; 3];

/// Along the longer side.
const CELLS: usize = 256;
/// A cell is this many blocks each way. The mean of a block hides the noise of its pixels.
const BLOCKS: usize = 4;
/// In cells: half the width of the widest stroke that is wiped out.
const REACH: usize = 4;
/// Neighbouring cells of one region differ by less than this factor.
const GENTLE: f32 = 1.12;
/// Paper in the deepest shadow has this share of the main region's light.
const DARKEST: f32 = 0.12;

pub struct Paper {
    /// The pixels along a cell's side.
    pub cell: usize,
    pub light: Grid<Light>,
    /// Where paper is seen, rather than inferred.
    pub is_seen: Grid<bool>,
}

fn brightness([red, green, blue]: Light) -> f32 {
    0.299 * red + 0.587 * green + 0.114 * blue
}

fn each(combine: impl Fn(f32, f32) -> f32) -> impl Fn(Light, Light) -> Light {
    move |a, b| from_fn(|channel| combine(a[channel], b[channel]))
}

/// What a cell's blocks range over.
#[derive(Clone, Copy)]
struct Extremes {
    lightest: Light,
    darkest: f32,
}

impl Paper {
    pub fn of<T: Sample>(page: Raster<T>) -> Paper {
        let block = page.height.max(page.width).div_ceil(CELLS * BLOCKS);
        Paper::from_extremes(&extremes(page, block), block * BLOCKS)
    }

    fn from_extremes(cells: &Grid<Extremes>, cell: usize) -> Paper {
        let lightest = cells.like(|at| cells.cells[at].lightest);
        let light = lightest.closed(REACH, each(f32::max), each(f32::min));
        let is_seen = find_paper(&light.like(|at| brightness(light.cells[at])), cells);
        Paper { cell, light, is_seen }.with_gaps_filled()
    }

    /// Takes what is black in `mask` for something other than paper.
    pub fn without(self, mask: &Bitmap) -> Paper {
        let centre =
            |cell: usize, length: usize| (cell * self.cell + self.cell / 2).min(length - 1);
        let is_seen = self.is_seen.like(|at| {
            let (row, col) = (at / self.light.width, at % self.light.width);
            self.is_seen.cells[at]
                && !mask.get(centre(row, mask.height()), centre(col, mask.width()))
        });
        Paper { is_seen, ..self }.with_gaps_filled()
    }

    fn with_gaps_filled(mut self) -> Paper {
        // The cells at the paper's rim are partly something else.
        let inner = self.is_seen.spread(1, |a, b| a && b);
        self.light.fill_from(if inner.cells.contains(&true) { &inner } else { &self.is_seen });
        self
    }

    /// A smooth map, which near a change of light takes the side that `choose` does.
    pub fn erring(self, choose: fn(f32, f32) -> f32) -> Paper {
        let light = self.light.spread(2, each(choose));
        let light = light.like(|at| {
            let around = light.neighbours(at).map(|next| light.cells[next]);
            let share = 1.0 / (1 + light.neighbours(at).count()) as f32;
            around.fold(light.cells[at], each(|a, b| a + b)).map(|sum| (sum * share).max(0.02))
        });
        Paper { light, ..self }
    }

    /// The two cells whose centres lie either side of a row or column, and the share of the second.
    fn between(&self, at: usize, cells: usize) -> (usize, usize, f32) {
        let place = ((at as f32 + 0.5) / self.cell as f32 - 0.5).clamp(0.0, (cells - 1) as f32);
        (place as usize, (place as usize + 1).min(cells - 1), place.fract())
    }

    /// Fills a row of samples with `value` of the paper's light, interpolated between the cells.
    /// Alpha is left alone.
    pub fn along_row(
        &self,
        row: usize,
        channels: usize,
        value: fn(f32) -> f32,
        samples: &mut [f32],
    ) {
        let Grid { height, width, ref cells } = self.light;
        let (upper, lower, share) = self.between(row, height);
        let at = |col: usize| {
            let col = col.min(width - 1);
            each(|a, b| value(a + (b - a) * share))(
                cells[upper * width + col],
                cells[lower * width + col],
            )
        };
        let (lead, rest) = samples.split_at_mut(samples.len().min(self.cell / 2 * channels));
        let spans = std::iter::once(lead).chain(rest.chunks_mut(self.cell * channels));
        let mut from = at(0);
        for (col, span) in spans.enumerate() {
            let to = at(col);
            for channel in 0..if channels < 3 { 1 } else { 3 } {
                let step = (to[channel] - from[channel]) / self.cell as f32;
                for (index, pixel) in (0..).zip(span.chunks_exact_mut(channels)) {
                    pixel[channel] = from[channel] + step * (index as f32 + 0.5);
                }
            }
            from = to;
        }
    }
}

fn extremes<T: Sample>(page: Raster<T>, block: usize) -> Grid<Extremes> {
    let (height, width) =
        (page.height.div_ceil(block * BLOCKS), page.width.div_ceil(block * BLOCKS));
    let mut cells = vec![Extremes { lightest: [0.0; 3], darkest: 1.0 }; height * width];
    threads::for_bands(&mut cells, width, page.samples.len(), |first, band| {
        let tops = (first * block * BLOCKS..page.height).step_by(block);
        let mut sums = vec![0u32; page.stride()];
        for (index, top) in tops.take(band.len() / width * BLOCKS).enumerate() {
            let rows = top..page.height.min(top + block);
            sums.fill(0);
            vectorized!(for row in rows.clone() {
                sums.iter_mut().zip(page.row(row)).for_each(|(sum, sample)| *sum += sample.level());
            });
            for (col, sums) in sums.chunks(block * page.channels).enumerate() {
                let light = mean_light(page, sums, rows.len());
                let cell = &mut band[index / BLOCKS * width + col / BLOCKS];
                cell.lightest = each(f32::max)(cell.lightest, light);
                cell.darkest = cell.darkest.min(brightness(light));
            }
        }
    });
    Grid { height, width, cells }
}

/// Of a block, from the sums of its columns. What is transparent counts as white.
fn mean_light<T: Sample>(page: Raster<T>, sums: &[u32], rows: usize) -> Light {
    let mut totals = [0.0; 4];
    for pixel in sums.chunks_exact(page.channels) {
        totals.iter_mut().zip(pixel).for_each(|(total, &sum)| *total += sum as f32);
    }
    let most = (sums.len() / page.channels * rows) as f32 * T::FULL.level() as f32;
    let alpha = if page.has_alpha() { totals[page.channels - 1] / most } else { 1.0 };
    from_fn(|channel| {
        let level = totals[if page.channels < 3 { 0 } else { channel }] / most;
        1.0 - alpha * if page.counts_ink { level } else { 1.0 - level }
    })
}

fn find_paper(ground: &Grid<f32>, cells: &Grid<Extremes>) -> Grid<bool> {
    let regions = ground.regions(|a, b| a.max(b) <= GENTLE * a.min(b) + 0.004);
    let total = |region: &[usize], power: i32| -> f32 {
        region.iter().map(|&at| ground.cells[at].powi(power)).sum()
    };
    let mean = |region: &[usize]| total(region, 1) / region.len() as f32;
    let main = regions.iter().max_by(|a, b| total(a, 2).total_cmp(&total(b, 2)));
    let main = main.expect("a grid has a cell");
    let darkest = DARKEST * mean(main);
    // Print is much darker than its ground. The grain of a table and the shades of a photograph are
    // mostly in between.
    let bears_print = |region: &[usize]| {
        let darker = |share: f32| {
            region.iter().filter(|&&at| cells.cells[at].darkest < share * ground.cells[at]).count()
        };
        let (printed, marked) = (darker(0.6), darker(0.85));
        printed >= 8 && 3 * printed >= 2 * (marked - printed) && 5 * marked <= 4 * region.len()
    };
    let is_paper = |region: &&Vec<usize>| {
        40 * region.len() >= ground.cells.len() && mean(region) >= darkest && bears_print(region)
    };
    let mut is_seen = ground.like(|_| false);
    for &at in regions.iter().filter(is_paper).chain([main]).flatten() {
        is_seen.cells[at] = ground.cells[at] >= darkest;
    }
    // The edge of a hard shadow is a narrow band between two regions of paper.
    is_seen.closed(REACH, |a, b| a || b, |a, b| a && b)
}
