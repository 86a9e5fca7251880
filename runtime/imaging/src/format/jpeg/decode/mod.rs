//! Decodes the scans of a stream into pixels, at full size or shrunk.
//!
//! The picture is made a band at a time. Every scan keeps its own place in the data and adds its
//! part to the band, so not even a progressive picture has all its coefficients in memory. Each
//! thread takes the next band, and follows the thread before it from scan to scan.

mod bits;
mod blocks;
mod huffman;
mod layout;
mod rows;
mod scan;

pub use rows::Conversion;

use self::layout::{Layout, Store};
use self::rows::RowMaker;
use self::scan::ScanReader;
use super::damaged;
use super::stream::{Scan, Stream};
use crate::Result;
use crate::machine::threads;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// About how many blocks a band has. One thread is fastest if they stay in its cache, but several
/// lose time whenever one waits for another.
const BAND_BLOCKS: usize = 1 << 10;
const SHARED_BAND_BLOCKS: usize = 1 << 13;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Health {
    Sound,
    /// Data was left over, which either is junk or shows that some was misread.
    Doubtful,
    /// Some pixels were made up.
    Damaged,
}

/// What a thread works with.
struct Worker<'a> {
    stores: Vec<Store>,
    maker: RowMaker<'a>,
    edges: Vec<Edges>,
}

/// A band's first and last row of each component's samples. The pixels on either side of the line
/// between two bands need samples from both, so they are made again at the end.
struct Edges {
    band: usize,
    rows: Vec<[Vec<u8>; 2]>,
}

/// Fills `pixels`, which has the frame's height and width divided by `shrink` and rounded up.
pub fn decode(
    stream: &Stream,
    shrink: usize,
    conversion: Conversion,
    pixels: &mut [u8],
) -> Result<Health> {
    let components = 0..stream.frame.components.len();
    let layouts: Vec<Layout> = components.map(|it| Layout::new(stream, it, shrink)).collect();
    let scans = wanted_scans(stream, &layouts);
    let readers = scans.iter().map(|scan| ScanReader::new(scan, &layouts, stream.is_progressive));
    let readers: Vec<Mutex<ScanReader>> =
        readers.map(|it| it.map(Mutex::new)).collect::<Option<_>>().ok_or_else(damaged)?;

    // Only one thread at a time can be in a scan, so the longest is no work to share.
    let lengths = scans.iter().map(|scan| scan.data.len());
    let shared_bytes = lengths.clone().sum::<usize>() - lengths.max().unwrap_or(0);
    let threads = threads::worthwhile(4 * pixels.len() + 100 * shared_bytes);
    let down = layouts[0].down;
    let row_blocks: usize = layouts.iter().map(|it| it.row_blocks * it.down.unit_blocks).sum();
    let band_blocks = if threads == 1 { BAND_BLOCKS } else { SHARED_BAND_BLOCKS };
    let band_units = band_blocks.div_ceil(row_blocks).min(down.units);

    let width = stream.frame.width.div_ceil(shrink);
    let stride = width * conversion.channels;
    let worker = |_| -> Result<Worker> {
        let stores = layouts.iter().map(|it| it.store(band_units, stream.is_progressive));
        let maker = RowMaker::new(&layouts, conversion, width);
        Ok(Worker { stores: stores.collect::<Result<_>>()?, maker, edges: Vec::new() })
    };
    let mut workers: Vec<Worker> = (0..threads).map(worker).collect::<Result<_>>()?;
    let band_length = band_units * down.unit_pixels * stride;
    let bands = Mutex::new(pixels.chunks_mut(band_length).enumerate());
    threads::for_each(threads, workers.iter_mut(), |worker| {
        loop {
            let mut queue = Some(lock(&bands));
            let Some((band, pixels)) = queue.as_mut().and_then(|it| it.next()) else { break };
            let unit_rows = band * band_units..down.units.min((band + 1) * band_units);
            // Each lock is held until the next is had, so no band overtakes another.
            let mut held = None;
            for reader in &readers {
                let reader = held.insert(lock(reader));
                queue = None;
                reader.read(unit_rows.clone(), &mut worker.stores);
            }
            drop((queue, held));
            worker.finish_band(&layouts, band, unit_rows, pixels, stride);
        }
    });

    let mut edges: Vec<Edges> = workers.iter_mut().flat_map(|it| it.edges.drain(..)).collect();
    edges.sort_unstable_by_key(|it| it.band);
    for [above, below] in edges.array_windows() {
        let seam = &mut pixels[below.band * band_length - stride..][..2 * stride];
        for (side, pixels) in seam.chunks_exact_mut(stride).enumerate() {
            let source = |index: usize| {
                let rows = [&above.rows[index][1][..], &below.rows[index][0][..]];
                [rows[side], rows[if layouts[index].down.is_halved() { 1 - side } else { side }]]
            };
            workers[0].maker.make(&source, pixels);
        }
    }
    Ok(readers.iter().map(|reader| lock(reader).health()).max().unwrap_or(Health::Sound))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Leaves out the scans that hold only frequencies too high for a shrunk picture, unless a wanted
/// scan refines them, and so cannot be decoded without them.
fn wanted_scans<'a>(stream: &'a Stream, layouts: &[Layout]) -> Vec<&'a Scan<'a>> {
    let mut reach: Vec<usize> = layouts.iter().map(|layout| layout.last_wanted).collect();
    let mut wanted = Vec::new();
    for scan in stream.scans.iter().rev() {
        let reach = &mut reach[scan.members[0].component];
        if scan.first <= *reach {
            *reach = if scan.refines { scan.last.max(*reach) } else { *reach };
            wanted.push(scan);
        }
    }
    wanted.reverse();
    wanted
}

impl Worker<'_> {
    /// Turns the coefficients that the scans have left into `pixels`.
    fn finish_band(
        &mut self,
        layouts: &[Layout],
        band: usize,
        unit_rows: std::ops::Range<usize>,
        pixels: &mut [u8],
        stride: usize,
    ) {
        for (layout, store) in layouts.iter().zip(&mut self.stores) {
            layout.transform(store, unit_rows.len());
        }
        let row_count = |index: usize| {
            let down = layouts[index].down;
            down.samples.min(unit_rows.end * down.unit_samples())
                - unit_rows.start * down.unit_samples()
        };
        let samples = |index: usize, row: usize| {
            let layout = &layouts[index];
            &self.stores[index].samples[row * layout.stride()..][..layout.across.samples]
        };
        for (row, pixels) in pixels.chunks_exact_mut(stride).enumerate() {
            let nearest = |index: usize| layouts[index].down.nearest(row, row_count(index));
            self.maker.make(&|index| nearest(index).map(|row| samples(index, row)), pixels);
        }
        if layouts.iter().any(|layout| layout.down.is_halved()) {
            let ends = |index| [0, row_count(index) - 1].map(|row| samples(index, row).to_vec());
            self.edges.push(Edges { band, rows: (0..layouts.len()).map(ends).collect() });
        }
    }
}
