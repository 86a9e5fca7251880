//! Reading the pages of a TIFF file: one by its number, or all in order, a few at a time.

use super::chain::Chain;
use super::flaws::Flaws;
use super::layout::TiffFile;
use super::page::Page;
use super::pixels::Decoder;
use crate::error::concerning;
use crate::format::warnings;
use crate::machine::threads;
use crate::{Bitmap, Greymap, Result};
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

type Decoded<T> = Result<(T, Flaws)>;

pub struct Reader {
    path: PathBuf,
    file: TiffFile,
    chain: Chain,
    /// How many pages have been given out or passed over.
    passed: usize,
    /// Pages that `next_bitmap` has decoded ahead, at most one for each thread.
    decoded: VecDeque<Decoded<Bitmap>>,
}

fn as_bitmap(page: Result<Page>, file: &TiffFile) -> Decoded<Bitmap> {
    let page = page?;
    let mut decoder = Decoder::new(&page, file);
    Ok((decoder.bitmap()?, decoder.flaws))
}

fn as_greymap(page: Result<Page>, file: &TiffFile) -> Decoded<Greymap> {
    let page = page?;
    let mut decoder = Decoder::new(&page, file);
    Ok((decoder.greymap()?, decoder.flaws))
}

impl Reader {
    pub fn open(path: &Path) -> Result<Reader> {
        concerning(path, || {
            let file = TiffFile::new(caper_files::open_seekable(path)?)?;
            let chain = Chain::start(&file)?;
            Ok(Reader { path: path.to_owned(), file, chain, passed: 0, decoded: VecDeque::new() })
        })
    }

    pub fn page_count(mut self) -> Result<usize> {
        self.pass_to(usize::MAX)?;
        self.warn_of_last_link();
        Ok(self.passed)
    }

    /// The page of this number, from 0, or `None` if the file has no such page.
    pub fn into_bitmap(mut self, number: usize) -> Result<Option<Bitmap>> {
        self.pass_to(number)?;
        let decoded = self.next_page().map(|page| as_bitmap(page, &self.file));
        self.deliver(decoded)
    }

    /// The same for a page of any depth or colour.
    pub fn into_greymap(mut self, number: usize) -> Result<Option<Greymap>> {
        self.pass_to(number)?;
        self.next_greymap()
    }

    /// The pages in order, and then `None`. A bad page is an error only when its turn comes.
    pub fn next_bitmap(&mut self) -> Result<Option<Bitmap>> {
        if self.decoded.is_empty() {
            self.decode_ahead();
        }
        let decoded = self.decoded.pop_front();
        self.deliver(decoded)
    }

    /// The same for pages of any depth or colour. One reader gives bitmaps or greymaps, not both.
    pub fn next_greymap(&mut self) -> Result<Option<Greymap>> {
        debug_assert!(self.decoded.is_empty());
        let decoded = self.next_page().map(|page| as_greymap(page, &self.file));
        self.deliver(decoded)
    }

    fn pass_to(&mut self, number: usize) -> Result<()> {
        concerning(&self.path, || {
            while self.passed < number && self.chain.next_page(&self.file)?.is_some() {
                self.passed += 1;
            }
            Ok(())
        })
    }

    fn deliver<T>(&mut self, decoded: Option<Decoded<T>>) -> Result<Option<T>> {
        let Some(decoded) = decoded else {
            self.warn_of_last_link();
            return Ok(None);
        };
        let number = self.passed;
        self.passed += 1;
        let (image, flaws) = concerning(&self.path, || decoded)?;
        if let Some(summary) = flaws.summary() {
            warnings::add(&self.path, format_args!("page {number}: {summary}"));
        }
        Ok(Some(image))
    }

    fn warn_of_last_link(&self) {
        if let Some(flaw) = self.chain.flaw {
            warnings::add_once(&self.path, self.file.on_disk(), flaw);
        }
    }

    fn decode_ahead(&mut self) {
        let pages = std::iter::from_fn(|| self.next_page());
        let pages: Vec<Result<Page>> = pages.take(threads::available()).collect();
        let pixels: usize = pages.iter().flatten().map(|page| page.height * page.width).sum();
        let mut bitmaps: Vec<Option<Decoded<Bitmap>>> = pages.iter().map(|_| None).collect();
        let threads = threads::worthwhile(2 * pixels).min(pages.len());
        threads::for_each(threads, pages.into_iter().zip(&mut bitmaps), |(page, bitmap)| {
            *bitmap = Some(as_bitmap(page, &self.file));
        });
        self.decoded.extend(bitmaps.into_iter().flatten());
    }

    fn next_page(&mut self) -> Option<Result<Page>> {
        let directory = self.chain.next_page(&self.file).transpose()?;
        Some(directory.and_then(|directory| Page::describe(&directory)))
    }
}
