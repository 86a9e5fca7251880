//! Where a bitmap keeps its words.

use crate::Result;
use crate::limits::{copied, zeroed};
use std::ops::{Deref, DerefMut};

/// A halftone or a noisy scan falls into millions of specks, and an allocation for the one word of
/// each would take four times that word.
#[derive(Clone, Debug, PartialEq)]
pub enum Words {
    One([u64; 1]),
    Many(Box<[u64]>),
}

impl Words {
    pub fn zeroed(count: usize) -> Result<Words> {
        if count == 1 { Ok(Words::One([0])) } else { zeroed(count).map(Words::Many) }
    }

    pub fn copy(&self) -> Result<Words> {
        match self {
            Words::One(word) => Ok(Words::One(*word)),
            Words::Many(words) => copied(words).map(Words::Many),
        }
    }
}

impl Deref for Words {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Words::One(word) => word,
            Words::Many(words) => words,
        }
    }
}

impl DerefMut for Words {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Words::One(word) => word,
            Words::Many(words) => words,
        }
    }
}
