//! Composing pictures, and changing their levels.

mod arithmetic;
mod channels;
mod dither;
mod levels;
mod pad;
mod paste;
mod perspective;

pub use arithmetic::Arithmetic;
pub use channels::merge;
pub use dither::Dither;
pub(crate) use levels::quantile;
pub use perspective::Perspective;

use crate::{Error, PictureRef, Result};

pub(crate) fn check_share(name: &str, share: f64) -> Result<()> {
    match (0.0..=1.0).contains(&share) {
        true => Ok(()),
        false => Err(Error::argument(format!("the {name} must be from 0 to 1, not {share}"))),
    }
}

fn check_same_size(first: PictureRef, second: PictureRef) -> Result<()> {
    let [first, second] = [first, second].map(|it| (it.height(), it.width()));
    if first == second {
        return Ok(());
    }
    Err(Error::argument(format!(
        "the pictures differ in size: {} by {}, and {} by {}",
        first.0, first.1, second.0, second.1
    )))
}
