//! The median of a large square, from counts of its levels that are kept up to date as it moves.
//!
//! For 8 bits each column has counts of its own, so that a move costs the same for any square
//! (Perreault and Hébert's method). For 16 bits those would be too large, and a move counts the
//! pixels that enter and leave (Huang's).

use crate::limits::zeroed;
use crate::machine::vectorized;
use crate::{Raster, Result, Sample};
use bytemuck::{Pod, cast_slice_mut};
use std::ops::Range;

/// Fills a band of rows that starts at `first`.
pub fn fill<T: Sample>(
    source: Raster<T>,
    radius: usize,
    first: usize,
    band: &mut [T],
) -> Result<()> {
    match (T::BITS, radius) {
        (8, ..128) => by_columns::<u16>(source.bytes(), radius, first, cast_slice_mut(band)),
        (8, _) => by_columns::<u32>(source.bytes(), radius, first, cast_slice_mut(band)),
        _ => by_pixels(source, radius, first, band),
    }
}

/// One axis of the square, on which the pixels at the edges repeat.
#[derive(Clone, Copy)]
struct Axis {
    length: usize,
    radius: usize,
}

impl Axis {
    /// Each pixel within the radius of `centre`, and how many times it counts.
    #[inline(always)]
    fn around(self, centre: usize) -> impl Iterator<Item = (usize, u32)> {
        let (first, last) = (centre.saturating_sub(self.radius), self.entering(centre));
        let (before, after) = (self.radius - (centre - first), self.radius - (last - centre));
        (first..last + 1).map(move |at| {
            (at, (1 + usize::from(at == first) * before + usize::from(at == last) * after) as u32)
        })
    }

    /// The pixel that a move forwards to `centre` takes in.
    #[inline(always)]
    fn entering(self, centre: usize) -> usize {
        (centre + self.radius).min(self.length - 1)
    }

    #[inline(always)]
    fn leaving(self, centre: usize) -> usize {
        centre.saturating_sub(self.radius + 1)
    }

    /// How many of a square's pixels sort before the median.
    fn rank(self) -> u32 {
        (2 * self.radius * (self.radius + 1)) as u32
    }
}

trait Count: Pod + Ord {
    fn of(count: u32) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
}

macro_rules! counts {
    ($($type:ty)*) => {$(
        impl Count for $type {
            #[inline(always)]
            fn of(count: u32) -> Self {
                count as $type
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline(always)]
            fn times(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }
        }
    )*};
}
counts!(u16 u32);

/// For each value of four bits, how many samples have that or less.
type Totals<C> = [C; 16];

#[inline(always)]
fn add_times<C: Count>(totals: &mut Totals<C>, other: &Totals<C>, times: u32) {
    *totals = std::array::from_fn(|at| totals[at].plus(other[at].times(C::of(times))));
}

#[inline(always)]
fn exchange<C: Count>(totals: &mut Totals<C>, entering: &Totals<C>, leaving: &Totals<C>) {
    *totals = std::array::from_fn(|at| totals[at].plus(entering[at]).minus(leaving[at]));
}

/// The value of the sample that `rank` others sort before.
#[inline(always)]
fn value_at<C: Count>(totals: &Totals<C>, rank: C) -> usize {
    usize::from(totals.iter().map(|&total| u8::from(total <= rank)).sum::<u8>() % 16)
}

/// The counts of some columns of one channel. A level's *group* is its high four bits.
struct Columns<C> {
    cols: Range<usize>,
    /// Each column's totals of groups. Then, for each group, each column's totals of the low bits.
    totals: Box<[Totals<C>]>,
    /// What one sample of each value adds.
    steps: [Totals<C>; 16],
}

impl<C: Count> Columns<C> {
    /// `times` wraps, so that it can take samples away.
    #[inline(always)]
    fn count_row(&mut self, row: &[u8], channels: usize, times: u32) {
        let count = self.cols.len();
        let (groups, lows) = self.totals.split_at_mut(count);
        let row = &row[self.cols.start * channels..];
        for (col, totals) in groups.iter_mut().enumerate() {
            let level = usize::from(row[col * channels]);
            add_times(totals, &self.steps[level / 16], times);
            add_times(&mut lows[level / 16 * count + col], &self.steps[level % 16], times);
        }
    }

    #[inline(always)]
    fn square(&self, table: usize, across: Axis, centre: usize) -> Totals<C> {
        let mut totals = [C::of(0); 16];
        for (col, times) in across.around(centre) {
            add_times(&mut totals, self.column(table, col), times);
        }
        totals
    }

    #[inline(always)]
    fn column(&self, table: usize, col: usize) -> &Totals<C> {
        &self.totals[table * self.cols.len() + col - self.cols.start]
    }

    #[inline(always)]
    fn advance(&self, totals: &mut Totals<C>, table: usize, across: Axis, centre: usize) {
        let (entering, leaving) = (across.entering(centre), across.leaving(centre));
        exchange(totals, self.column(table, entering), self.column(table, leaving));
    }

    /// The low bits of a group are brought up to date only when the median is in that group.
    #[inline(always)]
    fn medians(&self, across: Axis, cols: Range<usize>, target: &mut [u8], channels: usize) {
        let rank = C::of(across.rank());
        let mut groups = self.square(0, across, cols.start);
        let mut lows = [[C::of(0); 16]; 16];
        let mut counted_at = [None; 16];
        for col in cols.clone() {
            if col > cols.start {
                self.advance(&mut groups, 0, across, col);
            }
            let group = value_at(&groups, rank);
            let low = &mut lows[group];
            match counted_at[group].replace(col) {
                Some(last) if col - last <= across.radius => {
                    for centre in last + 1..col + 1 {
                        self.advance(low, 1 + group, across, centre);
                    }
                }
                _ => *low = self.square(1 + group, across, col),
            }
            let before = if group == 0 { C::of(0) } else { groups[group - 1] };
            target[col * channels] = (16 * group + value_at(low, rank.minus(before))) as u8;
        }
    }
}

fn by_columns<C: Count>(
    source: Raster<u8>,
    radius: usize,
    first: usize,
    band: &mut [u8],
) -> Result<()> {
    /// The counts of about this many columns stay in the cache.
    const STRIP: usize = 512;
    let Raster { height, width, channels, .. } = source;
    let (down, across) = (Axis { length: height, radius }, Axis { length: width, radius });
    let steps = std::array::from_fn(|value| std::array::from_fn(|at| C::of((at >= value).into())));
    let strip = STRIP.max(4 * radius);
    for start in (0..width).step_by(strip) {
        let filled = start..width.min(start + strip);
        let cols = start.saturating_sub(radius)..width.min(filled.end + radius);
        for channel in 0..channels {
            let totals = zeroed(17 * cols.len())?;
            let mut columns = Columns::<C> { cols: cols.clone(), totals, steps };
            let samples = |row: usize| &source.row(row)[channel..];
            vectorized!({
                for (row, times) in down.around(first) {
                    columns.count_row(samples(row), channels, times);
                }
                for (row, target) in (first..).zip(band.chunks_exact_mut(source.stride())) {
                    if row > first {
                        columns.count_row(samples(down.entering(row)), channels, 1);
                        columns.count_row(samples(down.leaving(row)), channels, u32::MAX);
                    }
                    columns.medians(across, filled.clone(), &mut target[channel..], channels);
                }
            });
        }
    }
    Ok(())
}

/// How many samples have each level, and each value of a level's high 12, 8 and 4 bits.
struct Tree([Box<[u32]>; 4]);

impl Tree {
    fn new() -> Result<Tree> {
        Ok(Tree([zeroed(1 << 16)?, zeroed(1 << 12)?, zeroed(1 << 8)?, zeroed(1 << 4)?]))
    }

    /// `times` wraps, so that it can take samples away.
    #[inline(always)]
    fn count(&mut self, level: u32, times: u32) {
        for (floor, counts) in self.0.iter_mut().enumerate() {
            let count = &mut counts[level as usize >> (4 * floor)];
            *count = count.wrapping_add(times);
        }
    }

    fn level_at(&self, mut rank: u32) -> u32 {
        let mut at = 0;
        for counts in self.0.iter().rev() {
            at *= 16;
            while counts[at] <= rank {
                rank -= counts[at];
                at += 1;
            }
        }
        at as u32
    }
}

/// The square goes right along one row and left along the next, so it is counted afresh only once.
fn by_pixels<T: Sample>(
    source: Raster<T>,
    radius: usize,
    first: usize,
    band: &mut [T],
) -> Result<()> {
    let Raster { height, width, channels, .. } = source;
    let (down, across) = (Axis { length: height, radius }, Axis { length: width, radius });
    for channel in 0..channels {
        let level = |row: usize, col: usize| {
            source.samples[(row * width + col) * channels + channel].level()
        };
        let mut tree = Tree::new()?;
        for (row, rows) in down.around(first) {
            across.around(0).for_each(|(col, cols)| tree.count(level(row, col), rows * cols));
        }
        let mut col = 0;
        for (row, target) in (first..).zip(band.chunks_exact_mut(source.stride())) {
            for (col, times) in across.around(col).filter(|_| row > first) {
                tree.count(level(down.entering(row), col), times);
                tree.count(level(down.leaving(row), col), times.wrapping_neg());
            }
            let rightwards = col == 0;
            for step in 0..width {
                if step > 0 {
                    let (entering, leaving) = match rightwards {
                        true => (across.entering(col + 1), across.leaving(col + 1)),
                        false => (across.leaving(col), across.entering(col)),
                    };
                    for (row, times) in down.around(row) {
                        tree.count(level(row, entering), times);
                        tree.count(level(row, leaving), times.wrapping_neg());
                    }
                    col = if rightwards { col + 1 } else { col - 1 };
                }
                target[col * channels + channel] = T::from_level(tree.level_at(down.rank()));
            }
        }
    }
    Ok(())
}
