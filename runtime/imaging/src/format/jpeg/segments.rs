//! The framing of a JPEG stream: markers, the segments that they start, and the frame's header.

pub mod marker {
    pub const BASELINE_FRAME: u8 = 0xC0;
    pub const SEQUENTIAL_FRAME: u8 = 0xC1;
    pub const PROGRESSIVE_FRAME: u8 = 0xC2;
    pub const HUFFMAN: u8 = 0xC4;
    pub const FIRST_RESTART: u8 = 0xD0;
    pub const START: u8 = 0xD8;
    pub const END: u8 = 0xD9;
    pub const SCAN: u8 = 0xDA;
    pub const QUANTIZATION: u8 = 0xDB;
    pub const RESTART_INTERVAL: u8 = 0xDD;
    pub const JFIF: u8 = 0xE0;
    pub const EXIF: u8 = 0xE1;
    pub const PROFILE: u8 = 0xE2;
    pub const RESOURCES: u8 = 0xED;
    pub const ADOBE: u8 = 0xEE;

    pub fn is_frame(code: u8) -> bool {
        matches!(code, 0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF)
    }

    pub fn is_restart(code: u8) -> bool {
        code & !7 == FIRST_RESTART
    }
}

pub struct Segment<'a> {
    pub code: u8,
    pub body: &'a [u8],
}

/// The number in the first two bytes, or 0.
pub fn number(bytes: &[u8]) -> usize {
    bytes.first_chunk().map_or(0, |&pair| u16::from_be_bytes(pair).into())
}

pub fn put(out: &mut Vec<u8>, code: u8, body: &[u8]) {
    out.extend([0xFF, code]);
    out.extend((body.len() as u16 + 2).to_be_bytes());
    out.extend(body);
}

/// Takes the segment at the start of `bytes`, if a whole one is there.
pub fn split_off<'a>(bytes: &mut &'a [u8]) -> Option<Segment<'a>> {
    let fill = bytes.iter().position(|&byte| byte != 0xFF).filter(|&count| count > 0)?;
    let (code, rest) = (bytes[fill], &bytes[fill + 1..]);
    let (body, rest) = match code {
        0 => return None,
        1 | marker::FIRST_RESTART..=marker::END => (&rest[..0], rest),
        _ => {
            let (counted, rest) = rest.split_at_checked(number(rest).max(2))?;
            (&counted[2..], rest)
        }
    };
    *bytes = rest;
    Some(Segment { code, body })
}

/// Takes coded data with its restart markers, or junk, up to the next other marker.
pub fn split_off_data<'a>(bytes: &mut &'a [u8]) -> &'a [u8] {
    const STRETCH: usize = 64;
    let is_marker = |(&first, &code): (&u8, &u8)| {
        (first == 0xFF) & (0xC0..0xFF).contains(&code) & !marker::is_restart(code)
    };
    // A test of a whole stretch, with no way out of the middle, is done with vector instructions.
    let mut clear = 0;
    while let Some(stretch) = bytes[clear..].first_chunk::<{ STRETCH + 1 }>()
        && !stretch.iter().zip(&stretch[1..]).fold(false, |any, pair| any | is_marker(pair))
    {
        clear += STRETCH;
    }
    let found = bytes[clear..].iter().zip(bytes.iter().skip(clear + 1)).position(is_marker);
    let (data, rest) = bytes.split_at(found.map_or(bytes.len(), |at| clear + at));
    *bytes = rest;
    data
}

/// Where the marker that ends the image lies.
pub fn end_of_image(bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes;
    loop {
        split_off_data(&mut rest);
        if split_off(&mut rest)?.code == marker::END {
            return Some(bytes.len() - rest.len() - 2);
        }
    }
}

#[derive(Clone, Copy)]
pub struct Component {
    pub id: u8,
    /// How many of its blocks are across and down a unit of the coded data.
    pub blocks: (usize, usize),
    pub table: u8,
}

pub struct Frame {
    pub depth: u8,
    pub height: usize,
    pub width: usize,
    pub components: Vec<Component>,
}

impl Frame {
    /// Each component uses the table of its own number. All but the first have one block to a unit.
    pub fn new(height: usize, width: usize, count: usize, first_blocks: (usize, usize)) -> Frame {
        let blocks = |id| if id == 0 && count > 1 { first_blocks } else { (1, 1) };
        let components =
            (0..count.min(4) as u8).map(|id| Component { id, blocks: blocks(id), table: id });
        Frame { depth: 8, height, width, components: components.collect() }
    }

    pub fn parse(body: &[u8]) -> Option<Frame> {
        let (start, listed) = body.split_first_chunk::<6>()?;
        let component = |&[id, blocks, table]: &[u8; 3]| match (blocks >> 4, blocks & 15) {
            // A lone component's blocks come one by one, whatever it says.
            (1..=4, 1..=4) if start[5] == 1 => Some(Component { id, blocks: (1, 1), table }),
            (across @ 1..=4, down @ 1..=4) => {
                Some(Component { id, blocks: (across.into(), down.into()), table })
            }
            _ => None,
        };
        let count = Some(usize::from(start[5])).filter(|count| (1..=4).contains(count))?;
        let components = listed.as_chunks().0.get(..count)?.iter().map(component);
        let (height, width) = (number(&start[1..]), number(&start[3..]));
        Some(Frame {
            depth: start[0],
            height,
            width,
            components: components.collect::<Option<_>>()?,
        })
    }

    /// `None` if a side is too long.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        let mut bytes = vec![self.depth];
        for side in [self.height, self.width] {
            bytes.extend(u16::try_from(side).ok()?.to_be_bytes());
        }
        bytes.push(self.components.len() as u8);
        for &Component { id, blocks: (across, down), table } in &self.components {
            bytes.extend([id, (across << 4 | down) as u8, table]);
        }
        Some(bytes)
    }

    /// The most blocks that any component has across and down a unit.
    pub fn most_blocks(&self) -> (usize, usize) {
        let blocks = self.components.iter().map(|it| it.blocks);
        blocks.fold((1, 1), |most, it| (it.0.max(most.0), it.1.max(most.1)))
    }

    /// How many units of coded data cover this many rows.
    pub fn units_in(&self, rows: usize) -> usize {
        let (across, down) = self.most_blocks();
        rows.div_ceil(8 * down) * self.width.div_ceil(8 * across)
    }
}
