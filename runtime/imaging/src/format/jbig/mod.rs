//! JBIG (ITU-T T.82) with one layer and one plane, which is what fax machines and libtiff write.
//!
//! The image comes in stripes of rows. Each pixel is a decision of the `arithmetic` decoder, whose
//! context is ten neighbours above it and on its left. The encoder may move one of them.

mod arithmetic;

use self::arithmetic::{Decoder, Estimate};
use crate::{Bitmap, Error, Result};
use std::collections::VecDeque;
use std::ops::Range;

const ESCAPE: u8 = 0xFF;
const STUFFING: u8 = 0;
const END_OF_STRIPE: u8 = 2;
const END_AND_RESET: u8 = 3;
const NEW_HEIGHT: u8 = 5;
const MOVE_NEIGHBOUR: u8 = 6;
const COMMENT: u8 = 7;

const TWO_ROW_CONTEXT: u8 = 0x40;
const MARKS_REPEATED_ROWS: u8 = 0x08;
const CONTEXTS: usize = 1 << 10;

/// How many columns to the left, and rows up, the movable neighbour is.
type Offset = (isize, usize);
const USUAL_OFFSET: Offset = (-2, 1);

/// What one stripe leaves to the next, unless it ends with a reset.
struct State {
    estimates: [Estimate; CONTEXTS],
    offset: Offset,
    repeats_row: bool,
    /// Rows above this count as white.
    first_row: usize,
}

struct Stripe {
    /// The rows of the stripe at which the neighbour moves, in order.
    moves: VecDeque<(usize, Offset)>,
    code: Vec<u8>,
    resets: bool,
}

fn damaged() -> Error {
    Error::format("the JBIG data is damaged or cut short")
}

fn take_number(data: &mut &[u8]) -> Option<usize> {
    Some(u32::from_be_bytes(*data.split_off(..4)?.first_chunk()?) as usize)
}

/// The first `height` rows of an image, which must have that `width`.
pub fn decode(mut data: Vec<u8>, height: usize, width: usize) -> Result<Bitmap> {
    // libtiff reverses each byte whatever a page's fill order is. The count of planes shows it.
    if data.get(2) == Some(&1u8.reverse_bits()) {
        data.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    }
    let mut data = &data[..];
    if data.split_off(..4).ok_or_else(damaged)?[..3] != [0, 0, 1] {
        return Err(Error::format("JBIG with several layers or planes cannot be read"));
    }
    let (stripe_rows, options) = take_header(&mut data, height, width).ok_or_else(damaged)?;
    let (mut bitmap, mut state) = (Bitmap::new(height, width)?, State::starting_at(0));
    for top in (0..height).step_by(stripe_rows) {
        let stripe = take_stripe(&mut data, height).ok_or_else(damaged)?;
        state.decode_stripe(stripe, top..height.min(top + stripe_rows), options, &mut bitmap);
    }
    Ok(bitmap)
}

/// Returns the rows in a stripe, and the options.
fn take_header(data: &mut &[u8], height: usize, width: usize) -> Option<(usize, u8)> {
    /// Only further layers use this table, and the options that announce it.
    const TABLE_BYTES: usize = 1728;
    let [columns, rows, stripe_rows] = [(); 3].map(|()| take_number(data));
    let options = data.split_off(..4)?[3];
    if options & 0b111 == 0b110 {
        data.split_off(..TABLE_BYTES)?;
    }
    (columns? == width && rows? >= height && stripe_rows? > 0).then_some((stripe_rows?, options))
}

fn take_stripe(data: &mut &[u8], height: usize) -> Option<Stripe> {
    let (mut moves, mut code) = (VecDeque::new(), Vec::new());
    loop {
        let byte = *data.split_off_first()?;
        if byte != ESCAPE {
            code.push(byte);
            continue;
        }
        match *data.split_off_first()? {
            STUFFING => code.push(ESCAPE),
            end @ (END_OF_STRIPE | END_AND_RESET) => {
                return Some(Stripe { moves, code, resets: end == END_AND_RESET });
            }
            NEW_HEIGHT if take_number(data)? >= height => {}
            MOVE_NEIGHBOUR => {
                let row = take_number(data)?;
                let offset = match *data.split_off(..2)?.first_chunk()? {
                    [0, 0] => USUAL_OFFSET,
                    [left, up] => (left.cast_signed().into(), up.into()),
                };
                moves.push_back((row, offset));
            }
            COMMENT => {
                let length = take_number(data)?;
                data.split_off(..length)?;
            }
            _ => return None,
        }
    }
}

impl State {
    fn starting_at(first_row: usize) -> State {
        let estimates = [Estimate::default(); CONTEXTS];
        State { estimates, offset: USUAL_OFFSET, repeats_row: false, first_row }
    }

    fn decode_stripe(&mut self, stripe: Stripe, rows: Range<usize>, options: u8, to: &mut Bitmap) {
        let Stripe { mut moves, code, resets } = stripe;
        let (mut decoder, two_rows) = (Decoder::new(&code), options & TWO_ROW_CONTEXT != 0);
        for row in rows.clone() {
            while let Some((_, offset)) = moves.pop_front_if(|it| it.0 <= row - rows.start) {
                self.offset = offset;
            }
            if options & MARKS_REPEATED_ROWS != 0 {
                // The mark borrows an unlikely context, and says whether this row is as the last.
                let context = if two_rows { 0x195 } else { 0x0E5 };
                self.repeats_row ^= !decoder.decide(&mut self.estimates[context]);
            }
            if !self.repeats_row {
                self.decode_row(&mut decoder, row, two_rows, to);
            } else if row > self.first_row {
                let stride = to.stride();
                to.words_mut().copy_within((row - 1) * stride..row * stride, row * stride);
            }
        }
        if resets {
            *self = State::starting_at(rows.end);
        }
    }

    fn decode_row(&mut self, decoder: &mut Decoder, row: usize, two_rows: bool, to: &mut Bitmap) {
        let rows_above = row - self.first_row;
        let neighbour = |bitmap: &Bitmap, col: usize, (left, up): Offset| {
            let col = col.wrapping_add_signed(-left);
            usize::from(up <= rows_above && col < bitmap.width() && bitmap.get(row - up, col))
        };
        // The latest pixels of each row, up to one column on for those above.
        let (mut far, mut near, mut own) = (neighbour(to, 0, (0, 2)), neighbour(to, 0, (0, 1)), 0);
        for col in 0..to.width() {
            far = far << 1 | neighbour(to, col, (-1, 2));
            near = near << 1 | neighbour(to, col, (-1, 1));
            let movable = neighbour(to, col, self.offset);
            let context = match two_rows {
                true => (near & 31) << 5 | movable << 4 | own & 15,
                false => (far & 7) << 7 | (near & 15) << 3 | movable << 2 | own & 3,
            };
            let black = decoder.decide(&mut self.estimates[context]);
            own = own << 1 | usize::from(black);
            if black {
                to.set(row, col, true);
            }
        }
    }
}
