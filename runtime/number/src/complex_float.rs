//! Elementary functions of a pair of flonums.
//!
//! On a branch cut, the sign of a zero part tells which side the argument lies on (Kahan, "Branch
//! Cuts for Complex Elementary Functions").

use std::f64::consts::LN_2;

use crate::Number;

#[derive(Clone, Copy)]
pub(crate) struct ComplexFloat {
    pub x: f64,
    pub y: f64,
}

impl From<&Number> for ComplexFloat {
    fn from(z: &Number) -> Self {
        Self { x: z.real_f64(), y: z.imaginary_part().real_f64() }
    }
}

impl From<ComplexFloat> for Number {
    fn from(z: ComplexFloat) -> Number {
        Number::from_floats(z.x, z.y)
    }
}

impl ComplexFloat {
    /// Smith's method, which never squares the divisor's parts and so seldom overflows.
    pub fn divide(self, by: Self) -> Self {
        if by.y == 0.0 {
            Self { x: self.x / by.x, y: self.y / by.x }
        } else if by.x.abs() >= by.y.abs() {
            let slope = by.y / by.x;
            let size = by.x + by.y * slope;
            Self { x: (self.x + self.y * slope) / size, y: (self.y - self.x * slope) / size }
        } else {
            let slope = by.x / by.y;
            let size = by.x * slope + by.y;
            Self { x: (self.x * slope + self.y) / size, y: (self.y * slope - self.x) / size }
        }
    }

    fn scaled(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }

    fn larger_part(self) -> f64 {
        self.x.abs().max(self.y.abs())
    }

    pub fn sqrt(self) -> Self {
        const STEP: f64 = (1_u64 << 32) as f64;
        let Self { x, y } = self;
        let size = self.larger_part();
        if y.is_infinite() {
            return Self { x: f64::INFINITY, y };
        } else if x == 0.0 && y == 0.0 {
            return Self { x: 0.0, y };
        } else if size > f64::MAX / 4.0 && size.is_finite() {
            return self.scaled(0.25).sqrt().scaled(2.0);
        } else if size > 0.0 && size < f64::MIN_POSITIVE {
            return self.scaled(STEP * STEP).sqrt().scaled(1.0 / STEP);
        }
        let larger = ((x.abs() + x.hypot(y)) / 2.0).sqrt();
        let smaller = y.abs() / (2.0 * larger);
        if x >= 0.0 {
            Self { x: larger, y: smaller.copysign(y) }
        } else {
            Self { x: smaller, y: larger.copysign(y) }
        }
    }

    pub fn exp(self) -> Self {
        let length = self.x.exp();
        if self.y == 0.0 {
            return Self { x: length, y: self.y };
        } else if length == 0.0 && self.y.is_infinite() {
            return Self { x: 0.0, y: 0.0 };
        }
        Self { x: length * self.y.cos(), y: length * self.y.sin() }
    }

    pub fn log(self) -> Self {
        let (larger, smaller) = (self.larger_part(), self.x.abs().min(self.y.abs()));
        let x = if larger > f64::MAX / 2.0 {
            (self.x / 2.0).hypot(self.y / 2.0).ln() + LN_2
        } else if (0.5..2.0).contains(&larger) && !self.x.is_nan() && !self.y.is_nan() {
            // Near the unit circle, rounding the magnitude would lose most digits.
            ((larger - 1.0) * (larger + 1.0) + smaller * smaller).ln_1p() / 2.0
        } else {
            self.x.hypot(self.y).ln()
        };
        Self { x, y: self.y.atan2(self.x) }
    }

    pub fn sin(self) -> Self {
        Self { x: self.x.sin() * self.y.cosh(), y: self.x.cos() * self.y.sinh() }
    }

    pub fn cos(self) -> Self {
        Self { x: self.x.cos() * self.y.cosh(), y: -self.x.sin() * self.y.sinh() }
    }

    pub fn tan(self) -> Self {
        let (tangent, sinh) = (self.x.tan(), self.y.sinh());
        let secant_squared = 1.0 + tangent * tangent;
        let below = 1.0 + secant_squared * sinh * sinh;
        if below.is_infinite() {
            return Self { x: 0.0_f64.copysign(tangent), y: self.y.signum() };
        }
        Self { x: tangent / below, y: secant_squared * self.y.cosh() * sinh / below }
    }

    /// The square roots of 1 - z and 1 + z.
    fn roots_around_one(self) -> (Self, Self) {
        (Self { x: 1.0 - self.x, y: -self.y }.sqrt(), Self { x: 1.0 + self.x, y: self.y }.sqrt())
    }

    pub fn asin(self) -> Self {
        let (a, b) = self.roots_around_one();
        Self { x: self.x.atan2(a.x * b.x - a.y * b.y), y: (a.x * b.y - a.y * b.x).asinh() }
    }

    pub fn acos(self) -> Self {
        let (a, b) = self.roots_around_one();
        Self { x: 2.0 * a.x.atan2(b.x), y: (b.x * a.y - b.y * a.x).asinh() }
    }

    pub fn atan(self) -> Self {
        let (x, height) = (self.x, self.y.abs());
        if self.larger_part() > 1e150 {
            let y = -Self { x: 1.0, y: 0.0 }.divide(self).y;
            let y = if self.larger_part().is_finite() { y } else { 0.0_f64.copysign(self.y) };
            return Self { x: std::f64::consts::FRAC_PI_2.copysign(x), y };
        }
        let gap = 1.0 - height;
        let y = if gap == 0.0 && x.abs() < 1.0 {
            // Beside a pole, the square of x may underflow.
            (x.hypot(2.0).ln() - x.abs().ln()) / 2.0
        } else {
            (4.0 * height / (x * x + gap * gap)).ln_1p() / 4.0
        };
        Self { x: (2.0 * x).atan2(gap * (1.0 + height) - x * x) / 2.0, y: y.copysign(self.y) }
    }
}
