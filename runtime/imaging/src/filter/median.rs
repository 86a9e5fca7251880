//! The median of a square around each pixel. Small squares go through sorting networks, which have
//! no branches and so work on a vector of samples at once.

use super::median_counts;
use super::window::with_margins;
use crate::geometry::window_radius;
use crate::limits::zeroed;
use crate::machine::{covering, threads, vectorized};
use crate::picture::Operation;
use crate::{Error, Picture, PictureRef, Raster, Result, Sample};

/// The pixels of a square can be counted in 32 bits.
const GREATEST_SIDE: usize = 65535;
/// The networks take this many samples at a time.
const BLOCK: usize = 128;

impl PictureRef<'_> {
    /// Each channel is filtered by itself, and alpha too.
    pub fn median(self, side: usize) -> Result<Picture> {
        match window_radius(side)? {
            0 => self.copy(),
            radius if side <= GREATEST_SIDE => self.apply(&Median { radius }),
            _ => Err(Error::argument(format!("the size is at most {GREATEST_SIDE}, not {side}"))),
        }
    }
}

struct Median {
    radius: usize,
}

impl Operation for Median {
    fn run<T: Sample>(&self, source: Raster<T>, target: &mut [T], _: usize) -> Result<()> {
        let work = 3 * source.samples.len() * self.radius.min(8).pow(2);
        threads::try_for_bands(target, source.stride(), work, &|first, band| match self.radius {
            1 if source.stride() >= BLOCK => by_network::<T, 3, Three>(source, first, band),
            2 if source.stride() >= BLOCK => by_network::<T, 5, Five>(source, first, band),
            radius => median_counts::fill(source, radius, first, band),
        })
    }
}

trait Network<const SIDE: usize> {
    fn sorted<T: Sample>(levels: [T; SIDE]) -> [T; SIDE];

    /// The median of a square whose columns are sorted.
    fn median<T: Sample>(rows: [[T; SIDE]; SIDE]) -> T;
}

/// Puts each pair of places in order, one after another.
macro_rules! exchange {
    ($levels:ident: $(($low:literal, $high:literal))*) => {
        $(($levels[$low], $levels[$high]) =
            ($levels[$low].min($levels[$high]), $levels[$low].max($levels[$high]));)*
    };
}

struct Three;
struct Five;

impl Network<3> for Three {
    #[inline(always)]
    fn sorted<T: Sample>(mut levels: [T; 3]) -> [T; 3] {
        exchange!(levels: (0, 1) (1, 2) (0, 1));
        levels
    }

    /// Once the rows are sorted too, it is the median of the rising diagonal.
    #[inline(always)]
    fn median<T: Sample>([a, b, c]: [[T; 3]; 3]) -> T {
        Three::sorted([Three::sorted(a)[2], Three::sorted(b)[1], Three::sorted(c)[0]])[1]
    }
}

impl Network<5> for Five {
    #[inline(always)]
    fn sorted<T: Sample>(mut levels: [T; 5]) -> [T; 5] {
        exchange!(levels: (0, 3) (1, 4) (0, 2) (1, 3) (0, 1) (2, 4) (1, 2) (3, 4) (2, 3));
        levels
    }

    /// Once the rows are sorted too, only three levels can be the median: that of the rising diagonal,
    /// the greatest just above it, and the least just below it.
    #[inline(always)]
    fn median<T: Sample>([a, b, c, d, e]: [[T; 5]; 5]) -> T {
        let (a, b, c) = (Five::sorted(a), Five::sorted(b), Five::sorted(c));
        let (d, e) = (Five::sorted(d), Five::sorted(e));
        let above = a[3].max(b[2]).max(c[1].max(d[0]));
        let below = b[4].min(c[3]).min(d[2].min(e[1]));
        Three::sorted([above, Five::sorted([a[4], b[3], c[2], d[1], e[0]])[2], below])[1]
    }
}

/// Sorts each column once, for all the squares of a row that share it.
fn by_network<T: Sample, const SIDE: usize, N: Network<SIDE>>(
    source: Raster<T>,
    first: usize,
    band: &mut [T],
) -> Result<()> {
    let (stride, channels) = (source.stride(), source.channels);
    let length = stride + (SIDE - 1) * channels;
    let mut cells = zeroed::<T>(SIDE * length)?;
    for (row, target) in (first..).zip(band.chunks_exact_mut(stride)) {
        let top = |down: usize| (row + down).saturating_sub(SIDE / 2).min(source.height - 1);
        let rows: [&[T]; SIDE] = std::array::from_fn(|down| source.row(top(down)));
        vectorized!(for at in covering(stride, BLOCK) {
            let (mut blocks, mut ranks) = ([block_at(rows[0], at); SIDE], [[T::FULL; BLOCK]; SIDE]);
            for (block, row) in blocks.iter_mut().zip(rows) {
                *block = block_at(row, at);
            }
            for lane in 0..BLOCK {
                for (rank, level) in ranks.iter_mut().zip(N::sorted(lane_of(&blocks, lane))) {
                    rank[lane] = level;
                }
            }
            for (rank, block) in ranks.iter().enumerate() {
                cells[rank * length + SIDE / 2 * channels + at..][..BLOCK].copy_from_slice(block);
            }
        });
        for rank in cells.chunks_exact_mut(length) {
            with_margins(rank, (SIDE / 2, stride), channels, |_| ());
        }
        vectorized!(for at in covering(stride, BLOCK) {
            let (mut blocks, mut medians) =
                ([[block_at(&cells, at); SIDE]; SIDE], [T::FULL; BLOCK]);
            for (rank, blocks) in blocks.iter_mut().enumerate() {
                for (col, block) in blocks.iter_mut().enumerate() {
                    *block = block_at(&cells, rank * length + col * channels + at);
                }
            }
            for (lane, median) in medians.iter_mut().enumerate() {
                let mut square = [[T::FULL; SIDE]; SIDE];
                for (row, blocks) in square.iter_mut().zip(&blocks) {
                    *row = lane_of(blocks, lane);
                }
                *median = N::median(square);
            }
            target[at..][..BLOCK].copy_from_slice(&medians);
        });
    }
    Ok(())
}

#[inline(always)]
fn lane_of<T: Sample, const SIDE: usize>(blocks: &[&[T; BLOCK]; SIDE], lane: usize) -> [T; SIDE] {
    let mut levels = [T::FULL; SIDE];
    for (level, block) in levels.iter_mut().zip(blocks) {
        *level = block[lane];
    }
    levels
}

#[inline(always)]
fn block_at<T>(samples: &[T], at: usize) -> &[T; BLOCK] {
    &samples[at..][..BLOCK].as_chunks().0[0]
}
