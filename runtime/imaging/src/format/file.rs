//! Reads and replaces image files, so that every error names its file.

use crate::Result;
use crate::error::concerning;
use caper_files::Sink;
use std::fs::File;
use std::io::{BufReader, BufWriter};
use std::path::Path;

pub fn read<T>(path: &Path, parse: impl FnOnce(&mut BufReader<File>) -> Result<T>) -> Result<T> {
    concerning(path, || parse(&mut BufReader::new(File::open(path)?)))
}

pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<Sink>) -> Result<()>,
) -> Result<()> {
    concerning(path, || caper_files::replace(path, write))
}
