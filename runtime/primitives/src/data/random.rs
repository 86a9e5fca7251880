//! Pseudo-random numbers by Blackman and Vigna's xoshiro256++, whose state is kept in a bytevector.

use std::array;
use std::hash::{BuildHasher, RandomState};

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::value::Bytevector;

type State = [u64; 4];

/// Lets `draw` advance the state that a bytevector holds.
#[inline]
fn with_state<T>(bytevector: Bytevector, draw: impl FnOnce(&mut State) -> T) -> Result<T> {
    let mut state = match *bytevector.bytes().as_chunks().0 {
        [a, b, c, d] => [a, b, c, d].map(u64::from_le_bytes),
        _ => return Err(Error::expected("a random state", bytevector.into())),
    };
    let drawn = draw(&mut state);
    bytevector.write(0, state.map(u64::to_le_bytes).as_flattened());
    Ok(drawn)
}

#[inline]
fn next(state: &mut State) -> u64 {
    let [a, b, c, d] = *state;
    let (c, d_next) = (c ^ a, d ^ b);
    *state = [a ^ d_next, b ^ c, c ^ b << 17, d_next.rotate_left(45)];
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
    "%random-state" => Impure
    fn random_state(heap: Heap, first: usize, second: usize) -> Result<Bytevector> {
        let word = |index| scramble(scramble(first as u64, index) ^ second as u64, index);
        let state: State = array::from_fn(word);
        Bytevector::concatenate(heap, &[state.map(u64::to_le_bytes).as_flattened()])
    }

    /// A seed that differs from call to call and from run to run.
    "%random-seed" => Impure fn random_seed() -> usize {
        RandomState::new().hash_one(()) as usize
    }

    /// A random integer below a positive limit, with each as likely as any other.
    "%random-below" => Impure fn random_below(state: Bytevector, limit: usize) -> Result<usize> {
        let limit = limit as u64;
        // Lemire's method: the high half of a product, drawn again in the few biased cases.
        with_state(state, |state| {
            loop {
                let product = u128::from(next(state)) * u128::from(limit);
                let low = product as u64;
                if low >= limit || low >= limit.wrapping_neg() % limit {
                    return (product >> 64) as usize;
                }
            }
        })
    }

    /// A random flonum strictly between 0 and 1.
    "%random-real" => Impure fn random_real(state: Bytevector) -> Result<f64> {
        Ok(((with_state(state, next)? >> 11) | 1) as f64 / (1_u64 << 53) as f64)
    }
}
