//! Adding a page to a TIFF file, which other processes may be doing too.
//!
//! The page is written at the end of the file and made durable, and only then linked into the chain.
//! Until that last small write, the file is what it was.

use super::chain::Chain;
use super::damaged;
use super::layout::TiffFile;
use super::writer::{EncodedPage, write_page};
use crate::error::concerning;
use crate::{Bitmap, Result};
use std::path::Path;

/// Adds a page in Group 4 after the file's last. A missing or empty file is created.
pub fn append_bitmap(bitmap: &Bitmap, path: &Path) -> Result<()> {
    let page = EncodedPage::from_bitmap(bitmap, &bitmap.metadata);
    concerning(path, || {
        caper_files::take_turn(path, |existing| match existing {
            Some(file) => append(&page, &TiffFile::new(file)?),
            None => write_page(&page, path),
        })
    })
}

fn append(page: &EncodedPage, file: &TiffFile) -> Result<()> {
    let (length, link) = (file.length()?, last_link(file)?);
    let link_end = link + file.layout.offset_bytes() as u64;
    let disk = file.on_disk().expect("it was opened by its name");
    let linked = (|| {
        let placed = page.write_at(disk, file.layout, length.max(link_end))?;
        caper_files::make_durable(disk)?;
        placed.link_from(disk, file.layout, link)
    })();
    if linked.is_err() {
        let _ = disk.set_len(length);
    }
    linked
}

fn last_link(file: &TiffFile) -> Result<u64> {
    let (mut chain, mut last) = (Chain::start(file)?, None);
    while let Some(directory) = chain.next_directory(file)? {
        last = Some(directory);
    }
    let last = last.ok_or_else(|| damaged("it has no pages"))?;
    // What looks like junk in a link may be data, from a writer that left no room for one.
    let link = last.link..last.link + file.layout.offset_bytes() as u64;
    if chain.flaw.is_some() && last.claims().iter().any(|claim| link.contains(&claim.start)) {
        return Err(damaged("its last page has no room for a link to another"));
    }
    Ok(last.link)
}
