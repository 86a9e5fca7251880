//! Reading pictures in every format.

mod animations;
mod netpbms;
mod pngs;
mod profiles;
mod samples;
mod tiffs;

use caper_imaging::format::read::{Info, Options, Reader, Source, info, read};
use caper_imaging::{Picture, Result};

/// For the fuzzer.
pub fn built_files() -> Vec<Vec<u8>> {
    let others = vec![netpbms::one_of_each(), pngs::described()];
    [animations::files(), profiles::files(), others].concat()
}

fn info_of(file: &[u8], page: usize) -> Result<Info> {
    info(Source::Bytes(file.to_vec()), page)
}

fn page_of(file: &[u8], page: usize) -> Result<Picture> {
    read(Source::Bytes(file.to_vec()), page, Options::default())
}

/// Also checks that each is as `info` foretells.
pub fn pages(file: &[u8]) -> Result<Vec<Picture>> {
    let mut reader = Reader::open(Source::Bytes(file.to_vec()), Options::default())?;
    let pages: Vec<Picture> =
        std::iter::from_fn(|| reader.next_page().transpose()).collect::<Result<_>>()?;
    for (number, page) in pages.iter().map(Picture::view).enumerate() {
        let info = info_of(file, number).unwrap();
        assert_eq!(
            (info.pages, info.height, info.width),
            (pages.len(), page.height(), page.width())
        );
        assert_eq!(
            (info.kind.channels(), info.kind.depth()),
            (page.channels(), page.depth() as usize)
        );
        assert_eq!(info.metadata.dpi(), page.metadata().dpi());
    }
    Ok(pages)
}

/// The depth, the channels, and the light in each sample.
type Contents = (u32, usize, Vec<u16>);

fn contents(picture: &Picture) -> Contents {
    let view = picture.view();
    let samples = match picture {
        Picture::DeepPixmap(pixmap) => pixmap.samples().to_vec(),
        _ => view
            .to_pixmap::<u8>(view.channels())
            .unwrap()
            .samples()
            .iter()
            .map(|&it| it.into())
            .collect(),
    };
    (view.depth(), view.channels(), samples)
}

/// The contents of a file of one page.
#[track_caller]
fn only(file: &[u8]) -> Contents {
    let pages = pages(file).unwrap();
    assert_eq!(pages.len(), 1);
    contents(&pages[0])
}

#[track_caller]
fn assert_near(actual: &[u16], expected: &[u16], tolerance: u16) {
    assert_eq!(actual.len(), expected.len());
    let worst = actual.iter().zip(expected).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
    assert!(worst <= tolerance, "{actual:?} is not {expected:?}");
}
