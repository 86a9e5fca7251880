//! Reusing the memory of pictures that have been freed.
//!
//! The system clears a fresh page, which takes as long as a fast filter spends on it. So the last few
//! large buffers are kept for results of just their size. Any other large request frees them first,
//! so that they do not add to the most memory that a program needs.

use bytemuck::Pod;
use bytemuck::allocation::try_cast_slice_box;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub const LEAST_BYTES: usize = 1 << 20;
const MOST_BYTES_IN_ALL: usize = 128 << 20;

fn spares() -> MutexGuard<'static, Vec<Box<[u8]>>> {
    static SPARES: Mutex<Vec<Box<[u8]>>> = Mutex::new(Vec::new());
    SPARES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A spare buffer of `count` items, which holds whatever it last did. Only those of bytes are kept.
pub fn take<T: Pod>(count: usize) -> Option<Box<[T]>> {
    if count < LEAST_BYTES || size_of::<T>() > 1 {
        return None;
    }
    let mut spares = spares();
    let place = spares.iter().rposition(|spare| spare.len() == count)?;
    try_cast_slice_box(spares.remove(place)).ok()
}

pub fn free() {
    spares().clear();
}

/// A picture's samples, which become a spare when they are dropped.
#[derive(Clone, Debug, PartialEq)]
pub struct Reusable<T: Pod>(pub Box<[T]>);

impl<T: Pod> Drop for Reusable<T> {
    fn drop(&mut self) {
        if (LEAST_BYTES..=MOST_BYTES_IN_ALL).contains(&self.0.len())
            && let Ok(bytes) = try_cast_slice_box(std::mem::take(&mut self.0))
        {
            let mut spares = spares();
            spares.push(bytes);
            while spares.iter().map(|spare| spare.len()).sum::<usize>() > MOST_BYTES_IN_ALL {
                spares.remove(0);
            }
        }
    }
}

impl<T: Pod> Deref for Reusable<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Pod> DerefMut for Reusable<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
