//! From YCbCr and CIE L*a*b* to RGB, on samples of 8 bits, with the results that libtiff gives.

const FRACTION_BITS: u32 = 16;
const FULL_SCALE: [f64; 6] = [0.0, 255.0, 128.0, 255.0, 128.0, 255.0];

pub struct YCbCr {
    /// Each sample's value on the full scale, with 0 for no colour.
    values: [[i32; 256]; 3],
    /// Red per Cr, green per Cr, green per Cb and blue per Cb, in fixed point.
    weights: [i32; 4],
    /// Whether the samples use the full scale, as they do in JPEG files.
    is_full_scale: bool,
}

impl YCbCr {
    /// Takes the shares of red, green and blue in Y, and each sample's codes for zero and for full
    /// scale. The defaults are those of JPEG files.
    pub fn new(shares: Option<[f64; 3]>, reference: Option<[f64; 6]>) -> YCbCr {
        let [red, green, blue] = shares.unwrap_or([0.299, 0.587, 0.114]);
        let reference = reference.unwrap_or(FULL_SCALE);
        let values = [(0, 255.0), (2, 127.0), (4, 127.0)].map(|(at, full_scale)| {
            let (zero, full) = (reference[at], reference[at + 1]);
            let span = if full == zero { 1.0 } else { full - zero };
            let value = |code: usize| (code as f64 - zero.trunc()) * full_scale / span;
            std::array::from_fn(|code| (value(code) as i32).clamp(-4096, 4096))
        });
        let (per_cr, per_cb) = (2.0 - 2.0 * red, 2.0 - 2.0 * blue);
        let weights = [per_cr, red * per_cr / green, blue * per_cb / green, per_cb]
            .map(|weight| (weight.clamp(0.0, 2.0) * f64::from(1 << FRACTION_BITS)).round() as i32);
        YCbCr { values, weights, is_full_scale: reference == FULL_SCALE }
    }

    #[inline]
    pub fn to_rgb(&self, pixel: [u8; 3]) -> [u8; 3] {
        let value = |index: usize| self.values[index][usize::from(pixel[index])];
        mix(self.weights, [value(0), value(1), value(2)])
    }

    /// The same, if the samples use the full scale. It needs no table, so a loop can be vectorised.
    pub fn full_scale(&self) -> Option<impl Fn([u8; 3]) -> [u8; 3] + Copy> {
        let weights = self.weights;
        self.is_full_scale.then_some(
            #[inline(always)]
            move |[y, cb, cr]: [u8; 3]| {
                mix(weights, [y.into(), i32::from(cb) - 128, i32::from(cr) - 128])
            },
        )
    }
}

#[inline(always)]
fn mix([red_cr, green_cr, green_cb, blue_cb]: [i32; 4], [y, cb, cr]: [i32; 3]) -> [u8; 3] {
    let channel = |change: i32| {
        (y + ((change + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS)).clamp(0, 255) as u8
    };
    [channel(red_cr * cr), channel(-green_cr * cr - green_cb * cb), channel(blue_cb * cb)]
}

const LIGHT_STEPS: usize = 1500;

pub struct Lab {
    /// The X, Y and Z of white.
    white: [f32; 3],
    /// Whether a* and b* are signed, or else have 128 added.
    signed: bool,
    /// The sample for each step of light, from the display's black to its white.
    samples: [u8; LIGHT_STEPS + 1],
}

impl Lab {
    /// Takes the chromaticity of white, which is that of D50 by default.
    pub fn new(white: Option<[f64; 2]>, signed: bool) -> Lab {
        const GAMMA: f64 = 2.4;
        let white = match white {
            Some([x, y]) if y > 0.0 => [x / y, 1.0, (1.0 - x - y) / y].map(|value| value as f32),
            _ => [0.96425, 1.0, 0.82468],
        };
        let sample = |step| (step as f64 / LIGHT_STEPS as f64).powf(1.0 / GAMMA) * 255.0 + 0.5;
        Lab { white, signed, samples: std::array::from_fn(|step| sample(step) as u8) }
    }

    pub fn to_rgb(&self, [lightness, a, b]: [u8; 3]) -> [u8; 3] {
        const SRGB_OF_XYZ: [[f32; 3]; 3] =
            [[3.2410, -1.5374, -0.4986], [-0.9692, 1.8760, 0.0416], [0.0556, -0.2040, 1.0570]];
        /// The light that a display gives for black, as a share of that for white.
        const BLACK: f32 = 0.01;
        let [a, b] = [a, b].map(|it| f32::from(if self.signed { it } else { it ^ 128 } as i8));
        let grey = (f32::from(lightness) * 100.0 / 255.0 + 16.0) / 116.0;
        let linear = |root: f32| match root {
            ..0.2069 => (root - 16.0 / 116.0) / 7.787,
            _ => root * root * root,
        };
        let roots = [grey + a / 500.0, grey, grey - b / 200.0];
        let [x, y, z] = [0, 1, 2].map(|axis| self.white[axis] * linear(roots[axis]));
        SRGB_OF_XYZ.map(|[of_x, of_y, of_z]| {
            let light = (of_x * x + of_y * y + of_z * z - BLACK) / (1.0 - BLACK);
            self.samples[((light * LIGHT_STEPS as f32) as usize).min(LIGHT_STEPS)]
        })
    }
}
