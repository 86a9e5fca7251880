//! The crate's tests, in one executable so that they link once.

mod appending;
mod bitmaps;
mod components;
mod files;
mod fuzz;
mod greymaps;
mod jbigs;
mod jpegs;
mod patents;
mod pngs;
mod support;
mod tiff_builder;
mod tiff_colours;
mod tiff_flaws;
mod tiff_pages;
mod tiffs;
