//! Where each component's coefficients and samples lie while a band of the picture is decoded.
//!
//! A *unit* is a few blocks of each component that cover the same pixels, and a *band* is some whole
//! rows of units. For a shrunk picture, a block keeps only the frequencies that its samples can show.

use crate::Result;
use crate::format::jpeg::dct::{self, LANES, Lanes};
use crate::format::jpeg::stream::{Steps, Stream};
use crate::format::jpeg::tables::ZIGZAG;
use crate::limits::zeroed;
use crate::machine::vectorized;

/// A component's measures across, or down.
#[derive(Clone, Copy)]
pub struct Axis {
    /// The blocks in a unit.
    pub unit_blocks: usize,
    /// The blocks in the picture, without those that only fill its last unit.
    pub blocks: usize,
    /// The samples that a block gives: 1, 2, 4 or 8.
    pub side: usize,
    /// The samples in the picture.
    pub samples: usize,
    /// The pixels in a unit.
    pub unit_pixels: usize,
    /// The units in the picture.
    pub units: usize,
}

impl Axis {
    fn new(pixels: usize, unit_blocks: usize, most_blocks: usize, shrink: usize) -> Axis {
        // A subsampled component is shrunk less, which saves enlarging it.
        let coarseness = most_blocks / unit_blocks;
        let is_even = most_blocks.is_multiple_of(unit_blocks) && coarseness.is_power_of_two();
        let side = (8 / shrink * if is_even { coarseness } else { 1 }).min(8);
        Axis {
            unit_blocks,
            blocks: (pixels * unit_blocks).div_ceil(8 * most_blocks),
            side,
            samples: (pixels * unit_blocks * side).div_ceil(8 * most_blocks),
            unit_pixels: 8 / shrink * most_blocks,
            units: pixels.div_ceil(8 * most_blocks),
        }
    }

    pub fn unit_samples(&self) -> usize {
        self.unit_blocks * self.side
    }
}

pub struct Layout {
    pub across: Axis,
    pub down: Axis,
    /// The blocks that a row has room for, in whole groups of `LANES`.
    pub row_blocks: usize,
    /// The coefficients that a block has room for. The last takes those that are not wanted.
    slots: usize,
    /// How far each coefficient lies from its block's first, by the order in which they are coded.
    /// Positions beyond a block's end are not wanted, so a decoder need not test for them.
    pub places: [u16; 256],
    /// The last coefficient in that order that is wanted.
    pub last_wanted: usize,
    /// What to multiply each slot by.
    scales: [f32; 64],
}

/// One component's part of a band.
pub struct Store {
    /// Groups of `LANES` blocks, each with its coefficients column after column.
    pub coefficients: Box<[i16]>,
    /// For each block of a progressive picture, a bit for each coefficient that is not 0.
    pub nonzero: Box<[u64]>,
    pub samples: Box<[u8]>,
}

impl Layout {
    pub fn new(stream: &Stream, component: usize, shrink: usize) -> Layout {
        let frame = &stream.frame;
        let (blocks, most) = (frame.components[component].blocks, frame.most_blocks());
        let across = Axis::new(frame.width, blocks.0, most.0, shrink);
        let down = Axis::new(frame.height, blocks.1, most.1, shrink);
        let mut members = stream.scans.iter().flat_map(|scan| &scan.members);
        let steps: Steps =
            members.find(|it| it.component == component).map_or([0; 64], |it| it.steps);
        let wanted = across.side * down.side;
        let mut layout = Layout {
            across,
            down,
            row_blocks: (across.units * across.unit_blocks).next_multiple_of(LANES),
            slots: wanted + 1,
            places: [(wanted * LANES) as u16; 256],
            last_wanted: 0,
            scales: [0.0; 64],
        };
        for (position, (at, step)) in ZIGZAG.into_iter().zip(steps).enumerate() {
            let (row, col) = (usize::from(at / 8), usize::from(at % 8));
            if row < down.side && col < across.side {
                let slot = col * down.side + row;
                layout.places[position] = (slot * LANES) as u16;
                layout.scales[slot] = f32::from(step) * dct::scale((row, col), layout.shape());
                layout.last_wanted = position;
            }
        }
        layout
    }

    /// The rows and columns of samples that a block gives.
    fn shape(&self) -> (usize, usize) {
        (self.down.side, self.across.side)
    }

    /// The samples from one row to the next.
    pub fn stride(&self) -> usize {
        self.row_blocks * self.across.side
    }

    /// Where the first coefficient of the band's block of this number lies.
    #[inline(always)]
    pub fn start_of(&self, block: usize) -> usize {
        block / LANES * LANES * self.slots + block % LANES
    }

    /// Room for a band of so many rows of units.
    pub fn store(&self, unit_rows: usize, is_progressive: bool) -> Result<Store> {
        let blocks = unit_rows * self.down.unit_blocks * self.row_blocks;
        Ok(Store {
            coefficients: zeroed(blocks * self.slots)?,
            nonzero: zeroed(if is_progressive { blocks } else { 0 })?,
            samples: zeroed(blocks * self.down.side * self.across.side)?,
        })
    }

    /// Turns the first `unit_rows` into samples, and clears their coefficients for the next band.
    pub fn transform(&self, store: &mut Store, unit_rows: usize) {
        let (stride, mut halfway) = (self.stride(), dct::BLANK);
        let coefficients: &mut [Lanes] = store.coefficients.as_chunks_mut().0;
        let rows = coefficients.chunks_exact_mut(self.row_blocks / LANES * self.slots);
        let rows = rows.zip(store.samples.chunks_exact_mut(stride * self.down.side));
        vectorized!(for (groups, samples) in rows.take(unit_rows * self.down.unit_blocks) {
            for (index, group) in groups.chunks_exact_mut(self.slots).enumerate() {
                let samples = &mut samples[index * LANES * self.across.side..];
                dct::inverse(self.shape(), group, &self.scales, &mut halfway, samples, stride);
                group.fill([0; LANES]);
            }
        });
        store.nonzero.fill(0);
    }
}
