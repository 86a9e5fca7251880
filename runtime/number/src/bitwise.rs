//! Exact integers as endless strings of bits in two's complement.

use dashu_int::ops::UnsignedAbs;

use crate::float::bit_length;
use crate::{Error, MAX_BITS, Number};

impl Number {
    pub fn bitwise_and(&self, other: &Number) -> Result<Number, Error> {
        Ok((&*self.as_integer()? & &*other.as_integer()?).into())
    }

    pub fn bitwise_or(&self, other: &Number) -> Result<Number, Error> {
        Ok((&*self.as_integer()? | &*other.as_integer()?).into())
    }

    pub fn bitwise_xor(&self, other: &Number) -> Result<Number, Error> {
        Ok((&*self.as_integer()? ^ &*other.as_integer()?).into())
    }

    pub fn bitwise_not(&self) -> Result<Number, Error> {
        Ok((!&*self.as_integer()?).into())
    }

    /// Shifts left by `count` bits, or right if it is negative.
    pub fn shift(&self, count: &Number) -> Result<Number, Error> {
        let n = self.as_integer()?;
        let distance =
            usize::try_from((&*count.as_integer()?).unsigned_abs()).unwrap_or(usize::MAX);
        let length = bit_length(&n);
        if count.is_negative() || n.is_zero() {
            Ok((&*n >> distance.min(length)).into())
        } else if length.saturating_add(distance) > MAX_BITS {
            Err(Error::TooLarge)
        } else {
            Ok((&*n << distance).into())
        }
    }

    /// How many bits differ from the sign bit.
    pub fn bit_count(&self) -> Result<usize, Error> {
        if self.is_negative() {
            return self.bitwise_not()?.bit_count();
        }
        Ok(self.as_integer()?.as_sign_words().1.iter().map(|limb| limb.count_ones() as usize).sum())
    }
}
