//! Writes baseline JPEG.

use crate::{Error, Raster, Result};
use jpeg_encoder::{ColorType, Encoder, PixelDensity, PixelDensityUnit, SamplingFactor};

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

/// `raster` has 1 or 3 channels, and may count ink.
pub fn encode(raster: Raster<u8>, settings: &Settings) -> Result<Vec<u8>> {
    let (Ok(height), Ok(width)) = (raster.height.try_into(), raster.width.try_into()) else {
        return Err(Error::argument("a JPEG picture has at most 65535 pixels each way"));
    };
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, settings.quality);
    encoder.set_sampling_factor(match settings.subsampling {
        Subsampling::None => SamplingFactor::F_1_1,
        Subsampling::Half => SamplingFactor::F_2_2,
    });
    if let Some([xres, yres]) = settings.dpi {
        let density = (xres.round() as u16, yres.round() as u16);
        encoder.set_density(PixelDensity { density, unit: PixelDensityUnit::Inches });
    }
    if let Some(exif) = &settings.exif {
        let _ = encoder.add_exif_metadata(exif);
    }
    let light: Vec<u8> =
        raster.samples.iter().map(|&it| if raster.counts_ink { !it } else { it }).collect();
    let colours = if raster.channels == 1 { ColorType::Luma } else { ColorType::Rgb };
    encoder.encode(&light, width, height, colours).map_err(|it| Error::argument(it.to_string()))?;
    Ok(bytes)
}
