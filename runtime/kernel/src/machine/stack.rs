//! The Scheme stack: walking it, capturing it, and escaping down it.
//!
//! Capturing copies the frames above the *barrier* to the heap, in small segments, and moves the
//! barrier up over them by replacing one return address. Returning through the barrier copies one
//! segment back to the addresses it came from, so frames need no relocation. Each frame is copied
//! out once, and a throw copies one segment, so both take amortised constant time at any depth.
//!
//! The *watermark* is a second replaced return address. The frames beyond it have not run since the
//! last collection, so they hold no young pointers, and a minor collection stops there.
//!
//! All of this may be used only while Scheme waits for the runtime. Other crates reach it through
//! [`crate::frames`], which asks for proof of that.

use caper_abi::object::{self, Kind, field};
use caper_abi::word::{self, WORD_BYTES, Word};

use super::{assembly, program, state};
use crate::heap::{self, Heap};

/// A segment ends at the first frame boundary past this size.
const SEGMENT_BYTES: usize = 192;
/// How many frames the watermark keeps away from the top of the stack.
pub(super) const WATERMARK_STEP: usize = 64;

/// # Safety
/// `address` must lie in a frame or a segment.
unsafe fn read(address: usize) -> usize {
    // SAFETY: the caller's promise.
    unsafe { *(address as *const usize) }
}

/// # Safety
/// As for `read`, and `content` must be what belongs there.
unsafe fn write(address: usize, content: usize) {
    // SAFETY: the caller's promise.
    unsafe { *(address as *mut usize) = content }
}

/// A frame that is waiting for a call to return. It reaches from that call's return address up to
/// its frame pointer, where its caller's frame pointer is saved.
#[derive(Clone, Copy)]
pub struct Frame {
    /// Where the return address is.
    slot: usize,
    pointer: usize,
    /// What to add to a stack address in order to find the word, if the frame is in a segment.
    displacement: usize,
}

impl Frame {
    /// The frame that called the runtime.
    pub fn newest() -> Frame {
        Frame { slot: 0, pointer: state().frame_pointer.get(), displacement: 0 }.caller()
    }

    fn caller(self) -> Frame {
        // SAFETY: a frame ends with its caller's frame pointer.
        let pointer = unsafe { read(self.pointer.wrapping_add(self.displacement)) };
        Frame { slot: self.pointer + WORD_BYTES, pointer, ..self }
    }

    pub fn return_address(self) -> usize {
        if self.displacement == 0 && self.slot == state().watermark.get() {
            return state().watermark_return.get();
        }
        // SAFETY: a frame starts with its return address.
        unsafe { read(self.slot.wrapping_add(self.displacement)) }
    }

    /// The addresses of the values that the frame holds.
    #[inline]
    pub fn roots(self) -> impl Iterator<Item = *mut Word> {
        let first = (self.slot.wrapping_add(self.displacement) as *mut Word).wrapping_add(1);
        let slots = program().live_slots(self.return_address());
        slots.map(move |slot| first.wrapping_add(slot as usize))
    }

    pub fn slot(self) -> usize {
        self.slot
    }

    /// The stack addresses of its return address and of its frame pointer.
    pub fn addresses(self) -> [usize; 2] {
        [self.slot, self.pointer]
    }

    /// This frame and its callers, up to the one whose slot is `end`.
    #[inline]
    fn until(mut self, end: usize) -> impl Iterator<Item = Frame> {
        std::iter::from_fn(move || {
            (self.slot != end).then(|| {
                let frame = self;
                self = frame.caller();
                frame
            })
        })
    }
}

/// A captured run of frames, known by the address of its header.
#[derive(Clone, Copy)]
pub struct Segment(usize);

impl Segment {
    /// # Safety
    /// A segment's header must be there, and stay there while the result is in use.
    pub unsafe fn at(header: *mut Word) -> Segment {
        Segment(header as usize)
    }

    /// `value` is a link in the chain of captured frames.
    fn of(value: Word) -> Option<Segment> {
        word::is_pointer(value).then_some(Segment((value & !word::TAG_MASK) as usize))
    }

    fn get(self, index: usize) -> usize {
        debug_assert!(index < field::FRAMES_WORDS);
        // SAFETY: every segment has the fields that come before its words.
        unsafe { read(self.field(index)) }
    }

    fn value(self) -> Word {
        self.0 as Word | word::OBJECT_TAG
    }

    fn field(self, index: usize) -> usize {
        self.0 + index * WORD_BYTES
    }

    fn next(self) -> Option<Segment> {
        Segment::of(self.get(field::FRAMES_NEXT) as Word)
    }

    /// The stack address just past its frames.
    fn end(self) -> usize {
        let words = object::size_in_words(self.get(field::HEADER) as Word) - field::FRAMES_WORDS;
        self.get(field::FRAMES_ADDRESS) + words * WORD_BYTES
    }

    pub fn frames(self) -> impl Iterator<Item = Frame> {
        let slot = self.get(field::FRAMES_ADDRESS);
        let pointer = self.get(field::FRAMES_POINTER);
        let displacement = self.field(field::FRAMES_WORDS).wrapping_sub(slot);
        Frame { slot, pointer, displacement }.until(self.end())
    }

    /// Copies the frames from `first` up to the slot `end`. The caller links it to the next.
    fn copy_of(heap: Heap, first: Frame, end: usize) -> Segment {
        let words = (end - first.slot) / WORD_BYTES;
        let segment = Segment(heap::allocate_small(heap, field::FRAMES_WORDS + words) as usize);
        let copy = segment.field(field::FRAMES_WORDS) as *mut Word;
        // SAFETY: the segment was allocated with room for its fields and these words of the stack.
        unsafe {
            write(segment.0, Kind::Frames.header(field::FRAMES_WORDS - 1 + words) as usize);
            write(segment.field(field::FRAMES_ADDRESS), first.slot);
            write(segment.field(field::FRAMES_POINTER), first.pointer);
            // They were written one at a time just now, so wider loads, as in `memcpy`, would
            // stall.
            for index in 0..words {
                copy.add(index).write_volatile(*(first.slot as *const Word).add(index));
            }
        }
        segment
    }
}

fn captured_segments() -> impl Iterator<Item = Segment> {
    std::iter::successors(Segment::of(state().captured_frames.get()), |segment| segment.next())
}

/// The frames of the whole continuation, newest first.
pub fn frames() -> impl Iterator<Item = Frame> {
    let on_stack = Frame::newest().until(state().barrier.get());
    on_stack.chain(captured_segments().flat_map(Segment::frames))
}

/// How many bytes of frames are on the stack.
pub fn depth() -> usize {
    state().barrier.get() - Frame::newest().slot
}

/// The frames on the stack that a collection must look at.
pub fn frames_to_scan(full: bool) -> impl Iterator<Item = Frame> {
    let watermark = state().watermark.get();
    Frame::newest().until(if full || watermark == 0 { state().barrier.get() } else { watermark })
}

/// Records that no frame holds a young pointer.
pub fn mark_scanned() {
    remove_watermark();
    if let Some(frame) = Frame::newest().until(state().barrier.get()).nth(WATERMARK_STEP) {
        // SAFETY: the frame is on the stack.
        unsafe { place_watermark(frame.slot) };
    }
}

/// # Safety
/// `slot` must hold the return address of a frame on the stack.
unsafe fn place_watermark(slot: usize) {
    state().watermark.set(slot);
    // SAFETY: the caller's promise. The replacement goes on to the address that is saved.
    unsafe {
        state().watermark_return.set(read(slot));
        write(slot, assembly::pass_watermark as *const () as usize);
    }
}

fn remove_watermark() {
    let slot = state().watermark.replace(0);
    if slot != 0 {
        // SAFETY: this puts back what `place_watermark` took.
        unsafe { write(slot, state().watermark_return.get()) };
    }
}

/// Moves the frames on the stack to the heap, and returns the continuation as a chain of segments.
///
/// # Safety
/// Only the assembly code may call it.
pub(super) unsafe extern "C" fn capture() -> Word {
    // SAFETY: Scheme is waiting.
    let heap = unsafe { Heap::assume() };
    remove_watermark();
    let (top, barrier) = (Frame::newest(), state().barrier.get());
    let older = state().captured_frames.get();
    let mut link = state().captured_frames.as_ptr() as usize;
    let mut first = top;
    while first.slot != barrier {
        let mut next = first.caller();
        while next.slot != barrier && next.slot - first.slot < SEGMENT_BYTES {
            next = next.caller();
        }
        let segment = Segment::copy_of(heap, first, next.slot);
        // SAFETY: `link` is the root of the chain, or a field of the segment before.
        unsafe { write(link, segment.value() as usize) };
        link = segment.field(field::FRAMES_NEXT);
        first = next;
    }
    // SAFETY: as above, and the return address that the barrier replaces has been copied.
    unsafe {
        write(link, older as usize);
        write(top.slot, assembly::pass_barrier as *const () as usize);
    }
    state().barrier.set(top.slot);
    state().captured_frames.get()
}

/// Prepares to return through `slot`. Returns the segment that must be copied back first, or `#f`
/// if the frame is on the stack.
///
/// # Safety
/// `slot` must belong to a frame of the current continuation.
pub(super) unsafe extern "C" fn unwind_to(slot: usize) -> Word {
    let (watermark, barrier) = (state().watermark.get(), state().barrier.get());
    if watermark != 0 && watermark < slot {
        remove_watermark();
        if slot < barrier {
            // SAFETY: the caller's promise, and the frame is on the stack.
            unsafe { place_watermark(slot) };
        }
    }
    if slot <= barrier {
        return word::FALSE;
    }
    let holder = captured_segments().find(|segment| segment.end() > slot);
    holder.expect("an escape point is in the current continuation").value()
}
