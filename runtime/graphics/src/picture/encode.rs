//! Encodes a canvas in each of the file formats. A canvas's sides always fit in 16 bits.

use std::collections::HashMap;
use std::io::Write;
use std::path::Path;

use caper_imaging::Pixmap;
use caper_imaging::format::{jpeg, xbm};

use super::{Fallible, Format, cause, palette};
use crate::Canvas;

/// A drawing has sharp edges between colours, which subsampling would smear.
const JPEG: jpeg::Settings =
    jpeg::Settings { quality: 92, subsampling: jpeg::Subsampling::None, dpi: None, exif: None };
/// From 1 (best palette) to 30 (fastest). It matters only for photographs.
const GIF_QUANTIZER_SPEED: i32 = 10;

pub(super) fn write(canvas: &Canvas, path: &Path, format: Format) -> Fallible<()> {
    let (width, height) = (canvas.width() as u16, canvas.height() as u16);
    let rgb = || canvas.pixels().iter().flat_map(|pixel| pixel.channels()).collect::<Vec<u8>>();
    let mut out = Vec::new();
    match format {
        Format::Png => write_png(&mut out, width, height, &rgb())?,
        Format::Jpeg => {
            let pixmap = Pixmap::from_samples(canvas.height(), canvas.width(), 3, rgb().into());
            out = pixmap.and_then(|it| jpeg::encode(it.raster(), &JPEG)).map_err(cause)?;
        }
        Format::Gif => {
            let pixels = palette::reduce(canvas.pixels()).unwrap_or_else(rgb);
            let frame = gif::Frame::from_rgb_speed(width, height, &pixels, GIF_QUANTIZER_SPEED);
            gif::Encoder::new(&mut out, width, height, &[])?.write_frame(&frame)?;
        }
        Format::Bmp => write_bmp(&mut out, canvas),
        Format::Xbm => {
            return Ok(canvas
                .to_bitmap()
                .and_then(|bits| xbm::write(&bits, path))
                .map_err(cause)?);
        }
        Format::Xpm => write_xpm(&mut out, canvas)?,
        Format::Xwd => write_xwd(&mut out, canvas),
    }
    let written = caper_files::replace(path, |file| file.write_all(&out));
    Ok(written.map_err(|error| caper_files::reason(&error))?)
}

fn write_png(out: &mut Vec<u8>, width: u16, height: u16, rgb: &[u8]) -> Fallible<()> {
    let mut encoder = png::Encoder::new(out, width.into(), height.into());
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgb)?;
    Ok(writer.finish()?)
}

/// Uncompressed, 24 bits a pixel, bottom row first.
fn write_bmp(out: &mut Vec<u8>, canvas: &Canvas) {
    const HEADERS_SIZE: u32 = 54;
    const INFO_SIZE: u32 = 40;
    const ONE_PLANE_OF_24_BITS: u32 = 1 | 24 << 16;
    let (width, height) = (canvas.width() as u32, canvas.height() as u32);
    let stride = (3 * width).next_multiple_of(4);
    let file_header = [HEADERS_SIZE + stride * height, 0, HEADERS_SIZE];
    let info = [INFO_SIZE, width, height, ONE_PLANE_OF_24_BITS, 0, stride * height, 0, 0, 0, 0];
    out.extend(b"BM");
    out.extend(file_header.iter().chain(&info).flat_map(|field| field.to_le_bytes()));
    for row in canvas.pixels().chunks(canvas.width()).rev() {
        let end = out.len() + stride as usize;
        out.extend(row.iter().flat_map(|pixel| pixel.channels().into_iter().rev()));
        out.resize(end, 0);
    }
}

/// Each colour is named by its index, in hexadecimal.
fn write_xpm(out: &mut Vec<u8>, canvas: &Canvas) -> Fallible<()> {
    let mut palette = Vec::new();
    let mut indices = HashMap::new();
    for &pixel in canvas.pixels() {
        indices.entry(pixel).or_insert_with(|| {
            palette.push(pixel);
            palette.len() - 1
        });
    }
    let digits = format!("{:x}", palette.len() - 1).len();
    writeln!(out, "/* XPM */\nstatic char *picture[] = {{")?;
    writeln!(out, "\"{} {} {} {digits}\",", canvas.width(), canvas.height(), palette.len())?;
    for (index, color) in palette.iter().enumerate() {
        writeln!(out, "\"{index:0digits$x} c #{:06X}\",", color.packed())?;
    }
    for row in canvas.pixels().chunks(canvas.width()) {
        write!(out, "\"")?;
        for pixel in row {
            write!(out, "{:0digits$x}", indices[pixel])?;
        }
        writeln!(out, "\",")?;
    }
    Ok(writeln!(out, "}};")?)
}

/// An X window dump of a true-colour window, 32 bits a pixel, with no colour map.
fn write_xwd(out: &mut Vec<u8>, canvas: &Canvas) {
    const WINDOW_NAME: &[u8] = b"picture\0";
    const HEADER_SIZE: u32 = 100 + WINDOW_NAME.len() as u32;
    const VERSION: u32 = 7;
    const Z_PIXMAP: u32 = 2;
    const DEPTH: u32 = 24;
    const MSB_FIRST: u32 = 1;
    const TRUE_COLOR: u32 = 4;
    let (width, height) = (canvas.width() as u32, canvas.height() as u32);
    let pixmap = [HEADER_SIZE, VERSION, Z_PIXMAP, DEPTH, width, height, 0];
    let layout = [MSB_FIRST, 32, MSB_FIRST, 32, 32, 4 * width];
    let visual = [TRUE_COLOR, 0xff_0000, 0xff00, 0xff, 8, 256, 0];
    let window = [width, height, 0, 0, 0];
    let header = [&pixmap[..], &layout, &visual, &window].concat();
    out.extend(header.iter().flat_map(|field| field.to_be_bytes()));
    out.extend(WINDOW_NAME);
    out.extend(canvas.pixels().iter().flat_map(|pixel| pixel.packed().to_be_bytes()));
}
