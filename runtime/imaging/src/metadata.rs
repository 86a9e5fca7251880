//! What pictures record besides their pixels: a position, a resolution, and the description of the
//! page or photograph that they came from.

use crate::format::tiff::Description;
use std::sync::Arc;

const UNDEFINED: f64 = -1.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Metadata {
    /// Where the image lay in the one that it was cut from. -1 is undefined.
    pub orow: i64,
    pub ocol: i64,
    /// `None` if it says nothing.
    page: Option<Arc<Page>>,
}

/// What all the parts of a page share, of which there may be millions.
#[derive(Debug, PartialEq)]
struct Page {
    dpi: [f64; 2],
    description: Option<Arc<Description>>,
}

impl Default for Metadata {
    fn default() -> Metadata {
        Metadata { orow: -1, ocol: -1, page: None }
    }
}

impl Metadata {
    /// No position, and each resolution that is usable.
    pub fn with_resolution(xres: f64, yres: f64) -> Metadata {
        Metadata::default().resampled([xres, yres])
    }

    /// The dots per inch across and down, as they were set. -1 is undefined.
    pub fn dpi(&self) -> [f64; 2] {
        self.page.as_ref().map_or([UNDEFINED; 2], |page| page.dpi)
    }

    pub fn set_dpi(&mut self, dpi: [f64; 2]) {
        self.page = Page::shared(dpi, self.description());
    }

    pub fn description(&self) -> Option<Arc<Description>> {
        self.page.as_ref()?.description.clone()
    }

    /// All of it, for another process of the same executable.
    pub fn to_bytes(&self) -> Vec<u8> {
        let [xres, yres] = self.dpi().map(f64::to_le_bytes);
        let mut bytes = [self.orow.to_le_bytes(), self.ocol.to_le_bytes(), xres, yres].concat();
        self.description().inspect(|description| description.pack(&mut bytes));
        bytes
    }

    /// `None` if the bytes are not from `to_bytes`.
    pub fn from_bytes(bytes: &[u8]) -> Option<Metadata> {
        let (numbers, fields) = bytes.split_at_checked(32)?;
        let &[orow, ocol, xres, yres] = numbers.as_chunks().0.first_chunk()?;
        let [orow, ocol] = [orow, ocol].map(i64::from_le_bytes);
        let dpi = [xres, yres].map(f64::from_le_bytes);
        Some(Metadata {
            orow,
            ocol,
            page: Page::shared(dpi, Description::unpack(fields)?.shared()),
        })
    }

    pub(crate) fn described(self, description: Option<Arc<Description>>) -> Metadata {
        Metadata { page: Page::shared(self.dpi(), description), ..self }
    }

    pub(crate) fn resolution(&self) -> [Option<f64>; 2] {
        self.dpi().map(defined)
    }

    /// How many times taller than wide a pixel is on paper. No scanner goes beyond the bounds.
    pub(crate) fn pixel_aspect(&self) -> f64 {
        match self.resolution() {
            [Some(xres), Some(yres)] if (1.0 / 16.0..=16.0).contains(&(xres / yres)) => xres / yres,
            _ => 1.0,
        }
    }

    pub(crate) fn placed(&self, row: usize, col: usize) -> Metadata {
        Metadata { orow: row as i64, ocol: col as i64, page: self.page.clone() }
    }

    pub(crate) fn scaled(&self, row_factor: f64, col_factor: f64) -> Metadata {
        let [xres, yres] = self.dpi();
        self.resampled([xres * col_factor, yres * row_factor])
    }

    pub(crate) fn turned(&self) -> Metadata {
        let [xres, yres] = self.dpi();
        self.resampled([yres, xres])
    }

    fn resampled(&self, dpi: [f64; 2]) -> Metadata {
        let dpi = dpi.map(|dpi| defined(dpi).unwrap_or(UNDEFINED));
        Metadata { page: Page::shared(dpi, self.description()), ..Metadata::default() }
    }
}

impl Page {
    fn shared(dpi: [f64; 2], description: Option<Arc<Description>>) -> Option<Arc<Page>> {
        (dpi != [UNDEFINED; 2] || description.is_some())
            .then(|| Arc::new(Page { dpi, description }))
    }
}

fn defined(dpi: f64) -> Option<f64> {
    (dpi > 0.0 && dpi.is_finite()).then_some(dpi)
}
