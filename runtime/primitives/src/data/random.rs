//! Pseudo-random numbers by Blackman and Vigna's xoshiro256++, whose state is kept in a bytevector.

use std::array;
use std::hash::{BuildHasher, RandomState};

use caper_kernel::error::{Error, Result};
use caper_kernel::value::Bytevector;

type State = [[u8; 8]; 4];

#[inline]
fn state_of(bytevector: &mut Bytevector) -> Result<&mut State> {
    let given = (*bytevector).into();
    let words = bytevector.bytes_mut().as_chunks_mut().0;
    words.try_into().map_err(|_| Error::expected("a random state", given))
}

#[inline]
fn next(state: &mut State) -> u64 {
    let [a, b, c, d] = state.map(u64::from_le_bytes);
    let (c, d_next) = (c ^ a, d ^ b);
    *state = [a ^ d_next, b ^ c, c ^ b << 17, d_next.rotate_left(45)].map(u64::to_le_bytes);
    a.wrapping_add(d).rotate_left(23).wrapping_add(a)
}

/// SplitMix64, which turns similar seeds into unlike states.
fn scramble(seed: u64, index: usize) -> u64 {
    let z = seed.wrapping_add((index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}

primitives! {
    /// The generator state that two seeds stand for.
    "%random-state" => Impure fn random_state(first: usize, second: usize) -> Result<Bytevector> {
        let word = |index| scramble(scramble(first as u64, index) ^ second as u64, index);
        let state: State = array::from_fn(|index| word(index).to_le_bytes());
        Bytevector::concatenate(&[state.as_flattened()])
    }

    /// A seed that differs from call to call and from run to run.
    "%random-seed" => Impure fn random_seed() -> usize {
        RandomState::new().hash_one(()) as usize
    }

    /// A random integer below a positive limit, with each as likely as any other.
    "%random-below" => Impure fn random_below(state: Bytevector, limit: usize) -> Result<usize> {
        let (mut state, limit) = (state, limit as u64);
        let state = state_of(&mut state)?;
        // Lemire's method: the high half of a product, drawn again in the few biased cases.
        loop {
            let product = u128::from(next(state)) * u128::from(limit);
            let low = product as u64;
            if low >= limit || low >= limit.wrapping_neg() % limit {
                return Ok((product >> 64) as usize);
            }
        }
    }

    /// A random flonum strictly between 0 and 1.
    "%random-real" => Impure fn random_real(state: Bytevector) -> Result<f64> {
        let mut state = state;
        Ok(((next(state_of(&mut state)?) >> 11) | 1) as f64 / (1_u64 << 53) as f64)
    }
}
