//! Filling a greymap or a pixmap from a page, on as many threads as pay. A band is a strip, or a row
//! of tiles.

use super::compression::{Compression, Packing};
use super::flaws::Flaws;
use super::pixels::{Decoder, Place};
use crate::format::kind::Kind;
use crate::machine::threads;
use crate::{Greymap, Picture, Result};
use std::sync::atomic::{AtomicBool, Ordering};

/// Sets the part of a band that one chunk covers.
type Painter<'a> = dyn Fn(&mut Decoder, &Place, &mut [u8]) -> Result<()> + Sync + 'a;

impl Decoder<'_> {
    /// Upright.
    pub fn greymap(&mut self) -> Result<Greymap> {
        let (page, format) = (self.page, &self.page.colouring.format);
        if let Some([0, 255] | [255, 0]) = format.two_levels() {
            return Greymap::from_bitmap(&self.bitmap()?);
        }
        self.scale_reals(u8::MAX.into())?;
        let mut greymap = Greymap::with_metadata(page.height, page.width, page.metadata.clone())?;
        self.fill(greymap.levels_mut(), &|decoder, place, band| {
            decoder.convert(place, band, &|row, levels| format.to_levels(row, levels))
        })?;
        greymap.upright(page.orientation)
    }

    /// As it is stored, and without its metadata.
    pub fn picture(&mut self) -> Result<Picture> {
        let (page, format) = (self.page, &self.page.colouring.format);
        if format.kind() == Kind::Bitmap {
            return self.stored_bitmap().map(Picture::from);
        }
        self.scale_reals(u16::MAX)?;
        let has_whole_rows = page.planes == 1 && page.chunk_width == page.width;
        let in_place = format.is_in_place() && has_whole_rows && page.has_usual_samples();
        let paint = |decoder: &mut Decoder, place: &Place, band: &mut [u8]| match page.compression {
            Compression::Packed(packing) if in_place => {
                decoder.unpack_strip(place, packing, band).map(|()| format.settle(band))
            }
            _ => decoder.convert(place, band, &|row, target| format.to_picture(row, target)),
        };
        format.kind().build((page.height, page.width), &mut |bytes| self.fill(bytes, &paint))
    }

    fn convert(
        &mut self,
        place: &Place,
        band: &mut [u8],
        convert_row: &dyn Fn(&[u8], &mut [u8]),
    ) -> Result<()> {
        let (page, pixels) = (self.page, self.pixels(place)?);
        let stride = band.len() / place.rows;
        let [left, right] = [place.left, page.width.min(place.left + page.chunk_width)]
            .map(|col| col * (stride / page.width));
        let stored = pixels.chunks_exact(pixels.len() / place.rows);
        for (stored, row) in stored.zip(band.chunks_exact_mut(stride)) {
            convert_row(stored, &mut row[left..right]);
        }
        Ok(())
    }

    /// The flaws and the error are those that one thread would meet, going from the top.
    fn fill(&mut self, target: &mut [u8], paint: &Painter) -> Result<()> {
        /// Simple operations that it takes to decode a byte.
        const DECODING_WORK: usize = 16;
        let page = self.page;
        let is_plain = matches!(page.compression, Compression::Packed(Packing::None));
        let work = target.len() * if is_plain { 1 } else { DECODING_WORK };
        let bands = target.chunks_mut(target.len() / page.height * page.chunk_height);
        let threads = threads::worthwhile(work).min(bands.len());
        let mut outcomes: Vec<Option<Result<Flaws>>> = (0..bands.len()).map(|_| None).collect();
        let has_failed = AtomicBool::new(false);
        let jobs = bands.zip(&mut outcomes).enumerate();
        let jobs = jobs.take_while(|_| !has_failed.load(Ordering::Relaxed));
        threads::for_each(threads, jobs, |(number, (band, outcome))| {
            let mut decoder = self.for_one_band();
            let painted =
                self.places_in(number).try_for_each(|place| paint(&mut decoder, &place, band));
            has_failed.fetch_or(painted.is_err(), Ordering::Relaxed);
            *outcome = Some(painted.map(|()| decoder.flaws));
        });
        outcomes.into_iter().flatten().try_for_each(|flaws| flaws.map(|it| self.flaws.add(it)))
    }
}
