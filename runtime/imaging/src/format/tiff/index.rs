//! Finding a page of a TIFF file by its number.
//!
//! The index of the last file is kept, so that a program which asks for its pages one by one, naming
//! the file each time, follows the chain of links only once.

use super::chain::Chain;
use super::directory::Directory;
use super::layout::TiffFile;
use crate::Result;
use crate::format::version::Version;
use std::cell::Cell;

/// The pages that have been found so far.
#[derive(Default)]
struct Found {
    chain: Chain,
    offsets: Vec<u64>,
}

thread_local! {
    static LAST: Cell<Option<(Version, Found)>> = const { Cell::new(None) };
}

pub struct Index {
    pub file: TiffFile,
    /// `None` if a change to the file could go unnoticed.
    version: Option<Version>,
    found: Found,
}

impl Index {
    pub fn new(file: TiffFile) -> Result<Index> {
        let version = file.on_disk().and_then(Version::of).filter(Version::has_settled);
        let found = match LAST.take() {
            Some((known, found)) if Some(known) == version => found,
            _ => Found { chain: Chain::start(&file)?, offsets: Vec::new() },
        };
        Ok(Index { file, version, found })
    }

    pub fn directory(&mut self, number: usize) -> Result<Option<Directory<'_>>> {
        let Found { chain, offsets } = &mut self.found;
        while offsets.len() <= number {
            let Some(directory) = chain.next_page(&self.file)? else { return Ok(None) };
            offsets.push(directory.offset);
        }
        Directory::read(&self.file, offsets[number]).map(Some)
    }

    pub fn page_count(&mut self) -> Result<usize> {
        self.directory(usize::MAX)?;
        Ok(self.found.offsets.len())
    }

    /// What was wrong with the last link, once a search has passed the last page.
    pub fn flaw(&self) -> Option<&'static str> {
        self.found.chain.flaw
    }
}

impl Drop for Index {
    fn drop(&mut self) {
        let found = std::mem::take(&mut self.found);
        // A thread that is ending has no more use for it.
        let _ = LAST.try_with(|last| last.set(self.version.map(|version| (version, found))));
    }
}
