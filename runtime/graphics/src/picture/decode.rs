//! Tells the formats of picture files apart, and decodes PNG and JPEG. In every format, a size is
//! checked before memory is taken for it.

use std::io::{Cursor, Read};
use std::path::Path;

use caper_imaging::format::png::decode_leniently;
use caper_imaging::format::{file, jpeg, warnings};

use super::{Fallible, Picture, bmp, cause, gif};
use crate::canvas::checked_size;

type Decoder = fn(&Path, &[u8]) -> Fallible<Picture>;

pub(super) fn read(path: &Path) -> Fallible<Picture> {
    let mut bytes = Vec::new();
    let decoder = file::read(path, |input| {
        // The rest is read only if the start is right, since a device may have no end.
        input.by_ref().take(4).read_to_end(&mut bytes)?;
        let decoder = decoder_for(&bytes);
        if decoder.is_some() {
            input.read_to_end(&mut bytes)?;
        }
        Ok(decoder)
    });
    let decode = decoder.map_err(cause)?.ok_or("it is not a PNG, JPEG, GIF or BMP picture")?;
    decode(path, &bytes)
        .map_err(|reason| format!("the picture is damaged or unusual: {reason}").into())
}

fn decoder_for(signature: &[u8]) -> Option<Decoder> {
    match signature {
        b"\x89PNG" => Some(|_, bytes| decode_leniently(bytes, decode_png)),
        [0xff, 0xd8, 0xff, _] => Some(decode_jpeg),
        b"GIF8" => Some(|_, bytes| gif::decode(bytes)),
        [b'B', b'M', ..] => Some(|_, bytes| bmp::decode(bytes)),
        _ => None,
    }
}

/// Makes a picture of 8-bit samples: grey or RGB, with or without opacity.
fn from_samples((width, height): (usize, usize), samples: &[u8]) -> Fallible<Picture> {
    let per_pixel = samples.len() / (width * height);
    if !(1..=4).contains(&per_pixel) {
        return Err("its pixels do not match its size".into());
    }
    let expand = |pixel: &[u8]| match *pixel {
        [grey] => [grey, grey, grey, u8::MAX],
        [grey, opacity] => [grey, grey, grey, opacity],
        [red, green, blue] => [red, green, blue, u8::MAX],
        _ => [pixel[0], pixel[1], pixel[2], pixel[3]],
    };
    Ok(Picture { width, height, pixels: samples.chunks_exact(per_pixel).map(expand).collect() })
}

fn decode_png(bytes: &[u8]) -> Fallible<Picture> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    checked_size(reader.info().width.into(), reader.info().height.into())?;
    let mut samples = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
    let frame = reader.next_frame(&mut samples)?;
    let size = checked_size(frame.width.into(), frame.height.into())?;
    from_samples(size, &samples[..frame.buffer_size()])
}

fn decode_jpeg(path: &Path, bytes: &[u8]) -> Fallible<Picture> {
    let image = jpeg::decode(bytes, |height, width| -> Fallible<()> {
        Ok(checked_size(width as f64, height as f64).map(drop)?)
    })?;
    if image.is_damaged {
        warnings::add(path, jpeg::DAMAGE);
    } else if !image.has_end {
        warnings::add(path, "its end is missing, so its last few pixels may be wrong");
    }
    let pixels = image.colours().map(|[red, green, blue]| [red, green, blue, u8::MAX]).collect();
    Ok(Picture { width: image.width, height: image.height, pixels })
}
