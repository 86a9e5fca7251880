//! Writes baseline JPEG, with the standard's Huffman tables.
//!
//! A large picture is cut into bands with a restart marker between them, so that each can be coded
//! by itself. Where they are cut depends only on the picture's size, and not on the threads.

mod entropy;
mod planes;

use self::entropy::{Codes, Writer};
use self::planes::Planes;
use super::dct::{self, LANES};
use super::header::{EXIF_NAME, JFIF_NAME};
use super::segments::{self, Frame, marker};
use super::tables::{AC_CODES, DC_CODES, STEPS, ZIGZAG};
use crate::machine::{threads, vectorized};
use crate::{Error, Raster, Result};
use std::array;
use std::ops::Range;

/// About how many units a band has.
const BAND_UNITS: usize = 2048;

/// The most bytes in a segment's body.
const LONGEST_SEGMENT: usize = u16::MAX as usize - 2;

/// How finely colour is kept, beside brightness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subsampling {
    /// 4:4:4, which keeps the colour of each pixel.
    None,
    /// 4:2:0, which keeps one colour for two by two pixels.
    Half,
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// From 1 to 100, on libjpeg's scale.
    pub quality: u8,
    pub subsampling: Subsampling,
    /// Across and down.
    pub dpi: Option<[f64; 2]>,
    /// From the byte-order mark on. It is left out if it is too long for a segment.
    pub exif: Option<Vec<u8>>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { quality: 85, subsampling: Subsampling::Half, dpi: None, exif: None }
    }
}

/// What brightness is coded with, or colour.
struct Coding {
    /// In the order in which coefficients are coded.
    steps: [u8; 64],
    /// What the transform multiplies by.
    scales: [f32; 64],
    codes: Codes,
}

impl Coding {
    fn new(kind: usize, quality: u8) -> Coding {
        let quality = u32::from(quality.clamp(1, 100));
        let percent = if quality < 50 { 5000 / quality } else { 200 - 2 * quality };
        let steps =
            STEPS[kind].map(|it| ((u32::from(it) * percent + 50) / 100).clamp(1, 255) as u8);
        let mut scales = [0.0; 64];
        for (at, step) in ZIGZAG.into_iter().zip(steps) {
            let (row, col) = (usize::from(at / 8), usize::from(at % 8));
            scales[col * 8 + row] = dct::scale((row, col), (8, 8)) / f32::from(step);
        }
        Coding { steps, scales, codes: Codes::new(DC_CODES[kind], AC_CODES[kind]) }
    }
}

/// `raster` has 1 or 3 channels, and may count ink.
pub fn encode(raster: Raster<u8>, settings: &Settings) -> Result<Vec<u8>> {
    let Raster { height, width, channels, .. } = raster;
    if !matches!(channels, 1 | 3) {
        return Err(Error::argument(format!("JPEG has 1 or 3 channels, not {channels}")));
    }
    let side = if channels == 3 && settings.subsampling == Subsampling::Half { 2 } else { 1 };
    let codings: Vec<Coding> =
        (0..channels.min(2)).map(|kind| Coding::new(kind, settings.quality)).collect();
    let mut frame = Frame::new(height, width, channels, (side, side));
    for component in &mut frame.components {
        (component.id, component.table) = (component.id + 1, component.table.min(1));
    }
    let band_rows = 8 * side * BAND_UNITS.div_ceil(frame.units_in(1));
    let restart_interval = (height > band_rows).then(|| frame.units_in(band_rows));
    let mut out = headers(&frame, &codings, restart_interval, settings)?;

    let mut bands: Vec<Result<Vec<u8>>> = Vec::new();
    bands.resize_with(height.div_ceil(band_rows), || Ok(Vec::new()));
    let threads = threads::worthwhile(8 * raster.samples.len());
    threads::for_each(threads, bands.iter_mut().enumerate(), |(index, band)| {
        let rows = index * band_rows..height.min((index + 1) * band_rows);
        *band = vectorized!(encode_band(raster, rows, side, &codings));
    });
    out.try_reserve_exact(bands.iter().flatten().map(|band| band.len() + 2).sum())?;
    for (index, band) in bands.into_iter().enumerate() {
        if index > 0 {
            out.extend([0xFF, marker::FIRST_RESTART + ((index - 1) % 8) as u8]);
        }
        out.extend(band?);
    }
    out.extend([0xFF, marker::END]);
    Ok(out)
}

/// All that comes before the coded data.
fn headers(
    frame: &Frame,
    codings: &[Coding],
    restart_interval: Option<usize>,
    settings: &Settings,
) -> Result<Vec<u8>> {
    let mut out = vec![0xFF, marker::START];
    let density = |dpi: f64| (1.0..=65535.0).contains(&dpi.round()).then(|| dpi.round() as u16);
    let (unit, densities) = match settings.dpi.map(|dpi| dpi.map(density)) {
        Some([Some(across), Some(down)]) => (1, [across, down]),
        _ => (0, [1, 1]),
    };
    let densities = densities.map(u16::to_be_bytes);
    let jfif = [JFIF_NAME, &[1, 1, unit], densities.as_flattened(), &[0, 0]];
    segments::put(&mut out, marker::JFIF, &jfif.concat());
    if let Some(exif) = &settings.exif
        && EXIF_NAME.len() + exif.len() <= LONGEST_SEGMENT
    {
        segments::put(&mut out, marker::EXIF, &[EXIF_NAME, exif].concat());
    }
    for (kind, coding) in (0..).zip(codings) {
        segments::put(&mut out, marker::QUANTIZATION, &[&[kind], &coding.steps[..]].concat());
    }
    let too_large = || {
        let Frame { height, width, .. } = frame;
        Error::argument(format!("JPEG has at most 65535 pixels each way, not {height} by {width}"))
    };
    segments::put(&mut out, marker::BASELINE_FRAME, &frame.to_bytes().ok_or_else(too_large)?);
    for kind in 0..codings.len() {
        segments::put(&mut out, marker::HUFFMAN, &[&[kind as u8], DC_CODES[kind]].concat());
        segments::put(&mut out, marker::HUFFMAN, &[&[0x10 | kind as u8], AC_CODES[kind]].concat());
    }
    if let Some(units) = restart_interval {
        segments::put(&mut out, marker::RESTART_INTERVAL, &(units as u16).to_be_bytes());
    }
    let mut scan = vec![frame.components.len() as u8];
    scan.extend(frame.components.iter().flat_map(|it| [it.id, it.table * 0x11]));
    scan.extend([0, 63, 0]);
    segments::put(&mut out, marker::SCAN, &scan);
    Ok(out)
}

/// A unit has `side` by `side` blocks of brightness. They are coded `LANES` units at a time.
#[inline(always)]
fn encode_band(
    raster: Raster<u8>,
    rows: Range<usize>,
    side: usize,
    codings: &[Coding],
) -> Result<Vec<u8>> {
    let (mut planes, mut writer) = (Planes::new(raster.width, side)?, Writer::default());
    let (mut halfway, mut means) = (dct::BLANK, [0; 3]);
    let mut groups: [entropy::Group; 6] = array::from_fn(|_| entropy::Group::BLANK);
    let (units, bright) = (raster.width.div_ceil(8 * side), side * side);
    let groups = &mut groups[..bright + raster.channels - 1];
    let component_of = |group: usize| (group + 1).saturating_sub(bright);
    for top in rows.step_by(8 * side) {
        planes.fill(raster, top);
        for first in (0..units).step_by(LANES) {
            for (index, group) in groups.iter_mut().enumerate() {
                let component = component_of(index);
                let (row, col) = match component {
                    0 => (index / side, first * side + index % side * LANES),
                    _ => (0, first),
                };
                let (samples, stride) = planes.blocks_from(component, row, col);
                let scales = &codings[component.min(1)].scales;
                dct::forward(samples, stride, scales, &mut halfway, &mut group.coefficients);
                group.find_nonzero();
            }
            writer.make_room(groups.len() * LANES)?;
            for unit in 0..LANES.min(units - first) {
                for index in 0..groups.len() {
                    let component = component_of(index);
                    let (group, lane) = match (component, side) {
                        (0, 2) => {
                            (index / 2 * 2 + 2 * unit / LANES, (2 * unit + index % 2) % LANES)
                        }
                        _ => (index, unit),
                    };
                    let codes = &codings[component.min(1)].codes;
                    writer.put_block(&groups[group], lane, codes, &mut means[component]);
                }
            }
        }
    }
    writer.finish()
}
