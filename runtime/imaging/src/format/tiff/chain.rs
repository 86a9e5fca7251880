//! The chain of links from one directory of a TIFF file to the next, and which of them are pages.
//!
//! Many writers leave junk in the last link, and a file that was cut short also has a link that leads
//! nowhere. Only the second has data beyond all that its directories claim, and only it is an error.

use super::damaged;
use super::directory::Directory;
use super::layout::TiffFile;
use super::tag;
use crate::{Cause, Error, Result};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Chain {
    next: Option<u64>,
    passed: BTreeSet<u64>,
    /// What was wrong with the last link, once the chain has ended.
    pub flaw: Option<&'static str>,
    /// Whether any image in the file is not auxiliary, once that is known.
    has_full_page: Option<bool>,
}

impl Chain {
    pub fn start(file: &TiffFile) -> Result<Chain> {
        let bytes = file.layout.offset_bytes();
        match file.layout.get(&file.read(bytes as u64, bytes)?) {
            0 => Err(damaged("it has no pages")),
            first => Ok(Chain { next: Some(first), ..Chain::default() }),
        }
    }

    pub fn next_directory<'a>(&mut self, file: &'a TiffFile) -> Result<Option<Directory<'a>>> {
        let flaw = match self.next {
            Some(0) => return Ok(None),
            None => "the link after the last page is missing",
            Some(offset) if self.passed.contains(&offset) => {
                "the last page links to an earlier one"
            }
            Some(offset) => match Directory::read(file, offset).and_then(of_an_image) {
                Ok(directory) => {
                    self.passed.insert(offset);
                    self.next = directory.next;
                    return Ok(Some(directory));
                }
                Err(error @ Error { cause: Cause::Io(_), .. }) => return Err(error),
                Err(error) if self.passed.is_empty() || self.has_data_left(file)? => {
                    return Err(error);
                }
                Err(_) => "the link after the last page leads to no other",
            },
        };
        (self.next, self.flaw) = (Some(0), Some(flaw));
        Ok(None)
    }

    /// Passes over thumbnails and masks, unless the file has nothing else.
    pub fn next_page<'a>(&mut self, file: &'a TiffFile) -> Result<Option<Directory<'a>>> {
        while let Some(directory) = self.next_directory(file)? {
            if !directory.is_auxiliary() {
                self.has_full_page = Some(true);
                return Ok(Some(directory));
            }
            if self.has_full_page.is_none() {
                self.has_full_page = Some(has_full_page(file)?);
            }
            if self.has_full_page == Some(false) {
                return Ok(Some(directory));
            }
        }
        Ok(None)
    }

    /// Whether more than padding follows all that the directories so far have claimed.
    fn has_data_left(&self, file: &TiffFile) -> Result<bool> {
        const SAMPLE_BYTES: usize = 4096;
        let (link_bytes, mut end) = (file.layout.offset_bytes() as u64, 0);
        for &offset in &self.passed {
            let page = Directory::read(file, offset)?;
            let children = [tag::SUB_DIRECTORIES, tag::EXIF_DIRECTORY, tag::GPS_DIRECTORY]
                .map(|tag| Directory::read(file, page.option(tag)?).ok());
            for directory in children.iter().flatten().chain([&page]) {
                let ends = directory.claims().into_iter().map(|claim| claim.end);
                end = ends.fold(end.max(directory.link + link_bytes), u64::max);
            }
        }
        // Values may be padded to a multiple of 8 bytes with anything, and files with one byte.
        let rest = file.read_up_to(end.saturating_add(8), SAMPLE_BYTES)?;
        Ok(rest.iter().any(|&byte| byte != rest[0]) || rest.len() == SAMPLE_BYTES)
    }
}

fn of_an_image(directory: Directory) -> Result<Directory> {
    match directory.entry(tag::IMAGE_WIDTH).and(directory.entry(tag::IMAGE_LENGTH)) {
        Some(_) => Ok(directory),
        None => Err(damaged("a page has no width or no height")),
    }
}

fn has_full_page(file: &TiffFile) -> Result<bool> {
    let mut chain = Chain::start(file)?;
    while let Some(directory) = chain.next_directory(file)? {
        if !directory.is_auxiliary() {
            return Ok(true);
        }
    }
    Ok(false)
}
