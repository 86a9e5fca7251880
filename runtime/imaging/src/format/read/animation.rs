//! Composing the frames of a GIF or WebP file. A page is the whole screen as a browser shows it when
//! that frame has been drawn. The screen starts transparent.

use super::{Kind, Pages};
use crate::format::stored::{Header, Stored};
use crate::limits::claimed_size;
use crate::{Metadata, Picture, PictureRef, Pixmap, Region, Result};

/// What becomes of a frame before the next is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Disposal {
    Kept,
    Cleared,
    Undone,
}

#[derive(Clone, Copy)]
pub struct Frame {
    /// It may reach beyond the screen.
    pub region: Region,
    pub is_opaque: bool,
    /// Whether the screen shows through its transparent parts, or else is replaced by them.
    pub blends: bool,
    pub disposal: Disposal,
}

/// A file of frames, which has at least one.
pub trait Film {
    fn header(&self) -> &Header;

    fn frames(&self) -> &[Frame];

    /// An error if the file breaks off after those.
    fn frame_count(&self) -> Result<usize>;

    /// The frame by itself, in RGBA, or in RGB if it is opaque.
    fn decode(&self, number: usize) -> Result<Pixmap<u8>>;
}

impl Frame {
    fn is_whole_screen(&self, (height, width): (usize, usize)) -> bool {
        self.region == Region { row: 0, col: 0, height, width }
    }
}

/// Whether any page may have a pixel that is not opaque.
pub fn may_be_transparent(frames: &[Frame], size: (usize, usize)) -> bool {
    let (mut has_gaps, mut has_had_gaps) = (true, false);
    for frame in frames {
        let before = has_gaps;
        has_gaps = match frame.is_opaque {
            true => has_gaps && !frame.is_whole_screen(size),
            false => has_gaps || !frame.blends,
        };
        has_had_gaps |= has_gaps;
        has_gaps = match frame.disposal {
            Disposal::Kept => has_gaps,
            Disposal::Cleared => true,
            Disposal::Undone => before,
        };
    }
    has_had_gaps
}

pub struct Animation<F> {
    film: F,
    screen: Option<Pixmap<u8>>,
    /// How many frames have been drawn.
    drawn: usize,
    /// The rows that the last frame covered, if it is to be undone.
    covered: Vec<[u8; 4]>,
}

impl<F: Film> Animation<F> {
    pub fn new(film: F) -> Animation<F> {
        Animation { film, screen: None, drawn: 0, covered: Vec::new() }
    }

    fn draw_next(&mut self, screen: &mut Pixmap<u8>) -> Result<()> {
        let frames = self.film.frames();
        let (frame, pixels) = (frames[self.drawn], self.film.decode(self.drawn)?);
        if let Some(last) = frames[..self.drawn].last() {
            let mut covered = self.covered.iter();
            match last.disposal {
                Disposal::Kept => {}
                Disposal::Cleared => rows_in(screen, last.region).for_each(|row| row.fill([0; 4])),
                Disposal::Undone => rows_in(screen, last.region).for_each(|row| {
                    row.iter_mut().zip(&mut covered).for_each(|(pixel, old)| *pixel = *old);
                }),
            }
        }
        self.covered.clear();
        for (row, stored) in rows_in(screen, frame.region).zip(pixels.raster().rows()) {
            if frame.disposal == Disposal::Undone {
                self.covered.try_reserve(row.len())?;
                self.covered.extend_from_slice(row);
            }
            for (pixel, stored) in row.iter_mut().zip(stored.chunks_exact(pixels.channels())) {
                let new = [stored[0], stored[1], stored[2], *stored.get(3).unwrap_or(&u8::MAX)];
                *pixel = if frame.blends { over(new, *pixel) } else { new };
            }
        }
        self.drawn += 1;
        Ok(())
    }

    fn compose(&mut self, number: usize) -> Result<Picture> {
        let Header { height, width, kind, .. } = *self.film.header();
        claimed_size(height as u64, width as u64)?;
        // Most files are one still picture, which needs no screen.
        if let [only] = self.film.frames()
            && only.is_whole_screen((height, width))
        {
            let pixels = self.film.decode(0)?;
            let is_right = kind == Kind::of(pixels.channels(), false);
            return if is_right { Ok(pixels.into()) } else { as_kind(&pixels, kind) };
        }
        let blank = || Pixmap::zeroed(height, width, 4, Metadata::default());
        let mut screen = self.screen.take().map_or_else(blank, Ok)?;
        while self.drawn <= number {
            self.draw_next(&mut screen)?;
        }
        as_kind(self.screen.insert(screen), kind)
    }
}

impl<F: Film> Pages for Animation<F> {
    fn page(&mut self, number: usize) -> Result<Option<Stored>> {
        if number >= self.film.frames().len() {
            return Ok(None);
        }
        let picture = self.compose(number)?;
        Ok(Some(self.film.header().clone().with(picture)))
    }

    fn count(&mut self) -> Result<usize> {
        self.film.frame_count()
    }
}

fn as_kind(pixels: &Pixmap<u8>, kind: Kind) -> Result<Picture> {
    let pixels = PictureRef::Pixmap(pixels);
    match kind {
        Kind::Bitmap => pixels.to_bitmap().map(Picture::from),
        Kind::Greymap => pixels.to_greymap().map(Picture::from),
        Kind::Pixmap { channels, .. } => pixels.to_pixmap::<u8>(channels).map(Picture::from),
    }
}

/// The part of each row that lies in a region.
fn rows_in(screen: &mut Pixmap<u8>, region: Region) -> impl Iterator<Item = &mut [[u8; 4]]> {
    let width = screen.width();
    let (left, right) = (region.col.min(width), (region.col + region.width).min(width));
    let rows = screen.samples_mut().as_chunks_mut().0.chunks_exact_mut(width);
    rows.skip(region.row).take(region.height).map(move |row| &mut row[left..right])
}

#[inline]
fn over(above: [u8; 4], below: [u8; 4]) -> [u8; 4] {
    match (u32::from(above[3]), u32::from(below[3])) {
        (255, _) | (_, 0) => above,
        (0, _) => below,
        (upper, lower) => {
            let (upper, lower) = (255 * upper, (255 - upper) * lower);
            let total = upper + lower;
            let mixed = |at: usize| u32::from(above[at]) * upper + u32::from(below[at]) * lower;
            let [red, green, blue] = [0, 1, 2].map(|at| ((mixed(at) + total / 2) / total) as u8);
            [red, green, blue, ((total + 127) / 255) as u8]
        }
    }
}
