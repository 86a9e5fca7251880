//! The crate's tests, in one executable so that they link once.

mod appending;
mod bitmaps;
mod components;
mod documents;
mod edits;
mod files;
mod filters;
mod fuzz;
mod greymaps;
mod jbigs;
mod jpegs;
mod patents;
mod photographs;
mod pngs;
mod reading;
mod support;
mod tiff_builder;
mod tiff_colours;
mod tiff_flaws;
mod tiff_pages;
mod tiffs;
mod writing;
