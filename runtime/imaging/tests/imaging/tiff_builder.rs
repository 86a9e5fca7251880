//! Builds TIFF files tag by tag, as flawed as a test needs.

use crate::support::*;
use caper_imaging::format::tiff::Reader;
use caper_imaging::{Bitmap, Greymap, Result};
use std::collections::BTreeMap;

/// Packs a string of binary digits, ignoring spaces.
pub fn bits(digits: &str) -> Vec<u8> {
    let digits: Vec<u8> = digits.bytes().filter(|&digit| digit != b' ').collect();
    let byte =
        |eight: &[u8]| eight.iter().fold(0, |byte, d| byte << 1 | d & 1) << (8 - eight.len());
    digits.chunks(8).map(byte).collect()
}

/// Its data comes before its directory, as libtiff has it. The first page's is at offset 8.
#[derive(Clone)]
pub struct Page {
    strips: Vec<Vec<u8>>,
    /// Each tag's type and numbers.
    tags: BTreeMap<u16, (u16, Vec<u64>)>,
}

impl Page {
    /// An uncompressed page of one bit, in which 0 is white.
    pub fn new(height: usize, width: usize, data: &[u8]) -> Page {
        Page::in_strips(height, width, vec![data.to_vec()])
    }

    pub fn in_strips(height: usize, width: usize, strips: Vec<Vec<u8>>) -> Page {
        let lengths: Vec<u64> = strips.iter().map(|strip| strip.len() as u64).collect();
        let page = Page { strips, tags: BTreeMap::new() }.with(279, &lengths).with(262, &[0]);
        page.with(256, &[width as u64]).with(257, &[height as u64])
    }

    pub fn of(bitmap: &Bitmap) -> Page {
        Page::new(bitmap.height(), bitmap.width(), &bitmap.to_packed().unwrap())
    }

    pub fn with(self, tag: u16, numbers: &[u64]) -> Page {
        self.typed(tag, 4, numbers)
    }

    pub fn typed(mut self, tag: u16, kind: u16, numbers: &[u64]) -> Page {
        self.tags.insert(tag, (kind, numbers.to_vec()));
        self
    }

    pub fn text(self, tag: u16, text: &str) -> Page {
        self.typed(tag, 2, &text.bytes().map(u64::from).collect::<Vec<_>>())
    }

    pub fn without(mut self, tag: u16) -> Page {
        self.tags.remove(&tag);
        self
    }

    /// Sets the photometric interpretation, and the samples in a pixel and their depth.
    pub fn pixels(self, photometric: u64, samples: usize, depth: u64) -> Page {
        self.with(262, &[photometric]).with(277, &[samples as u64]).with(258, &vec![depth; samples])
    }

    pub fn file(&self) -> Vec<u8> {
        build(std::slice::from_ref(self), false).0
    }

    pub fn bitmap(&self) -> Result<Bitmap> {
        Ok(read_tiff(&Folder::new().file("built.tif", self.file()))?.remove(0))
    }

    pub fn greymap(&self) -> Result<Greymap> {
        first_greymap(&self.file())
    }
}

pub fn first_greymap(file: &[u8]) -> Result<Greymap> {
    Ok(Reader::open(&Folder::new().file("built.tif", file))?.into_greymap(0)?.unwrap())
}

/// The file, and where its last link lies.
pub fn build(pages: &[Page], big_endian: bool) -> (Vec<u8>, usize) {
    let field = |value: u64, size: usize| match big_endian {
        true => value.to_be_bytes()[8 - size..].to_vec(),
        false => value.to_le_bytes()[..size].to_vec(),
    };
    let mut file = if big_endian { b"MM\0*\0\0\0\0" } else { b"II*\0\0\0\0\0" }.to_vec();
    let mut link = 4;
    for page in pages {
        let (mut tags, mut offsets) = (page.tags.clone(), Vec::new());
        for strip in &page.strips {
            offsets.push(file.len() as u64);
            file.extend(strip);
        }
        tags.entry(273).or_insert((4, offsets));
        let mut directory = field(tags.len() as u64, 2);
        for (tag, (kind, numbers)) in tags {
            let size = [0, 1, 1, 2, 4, 4, 1, 1, 2, 4][usize::from(kind)];
            let count = numbers.len() / if kind == 5 { 2 } else { 1 };
            let mut value: Vec<u8> = numbers.iter().flat_map(|&it| field(it, size)).collect();
            if value.len() > 4 {
                let offset = field(file.len() as u64, 4);
                file.extend(std::mem::replace(&mut value, offset));
            }
            value.resize(4, 0);
            let start = [field(tag.into(), 2), field(kind.into(), 2), field(count as u64, 4)];
            directory.extend(start.concat().into_iter().chain(value));
        }
        file.splice(link..link + 4, field(file.len() as u64, 4));
        file.extend(directory);
        link = file.len();
        file.extend([0; 4]);
    }
    (file, link)
}
