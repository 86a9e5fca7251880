//! How large an image may be, and allocation that fails with an error instead of aborting.

use crate::machine::{memory, spares};
use crate::{Cause, Error, Result};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

/// Nearly twice an A0 sheet at 600 DPI.
pub const DEFAULT_PIXEL_LIMIT: u64 = 1 << 30;

/// The most rows or columns. Positions, and sums of a few of them, fit 32 bits.
pub const MAX_SIDE: usize = 1 << 24;

/// The system grants memory that it does not have, and kills the process that touches it. So a
/// larger buffer than this is taken for a mistake, unless the pixel limit has been raised to it.
const PLAUSIBLE_BYTES: u64 = 1 << 32;

static PIXEL_LIMIT: AtomicU64 = AtomicU64::new(DEFAULT_PIXEL_LIMIT);

static COULD_HOLD: OnceLock<fn(usize) -> bool> = OnceLock::new();

/// Has an image refused if `could_hold` says that its bytes are more than the program may keep. Only
/// the first function that is given counts.
pub fn limit_bytes_with(could_hold: fn(usize) -> bool) {
    COULD_HOLD.get_or_init(|| could_hold);
}

/// The most pixels that a file's header may claim.
pub fn pixel_limit() -> u64 {
    PIXEL_LIMIT.load(Ordering::Relaxed)
}

pub fn set_pixel_limit(pixels: u64) {
    PIXEL_LIMIT.store(pixels, Ordering::Relaxed);
}

/// Accepts or refuses the height and width that a file claims.
pub(crate) fn claimed_size(height: u64, width: u64) -> Result<(usize, usize)> {
    let limit = pixel_limit();
    if height.saturating_mul(width) > limit {
        return Err(Cause::OverLimit { height, width, limit }.into());
    }
    let (height, width) = (height as usize, width as usize);
    check_sides(height, width).map_err(|error| Error::format(error.to_string()))?;
    Ok((height, width))
}

pub(crate) fn check_sides(height: usize, width: usize) -> Result<()> {
    if (1..=MAX_SIDE).contains(&height) && (1..=MAX_SIDE).contains(&width) {
        return Ok(());
    }
    Err(Error::argument(format!(
        "an image cannot be {height} by {width}: the limit is 1 to {MAX_SIDE} pixels each way"
    )))
}

pub(crate) fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Result<Box<[T]>> {
    let bytes = count.saturating_mul(size_of::<T>());
    let is_too_much = COULD_HOLD.get().is_some_and(|could_hold| !could_hold(bytes));
    if is_too_much || bytes as u64 > PLAUSIBLE_BYTES.max(pixel_limit()) {
        return Err(Cause::OutOfMemory.into());
    }
    let allocate = || bytemuck::try_zeroed_slice_box::<T>(count).ok();
    memory::obtain(bytes, allocate, |items| items.as_ptr().addr()).ok_or(Cause::OutOfMemory.into())
}

/// For use before a crate that would abort if it could not get this much memory.
pub(crate) fn check_room(bytes: usize) -> Result<()> {
    Ok(std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes)?)
}

/// A buffer that holds anything, for a caller that sets every item.
pub(crate) fn unfilled<T: bytemuck::Pod>(count: usize) -> Result<Box<[T]>> {
    spares::take(count).map_or_else(|| zeroed(count), Ok)
}

pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Box<[T]>> {
    let allocate = || {
        let mut room = Vec::<T>::new();
        room.try_reserve_exact(items.len()).ok().map(|()| room)
    };
    let room = memory::obtain(size_of_val(items), allocate, |room| room.as_ptr().addr());
    let mut copy = room.ok_or(Cause::OutOfMemory)?;
    copy.extend_from_slice(items);
    Ok(copy.into())
}
