//! Expanding the LZW codes of TIFF and GIF.
//!
//! A general decoder, such as the `weezl` crate, follows a chain of links for each code. Here the whole
//! output is at hand, so a long string is copied from where it last stood, and a short one, which most
//! are in a photograph, is kept whole in a word. That is several times as fast.

const MOST_BITS: usize = 12;
const CODES: usize = 1 << MOST_BITS;
const HEAD_BYTES: usize = size_of::<u64>();

pub enum Fault {
    Corrupt,
    TooShort,
}

/// The string that each code stands for.
struct Strings {
    /// Its first bytes, from the lowest.
    heads: [u64; CODES],
    lengths: [u16; CODES],
    /// Where it stands in the output.
    starts: [usize; CODES],
}

/// Fills `out` from codes that come lowest bit first, as in GIF. A literal has 1 to 11 bits.
pub fn expand_low_first(data: &[u8], literal_bits: usize, out: &mut [u8]) -> Result<(), Fault> {
    expand::<false>(data, literal_bits, out)
}

/// Fills `out` from codes that come highest bit first and widen one code early, as in TIFF.
pub fn expand_high_first(data: &[u8], out: &mut [u8]) -> Result<(), Fault> {
    expand::<true>(data, 8, out)
}

#[inline(always)]
fn code_at<const HIGH_FIRST: bool>(data: &[u8], bit: usize, width: usize) -> Option<usize> {
    let word = match data.get(bit / 8..bit / 8 + 4) {
        Some(bytes) => *bytes.first_chunk()?,
        None if bit + width > 8 * data.len() => return None,
        None => std::array::from_fn(|at| data.get(bit / 8 + at).copied().unwrap_or(0)),
    };
    let code = match HIGH_FIRST {
        true => u32::from_be_bytes(word) << (bit % 8) >> (32 - width),
        false => u32::from_le_bytes(word) >> (bit % 8) & ((1 << width) - 1),
    };
    Some(code as usize % CODES)
}

fn expand<const HIGH_FIRST: bool>(
    data: &[u8],
    literal_bits: usize,
    out: &mut [u8],
) -> Result<(), Fault> {
    let (clear, end) = (1 << literal_bits, (1 << literal_bits) + 1);
    let mut strings = Strings { heads: [0; CODES], lengths: [1; CODES], starts: [0; CODES] };
    (0..clear).for_each(|literal| strings.heads[literal] = literal as u64 & 0xFF);
    let (mut next, mut width) = (end + 1, literal_bits + 1);
    // The last string, which has no length at the start and after a clear code.
    let (mut head, mut length) = (0u64, 0);
    let (mut bit, mut filled) = (0, 0);
    while filled < out.len() {
        let code = code_at::<HIGH_FIRST>(data, bit, width).ok_or(Fault::TooShort)?;
        bit += width;
        if code & !1 == clear {
            if code == end {
                return Err(Fault::TooShort);
            }
            (next, width, length) = (end + 1, literal_bits + 1, 0);
            continue;
        }
        // The new string is the last one and the first byte of this one, which may be the new one.
        if length > 0 && next < CODES {
            let first = if code == next { head } else { strings.heads[code] } & 0xFF;
            strings.heads[next] = head | first.unbounded_shl(8 * length as u32);
            strings.lengths[next] = length as u16 + 1;
            strings.starts[next] = filled - length;
            next += 1;
        }
        if code >= next {
            return Err(Fault::Corrupt);
        }
        if next + usize::from(HIGH_FIRST) >= 1 << width && width < MOST_BITS {
            width += 1;
        }
        (head, length) = (strings.heads[code], strings.lengths[code].into());
        match out[filled..].first_chunk_mut() {
            Some(room) if length <= HEAD_BYTES => *room = head.to_le_bytes(),
            _ => put_long_or_last(out, filled, (head, length, strings.starts[code])),
        }
        filled += length;
    }
    Ok(())
}

/// Puts as much of a string as fits.
#[inline]
fn put_long_or_last(out: &mut [u8], at: usize, (head, length, start): (u64, usize, usize)) {
    let count = length.min(out.len() - at);
    if length <= HEAD_BYTES {
        return out[at..at + count].copy_from_slice(&head.to_le_bytes()[..count]);
    }
    // Its last byte may be the first that is being put.
    out.copy_within(start..start + count - 1, at);
    out[at + count - 1] = out[start + count - 1];
}
