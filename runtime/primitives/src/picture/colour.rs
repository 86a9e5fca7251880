//! A colour as a primitive's argument: a level, or a list of one level for each channel, in which
//! alpha may be left out. As in a bitmap, `#t` is black and `#f` white, or transparent if it can be.

use caper_abi::types::Types;
use caper_imaging::Colour;
use caper_kernel::value::{Pair, Value};

pub struct AnyColour(pub Colour);

const MOST_CHANNELS: usize = 4;

fn colour(value: Value) -> Option<Colour> {
    let level = |value: Value| u32::try_from(value.as_fixnum()?).ok();
    if value == Value::FALSE || value == Value::TRUE {
        return Some(if value == Value::TRUE { Colour::Black } else { Colour::Blank });
    }
    if let Some(level) = level(value) {
        return Some(Colour::Levels(vec![level]));
    }
    let (mut levels, mut rest) = (Vec::new(), value);
    while levels.len() < MOST_CHANNELS {
        let pair = rest.cast::<Pair>()?;
        levels.push(level(pair.car())?);
        rest = pair.cdr();
        if rest == Value::NULL {
            return Some(Colour::Levels(levels));
        }
    }
    None
}

arguments! {
    AnyColour: Types::ANY, "a level or a list of 1 to 4 levels", |it| colour(it).map(AnyColour);
}
