//! Decoding a page's strips or tiles into rows of samples, or into a bitmap.

use super::compression::{Compression, Packing};
use super::flaws::Flaws;
use super::layout::TiffFile;
use super::page::{Chunk, Page};
use super::{damaged, log_luminance};
use crate::fax::{self, Coding};
use crate::format::samples::Colour;
use crate::format::{jbig, jpeg};
use crate::limits::zeroed;
use crate::{Bitmap, Cause, Error, Result};

const WRONG_LENGTH: &str = "the stated length of a strip or tile is wrong, and was ignored";

/// Where a chunk lies. `rows` leaves out those of a tile that hang below the page.
pub struct Place {
    index: usize,
    top: usize,
    pub left: usize,
    pub rows: usize,
}

/// The pixels that one plane of a chunk stores, and the samples in each.
#[derive(Clone, Copy)]
struct Shape {
    rows: usize,
    width: usize,
    samples: usize,
}

impl Shape {
    /// The samples in a row, and in a pixel.
    fn row(self) -> (usize, usize) {
        (self.width * self.samples, self.samples)
    }
}

/// One reading of a page.
pub struct Decoder<'a> {
    pub page: &'a Page,
    file: &'a TiffFile,
    pub flaws: Flaws,
    /// The floating-point samples that become 0 and full scale.
    real_range: (f64, f64),
    /// How many steps they are rounded to within that.
    real_steps: u16,
    /// The bad rows of fax data whose only fault is their length.
    misfit_rows: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(page: &'a Page, file: &'a TiffFile) -> Decoder<'a> {
        let (flaws, real_range, real_steps) = (page.flaws.clone(), (0.0, 1.0), u16::MAX);
        Decoder { page, file, flaws, real_range, real_steps, misfit_rows: 0 }
    }

    pub fn for_one_band(&self) -> Decoder<'a> {
        Decoder { flaws: Flaws::default(), ..*self }
    }

    /// The places of one strip, or of one row of tiles.
    pub fn places_in(&self, band: usize) -> impl Iterator<Item = Place> + use<'a> {
        let (page, top) = (self.page, band * self.page.chunk_height);
        let across = page.width.div_ceil(page.chunk_width);
        (0..across).map(move |at| Place {
            index: band * across + at,
            top,
            left: at * page.chunk_width,
            rows: page.chunk_height.min(page.height - top),
        })
    }

    fn places(&self) -> impl Iterator<Item = Place> + use<'a> {
        let (page, any) = (self.page, self.for_one_band());
        (0..page.height.div_ceil(page.chunk_height)).flat_map(move |band| any.places_in(band))
    }

    fn chunk(&self, place: &Place, plane: usize) -> Chunk {
        self.page.chunks[plane * (self.page.chunks.len() / self.page.planes) + place.index]
    }

    /// Upright.
    pub fn bitmap(&mut self) -> Result<Bitmap> {
        let mut bitmap = self.stored_bitmap()?;
        bitmap.metadata = self.page.metadata.clone();
        bitmap.upright(self.page.orientation)
    }

    pub fn stored_bitmap(&mut self) -> Result<Bitmap> {
        let page = self.page;
        let Some([zero, one]) = page.colouring.format.two_levels() else {
            return Err(Error::format(format!(
                "the page has {} bits in a pixel: read it with greymap-readtiff",
                page.numbers.depth * page.numbers.samples
            )));
        };
        let mut bitmap;
        if (page.chunk_height, page.chunk_width) == (page.height, page.width) {
            bitmap = self.bits(page.chunks[0], page.height, page.width)?;
        } else {
            bitmap = Bitmap::new(page.height, page.width)?;
            for place in self.places() {
                let part = self.bits(self.chunk(&place, 0), place.rows, page.chunk_width)?;
                bitmap.overlay(&part, place.top as i64, place.left as i64);
            }
        }
        // Where the stated width is wrong, no row is good, but most are legible.
        let all_rows = page.height * page.width.div_ceil(page.chunk_width);
        if self.flaws.bad_rows == all_rows && self.misfit_rows <= all_rows / 2 {
            return Err(damaged("no row of its fax data can be decoded"));
        }
        // Of two colours the darker is black. A palette may also have one colour twice.
        if zero == one {
            bitmap.words_mut().fill(0);
        }
        if zero > one || (zero == one && zero >= 128) {
            bitmap.invert();
        }
        Ok(bitmap)
    }

    fn bits(&mut self, chunk: Chunk, rows: usize, width: usize) -> Result<Bitmap> {
        match self.page.compression {
            Compression::Fax(coding) => self.fax(chunk, coding, rows, width),
            Compression::Jbig => jbig::decode(self.compressed(chunk, width)?, rows, width),
            Compression::Packed(packing) => {
                Bitmap::from_packed(rows, width, &self.unpack(chunk, packing, rows, width)?)
            }
            _ => unreachable!("the other schemes have samples of 8 bits"),
        }
    }

    fn fax(&mut self, chunk: Chunk, coding: Coding, rows: usize, width: usize) -> Result<Bitmap> {
        let data = self.compressed(chunk, width)?;
        match fax::decode(&data, coding, rows, width) {
            Err(Error { cause: Cause::Format(_), .. }) => {}
            sound => return sound,
        }
        let salvaged = fax::salvage(&data, coding, rows, width)?;
        // Only a stated length tells a short page from a file that was cut.
        let ends_the_file = chunk.offset + data.len() as u64 == self.page.file_length;
        if salvaged.ran_out && chunk.length == 0 && ends_the_file {
            return Err(Cause::Truncated.into());
        }
        self.flaws.bad_rows += salvaged.bad_rows;
        self.misfit_rows += salvaged.misfit_rows;
        if salvaged.has_stray_bits {
            self.flaws.remark("there is noise between its rows of fax data");
        }
        Ok(salvaged.bitmap)
    }

    /// Returns exactly `rows` rows, each of `row_bits` bits filled up to a byte.
    fn unpack(
        &mut self,
        chunk: Chunk,
        packing: Packing,
        rows: usize,
        row_bits: usize,
    ) -> Result<Box<[u8]>> {
        let mut bytes = zeroed(rows * row_bits.div_ceil(8))?;
        self.unpack_into(chunk, packing, row_bits, &mut bytes)?;
        Ok(bytes)
    }

    fn unpack_into(
        &mut self,
        chunk: Chunk,
        packing: Packing,
        row_bits: usize,
        out: &mut [u8],
    ) -> Result<()> {
        if packing != Packing::None {
            return packing.expand(&self.compressed(chunk, row_bits)?, out);
        }
        let rest = self.rest_of_file(chunk)?;
        if chunk.length != 0 && !(out.len() as u64..=rest).contains(&chunk.length) {
            self.flaws.remark(WRONG_LENGTH);
        }
        self.read_into(chunk, out)
    }

    /// What `pixels` would give for a strip of usual samples in one plane, but straight into `out`.
    pub fn unpack_strip(&mut self, place: &Place, packing: Packing, out: &mut [u8]) -> Result<()> {
        let (numbers, (count, step)) = (&self.page.numbers, self.shape(place, 0).row());
        self.unpack_into(self.chunk(place, 0), packing, count * numbers.depth, out)?;
        numbers.decode_in_place(out, count, step);
        Ok(())
    }

    fn rest_of_file(&self, chunk: Chunk) -> Result<u64> {
        match self.page.file_length.checked_sub(chunk.offset) {
            _ if chunk.offset == 0 => Err(damaged("a strip or tile is missing")),
            Some(rest @ 1..) => Ok(rest),
            _ => Err(Cause::Truncated.into()),
        }
    }

    fn compressed(&mut self, chunk: Chunk, row_bits: usize) -> Result<Vec<u8>> {
        let rest = self.rest_of_file(chunk)?;
        // A file cannot have been cut inside a chunk that its directory comes after.
        let before_directory = self.page.directory_offset.checked_sub(chunk.offset);
        let length = match chunk.length {
            0 => before_directory.unwrap_or(rest),
            length if length <= rest => length,
            _ => {
                self.flaws.remark(WRONG_LENGTH);
                before_directory.ok_or(Cause::Truncated)?
            }
        };
        // No code expands its input this much. Without a bound, a file whose every chunk claims the
        // whole file would take quadratic time.
        let most = self.page.chunk_height * (2 * row_bits + 512) + 4096;
        let mut data = zeroed(most.min(length as usize))?.into_vec();
        self.read_into(chunk, &mut data)?;
        Ok(data)
    }

    fn read_into(&self, chunk: Chunk, data: &mut [u8]) -> Result<()> {
        self.file.read_into(chunk.offset, data)?;
        if self.page.low_bit_first {
            data.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(())
    }

    /// Has floating-point samples rounded to `steps`, which is 255 or 65535. Pictures keep to the
    /// range from 0 to 1, but for highlights. Measurements have their own.
    pub fn scale_reals(&mut self, steps: u16) -> Result<()> {
        if !self.page.numbers.floating {
            return Ok(());
        }
        self.real_steps = steps;
        let (page, numbers) = (self.page, &self.page.numbers);
        let (mut least, mut greatest, mut inside, mut outside) = (0f64, 0f64, 0u64, 0u64);
        for place in self.places() {
            for plane in 0..page.planes {
                let shape = self.shape(&place, plane);
                let mut bytes = self.expand(self.chunk(&place, plane), shape)?;
                let visible = shape.width.min(page.width - place.left) * shape.samples;
                numbers.for_each_row(&mut bytes, shape.row(), |row| {
                    let reals = row[..visible].iter().map(|&bits| numbers.real(bits));
                    for real in reals.filter(|real| real.is_finite()) {
                        (least, greatest) = (least.min(real), greatest.max(real));
                        *if (0.0..=1.0).contains(&real) { &mut inside } else { &mut outside } += 1;
                    }
                })?;
            }
        }
        if outside > inside {
            self.real_range = (least, greatest);
            self.flaws
                .remark("most of its samples are not from 0 to 1, so they were scaled to fit");
        }
        Ok(())
    }

    /// A chunk's rows with each pixel's samples side by side.
    pub fn pixels(&mut self, place: &Place) -> Result<Box<[u8]>> {
        let page = self.page;
        let (across, down) = page.colouring.subsampling;
        if page.planes == 1 {
            return if across * down == 1 { self.plane(place, 0) } else { self.blocks(place) };
        }
        let sample_bytes = page.colouring.format.depth / 8;
        let pixel_bytes = page.planes * sample_bytes;
        let mut pixels = zeroed(place.rows * page.chunk_width * pixel_bytes)?;
        for plane in 0..page.planes {
            let (across, down) = if plane == 0 { (1, 1) } else { (across, down) };
            let samples = self.plane(place, plane)?;
            if across * down * sample_bytes == 1 {
                let targets = pixels.chunks_exact_mut(pixel_bytes);
                targets.zip(&samples).for_each(|(pixel, &sample)| pixel[plane] = sample);
                continue;
            }
            let row_bytes = page.chunk_width.div_ceil(across) * sample_bytes;
            for (at, row) in pixels.chunks_exact_mut(page.chunk_width * pixel_bytes).enumerate() {
                let stored = samples[at / down * row_bytes..].chunks_exact(sample_bytes);
                let spread = stored.flat_map(|sample| std::iter::repeat_n(sample, across));
                for (pixel, sample) in row.chunks_exact_mut(pixel_bytes).zip(spread) {
                    pixel[plane * sample_bytes..][..sample_bytes].copy_from_slice(sample);
                }
            }
        }
        Ok(pixels)
    }

    /// The same for subsampled YCbCr, in which each block of pixels has its Ys, a Cb and a Cr.
    fn blocks(&mut self, place: &Place) -> Result<Box<[u8]>> {
        let (width, (across, down)) = (self.page.chunk_width, self.page.colouring.subsampling);
        let shape = Shape {
            rows: place.rows.div_ceil(down),
            width: width.div_ceil(across),
            samples: across * down + 2,
        };
        let mut blocks = self.expand(self.chunk(place, 0), shape)?;
        // libtiff's predictor knows nothing of blocks, and takes a row's share of them for pixels.
        let row_bytes = shape.width * shape.samples;
        self.page.numbers.decode_in_place(&mut blocks, row_bytes / down, 3);
        let mut pixels = zeroed::<[u8; 3]>(place.rows * width)?;
        for (at, row) in pixels.chunks_exact_mut(width).enumerate() {
            let stored = blocks[at / down * row_bytes..].chunks_exact(shape.samples);
            for (group, block) in row.chunks_mut(across).zip(stored) {
                for (pixel, &y) in group.iter_mut().zip(&block[at % down * across..]) {
                    *pixel = [y, block[across * down], block[across * down + 1]];
                }
            }
        }
        Ok(pixels.into_vec().into_flattened().into())
    }

    fn shape(&self, place: &Place, plane: usize) -> Shape {
        let page = self.page;
        let (across, down) = if plane == 0 { (1, 1) } else { page.colouring.subsampling };
        Shape {
            rows: place.rows.div_ceil(down),
            width: page.chunk_width.div_ceil(across),
            samples: page.numbers.samples / page.planes,
        }
    }

    /// One plane of a chunk, with its samples as the page's pixel format has them.
    fn plane(&mut self, place: &Place, plane: usize) -> Result<Box<[u8]>> {
        let (numbers, colouring) = (&self.page.numbers, &self.page.colouring);
        let shape = self.shape(place, plane);
        let (count, step) = shape.row();
        let mut bytes = self.expand(self.chunk(place, plane), shape)?;
        if self.page.has_usual_samples() {
            numbers.decode_in_place(&mut bytes, count, step);
            return Ok(bytes);
        }
        let ((least, greatest), steps) = (self.real_range, self.real_steps);
        let (is_indexed, sample_bytes) =
            (matches!(colouring.format.colour, Colour::Palette(_)), colouring.format.depth / 8);
        // A sample of one byte is the high one.
        let in_16_bits = |index: usize, bits: u64| {
            if is_indexed && plane + index % step == 0 {
                (bits as u16) << (16 - colouring.format.depth)
            } else if numbers.floating {
                let share = (numbers.real(bits) - least) / (greatest - least);
                ((share * f64::from(steps) + 0.5) as u16).min(steps) * (u16::MAX / steps)
            } else {
                numbers.widened(bits)
            }
        };
        let mut samples = zeroed::<u8>(shape.rows * count * sample_bytes)?;
        let mut targets = samples.chunks_exact_mut(sample_bytes);
        numbers.for_each_row(&mut bytes, (count, step), |values| {
            for ((index, &bits), sample) in values.iter().enumerate().zip(&mut targets) {
                let wide = in_16_bits(index, bits).to_be_bytes();
                sample.iter_mut().zip(wide).for_each(|(target, byte)| *target = byte);
            }
        })?;
        Ok(samples)
    }

    /// Rows of samples at their stored depth, each row filled up to a byte.
    fn expand(&mut self, chunk: Chunk, shape: Shape) -> Result<Box<[u8]>> {
        let Shape { rows, width, samples } = shape;
        let row_bits = width * samples * self.page.numbers.depth;
        let stream = match &self.page.compression {
            Compression::Packed(packing) => return self.unpack(chunk, *packing, rows, row_bits),
            Compression::Fax(_) | Compression::Jbig => {
                return self.bits(chunk, rows, row_bits)?.to_packed();
            }
            Compression::LogLuminance => {
                let data = self.compressed(chunk, row_bits)?;
                return log_luminance::expand(&data, rows, width, samples);
            }
            Compression::Jpeg(tables) => {
                let tables =
                    &tables[..jpeg::segments::end_of_image(tables).unwrap_or(tables.len())];
                [tables, &self.compressed(chunk, row_bits)?].concat()
            }
            Compression::OldJpeg(old) => old.assemble(self.file, chunk, (rows, width, samples))?,
        };
        self.jpeg(&stream, shape)
    }

    /// Leaves the samples in the colour space that they are stored in, which the page's tags name.
    fn jpeg(&mut self, stream: &[u8], shape: Shape) -> Result<Box<[u8]>> {
        /// How far a tile may hang below its page.
        const MOST_SPARE_ROWS: usize = 4096;
        const MOST_SPARE_COLUMNS: usize = 32;
        /// How many times too small it may be, and be filled up with grey.
        const MOST_SHORTFALL: usize = 16;
        let Shape { rows, width, samples } = shape;
        let image = jpeg::decode(stream, |frame_height, frame_width| {
            let fits = frame_height <= rows + MOST_SPARE_ROWS
                && frame_width <= width + MOST_SPARE_COLUMNS
                && frame_height * frame_width * MOST_SHORTFALL >= rows * width;
            if fits { Ok(()) } else { Err(damaged("a JPEG strip or tile has the wrong size")) }
        })?;
        if image.components != samples {
            return Err(damaged("a JPEG strip or tile has the wrong number of colours"));
        }
        if image.is_damaged || image.height < rows || image.width < width {
            self.flaws.remark(jpeg::DAMAGE);
        }
        if (image.height, image.width) == (rows, width) {
            return Ok(image.samples);
        }
        let mut fitted = zeroed::<u8>(rows * width * samples)?;
        fitted.fill(jpeg::MISSING_SAMPLE);
        let common = width.min(image.width) * samples;
        let stored = image.samples.chunks_exact(image.width * samples);
        for (row, stored) in fitted.chunks_exact_mut(width * samples).zip(stored) {
            row[..common].copy_from_slice(&stored[..common]);
        }
        Ok(fitted)
    }
}
