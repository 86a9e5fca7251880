//! JBIG's adaptive binary arithmetic decoder, the QM coder.
//!
//! Each decision splits an interval between the likelier value and the other. Whenever the interval
//! has to be widened again, the estimate that split it moves to another state.

/// The standard's states: the size of the unlikely value's part, and the states that follow the
/// likely value and the unlikely one.
#[rustfmt::skip]
const STATES: [(u16, u8, u8); 113] = [
    (0x5A1D, 1, 1), (0x2586, 2, 14), (0x1114, 3, 16), (0x080B, 4, 18), (0x03D8, 5, 20),
    (0x01DA, 6, 23), (0x00E5, 7, 25), (0x006F, 8, 28), (0x0036, 9, 30), (0x001A, 10, 33),
    (0x000D, 11, 35), (0x0006, 12, 9), (0x0003, 13, 10), (0x0001, 13, 12), (0x5A7F, 15, 15),
    (0x3F25, 16, 36), (0x2CF2, 17, 38), (0x207C, 18, 39), (0x17B9, 19, 40), (0x1182, 20, 42),
    (0x0CEF, 21, 43), (0x09A1, 22, 45), (0x072F, 23, 46), (0x055C, 24, 48), (0x0406, 25, 49),
    (0x0303, 26, 51), (0x0240, 27, 52), (0x01B1, 28, 54), (0x0144, 29, 56), (0x00F5, 30, 57),
    (0x00B7, 31, 59), (0x008A, 32, 60), (0x0068, 33, 62), (0x004E, 34, 63), (0x003B, 35, 32),
    (0x002C, 9, 33), (0x5AE1, 37, 37), (0x484C, 38, 64), (0x3A0D, 39, 65), (0x2EF1, 40, 67),
    (0x261F, 41, 68), (0x1F33, 42, 69), (0x19A8, 43, 70), (0x1518, 44, 72), (0x1177, 45, 73),
    (0x0E74, 46, 74), (0x0BFB, 47, 75), (0x09F8, 48, 77), (0x0861, 49, 78), (0x0706, 50, 79),
    (0x05CD, 51, 48), (0x04DE, 52, 50), (0x040F, 53, 50), (0x0363, 54, 51), (0x02D4, 55, 52),
    (0x025C, 56, 53), (0x01F8, 57, 54), (0x01A4, 58, 55), (0x0160, 59, 56), (0x0125, 60, 57),
    (0x00F6, 61, 58), (0x00CB, 62, 59), (0x00AB, 63, 61), (0x008F, 32, 61), (0x5B12, 65, 65),
    (0x4D04, 66, 80), (0x412C, 67, 81), (0x37D8, 68, 82), (0x2FE8, 69, 83), (0x293C, 70, 84),
    (0x2379, 71, 86), (0x1EDF, 72, 87), (0x1AA9, 73, 87), (0x174E, 74, 72), (0x1424, 75, 72),
    (0x119C, 76, 74), (0x0F6B, 77, 74), (0x0D51, 78, 75), (0x0BB6, 79, 77), (0x0A40, 48, 77),
    (0x5832, 81, 80), (0x4D1C, 82, 88), (0x438E, 83, 89), (0x3BDD, 84, 90), (0x34EE, 85, 91),
    (0x2EAE, 86, 92), (0x299A, 87, 93), (0x2516, 71, 86), (0x5570, 89, 88), (0x4CA9, 90, 95),
    (0x44D9, 91, 96), (0x3E22, 92, 97), (0x3824, 93, 99), (0x32B4, 94, 99), (0x2E17, 86, 93),
    (0x56A8, 96, 95), (0x4F46, 97, 101), (0x47E5, 98, 102), (0x41CF, 99, 103), (0x3C3D, 100, 104),
    (0x375E, 93, 99), (0x5231, 102, 105), (0x4C0F, 103, 106), (0x4639, 104, 107), (0x415E, 99, 103),
    (0x5627, 106, 105), (0x50E7, 107, 108), (0x4B85, 103, 109), (0x5597, 109, 110), (0x504F, 107, 111),
    (0x5A10, 111, 110), (0x5522, 109, 112), (0x59EB, 111, 112),
];

/// In these states the two values are so even that the unlikely one becomes the likely one.
const EVEN_STATES: [u8; 10] = [0, 14, 36, 64, 80, 88, 95, 105, 110, 112];

const LEAST_INTERVAL: u32 = 0x8000;

/// What has been learnt about the decisions of one context.
#[derive(Clone, Copy, Default)]
pub struct Estimate {
    state: u8,
    likely: bool,
}

pub struct Decoder<'a> {
    /// Zeros follow it.
    code: &'a [u8],
    interval: u32,
    /// The top 16 bits are a position in the interval. Below them are `spare_bits` more.
    position: u32,
    spare_bits: u32,
}

impl Decoder<'_> {
    pub fn new(code: &[u8]) -> Decoder<'_> {
        let mut decoder = Decoder { code, interval: 1, position: 0, spare_bits: 0 };
        (0..16).for_each(|_| decoder.double());
        decoder
    }

    fn double(&mut self) {
        if self.spare_bits == 0 {
            self.position |= u32::from(self.code.split_off_first().copied().unwrap_or(0)) << 8;
            self.spare_bits = 8;
        }
        self.interval <<= 1;
        self.position <<= 1;
        self.spare_bits -= 1;
    }

    #[inline]
    pub fn decide(&mut self, estimate: &mut Estimate) -> bool {
        let Estimate { state, likely } = *estimate;
        let (upper, after_likely, after_unlikely) = STATES[usize::from(state)];
        let (upper, lower) = (u32::from(upper), self.interval - u32::from(upper));
        let is_lower = self.position >> 16 < lower;
        if is_lower {
            self.interval = lower;
            if lower >= LEAST_INTERVAL {
                return likely;
            }
        } else {
            self.interval = upper;
            self.position -= lower << 16;
        }
        while self.interval < LEAST_INTERVAL {
            self.double();
        }
        // The larger part stands for the likely value.
        if is_lower == (lower >= upper) {
            estimate.state = after_likely;
            likely
        } else {
            *estimate =
                Estimate { state: after_unlikely, likely: likely ^ EVEN_STATES.contains(&state) };
            !likely
        }
    }
}
